"""GDE3: Kukkonen and Lampinen (2005)."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ..._base.arrays import Floats, Ints
from ...operators import DifferentialEvolution
from ...operators._variation import Operator
from ...population import Offspring, Population
from ...selection import by_crowding
from .._search import PopulationSearch
from .._variation import GeneticAlgorithm


class GDE3Search(PopulationSearch["GDE3"]):
    """The steps of GDE3 (Kukkonen and Lampinen 2005).

    Attributes:
        operators: The `mf.operators.Variation`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.GDE3(pop_size=10)
        >>> search = mf.algorithms.GDE3Search.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    def initialization(self, population: Population) -> None:
        """Keep the first `population`."""
        self.population, self._n_proposed = population, 0
        self.operators = self.algorithm.make_variation(self.space, self.rng)

    def propose(self, count: int) -> Floats:
        first, self._n_proposed = self._n_proposed, self._n_proposed + count
        return self.variation(np.arange(first, first + count) % len(self.population))

    def accept(self, offspring: Offspring) -> None:
        merged = self.selection(offspring, offspring.serials % len(self.population))
        self.population = merged[np.sort(self.pruning(merged, len(self.population)))]

    def variation(self, targets: Ints) -> Floats:
        """A trial design for each member in `targets`."""
        return self.operators.around(self.population.X, targets, self.rng)

    def selection(self, offspring: Offspring, targets: Ints) -> Population:
        """The members and `offspring` that are left after each child meets its `targets` row."""
        F, cv = self.population.F[targets], self.population.cv[targets]
        feasible = (cv == 0) & offspring.feasible
        child_wins = np.where(feasible, (offspring.F <= F).all(axis=1), offspring.cv <= cv)
        parent_wins = ~child_wins & (~feasible | (offspring.F >= F).all(axis=1))
        stays = np.append(np.ones(len(self.population), dtype=bool), ~parent_wins)
        stays[targets[child_wins]] = False
        return (self.population + offspring)[stays]

    def pruning(self, merged: Population, count: int) -> Ints:
        """The `count` rows of `merged` that stay, by level and then by crowding distance."""
        return by_crowding(merged.F, count, merged.cv, one_at_a_time=True, seed=self.rng)


@dataclass(frozen=True, kw_only=True, eq=False)
class GDE3(GeneticAlgorithm):
    """GDE3: differential evolution in which each child first competes with its own parent.

    If neither beats the other, both go on to selection by level and crowding (Kukkonen and Lampinen
    2005). The default operator is `DifferentialEvolution(scale=0.5, rate=0.3)`, without mutation.
    Zhang, Zhou and Jin (2008) use a scale and a rate of 1, which suits linked variables. Its steps
    are those of `GDE3Search`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.GDE3(pop_size=20)
        >>> result = mf.minimize(mf.problems.ZDT1(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "gde3"
    search_type = GDE3Search

    crossover: Operator = field(default_factory=lambda: DifferentialEvolution(scale=0.5, rate=0.3))
    mutation: Operator | None = None
