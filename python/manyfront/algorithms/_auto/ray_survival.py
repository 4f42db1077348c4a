"""Steady-state survival by hypervolume contributions along rays."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats, Ints
from ...normalization import RobustNormalization
from ...population import Offspring, Population
from ...sampling import RandomStream
from ...selection import RankedPopulation, RayVolume, cube_rays, extreme_point_scores
from .._search import A, PopulationSearch

_MOST_COMPARED = 64  # members of a dominated level
_HIGHEST_POWER = 4  # of the rays' lengths; past it, a few rays would decide everything


class Success(NamedTuple):
    """What a child has done for the population.

    Attributes:
        gain: The volume that it has added.
        dominates: Whether it dominates a member of the first level.
        lessens_violation: Whether it has replaced a more infeasible member.

    Examples:
        >>> import manyfront as mf
        >>> mf.algorithms.Success(gain=0.0, dominates=False, lessens_violation=True).gain
        0.0
    """

    gain: float
    dominates: bool
    lessens_violation: bool


class RaySurvivalSearch(PopulationSearch[A]):
    """The base of searches in which each child replaces the member that adds least hypervolume.

    The steps know a solution by its slot in `members`.

    Attributes:
        members: The `mf.selection.RankedPopulation`. Its `solutions` have a row per slot.
        normalization: The `mf.normalization.RobustNormalization`.
        Z: The normalised objectives in each slot.
        volume: The `mf.selection.RayVolume`.
        contributions: The volume that the member in each slot adds.
        extremes: The slots of the best member in each objective, and then of the nearest to each
            axis. They may repeat.
        random: The `mf.sampling.RandomStream`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RayEMOA(pop_size=10)
        >>> search = mf.algorithms.RayEMOASearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.contributions.shape, search.extremes.shape
        ((11,), (3,))
    """

    def initialization(self, population: Population) -> None:
        """Draw the rays, and measure the first `population` along them."""
        (size, m), self.random = population.F.shape, RandomStream(self.rng)
        rays = cube_rays(m, min(max(32 * size, 1024), max(4096, 16 * size)), self.random)
        self.volume = RayVolume(rays, size + 1, min(m, _HIGHEST_POWER))
        self.members = RankedPopulation(population, infeasible_last=True)
        self.normalization = self.make_normalization()
        self.Z: Floats = np.zeros((size + 1, m))
        self.extremes: Ints = np.zeros(self.n_extremes(), dtype=np.int64)
        self._reference = self.reference_point()
        self.renormalize()

    @property
    def population(self) -> Population:  # type: ignore[override]
        """A copy of the members."""
        return self.members.population

    def make_normalization(self) -> RobustNormalization:
        """The normalisation, which is fitted again after each generation."""
        return RobustNormalization(self.space.n_obj)

    def reference_point(self) -> float:
        """Its value in each normalised objective.

        With many objectives, a near one gives the extreme points so little that the front shrinks.
        """
        return 1 + min(max(0.05 * (self.space.n_obj - 1), 0.1), 1.0)

    def n_extremes(self) -> int:
        """How many extreme points are protected: up to 2 m, in at most half of the population."""
        return min(len(self.members) // 2 // self.space.n_obj, 2) * self.space.n_obj

    def renormalize(self) -> None:
        """Fit the normalisation to the feasible members, which aims the rays at their front."""
        solutions, slots = self.members.solutions, self.members.slots
        feasible = slots[solutions.cv[slots] == 0]
        F = solutions.F[feasible if len(feasible) else slots]
        if self.normalization.fit(F, solutions.F[self.members.level(0)]):
            self.Z = self.normalization(solutions.F)
            sides = np.where(solutions.cv[:, None] > 0, 0, 1 - self.Z / self._reference)
            sides[self.members.spare] = 0
            self.volume.assign(sides)
            self.contributions = self.volume.contributions()
            self._find_extremes()

    def survival(self, offspring: Offspring, row: int) -> Success:
        """Add a `row` of the `offspring`, remove the worst solution, and say what that gained."""
        members, cv = self.members, self.members.solutions.cv
        leaders, is_feasible = members.level(0), offspring.cv[row] == 0
        child = members.add(offspring, row)
        z = self.Z[child] = self.normalization(offspring.F[row])
        sides = 1 - z / self._reference if is_feasible else np.zeros(len(z))
        if leads := bool(is_feasible and members.rank(child) == 0):
            self._offer_extreme(child)
            self._insert(child, sides)
        dominates = leads and len(members.level(0)) <= len(leaders)

        worst = self.worst(child)
        if worst != child and not leads:
            self._insert(child, sides)
        gain = max(self.contributions[child] - self.contributions[worst], 0.0)
        if worst != child or leads:
            self.volume.remove(worst)
            self.contributions = self.volume.contributions()
        members.remove(worst)

        success = Success(gain, dominates, bool(cv[worst] > cv[child]))
        if is_feasible and cv[leaders[0]] > 0:  # infeasible solutions say nothing about the front
            self.normalization.reset()
            self.renormalize()
        elif worst in self.extremes.tolist():
            self._find_extremes()
        return success

    def worst(self, child: int) -> int:
        """The slot to free. The `child` wins every tie, so the population can cross a plateau.

        That is the most infeasible solution, or else a duplicate of the child, or else the most
        crowded of a dominated level, or else the one that adds least volume.
        """
        solutions, last = self.members.solutions, self.members.level(-1)
        if solutions.cv[last[0]] > 0:
            return int(last[np.lexsort([last == child, -solutions.cv[last]])[0]])
        # Copies of a good point would push out the dominated members, and with them all variety.
        peers = self.members.level(self.members.rank(child))
        duplicates = peers[
            (solutions.F[peers] == solutions.F[child]).all(axis=1) & (peers != child)
        ]
        if len(duplicates):
            return int(duplicates[0])
        if self.members.n_levels > 1:
            rivals = last[-_MOST_COMPARED:]
            gaps = self.squared_distances(rivals[:, None], rivals)
            np.fill_diagonal(gaps, np.inf)
            merits = gaps.min(axis=1)
        else:
            rivals = last[(last[:, None] != self.extremes).all(axis=1)]
            merits = self.contributions[rivals]
        return int(rivals[np.lexsort([rivals == child, -_sums(self.Z[rivals]), merits])[0]])

    def squared_distances(self, a: Ints | int, b: Ints | int) -> Floats:
        """Between the normalised objectives in the slots `a` and `b`, which broadcast."""
        return _sums(np.square(self.Z[a] - self.Z[b]))

    def _insert(self, slot: int, sides: Floats) -> None:
        self.volume.insert(slot, sides)
        self.contributions = self.volume.contributions()

    def _offer_extreme(self, slot: int) -> None:
        scores = extreme_point_scores(self.Z[slot, None])[0, : len(self.extremes)]
        self.extremes[scores < self._scores] = slot
        self._scores: Floats = np.minimum(self._scores, scores)

    def _find_extremes(self) -> None:
        front = self.members.level(0)
        scores = extreme_point_scores(self.Z[front])[:, : len(self.extremes)]
        self.extremes, self._scores = front[scores.argmin(axis=0)], scores.min(axis=0)


def _sums(values: Floats) -> Floats:
    """Along the last axis from left to right, as in the compiled loop; `sum` adds in pairs."""
    return np.add.accumulate(values, axis=-1)[..., -1]
