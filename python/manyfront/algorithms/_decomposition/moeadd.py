"""MOEA/DD: Li, Deb, Zhang and Kwong, IEEE Transactions on Evolutionary Computation 19(5), 2015."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ... import _core
from ..._base.arrays import Floats
from ..._base.checks import as_bool
from ..._base.seeds import to_seed
from ...population import Offspring, Population
from ...sampling import RandomStream
from ...selection import RankedPopulation, Subregions
from ...weights import neighbors
from .._base import Search, Space
from .._native import NativeSearch, packed
from .._search import PopulationSearch
from .base import NeighborhoodAlgorithm

_UPDATE_CASES = ("C1", "C2", "C3", "C4", "C5", "C6", "C7", "infeasible")


class MOEADDSearch(PopulationSearch["MOEADD"]):
    """The steps of MOEA/DD and C-MOEA/DD (Li, Deb, Zhang and Kwong 2015).

    The steps know a solution by its slot in `members`. While `update` chooses the solution that
    leaves, the child is in `members.solutions`, the levels and the subregions, but not yet in
    `members.slots`. Like every built-in search, it also has `algorithm`, `space` and `rng`.

    Attributes:
        members: The `mf.selection.RankedPopulation`. Its `solutions` have a row per slot.
        infeasible: The slots of the infeasible members.
        subregions: The `mf.selection.Subregions` of the weight vectors.
        neighbors: For each subregion, a list of the nearest ones.
        normalization: The `mf.normalization.RunningNormalization`.
        operators: The `mf.operators.Variation`.
        random: The `mf.sampling.RandomStream`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MOEADD(pop_size=10)
        >>> search = mf.algorithms.MOEADDSearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> len(search.mating(region=0)), search.propose(3).shape
        (2, (3, 12))
    """

    def initialization(self, population: Population) -> None:
        """Algorithm 2: the weight vectors, their neighbourhoods, and the `population`'s levels."""
        settings, size = self.algorithm, len(population)
        weights = settings.weight_vectors(self.space, self.rng)[0]
        self.neighbors: list[list[int]] = neighbors(weights, min(settings.neighbors, size)).tolist()
        self.operators = settings.make_variation(self.space, self.rng)
        self.random = RandomStream(self.rng)
        self.members = RankedPopulation(population)
        self.infeasible: list[int] = np.flatnonzero(population.cv).tolist()
        self.normalization = settings._running_normalization(
            self.space, population.F, population.cv, settings.normalize
        )
        self.subregions = Subregions(weights, size + 1)
        for slot in range(size):  # as published, the first members have arbitrary subregions
            self.subregions.add(slot, slot)
        if settings.normalize or settings.ideal is not None:
            self._associate_all()
        self._n_proposed, self._cases = 0, dict.fromkeys(_UPDATE_CASES, 0)

    @property
    def population(self) -> Population:  # type: ignore[override]
        """A copy of the members."""
        return self.members.population

    def propose(self, count: int) -> Floats:
        first, self._n_proposed = self._n_proposed, self._n_proposed + count
        regions = (serial % len(self.members) for serial in range(first, first + count))
        parents = [self.mating(region) for region in regions]  # Algorithm 1, line 4
        return self.variation(parents)  # line 5

    def accept(self, offspring: Offspring) -> None:
        for row in range(len(offspring)):
            self.update(offspring, row)  # Algorithm 1, line 7
            if self.normalization.is_due():
                self.renormalize()

    def stats(self) -> dict[str, Any]:
        return {"update_cases": dict(self._cases)}

    def mating(self, region: int) -> Sequence[int]:
        """Algorithm 3: the slots of a child's parents, when it is the turn of a `region`.

        While any member is infeasible, each parent wins a tournament by violation (Algorithm 8).
        """
        draws = map(partial(self.random.uniform_for, self.random.bits()), itertools.count())
        local = next(draws) < self.algorithm.neighbor_prob
        parents = self._draw(region, local, draws)
        if not self.infeasible:
            return parents
        cv, rivals = self.members.solutions.cv, self._draw(region, local, draws)
        return [b if cv[b] < cv[a] else a for a, b in zip(parents, rivals, strict=True)]

    def variation(self, parents: Sequence[Sequence[int]]) -> Floats:
        """A child for each row of slots in `parents`, by crossover and mutation."""
        return self.operators(self.members.solutions.X, parents, self.random)

    def update(self, offspring: Offspring, row: int) -> None:
        """Algorithms 4 and 7: add a `row` of the `offspring`, and remove the worst solution."""
        child = self.members.add(offspring, row)
        f, cv = offspring.F[row], offspring.cv[row]
        if cv > 0:
            self.infeasible.append(child)
        self.normalization.observe(f, cv)
        self.subregions.add(child, self.association(f))
        worst = self.worst_infeasible() if self.infeasible else self.worst_feasible(child)
        if worst in self.infeasible:
            self.infeasible.remove(worst)
        self.members.remove(worst)
        self.subregions.remove(worst)

    def association(self, f: Floats) -> int:
        """Equation (6): the subregion of a solution with the objectives `f`."""
        return self.subregions.nearest(self.normalization(f))

    def aggregation(self) -> Floats:
        """Equation (1): the PBI of the solution in each slot for its subregion; lower is better."""
        Z = self.normalization(self.members.solutions.F)
        return self.subregions.pbi(Z, self.algorithm.theta)

    def worst_feasible(self, child: int) -> int:
        """Algorithm 4, lines 4 to 25, or Algorithm 6: the slot to free, maybe the `child`'s."""
        if self.members.n_levels == 1:
            self._cases["C1"] += 1
            return self.locate_worst()
        last: list[int] = self.members.level(-1).tolist()
        if len(last) == 1:
            worst, isolated = last[0], self.subregions.is_isolated(last[0])
            self._cases[f"C{(2 if worst == child else 4) + isolated}"] += 1
        else:
            values = self.aggregation()
            region = self.subregions.most_crowded([*map(self.subregions.region_of, last)], values)
            worst = max(self.subregions.members(region), key=values.item)  # (8)
            isolated = self.subregions.is_isolated(worst)
            self._cases["C6" if isolated else "C7"] += 1
        return self.locate_worst() if isolated and self.algorithm.keep_isolated else worst

    def locate_worst(self) -> int:
        """Algorithm 5: the slot of the worst solution in the most crowded subregion."""
        values = self.aggregation()
        region = self.subregions.most_crowded(self.subregions.crowded(), values)  # (7)
        rivals = self.subregions.members(region)
        return max(rivals, key=lambda slot: (self.members.rank(slot), values[slot]))  # (9)

    def worst_infeasible(self) -> int:
        """Algorithm 7, lines 12 to 22, or Algorithm 9: the slot of the infeasible one to remove."""
        self._cases["infeasible"] += 1
        rivals = self.infeasible
        if self.algorithm.keep_isolated_infeasible:
            rivals = [slot for slot in rivals if not self.subregions.is_isolated(slot)] or rivals
        return max(rivals, key=self.members.solutions.cv.item)

    def renormalize(self) -> None:
        """After each generation, fit the normalisation to the members. This is our addition."""
        solutions, spare = self.members.solutions, self.members.spare
        solutions.put(spare, solutions, self.members.slot(0))  # the removed one must not count
        if self.normalization.rescale(solutions.F, solutions.cv):
            self._associate_all()

    def _associate_all(self) -> None:
        for slot in self.members.slots.tolist():
            region = self.association(self.members.solutions.F[slot])
            if region != self.subregions.region_of(slot):
                self.subregions.remove(slot)
                self.subregions.add(slot, region)

    def _draw(self, region: int, local: bool, draws: Iterator[float]) -> list[int]:
        """Different parents from neighbouring subregions, or else from the whole population."""
        k, size, neighbors = self.operators.n_parents, len(self.members), self.neighbors[region]
        near: dict[int, None] = {}
        while local and len(near) < min(k, len(neighbors)):
            near[neighbors[int(next(draws) * len(neighbors))]] = None
        pool = [slot for other in near for slot in self.subregions.members(other)]
        for i in range(min(k, len(pool))):
            chosen = i + int(next(draws) * (len(pool) - i))
            pool[i], pool[chosen] = pool[chosen], pool[i]
        parents = pool[:k]
        while len(parents) < k:
            slot = self.members.slot(int(next(draws) * size))
            if slot not in parents or len(parents) >= size:
                parents.append(slot)
        return parents


