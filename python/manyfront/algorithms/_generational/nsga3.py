"""NSGA-III: Deb and Jain (2014), and with constraints Jain and Deb (2014)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Ints
from ...normalization import HyperplaneNormalization
from ...population import Population
from ...selection import Levels, associate, niching
from .._base import Search, Space
from .._decomposition.base import WeightedAlgorithm
from .._variation import GeneticAlgorithm
from .elitist import SortingSearch, compiled_elitist


class NSGA3Search(SortingSearch["NSGA3"]):
    """The steps of NSGA-III (Deb and Jain 2014, Algorithm 1).

    Attributes:
        weights: The reference points, a row each.
        hyperplane: The `mf.normalization.HyperplaneNormalization`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.NSGA3(pop_size=10)
        >>> search = mf.algorithms.NSGA3Search.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    def initialization(self, population: Population) -> None:
        """Section IV-B: place the reference points, and rank the first `population`."""
        self.weights = self.algorithm.weight_vectors(self.space, self.rng)[0]
        ideal, nadir = self.algorithm.known_extremes(self.space)
        self.hyperplane = HyperplaneNormalization(self.space.n_obj, ideal=ideal, nadir=nadir)
        super().initialization(population)

    def truncation(self, F: Floats, levels: Levels, count: int) -> Ints:
        """Lines 14 to 17: of `levels.last`, the `count` rows of `F` in the emptiest niches."""
        rows = np.concatenate([levels.chosen, levels.last])
        niches, distances = self.association(self.normalization(F[rows]))
        return rows[self.niching(niches, distances, len(levels.chosen), count)]

    def normalization(self, F: Floats) -> Floats:
        """Algorithm 2: the objectives `F`, scaled by the plane through the extreme points."""
        return self.hyperplane.fit(F)

    def association(self, Z: Floats) -> tuple[Ints, Floats]:
        """Algorithm 3: the nearest reference line to each row of `Z`, and the squared distance."""
        return associate(Z, self.weights)

    def niching(self, niches: Ints, distances: Floats, n_chosen: int, count: int) -> Ints:
        """Algorithm 4: `count` rows after the first `n_chosen`, by `niches` and `distances`."""
        return niching(niches, distances, n_chosen, count, self.random)


@dataclass(frozen=True, kw_only=True, eq=False)
class NSGA3(WeightedAlgorithm, GeneticAlgorithm):
    """NSGA-III: selection by non-domination level, and then for the least served weight vectors.

    Objectives are normalised by the plane through the extreme points, or by the front's extent
    where there is no such plane (Deb and Jain 2014; with constraints, Jain and Deb 2014). With
    `weights` given, `pop_size` may differ from their number. Its steps are those of `NSGA3Search`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.NSGA3(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "nsga3"
    search_type = _accelerated = NSGA3Search
    _one_solution_per_weight = False

    def _accelerator(
        self, space: Space, population: Population, rng: np.random.Generator
    ) -> Search:
        weights = self.weight_vectors(space, rng)[0]
        selection = _core.niching_selection(weights, self._scaling(space, True))
        return compiled_elitist(self, selection, space, population, rng)
