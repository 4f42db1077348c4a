"""The generational scheme in which children compete with their parents."""

from __future__ import annotations

from abc import abstractmethod
from typing import TypeVar

import numpy as np

from ... import _core
from ..._base.arrays import Bools, Floats, Ints
from ..._base.seeds import to_seed
from ...population import Offspring, Population
from ...sampling import RandomStream
from ...selection import Levels, split_levels
from .._base import Search, Space
from .._native import NativeSearch, packed
from .._search import PopulationSearch
from .._variation import GeneticAlgorithm

G = TypeVar("G", bound=GeneticAlgorithm)


class ElitistSearch(PopulationSearch[G]):
    """The base of searches in which parents win tournaments, and compete with their children.

    Feasible solutions beat infeasible ones, and of those the one with less violation wins. The
    population lists its feasible members first. A subclass says how those are chosen, in
    `feasible_survival`, and which of two wins a tournament, in `beats`.

    Attributes:
        operators: The `mf.operators.Variation`.
        random: The `mf.sampling.RandomStream`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.NSGA2(pop_size=10)
        >>> search = mf.algorithms.NSGA2Search.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.mating(4).shape
        (4, 2)
    """

    def initialization(self, population: Population) -> None:
        """Rank the first `population` for the tournaments."""
        self.operators = self.algorithm.make_variation(self.space, self.rng)
        self.random = RandomStream(self.rng)
        self.population = population[self.survival(population, len(population))]

    def propose(self, count: int) -> Floats:
        return self.variation(self.mating(count))

    def accept(self, offspring: Offspring) -> None:
        merged = self.population + offspring
        self.population = merged[self.survival(merged, len(self.population))]

    def mating(self, count: int) -> Ints:
        """The parents of `count` children, by binary tournaments: a row of members per child."""
        cv, n_parents = self.population.cv, self.operators.n_parents
        a, b = self.random.integers(len(cv), 2 * count * n_parents).reshape(-1, 2).T
        if np.count_nonzero(cv):
            b_wins, feasible = cv[b] < cv[a], (cv[a] == 0) & (cv[b] == 0)
            if feasible.any():
                b_wins[feasible] = self.beats(b[feasible], a[feasible])
        else:
            b_wins = self.beats(b, a)
        return np.where(b_wins, b, a).reshape(count, n_parents)

    def beats(self, a: Ints, b: Ints) -> Bools:
        """Whether each feasible member in `a` wins against its rival in `b`."""
        return np.zeros(len(a), dtype=bool)

    def variation(self, parents: Ints) -> Floats:
        """A child for each row of `parents`, by crossover and mutation."""
        return self.operators(self.population.X, parents, self.random)

    def survival(self, merged: Population, count: int) -> Ints:
        """The `count` rows of `merged` that stay: feasible ones, then the least infeasible."""
        if not np.count_nonzero(merged.cv):
            return self.feasible_survival(merged.F, count)
        rows, infeasible = np.flatnonzero(merged.cv == 0), np.flatnonzero(merged.cv)
        if len(rows):
            rows = rows[self.feasible_survival(merged.F[rows], min(count, len(rows)))]
        shuffled = infeasible[self.random.permutation(len(infeasible))]
        return np.append(rows, shuffled[np.argsort(merged.cv[shuffled], kind="stable")])[:count]

    @abstractmethod
    def feasible_survival(self, F: Floats, count: int) -> Ints:
        """The `count` rows that stay, of the feasible solutions' objectives `F`."""


class SortingSearch(ElitistSearch[G]):
    """The base of searches that keep whole non-domination levels, and thin out the last.

    Attributes:
        ranks: The level of each feasible member.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.NSGA2(pop_size=10)
        >>> search = mf.algorithms.NSGA2Search.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.ranks.tolist() == sorted(mf.pareto_rank(search.population.F))
        True
    """

    def feasible_survival(self, F: Floats, count: int) -> Ints:
        """Non-dominated sorting of the objectives `F`, until `count` rows are chosen."""
        levels = split_levels(F, count, self.random)
        rows = np.concatenate(
            [levels.chosen, self.truncation(F, levels, count - len(levels.chosen))]
        )
        self.ranks = levels.ranks[rows]
        self.mating_fitness(F[rows])
        return rows

    @abstractmethod
    def truncation(self, F: Floats, levels: Levels, count: int) -> Ints:
        """Choose from the last level.

        Args:
            F: The objectives of the feasible parents and children.
            levels: Their split into whole levels and the last one.
            count: How many rows of `levels.last` to return. It is 0 if there are none.
        """

    def mating_fitness(self, F: Floats) -> None:
        """Compute what `beats` needs, from the objectives `F` of the feasible survivors."""


def compiled_elitist(
    algorithm: GeneticAlgorithm,
    selection: _core.Selection,
    space: Space,
    population: Population,
    rng: np.random.Generator,
    is_quick: bool = True,
) -> Search:
    """A slow selection returns to Python after each generation, where time limits are checked."""
    operators = algorithm.make_variation(space, rng)
    state = _core.Elitist(
        bounds=space._compiled,
        initial=packed(population),
        selection=selection,
        variation=operators._compiled,
        seed=to_seed(rng),
    )
    return NativeSearch(
        algorithm, state, population, calls_python=operators._calls_python, is_quick=is_quick
    )