@dataclass(frozen=True, kw_only=True, eq=False)
class MOEADD(NeighborhoodAlgorithm):
    """MOEA/DD: selection by dominance, then by the crowding of subregions, and then by PBI.

    Each weight vector has a subregion (Li, Deb, Zhang and Kwong 2015). With constraints it is
    C-MOEA/DD. The defaults are the paper's, except for `normalize`. `result.stats["update_cases"]`
    counts the cases of the paper's Table IX. Its steps are those of `MOEADDSearch`.

    Args:
        keep_isolated: Whether a solution of the last level survives when it is alone in its
            subregion. `False` is the ablation of Algorithm 6.
        keep_isolated_infeasible: The same for an infeasible solution. `False` is Algorithm 9.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.MOEADD(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "moeadd"
    search_type = _accelerated = MOEADDSearch

    keep_isolated: bool = True
    keep_isolated_infeasible: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        as_bool(self.keep_isolated, "keep_isolated")
        as_bool(self.keep_isolated_infeasible, "keep_isolated_infeasible")

    def _accelerator(
        self, space: Space, population: Population, rng: np.random.Generator
    ) -> Search:
        operators = self.make_variation(space, rng)
        state = _core.MoeaDD(
            bounds=space._compiled,
            weights=self.weight_vectors(space, rng)[0],
            initial=packed(population),
            neighbors=self.neighbors,
            neighbor_prob=self.neighbor_prob,
            theta=self.theta,
            scaling=self._scaling(space, self.normalize),
            keep_isolated=self.keep_isolated,
            keep_isolated_infeasible=self.keep_isolated_infeasible,
            variation=operators._compiled,
            seed=to_seed(rng),
        )
        return NativeSearch(
            self,
            state,
            population,
            calls_python=operators._calls_python,
            stats=lambda: {
                "update_cases": dict(zip(_UPDATE_CASES, state.case_counts(), strict=True))
            },
        )
