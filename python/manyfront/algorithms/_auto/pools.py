"""The populations from which the default algorithm breeds."""

from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints
from ...population import Population
from .._base import Space
from .._native import packed, unpacked

NO_ROWS = np.zeros(0, dtype=np.int64)
_PARALLEL = 0.7  # 0 would give cones from the ideal point, and 1 parallel strips
_SPREADING_CREDIT = 0.1  # of a gain that only fills a gap
_MOST_LEAD = 0.1  # over the front that counts, in its extent
_HUGE = 1e100


class Violations:
    """Measures each constraint in its typical violation in the first population.

    A scaled population has the sum of these as its `cv`. Its G holds all constraints, and then the
    true `cv`.
    """

    def __init__(self, space: Space, first: Population) -> None:
        self.n_ieq, self.n_eq = first.G.shape[1], first.H.shape[1]
        self.count, self._tolerance = self.n_ieq + self.n_eq, space.tolerance
        sizes = np.abs(np.hstack([first.G, first.H])).clip(0, _HUGE)
        typical = [
            np.median(excess[excess > 0] if excess.any() else size)
            for excess, size in zip(self._excesses(first).T, sizes.T, strict=True)
        ]
        self.weights = 1 / np.where(np.greater(typical, 1 / _HUGE), typical, 1)

    def scaled(self, some: Population) -> Population:
        if not self.count:
            return some
        cv = ((self._excesses(some) * self.weights).sum(axis=1) + 1 / _HUGE) * (some.cv > 0)
        all_values = np.concatenate([some.G, some.H, some.cv[:, None]], axis=1)
        return Population(some.X, some.F, all_values, some.H[:, :0], cv, _ids=some._ids)

    def unscaled(self, some: Population) -> Population:
        if not self.count:
            return some
        G, H, cv = np.split(some.G, [self.n_ieq, self.count], axis=1)
        return Population(some.X, some.F, G, H, cv[:, 0], _ids=some._ids)

    def _excesses(self, some: Population) -> Floats:
        values = np.hstack([some.G, abs(some.H) - self._tolerance]) if self.n_eq else some.G
        return np.minimum(np.maximum(values, 0), _HUGE)


class Breeder(NamedTuple):
    """What all pools of a run share."""

    usual_shares: Floats
    bounds: _core.Bounds
    random: _core.Random


def rewards(outcomes: Floats) -> tuple[Floats, Floats]:
    """From `Members.offer`: the gains that count, and whether each has lessened the violation."""
    return outcomes[:, 0] * np.maximum(outcomes[:, 1], _SPREADING_CREDIT), outcomes[:, 2]


class Pool:
    """Solutions to breed from, and how the operators share their children.

    Attributes:
        X: The designs of the parents.
        Z: Their normalised objectives.
        merits: Of two parents, the one with the greater wins a tournament.
        extremes: Rows that are parents more often.
    """

    def __init__(self, empty: Population, breeder: Breeder) -> None:
        self.solutions, self._breeder = empty, breeder
        self.X, self.Z, self.merits, self.extremes = empty.X, empty.F, empty.cv, NO_ROWS
        self.shares = _core.OperatorShares(breeder.usual_shares)

    def breed(self, count: int, moves: Ints | None = None) -> tuple[Floats, Ints]:
        """The children, and the operator of each."""
        _, bounds, random = self._breeder
        moves = self.shares.choose_many(count, random) if moves is None else moves
        return _core.breed(self.X, self.Z, self.merits, self.extremes, moves, bounds, random), moves

    def learn(self, operators: Ints, gains: Floats, progress: Floats) -> None:
        """Operator -1 stands for a child of another pool."""
        self.shares.credit_many(operators, gains, progress)


class Members(Pool):
    """The population: feasible solutions first, and of those the ones with the most hypervolume."""

    def __init__(self, first: Population, breeder: Breeder) -> None:
        super().__init__(first[:0], breeder)
        self._survival = _core.VolumePopulation(packed(first), breeder.random.bits())
        self._n_ieq = first.G.shape[1]

    def offer(self, some: Population) -> Floats:
        """For each: its gain, whether it dominates a leader, whether it lessens the violation."""
        return self._survival.offer(packed(some))

    def current(self) -> Population:
        return unpacked(self._survival.members(), self._n_ieq)

    def refresh(self) -> None:
        self.solutions, survival = self.current(), self._survival
        self.X, self.Z = self.solutions.X, survival.normalized(self.solutions.F)
        self.merits, self.extremes = survival.merits(), survival.extremes()


class Ends(Pool):
    """The members that are best in one objective, which breed to extend the front."""

    def aim(self, members: Members, objective: int) -> None:
        order = np.lexsort([members.Z[:, objective], members.solutions.cv])
        rows = order[: max(len(order) // 10, 4)]
        self.X, self.Z, self.merits = members.X[rows], members.Z[rows], -members.Z[rows, objective]
        self.extremes = np.zeros(1, np.int64)


def extensions(new: Population, members: Population) -> Floats:
    """How far each new solution passes the members' best in some objective, in their extents."""
    if not len(F := members.F[members.cv == 0]):
        return np.zeros(len(new))
    leads = (F.min(axis=0) - new.F) / (np.ptp(F, axis=0) + 1e-300)
    return np.asarray(leads.max(axis=1).clip(0, 1) * (new.cv == 0))


class Sectors(Pool):
    """The best solution in the cone around each of some directions, be it dominated or not."""

    def __init__(self, empty: Population, breeder: Breeder, directions: Floats) -> None:
        super().__init__(empty, breeder)
        self._directions = directions / np.linalg.norm(directions, axis=1, keepdims=True)

    def update(
        self, new: Population, ideal: Floats, extent: Floats, front: Floats | None = None
    ) -> Floats:
        """Returns the gain of each new solution in its sector.

        The best has the least sum of objectives. Given the feasible `front`, it is the infeasible
        solution with the least violation for the square of its lead over that.
        """
        merged = self.solutions + new
        points = Z = (merged.F - ideal) / extent
        if front is None:
            costs = Z.sum(axis=1) / len(ideal)
            points = Z - _PARALLEL * (costs[:, None] - 1 / len(ideal))
        else:
            leads = _core.leads_over(Z, (front - ideal) / extent).clip(0, _MOST_LEAD)
            costs = np.where((merged.cv > 0) & (leads > 0), merged.cv / (leads**2 + 1e-100), np.inf)
        rows, gains = _core.sector_winners(points, self._directions, costs, len(self.solutions))
        self.solutions, self.Z = merged[rows], Z.take(rows, axis=0)
        self.X, self.merits = self.solutions.X, np.zeros(len(rows))
        return gains
