"""Coordinate search, which crosses the local fronts of a problem whose variables are separable."""

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints
from ...population import Population
from .._base import Space
from .variables import free_reals

_GROUP = 32  # variables that are scanned from the same point
_SHARES = 0.15, 0.7  # of the children, usually and while rugged lines pay
_COMBINED = np.array([1, 0.8, 0.5, 0.25, 0.1])  # shares of the improved variables
_BALANCE = 5  # a loss in one objective weighs so much more than the mean gain
_PAUSE_GROWTH = 3
_PATIENCE = 8  # generations, after which a probe counts as failed


class LineSearch:
    """A cycle minimises along each real variable from one solution, and combines the best values.

    It counts time by the serials of the search's proposals. Pauses between cycles grow, unless a
    cycle has gained much.

    Attributes:
        is_running: Whether a cycle is under way.
        n_cycles: How many have begun.
    """

    def __init__(self, space: Space, first: Population, rng: np.random.Generator) -> None:
        self._space, self._rng, self._size = space, rng, len(first)
        self._variables = free_reals(space)[: 0 if space.noisy else None]
        self.is_running, self.n_cycles, self._wakes_at, self._pause = False, 0, 0, 5 * len(first)
        self._is_relaxed, self._extent, self._gain = False, first.F[0], 0.0
        self._base = self._best = first[0]
        self._waiting = self._lines = self._variables[:0]
        self._first, self._probes, self._values = 0, np.zeros(0), np.zeros(0)
        self._least: float
        self._next_group()

    def is_due(self, serial: int) -> bool:
        return not self.is_running and serial >= self._wakes_at and len(self._variables) > 0

    def begin(self, base: Population, extent: Floats, is_relaxed: bool) -> None:
        """Start a cycle from one solution. A relaxed cycle ignores the constraints."""
        self._base, self._extent, self._is_relaxed = base, extent, is_relaxed
        self._waiting, self._gain = self._rng.permutation(self._variables), 0.0
        self.is_running, self.n_cycles = True, self.n_cycles + 1
        self._next_group()

    def propose(self, count: int, serial: int, members: Floats) -> Floats:
        """Its share of `count` proposals, which begin with that `serial`."""
        if not self.is_running or len(self._values):
            return self._base.X[:0]
        pays = self._scans.typical_minima() > 1 and self._is_improving()
        self._lines, self._probes = self._scans.propose(max(int(_SHARES[pays] * count), 1))
        if self._is_combining:
            X = self._combinations(members)[:count]
        else:
            X, columns = self._base.X.repeat(len(self._lines), axis=0), self._group[self._lines]
            X[np.arange(len(X)), columns] = self._values_at(self._probes, columns)
        self._first, self._values = serial, np.full(len(X), np.nan)
        if not len(X):
            self._end_group(serial)
        return X

    def learn(self, new: Population, serials: Ints, now: int, is_settled: bool) -> None:
        """Pick its probes from the `new` solutions. If `is_settled`, no others will come."""
        if not len(self._values):
            return
        own = np.flatnonzero((serials >= self._first) & (serials < self._first + len(self._values)))
        if len(own):
            rows = serials[own] - self._first
            self._values[rows], scores = self._measured(new.F[own], new.cv[own])
            if scores[best := scores.argmin()] < self._least:
                self._best, self._least = new[own[best, None]], scores[best]
            if not self._is_combining:
                np.minimum.at(self._scores, lines := self._lines[rows], scores)
                leads = (scores == self._scores[lines]) & (scores < 0)
                self._places[lines[leads]] = self._probes[rows[leads]]
        is_late = now > self._first + _PATIENCE * max(self._size, len(self._values))
        if is_settled or is_late or not np.isnan(self._values).any():
            if self._is_combining:
                self._end_group(now)
            else:
                self._scans.accept(self._lines, self._probes, self._values)
            self._values = self._values[:0]

    @property
    def _is_combining(self) -> bool:
        """Whether the last proposals join the lines' best values, since no probe was left."""
        return not len(self._lines)

    def _measured(self, F: Floats, cv: Floats) -> tuple[Floats, Floats]:
        """A smooth value to minimise, and a score that is below 0 only for a real improvement."""
        if not self._is_relaxed and (violation := self._base.cv[0]) > 0:
            return cv / violation - 1, cv / violation - 1
        changes = (F - self._base.F) / self._extent
        values = changes.sum(axis=1) / F.shape[1]
        scores = (values + _BALANCE * changes.max(axis=1)) / (1 + _BALANCE)
        return values, scores if self._is_relaxed else np.where(cv > 0, np.inf, scores)

    def _is_improving(self) -> bool:
        """Whether most of the lines so far have improved on the base."""
        scores = self._scores[self._scores < np.inf]
        return bool(2 * np.count_nonzero(scores < 0) > len(scores))

    def _combinations(self, members: Floats) -> Floats:
        """If the lines are rugged, the `members` try the best values too."""
        best = np.argsort(self._scores, kind="stable")[: np.count_nonzero(self._scores < 0)]
        counts = np.unique(np.ceil(len(best) * _COMBINED))[::-1]
        is_taken = np.arange(len(best)) < counts[counts > 1, None]
        X, columns = self._base.X.repeat(len(is_taken), axis=0), self._group[best]
        values = self._values_at(self._places[best], columns)
        X[:, columns] = np.where(is_taken, values, X[:, columns])
        others = self._rng.permutation(members)[: len(members) * (self._scans.typical_minima() > 1)]
        others[:, columns] = values
        return np.concatenate([X, others]) if len(X) else X

    def _values_at(self, places: Floats, columns: Ints) -> Floats:
        lower, upper = self._space.bounds[columns].T
        return np.asarray(np.minimum(lower + places * (upper - lower), upper))

    def _next_group(self) -> None:
        self._group, self._waiting = self._waiting[:_GROUP], self._waiting[_GROUP:]
        lower, upper = self._space.bounds[self._group].T
        self._places = ((self._base.X[0, self._group] - lower) / (upper - lower)).clip(0, 1)
        self._scans, self._scores = _core.LineScans(self._places), np.full(len(lower), np.inf)
        self._best, self._least = self._base, 0.0

    def _end_group(self, now: int) -> None:
        self._base, self._gain = self._best, self._gain - self._least
        if len(self._waiting):
            return self._next_group()
        self.is_running, self._wakes_at = False, now + self._pause
        if self._gain < 0.05 or self._scans.typical_minima() < 2:
            self._pause *= _PAUSE_GROWTH
