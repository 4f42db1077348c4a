"""RVEA: Cheng, Jin, Olhofer and Sendhoff, IEEE Transactions on Evolutionary Computation 20(5),
2016."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Floats, Ints
from ..._base.checks import as_bool, as_float, as_int
from ...population import Offspring, Population
from ...selection import associate, neighbor_distance, places_within
from .._decomposition.base import WeightedAlgorithm
from .._variation import GeneticAlgorithm
from .elitist import ElitistSearch

_HALF_TIME = 200  # without a horizon, a run counts as half over after so many generations


class RVEASearch(ElitistSearch["RVEA"]):
    """The steps of RVEA (Cheng, Jin, Olhofer and Sendhoff 2016).

    Attributes:
        vectors: The present reference vectors, of length 1.
        ideal: The best value of each objective so far.
        units: The unit of each objective.
        generation: The number of children so far, divided by the population size.
        n_elite: How many of the first members are the best of a subpopulation.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RVEA(pop_size=10)
        >>> search = mf.algorithms.RVEASearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    generation, n_elite = 0.0, 0

    def initialization(self, population: Population) -> None:
        """Section III-B: place the reference vectors, and partition the first `population`."""
        self.weights = self.algorithm.weight_vectors(self.space, self.rng)[0]
        ideal, nadir = self.algorithm.known_extremes(self.space)
        self.ideal = np.full(self.space.n_obj, np.inf) if ideal is None else ideal
        self.units = np.ones(self.space.n_obj)
        self._set_vectors(self.weights)
        if ideal is not None and nadir is not None:
            self.units = nadir - ideal
        elif self.algorithm.normalize:
            self.adaptation(population.F)
        super().initialization(population)

    def accept(self, offspring: Offspring) -> None:
        period = max(self.algorithm.adapt_share * (self.algorithm.horizon or _HALF_TIME), 1)
        before = self.generation // period
        self.generation += len(offspring) / len(self.population)
        super().accept(offspring)
        if self.generation // period > before and self.algorithm.ideal is None:
            self.adaptation(self.population.F[: self.n_elite or None])

    def mating(self, count: int) -> Ints:
        """Section III-C: random parents from the elite, for `count` children."""
        pool = self.n_elite if self.n_elite > 1 else len(self.population)
        k = self.operators.n_parents
        return self.random.integers(pool, count * k).reshape(count, k)

    def feasible_survival(self, F: Floats, count: int) -> Ints:
        """Algorithm 2: the best row of `F` for each vector, and runners-up to fill `count`."""
        self.ideal = np.minimum(self.ideal, F.min(axis=0))
        with np.errstate(over="ignore"):
            Z = np.minimum((F - self.ideal) / self.units, 1e100)  # (5)
        niches, squared_offsets = associate(Z, self.vectors)  # (6) and (7)
        lengths = np.maximum(np.linalg.norm(Z, axis=1), 1e-100)
        angles = np.arcsin(np.minimum(np.sqrt(squared_offsets) / lengths, 1))
        distances = lengths * (1 + self.penalty(angles, niches))  # (8)
        places = places_within(niches, distances)
        self.n_elite = min(int(np.count_nonzero(places == 0)), count)
        return np.lexsort([distances, places])[:count]

    def penalty(self, angles: Floats, niches: Ints) -> Floats:
        """Equation (9): the penalty for solutions' `angles` to the vectors of their `niches`."""
        t_max = self.algorithm.horizon or self.generation + _HALF_TIME
        progress = min(self.generation / t_max, 1) ** self.algorithm.alpha
        return np.asarray(self.space.n_obj * progress * angles / self._gaps[niches])

    def adaptation(self, F: Floats) -> None:
        """Algorithm 3: fit the units, or else the vectors, to the range of the objectives `F`."""
        halves = F.max(axis=0) / 2 - np.minimum(self.ideal, F.min(axis=0)) / 2
        ranges = np.where(halves > 1e-300, 2 * np.minimum(halves, 1e307), self.units)
        if self.algorithm.normalize:
            self.units = ranges
        else:
            self._set_vectors(self.weights * np.maximum(ranges / ranges.max(), 1e-100))  # (11)

    def _set_vectors(self, weights: Floats) -> None:
        self.vectors = weights / np.linalg.norm(weights, axis=1, keepdims=True)
        self._gaps = np.maximum(2 * np.arcsin(neighbor_distance(self.vectors) / 2), 1e-12)  # (10)


@dataclass(frozen=True, kw_only=True, eq=False)
class RVEA(WeightedAlgorithm, GeneticAlgorithm):
    """RVEA: each reference vector keeps the solution with the least angle-penalised distance.

    The penalty grows during the run, so the search first converges and then spreads (Cheng, Jin,
    Olhofer and Sendhoff 2016). Where the paper lets the population shrink, runners-up fill it, but
    they do not become parents. Its steps are those of `RVEASearch`.

    Args:
        horizon: The paper's t_max: the generation from which the penalty has its full size. Give
            the length of your run for the published algorithm. By default it always lies 200
            generations ahead, so that a run can be extended.
        alpha: The exponent with which the penalty grows.
        adapt_share: The paper's f_r: the objectives' ranges are measured again after each such
            share of the horizon, or of 200 generations.
        normalize: Whether to divide the objectives by those ranges, so that their units do not
            matter. `False` multiplies the reference vectors by them, as published.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RVEA(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "rvea"
    search_type = RVEASearch
    _one_solution_per_weight = False

    horizon: int | None = None
    alpha: float = 2.0
    adapt_share: float = 0.1
    normalize: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.horizon is not None:
            self._set("horizon", as_int(self.horizon, "horizon"))
        as_float(self.alpha, "alpha")
        as_float(self.adapt_share, "adapt_share")
        as_bool(self.normalize, "normalize")
