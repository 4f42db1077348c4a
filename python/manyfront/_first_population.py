"""The stage of a run before its algorithm starts."""

from __future__ import annotations

from functools import partial

import numpy as np

from ._arrays import Floats
from .algorithms import Algorithm, Search, Space
from .population import Population

_MOST_ROUNDS = 5


class FirstPopulation(Search):
    """Proposes the start points, then the algorithm's own, and new ones for those that fail."""

    def __init__(
        self,
        algorithm: Algorithm,
        space: Space,
        size: int,
        x0: Floats,
        empty: Population,
        rng: np.random.Generator,
    ) -> None:
        self.population = empty
        self._draw = partial(algorithm.initial, space, rng=rng)
        self._size = size
        self._queue = np.vstack([x0, self._draw(size - len(x0))]) if len(x0) < size else x0.copy()
        self._attempts_left = max(_MOST_ROUNDS * size, 100) - len(self._queue)

    def remaining(self) -> int:
        """How many proposals await evaluation; 0 once this stage is over."""
        if not len(self._queue):
            count = min(self._size - len(self.population), self._attempts_left)
            if count > 0:
                self._attempts_left -= count
                self._queue = self._draw(count)
        return len(self._queue)

    def propose(self, count: int) -> Floats:
        proposals, self._queue = self._queue[:count], self._queue[count:]
        return proposals

    def accept(self, offspring: Population) -> None:
        self.population += offspring

    def split(self) -> tuple[Population, Population]:
        """A full population, with copies if too many failed, and the start points beyond it."""
        rows = np.arange(self._size) % len(self.population)
        return self.population[rows], self.population[self._size :]
