"""Random search, the baseline that every algorithm must beat."""

from __future__ import annotations

from dataclasses import dataclass

from ..._base.arrays import Floats, Ints
from ...population import Offspring, Population
from ...selection import by_crowding
from .._base import Algorithm
from .._search import A, PopulationSearch


class SamplingSearch(PopulationSearch[A]):
    """Samples uniformly, and keeps the best solutions by level and crowding distance.

    These are the steps of `RandomSearch`. Override `propose` to sample from a model instead.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RandomSearch(pop_size=10)
        >>> search = mf.algorithms.SamplingSearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    def propose(self, count: int) -> Floats:
        return self.space.sample(count, self.rng)

    def accept(self, offspring: Offspring) -> None:
        merged = self.population + offspring
        self.population = merged[self.survival(merged, len(self.population))]

    def survival(self, merged: Population, count: int) -> Ints:
        """The `count` rows of `merged` that stay, when the most crowded go one at a time."""
        return by_crowding(merged.F, count, merged.cv, one_at_a_time=True, seed=self.rng)


@dataclass(frozen=True, kw_only=True, eq=False)
class RandomSearch(Algorithm):
    """Random search: uniform samples, of which the population keeps the best.

    It is the baseline that every algorithm must beat. Its steps are those of `SamplingSearch`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RandomSearch(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "random"
    search_type = SamplingSearch
