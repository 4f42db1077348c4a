"""A second population, which starts afresh while the first one stagnates."""

from collections.abc import Callable

import numpy as np

from ..._base.arrays import Floats, Ints
from ...population import Population
from .pools import Members, Nursery, rewards

_FIRST_RATE = 0.01  # gain in normalised hypervolume per generation
_STAGNANT = 1e-5, 1e-4  # such rates, of the members and of the newcomers
_MEMORY = 0.8  # of a rate, per generation
_FIRST_START = 100  # generations; a shorter run gains more from polishing its front
_SHARE = 0.65  # of the children


class Restarts:
    """The newcomers meet only their own children, and start again when they stagnate too.

    Every other start is a plain genetic algorithm, whose low selection pressure leads it into other
    basins than the members have found.
    """

    def __init__(self, first: Population, nursery: Nursery, draw: Callable[[int], Floats]) -> None:
        self._model, self._nursery, self._draw = first, nursery, draw
        self._n_starts, self._is_started, self._first = 0, False, first[:0]
        self._rates = np.full(2, _FIRST_RATE)

    def share_of(self, count: int, serial: int) -> int:
        """Its share of `count` proposals, which begin with that `serial`."""
        is_due = serial >= _FIRST_START * len(self._model) and self._rates[0] < _STAGNANT[0]
        return int(_SHARE * count) if is_due else 0

    def propose(self, count: int) -> tuple[Floats, Ints | None]:
        """The children and their operators, or random designs for the next start."""
        if not self._is_started:
            return self._draw(count), None
        self._newcomers.refresh()
        if self._n_starts % 2 == 0:
            return self._newcomers.breed(count)
        self._newcomers.merits, moves = np.zeros(len(self._model)), np.zeros(count, np.int64)
        return self._newcomers.breed(count, moves)

    def observe(self, gain: float, count: int, which: int = 0) -> None:
        """Note what the members, or the newcomers, have gained from `count` solutions."""
        if generations := count / len(self._model):
            self._rates[which] += (1 - _MEMORY**generations) * (
                gain / generations - self._rates[which]
            )

    def learn(self, own: Population, operators: Ints) -> None:
        if not self._is_started:
            self._first += own
            if len(self._first) >= len(self._model):
                self._newcomers = Members(self._first[: len(self._model)], self._nursery)
                self._is_started, self._first, self._rates[1] = True, own[:0], _FIRST_RATE
                self._n_starts += 1
            return
        gains, repairs = rewards(self._newcomers.offer(own))
        self._newcomers.learn(operators, gains, repairs)
        self._newcomers.shares.adapt()
        self.observe(gains.sum() + repairs.sum() / 1000, len(own), 1)
        self._is_started = bool(self._rates[1] > _STAGNANT[1])
