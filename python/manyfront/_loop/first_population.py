"""The stage of a run before its algorithm starts."""

from functools import partial

import numpy as np

from .._base.arrays import Floats
from ..algorithms import Algorithm, Search, Space
from ..population import Population

_MOST_ROUNDS = 5


class FirstPopulation(Search):
    """Proposes the start points, then the algorithm's own, and new ones for those that fail."""

    def __init__(
        self,
        algorithm: Algorithm,
        space: Space,
        size: int,
        x0: Floats,
        known: Population,
        rng: np.random.Generator,
    ) -> None:
        self.population, self.failed = known, x0[:0]
        self._draw = partial(algorithm.initial, space, rng=rng)
        self._size = size
        missing = size - len(x0) - len(known)
        self._queue = np.vstack([x0, self._draw(missing)]) if missing > 0 else x0.copy()
        self._most_attempts = max(_MOST_ROUNDS * size, 100)
        self.n_proposed = self.n_finished = 0
        self.waits = True  # release 0.1.0 did not, and its checkpoints are replayed as they ran

    def is_complete(self) -> bool:
        """Whether it is full, or too many have failed and those still out cannot fill it."""
        if len(self._queue) or not len(self.population):
            return False
        n_out = self.n_proposed - self.n_finished if self.waits else 0
        missing, n_attempts = self._size - len(self.population), self.n_proposed - n_out
        return missing <= 0 or (n_attempts >= self._most_attempts and n_out < missing)

    def wanted(self) -> int:
        """How many proposals would complete the population, if none of them failed."""
        return len(self._queue) or max(self._size - len(self.population), 1)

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
