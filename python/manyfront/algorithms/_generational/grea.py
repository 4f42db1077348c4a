"""GrEA: Yang, Li, Liu and Zheng (2013)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._base.arrays import Bools, Floats, Ints
from ..._base.checks import as_int
from ...population import Population
from ...selection import Levels, dominates, grid_cells, thin_by_grid
from .._base import Search, Space
from .._variation import GeneticAlgorithm
from .elitist import SortingSearch, compiled_elitist


class GrEASearch(SortingSearch["GrEA"]):
    """The steps of GrEA (Yang, Li, Liu and Zheng 2013).

    Attributes:
        divisions: The number of cells per objective.
        cells: The grid coordinates of each feasible member.
        crowding: Its grid crowding distance.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.GrEA(pop_size=10)
        >>> search = mf.algorithms.GrEASearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    def initialization(self, population: Population) -> None:
        """Choose the size of the grid, and rank the first `population`."""
        self.divisions = self.algorithm._divisions(population)
        super().initialization(population)

    def truncation(self, F: Floats, levels: Levels, count: int) -> Ints:
        """Algorithm 4: of `levels.last`, the `count` rows of `F` with the best grid ranking."""
        return levels.last[thin_by_grid(F[levels.last], count, self.divisions)]

    def mating_fitness(self, F: Floats) -> None:
        """Lay a grid over the survivors' objectives `F`."""
        self.cells, self.crowding = grid_cells(F, self.divisions)

    def beats(self, a: Ints, b: Ints) -> Bools:
        """Algorithm 2: `a` beats `b` by dominance, grid dominance, or else less crowding."""
        own, rival = (np.stack([self.population.F[rows], self.cells[rows]]) for rows in (a, b))
        wins, loses = dominates(own, rival).any(axis=0), dominates(rival, own).any(axis=0)
        return np.asarray(wins | (~loses & (self.crowding[a] < self.crowding[b])))


@dataclass(frozen=True, kw_only=True, eq=False)
class GrEA(GeneticAlgorithm):
    """GrEA: selection by non-domination level, and then by rank and crowding in a grid.

    The grid lies over the objectives (Yang, Li, Liu and Zheng 2013). Its steps are those of
    `GrEASearch`.

    Args:
        divisions: The number of cells per objective, at most 255. The default is 10, or for two
            objectives half the population size.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.GrEA(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "grea"
    search_type = _accelerated = GrEASearch

    divisions: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.divisions is not None:
            self._set("divisions", as_int(self.divisions, "divisions", 1, 255))

    def _divisions(self, population: Population) -> int:
        size, n_obj = population.F.shape
        return self.divisions or (min(max(size // 2, 2), 255) if n_obj <= 2 else 10)

    def _accelerator(
        self, space: Space, population: Population, rng: np.random.Generator
    ) -> Search:
        selection = _core.grid_selection(self._divisions(population))
        return compiled_elitist(self, selection, space, population, rng, is_quick=False)
