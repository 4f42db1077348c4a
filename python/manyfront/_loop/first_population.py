"""The stage of a run before its algorithm starts."""

from functools import partial

import numpy as np

from .. import _core
from .._base.arrays import Floats
from .._base.bounds import in_widths
from ..algorithms import Algorithm, Search, Space
from ..population import Population

_MOST_ROUNDS, _MOST_AVOIDED = 5, 2000


class FirstPopulation(Search):
    """Proposes the start points, then the algorithm's own, and new ones for those that fail.

    Attributes:
        n_proposed: Its proposals so far, with those that were pending when it began.
        n_finished: Those of them that have their values.
    """

    def __init__(
        self,
        algorithm: Algorithm,
        space: Space,
        x0: Floats,
        known: Population,
        n_pending: int,
        n_hints: int,
        tried: Floats,
        rng: np.random.Generator,
    ) -> None:
        self.population, self.failed = known, x0[:0]
        self._draw = partial(algorithm.initial, space, rng=rng)
        self._size = self._needed = algorithm._first_size(space)
        if algorithm._revises and 0 < len(tried) <= _MOST_AVOIDED:  # few rows, and models for them
            self._draw = partial(_far_from, tried, space, rng)
            self._needed = max(self._size - n_hints, 1)
        missing = self._needed - len(x0) - len(known) - n_pending
        self._queue = np.vstack([x0, self._draw(missing)]) if missing > 0 else x0.copy()
        self.n_proposed, self.n_finished = n_pending, 0

    def is_complete(self) -> bool:
        """Whether it is full, or too many have failed and those still out cannot fill it."""
        n_out = self.n_proposed - self.n_finished
        return not len(self._queue) and suffices(
            self._needed, len(self.population), self.n_finished, n_out
        )

    def wanted(self) -> int:
        """How many proposals would complete the population, if none of them failed."""
        return len(self._queue) or max(self._needed - len(self.population), 1)

    def propose(self, count: int) -> Floats:
        if not len(self._queue):
            self._queue = self._draw(count)
        proposals, self._queue = self._queue[:count], self._queue[count:]
        self.n_proposed += count
        return proposals

    def accept(self, offspring: Population) -> None:
        self.population += offspring

    def reject(self, X: Floats) -> None:
        self.failed = np.vstack([self.failed, X])

    def split(self) -> tuple[Population, Population]:
        """A full population, with copies if too many failed, and the start points beyond it."""
        rows = np.arange(self._size) % len(self.population)
        return self.population[rows], self.population[self._size :]


def _far_from(tried: Floats, space: Space, rng: np.random.Generator, count: int) -> Floats:
    """Of four times as many random designs, those that fill the gaps between the `tried` ones."""
    X = np.vstack([tried, space.sample(4 * count, rng)])
    rows = _core.covering_rows(
        in_widths(X, space.bounds), np.arange(len(tried)), len(tried) + count
    )
    return X[list(dict.fromkeys([*rows[rows >= len(tried)], *range(len(tried), len(X))]))[:count]]


def suffices(size: int, n_succeeded: int, n_attempts: int, n_out: int) -> bool:
    """Whether a search can start, after so many attempts and with `n_out` more on their way."""
    missing, is_hopeless = size - n_succeeded, n_attempts >= max(_MOST_ROUNDS * size, 100)
    return n_succeeded > 0 and (missing <= 0 or (is_hopeless and n_out < missing))
