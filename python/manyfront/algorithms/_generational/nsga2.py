"""NSGA-II: Deb, Pratap, Agarwal and Meyarivan (2002)."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ... import _core
from ..._base.arrays import Bools, Floats, Ints
from ..._base.checks import as_bool
from ...operators import PCX
from ...operators._variation import Operator
from ...population import Population
from ...selection import Levels, crowding_distance, thin_by_crowding
from .._base import Search, Space
from .._variation import GeneticAlgorithm
from .elitist import SortingSearch, compiled_elitist


class NSGA2Search(SortingSearch["NSGA2"]):
    """The steps of NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002, section III).

    Attributes:
        crowding: The crowding distance of each feasible member.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.NSGA2(pop_size=10)
        >>> search = mf.algorithms.NSGA2Search.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    _last_level: Floats = np.empty(0)  # its survivors' distances, as `truncation` measured them

    def truncation(self, F: Floats, levels: Levels, count: int) -> Ints:
        """Section III-C: of `levels.last`, the `count` rows of `F` with most room around them."""
        stepwise = self.algorithm.one_at_a_time
        kept, self._last_level = thin_by_crowding(F[levels.last], count, one_at_a_time=stepwise)
        return levels.last[kept]

    def mating_fitness(self, F: Floats) -> None:
        """Section III-B: the crowding distances within each level of the survivors' `F`."""
        whole = len(F) - len(self._last_level)
        levels = np.split(F[:whole], np.flatnonzero(np.diff(self.ranks[:whole])) + 1)
        self.crowding = np.concatenate([*map(crowding_distance, levels), self._last_level])
        self._last_level = np.empty(0)

    def beats(self, a: Ints, b: Ints) -> Bools:
        """The crowded comparison: `a` beats `b` by a better level, or else by more room."""
        ranks, room = self.ranks, self.crowding
        return np.where(ranks[a] == ranks[b], room[a] > room[b], ranks[a] < ranks[b])


@dataclass(frozen=True, kw_only=True, eq=False)
class NSGA2(GeneticAlgorithm):
    """NSGA-II: selection by non-domination level, and then by crowding distance.

    It suits 2 or 3 objectives (Deb, Pratap, Agarwal and Meyarivan 2002). Its steps are those of
    `NSGA2Search`.

    Args:
        one_at_a_time: Whether to compute the crowding distances again after each removal, which
            spreads the front better and takes longer. `False` is the published algorithm.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.NSGA2(pop_size=20)
        >>> result = mf.minimize(mf.problems.ZDT1(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "nsga2"
    search_type = _accelerated = NSGA2Search

    one_at_a_time: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        as_bool(self.one_at_a_time, "one_at_a_time")

    def _accelerator(
        self, space: Space, population: Population, rng: np.random.Generator
    ) -> Search:
        selection = _core.crowding_selection(self.one_at_a_time)
        return compiled_elitist(self, selection, space, population, rng)


@dataclass(frozen=True, kw_only=True, eq=False)
class PCXNSGA2(NSGA2):
    """NSGA-II with parent-centric crossover, as in Zhang, Zhou and Jin (2008), section IV-B.

    Its defaults are `crossover=PCX()` and `one_at_a_time=True`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.PCXNSGA2(pop_size=20)
        >>> result = mf.minimize(mf.problems.ZDT1(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "pcx-nsga2"

    crossover: Operator = field(default_factory=PCX)
    one_at_a_time: bool = True
