"""Searches that start afresh beside the population, if it stagnates or the problem is rugged."""

from collections.abc import Callable

import numpy as np

from ..._base.arrays import Bools, Floats, Ints
from ...population import Population
from .._base import Space
from .cma import WeightedCMA
from .pools import Breeder, Members, rewards
from .variables import UnitBox, free_reals

_FIRST_RATE = 0.01  # gain in normalised hypervolume per generation
_STAGNANT = 1e-5, 1e-4  # such rates, of the members and of a new population
_MEMORY = 0.8  # of a rate, per generation
_FIRST_START = 100  # generations; a shorter run gains more from polishing its front
_FIRST_TEST = 20  # generations, after which ruggedness is tested
_EARLY = 1500, 40  # the serial at which an early new population begins, and its size
_SHARE = 0.6  # of the children
_CMA_VARIABLES = range(2, 101)
_SEGMENT = 40  # designs in a test for ruggedness


class NewPopulation:
    """A random population whose members meet only their own children.

    A plain one is a genetic algorithm, whose low selection pressure leads it into other basins than
    the main population has found.
    """

    def __init__(
        self, size: int, breeder: Breeder, draw: Callable[[int], Floats], is_plain: bool
    ) -> None:
        self._size, self._breeder, self._draw, self._is_plain = size, breeder, draw, is_plain
        self._first: list[Population] = []
        self._members: Members | None = None
        self._rate, self.has_ended = _FIRST_RATE, False

    def propose(self, count: int) -> tuple[Floats, Ints | None]:
        if self._members is None:
            return self._draw(count), None
        self._members.refresh()
        if not self._is_plain:
            return self._members.breed(count)
        self._members.merits = np.zeros(self._size)
        return self._members.breed(count, np.zeros(count, np.int64))

    def learn(self, own: Population, operators: Ints) -> None:
        """An operator is -1 for a design that was not bred."""
        if self._members is None:
            self._first.append(own)
            if sum(map(len, self._first)) >= self._size:
                self._members = Members(Population.joined(self._first)[: self._size], self._breeder)
            return
        gains, repairs = rewards(self._members.offer(own))
        self._members.learn(operators, gains, repairs)
        self._members.shares.adapt()
        gain = gains.sum() + repairs.sum() / 1000
        self._rate = _averaged(self._rate, gain, len(own) / self._size)
        self.has_ended = self._rate < _STAGNANT[1]


class Segment:
    """Tests whether the objectives ripple on the straight way between two members."""

    def __init__(self, start: Floats, end: Floats, reals: Ints) -> None:
        self._start, self._way = start, np.zeros(len(start))
        self._way[reals] = (end - start)[reals]
        self._waiting = np.linspace(0, 1, _SEGMENT + 2)[1:-1]
        self._seen: list[Population] = []
        self.has_ended = self.is_rugged = False

    def propose(self, count: int) -> tuple[Floats, None]:
        places, self._waiting = self._waiting[:count], self._waiting[count:]
        self.has_ended = not len(places)
        return self._start + places[:, None] * self._way, None

    def learn(self, own: Population, operators: Ints) -> None:
        self._seen.append(own)
        if len(seen := Population.joined(self._seen)) >= _SEGMENT:
            F = seen.F[np.argsort(seen.X @ self._way)]
            bends = np.diff(F.clip(-1e100, 1e100), 2, axis=0)
            bends[np.abs(bends) < 3e-3 * np.ptp(F, axis=0)] = 0
            self.is_rugged = (bends[1:] * bends[:-1] < 0).sum(axis=0).max() > 7
            self.has_ended = True


_Start = NewPopulation | WeightedCMA | Segment


class Restarts:
    """Runs one start after another.

    While the way between members is rugged, these are runs of CMA-ES, with growing pauses after
    those that add little. Otherwise they are new populations, while the members stagnate.

    Attributes:
        n_independent: The children that an early new population is to get before all that. It
            serves members that models may have led into the wrong basin.
    """

    def __init__(
        self,
        space: Space,
        size: int,
        breeder: Breeder,
        draw: Callable[[int], Floats],
        rng: np.random.Generator,
    ) -> None:
        self._size, self._breeder, self._draw, self._rng = size, breeder, draw, rng
        self._reals, self._rate = UnitBox(space, free_reals(space)), _FIRST_RATE
        self._start: _Start | None = None
        self._population: NewPopulation | None = None
        self._early = NewPopulation(_EARLY[1], breeder, draw, is_plain=False)
        self.n_independent = self._n_populations = self._n_weighted = self._pause = 0
        is_suitable = len(self._reals) in _CMA_VARIABLES and not space.noisy
        self._test_at = _FIRST_TEST * size if is_suitable else np.inf
        self._gains = np.zeros(2)  # of the running start and of all children, since it began

    def propose(self, count: int, serial: int, members: Population) -> tuple[Floats, Ints | None]:
        """Its share of `count` children, which begin with that `serial`, and their operators."""
        share = max(int(_SHARE * count), 1)
        if self.n_independent > 0 and serial >= _EARLY[0] and not self._early.has_ended:
            self._start, self.n_independent = self._early, self.n_independent - share
            return self._early.propose(share)
        start = None if self._start is self._early else self._start
        is_interrupted = start is self._population and serial >= self._test_at
        if start is None or start.has_ended or is_interrupted:
            start = self._start = self._next_start(serial, members)
        if start is None or (start is self._population and self._rate >= _STAGNANT[0]):
            return members.X[:0], None
        return start.propose(share)

    def learn(self, new: Population, is_own: Bools, operators: Ints, gains: Floats) -> None:
        """The `gains` are what the `new` solutions have added to the members."""
        self._rate = _averaged(self._rate, total := gains.sum(), len(new) / self._size)
        if self._start is not None and len(own := np.flatnonzero(is_own)):
            self._gains += gains[own].sum(), total
            self._start.learn(new[own], operators[own])

    def _next_start(self, serial: int, members: Population) -> _Start | None:
        last, X = self._start, members.X
        if isinstance(last, Segment):
            if last.is_rugged:
                return self._weighted(members)
            self._test_at = 2 * serial
        elif isinstance(last, WeightedCMA):
            has_paid = self._gains[0] > 0.02 * self._gains[1] + 2e-4
            self._pause = 0 if has_paid else 2 * self._pause + 1
            self._test_at = serial + self._pause * 5 * self._size
            if has_paid:
                return self._weighted(members)
        if serial >= self._test_at:
            order = members.F[:, self._rng.integers(members.F.shape[1])].argsort(kind="stable")
            return Segment(X[order[0]], X[order[9 * len(X) // 10]], self._reals.columns)
        if serial < _FIRST_START * self._size or self._rate >= _STAGNANT[0]:
            return None
        if self._population is None or self._population.has_ended:
            self._n_populations += 1
            is_plain = self._n_populations % 2 == 1
            self._population = NewPopulation(self._size, self._breeder, self._draw, is_plain)
        return self._population

    def _weighted(self, members: Population) -> WeightedCMA:
        F, self._gains = members.F, np.zeros(2)
        weights = self._rng.dirichlet(np.full(F.shape[1], 1.0 if self._n_weighted else 20.0))
        weights /= np.ptp(F, axis=0) + 1e-100
        size = int(40 * 1.05**self._n_weighted)
        self._n_weighted += 1
        base = members.X[(F @ weights).argmin()]
        return WeightedCMA(base, self._reals, weights, size, self._rng)


def _averaged(rate: float, gain: float, generations: float) -> float:
    return rate + (1 - _MEMORY**generations) * (gain / generations - rate) if generations else rate
