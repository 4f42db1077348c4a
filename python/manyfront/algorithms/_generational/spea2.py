"""SPEA2: Zitzler, Laumanns and Thiele, TIK Report 103, 2001."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Bools, Floats, Ints
from ..._base.checks import as_bool
from ...normalization import HyperplaneNormalization
from ...population import Population
from ...selection import neighbor_distance, strength_fitness, thin_by_nearest
from .._variation import GeneticAlgorithm
from .elitist import ElitistSearch


class SPEA2Search(ElitistSearch["SPEA2"]):
    """The steps of SPEA2 (Zitzler, Laumanns and Thiele 2001, Algorithm 1).

    The population is the paper's archive.

    Attributes:
        fitness: The fitness of each feasible member; lower is better.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.SPEA2(pop_size=10)
        >>> search = mf.algorithms.SPEA2Search.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    def initialization(self, population: Population) -> None:
        """Step 1: the first `population` becomes the archive."""
        self._hyperplane = HyperplaneNormalization(self.space.n_obj)
        super().initialization(population)

    def feasible_survival(self, F: Floats, count: int) -> Ints:
        """Step 3: the non-dominated rows of `F`, filled up or truncated to `count`."""
        Z = self.normalization(F)
        fitness = strength_fitness(F) + self.density(Z)  # step 2
        front = np.flatnonzero(fitness < 1)
        if len(front) > count:
            rows = front[self.truncation(Z[front], count)]
        else:
            rows = np.argsort(fitness, kind="stable")[:count]
        self.fitness = fitness[rows]
        return rows

    def normalization(self, F: Floats) -> Floats:
        """The objectives `F` in the units in which distances are measured."""
        return np.minimum(self._hyperplane.fit(F), 1e100) if self.algorithm.normalize else F

    def density(self, Z: Floats) -> Floats:
        """Section 3.1: a number below 1 for each row of `Z`, from its k-th nearest neighbour."""
        k = min(math.isqrt(len(Z)), len(Z) - 1)
        return 1 / (neighbor_distance(Z, k) + 2) if k else np.zeros(1)

    def truncation(self, Z: Floats, count: int) -> Ints:
        """Section 3.2: thin the front `Z` to `count` rows, by the distance to the nearest."""
        return thin_by_nearest(Z, count)

    def beats(self, a: Ints, b: Ints) -> Bools:
        """Step 5: whether `a` has a better fitness than `b`."""
        return self.fitness[a] < self.fitness[b]


@dataclass(frozen=True, kw_only=True, eq=False)
class SPEA2(GeneticAlgorithm):
    """SPEA2: selection by the strength of a solution's dominators, and then by its neighbours.

    It spreads a front of 2 or 3 objectives more evenly than NSGA-II does (Zitzler, Laumanns and
    Thiele 2001). Its steps are those of `SPEA2Search`.

    Args:
        normalize: Whether to normalise the objectives as NSGA-III does, so that their units do not
            matter. `False` is the published algorithm.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.SPEA2(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "spea2"
    search_type = SPEA2Search

    normalize: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        as_bool(self.normalize, "normalize")
