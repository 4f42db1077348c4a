"""The evaluations from which the models learn."""

from __future__ import annotations

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints
from ...dominance import is_nondominated
from ...population import Population
from .candidates import Cube

_MOST_KEPT = 1500, 1000  # solutions on the front, and newest ones


class Data:
    """Of many thousands of solutions, it keeps the front and the newest.

    Attributes:
        points: The variables of the `solutions` as the models see them.
        front: The rows that are non-dominated among those with the `least` violation.
        failed: The points of the evaluations that have failed.
        hints: Points, each followed by F, G and H with NaN for what is missing. They teach the
            models, but are no solutions.
        n_seen: The number of evaluations, with those that it has forgotten.
    """

    def __init__(self, cube: Cube, first: Population) -> None:
        rows = np.unique(np.hstack([first.X, first.F]), axis=0, return_index=True)[1]
        self._cube, self.solutions, self.new = cube, first[:0], [first[np.sort(rows)]]
        self.points = self.failed = cube.of(first.X[:0])
        self.hints = np.hstack([self.points, outputs_of(self.solutions)])
        self.front, self.least, self.n_seen = np.zeros(0, np.int64), np.inf, 0

    def updated(self) -> Data:
        """It takes in the `new` solutions only when they are needed, many at a time."""
        if self.new:
            new, self.new, first = Population.joined(self.new), [], len(self.solutions)
            self.points = np.concatenate([self.points, self._cube.of(new.X)])
            self.solutions, self.n_seen = self.solutions + new, self.n_seen + len(new)
            self.least = min(self.least, new.cv.min())
            self.front = self.best_among(np.r_[self.front, first : len(self.solutions)])
        return self

    def replace(self, solutions: Population) -> None:
        self.n_seen = self.updated().n_seen - len(solutions)
        self.solutions, self.points, self.front = solutions[:0], self.points[:0], self.front[:0]
        self.new, self.least = [solutions], np.inf

    def best_among(self, rows: Ints) -> Ints:
        rows = rows[(cv := self.solutions.cv[rows]) == cv.min()]
        return np.compress(is_nondominated(self.solutions.F.take(rows, axis=0)), rows)

    def add_failed(self, X: Floats) -> None:
        self.failed = np.vstack([self.failed, self._cube.of(X)])[-_MOST_KEPT[1] :]
        self.n_seen += len(X)

    def forget_old(self, rng: np.random.Generator) -> None:
        if (n := len(self.solutions)) > 1.3 * sum(_MOST_KEPT):
            ends = self.front[self.solutions.F[self.front].argmin(axis=0)]
            sample = rng.permutation(self.front)[: _MOST_KEPT[0]]
            rows = np.unique(np.r_[ends, sample, n - _MOST_KEPT[1] : n])
            self.front = np.flatnonzero(np.isin(rows, self.front))
            self.solutions, self.points = self.solutions[rows], self.points[rows]


def outputs_of(solutions: Population) -> Floats:
    return np.concatenate([solutions.F, solutions.G, solutions.H], axis=1)


def nearest(points: Floats, centre: Floats, count: int) -> Ints:
    """The rows of the nearest points, in rising order of their distances."""
    gaps, rows = _core.least_squared_gaps(points, centre[None]), np.arange(len(points))
    if count < len(gaps):
        rows = np.flatnonzero(gaps <= np.partition(gaps, count)[count])
    return rows[np.argsort(gaps[rows], kind="stable")[:count]]
