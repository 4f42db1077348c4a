"""R-NSGA-II: Deb, Sundar, Udaya Bhaskara Rao and Chaudhuri (2006)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints
from ..._base.checks import as_float
from ...dominance import pareto_rank
from ...population import Population
from ...selection import tournament
from .base import ReferenceAlgorithm, ReferenceSearch, out_of_reach


class RNSGA2Search(ReferenceSearch["RNSGA2"]):
    """The steps of R-NSGA-II (Deb et al. 2006). The population is in falling order of merit.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RNSGA2(pop_size=10)
        >>> search = mf.algorithms.RNSGA2Search.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    def initialization(self, population: Population) -> None:
        """Choose ε, and rank the first `population`."""
        usual = 0.3 / len(population) ** (1 / (self.space.n_obj - 1))
        self.epsilon = usual if self.algorithm.epsilon is None else self.algorithm.epsilon
        super().initialization(population)

    def propose(self, count: int) -> Floats:
        return self.variation(self.mating(count))

    def mating(self, count: int) -> Ints:
        """The parents of `count` children, by binary tournaments: a row of members per child."""
        merits, k = np.arange(len(self.population)), self.operators.n_parents
        return tournament(merits, count * k, self.rng).reshape(count, k)

    def variation(self, parents: Ints) -> Floats:
        """A child for each row of `parents`, by crossover and mutation."""
        return self.operators.from_designs(self.population.X[np.ravel(parents)], self.rng)

    def survival(self, Z: Floats, aims: Floats, count: int) -> Ints:
        """The best `count` rows of `Z`, by level and then by their preference for the `aims`."""
        aims = np.array([out_of_reach(aim, Z) for aim in aims])
        ranks, chosen = pareto_rank(Z, enough=count), np.empty(0, dtype=np.int64)
        for rank in range(ranks.max() + 1):
            if len(chosen) < count:
                level = np.flatnonzero(ranks == rank)
                chosen = np.append(chosen, level[self.preference_order(Z[level], aims, count)])
        return chosen[:count]

    def preference_order(self, Z: Floats, aims: Floats, count: int) -> Ints:
        """Steps 1 to 3: the rows of one level `Z`, in order of nearness to the `aims`.

        The first `count` rows that keep a distance of ε from each other come before all others.
        """
        distances = np.array([np.linalg.norm(Z - aim, axis=1) for aim in aims])
        places = distances.argsort(axis=1, kind="stable").argsort(axis=1)
        order = places.min(axis=0).argsort(kind="stable")
        spaced = _core.spaced_rows(Z[order], self.epsilon, count)
        return np.concatenate([order[spaced], np.delete(order, spaced)])


@dataclass(frozen=True, kw_only=True, eq=False)
class RNSGA2(ReferenceAlgorithm):
    """R-NSGA-II: NSGA-II that prefers, within a level, the solutions nearest to a reference point.

    It follows Deb, Sundar, Udaya Bhaskara Rao and Chaudhuri (2006). Its steps are those of
    `RNSGA2Search`.

    Args:
        epsilon: A solution comes last in its level if it is this near to a preferred one, by the
            sum of the objectives' differences. The greater, the wider the result. By default
            0.3 / pop_size^(1 / (n_obj - 1)), which gives about the same width in any dimension.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RNSGA2(pop_size=20, reference_points=[0.2, 0.2, 1])
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "rnsga2"
    search_type = RNSGA2Search

    epsilon: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.epsilon is not None:
            as_float(self.epsilon, "epsilon")
