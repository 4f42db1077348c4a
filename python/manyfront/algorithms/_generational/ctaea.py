"""C-TAEA: Li, Chen, Fu and Yao, IEEE Transactions on Evolutionary Computation 23(2), 2019."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Floats, Ints
from ..._base.checks import as_bool, as_float
from ...dominance import is_nondominated, pareto_rank
from ...population import Offspring, Population
from ...sampling import RandomStream
from ...selection import associate, dominates, places_within, split_levels, thin_by_niches
from .._decomposition.base import WeightedAlgorithm
from .._search import PopulationSearch
from .._variation import GeneticAlgorithm


class CTAEASearch(PopulationSearch["CTAEA"]):
    """The steps of C-TAEA (Li, Chen, Fu and Yao 2019).

    Attributes:
        population: The convergence archive, CA.
        diversity_archive: DA, which ignores the constraints.
        weights: The weight vectors, a row each.
        normalization: The `mf.normalization.RunningNormalization`, which ignores them too.
        operators: The `mf.operators.Variation`.
        random: The `mf.sampling.RandomStream`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.CTAEA(pop_size=10)
        >>> search = mf.algorithms.CTAEASearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    def initialization(self, population: Population) -> None:
        """Both archives start as the first `population`."""
        settings = self.algorithm
        self.weights = settings.weight_vectors(self.space, self.rng)[0]
        self._divisors = np.maximum(self.weights / self.weights.sum(axis=1, keepdims=True), 1e-4)
        self.operators = settings.make_variation(self.space, self.rng)
        self.random = RandomStream(self.rng)
        self.normalization = settings._running_normalization(
            self.space, population.F, 0.0, settings.normalize
        )
        self.population = self.diversity_archive = population

    def propose(self, count: int) -> Floats:
        both = self.population + self.diversity_archive
        return self.operators(both.X, self.mating(both, count), self.random)

    def accept(self, offspring: Offspring) -> None:
        for f in offspring.F:
            self.normalization.observe(f)
        if any([self.normalization.is_due() for _ in range(len(offspring))]):  # noqa: C419
            self.normalization.rescale(self.population.F)
        size, merged = len(self.population), self.population + offspring
        self.population = merged[self.convergence_update(merged, size)]
        merged = self.diversity_archive + offspring
        self.diversity_archive = merged[self.diversity_update(merged.F, size)]

    def association(self, F: Floats) -> tuple[Floats, Ints, Floats]:
        """Algorithm 1: `F` normalised, each row's subregion, and its Chebyshev value there."""
        Z = np.clip(self.normalization(F), 0, 1e100)
        regions = associate(Z, self.weights)[0]
        return Z, regions, (Z / self._divisors[regions]).max(axis=1)

    def convergence_update(self, merged: Population, count: int) -> Ints:
        """Algorithm 2: the `count` rows of `merged` that form the next convergence archive."""
        feasible, infeasible = np.flatnonzero(merged.cv == 0), np.flatnonzero(merged.cv)
        if len(feasible) >= count:  # whole levels, less the closest pairs of crowded subregions
            rows = feasible[
                np.concatenate(split_levels(merged.F[feasible], count, self.random)[1:])
            ]
            kept: Ints = rows[thin_by_niches(*self.association(merged.F[rows]), count)]
            return kept
        cv, values = merged.cv[infeasible], self.association(merged.F[infeasible])[2]
        best = np.lexsort([cv, pareto_rank(np.column_stack([cv, values]))])
        return np.asarray(np.concatenate([feasible, infeasible[best]])[:count])

    def diversity_update(self, F: Floats, count: int) -> Ints:
        """Algorithm 3: `count` rows of `F`, first from the subregions that CA has least filled."""
        taken = np.bincount(self.association(self.population.F)[1], minlength=len(self.weights))
        _, regions, values = self.association(F)
        return np.lexsort([regions, taken[regions] + places_within(regions, values)])[:count]

    def mating(self, both: Population, count: int) -> Ints:
        """Algorithms 4 and 5: the parents of `count` children, as rows of `both` archives."""
        size, k = len(self.population), self.operators.n_parents
        in_ca, in_da = is_nondominated(both.F).reshape(2, size).sum(axis=1)
        from_da = self.rng.random((count, k)) >= max(
            in_ca / (in_ca + in_da), self.algorithm.least_share
        )
        from_da[:, 0] = in_ca <= in_da
        a, b = self.random.integers(size, 2 * count * k).reshape(2, count, k) + size * from_da
        b_wins = (both.cv[b] == 0) & ((both.cv[a] > 0) | dominates(both.F[b], both.F[a]))
        return np.asarray(np.where(b_wins, b, a))


@dataclass(frozen=True, kw_only=True, eq=False)
class CTAEA(WeightedAlgorithm, GeneticAlgorithm):
    """C-TAEA: two archives for constrained problems, of which one ignores the constraints.

    The convergence archive seeks the feasible front, and is the result. The diversity archive fills
    the subregions that the first has missed, which lets the search cross infeasible regions (Li,
    Chen, Fu and Yao 2019). Its steps are those of `CTAEASearch`.

    Args:
        normalize: Whether to measure each objective against the front's present extent, so that
            its units do not matter. `False` is the published algorithm.
        least_share: The least probability that the second parent comes from the convergence
            archive. As published it is 0, and that archive then stops mating once the other
            dominates it.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.CTAEA(pop_size=20)
        >>> result = mf.minimize(mf.problems.C2DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "ctaea"
    search_type = CTAEASearch
    _one_solution_per_weight = False

    normalize: bool = True
    least_share: float = 0.5

    def __post_init__(self) -> None:
        super().__post_init__()
        as_bool(self.normalize, "normalize")
        as_float(self.least_share, "least_share", 0, 1)
