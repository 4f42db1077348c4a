"""AGE-MOEA: Panichella, GECCO 2019."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Bools, Floats, Ints
from ...normalization import HyperplaneNormalization
from ...population import Population
from ...selection import associate, split_levels, survival_scores
from .._variation import GeneticAlgorithm
from .elitist import ElitistSearch


class AGEMOEASearch(ElitistSearch["AGEMOEA"]):
    """The steps of AGE-MOEA (Panichella 2019).

    Attributes:
        p: The exponent of the norm whose unit sphere fits the front.
        ranks: The level of each feasible member.
        scores: Its survival score; higher is better.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.AGEMOEA(pop_size=10)
        >>> search = mf.algorithms.AGEMOEASearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    p = 1.0

    def initialization(self, population: Population) -> None:
        """Score the first `population`."""
        self._hyperplane = HyperplaneNormalization(self.space.n_obj)
        super().initialization(population)

    def feasible_survival(self, F: Floats, count: int) -> Ints:
        """Algorithm 1: the best `count` rows of `F`, by level and then by survival score."""
        ranks, chosen, last = split_levels(F, count, self.random)
        rows = np.concatenate([chosen, last])
        Z, ranks = self.normalization(F[rows]), ranks[rows]
        n_front = int(np.count_nonzero(ranks == 0))
        extremes = self.extreme_points(Z[:n_front])
        self.p = self.geometry(Z[:n_front], extremes)
        scores = self.survival_score(Z, n_front, extremes, count)
        best = np.lexsort([-scores, ranks])[:count]
        self.ranks, self.scores = ranks[best], scores[best]
        return rows[best]

    def normalization(self, F: Floats) -> Floats:
        """Section 3.1: the objectives `F`, scaled by the plane through the extreme points."""
        return np.minimum(self._hyperplane.fit(F), 1e9)

    def extreme_points(self, front: Floats) -> Ints:
        """The row of the normalised `front` that is nearest to each axis."""
        squares = np.square(front)
        return np.asarray((squares.sum(axis=1, keepdims=True) - squares).argmin(axis=0))

    def geometry(self, front: Floats, extremes: Ints) -> float:
        """Section 3.2: p, from the most central point of the `front` besides the `extremes`."""
        m = front.shape[1]
        off_centre = associate(front, np.ones((1, m)))[1]
        off_centre[extremes] = np.inf
        mean = front[off_centre.argmin()].mean()
        p = math.log(m) / -math.log(mean) if 0 < mean < 1 else 0
        return min(p, 20.0) if p > 0.1 else 1.0

    def survival_score(self, Z: Floats, n_front: int, extremes: Ints, count: int) -> Floats:
        """Algorithm 2: diversity over proximity in the front, and proximity alone behind it.

        Args:
            Z: The normalised objectives, with the front first.
            n_front: The number of rows in the front.
            extremes: Its extreme points.
            count: The number of survivors; worse rows of the front need no score.
        """
        front = survival_scores(Z[:n_front], extremes, self.p, min(count, n_front))
        lengths = (Z[n_front:] ** self.p).sum(axis=1) ** (1 / self.p)
        return np.concatenate([front, 1 / np.maximum(lengths, 1e-12)])

    def beats(self, a: Ints, b: Ints) -> Bools:
        """Whether `a` beats `b` by a better level, or else by a higher score."""
        ranks, scores = self.ranks, self.scores
        return np.where(ranks[a] == ranks[b], scores[a] > scores[b], ranks[a] < ranks[b])

    def stats(self) -> dict[str, float]:
        return {"p": self.p}


@dataclass(frozen=True, kw_only=True, eq=False)
class AGEMOEA(GeneticAlgorithm):
    """AGE-MOEA: estimates the curvature of the front, and measures distances along it.

    Each generation fits the unit sphere of a p-norm to the front. Solutions of one level are then
    ranked by their diversity over their distance from the ideal point, both in that norm
    (Panichella 2019). `result.stats["p"]` is the last exponent: 1 for a flat front, and 2 for a
    sphere. Its steps are those of `AGEMOEASearch`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.AGEMOEA(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "age-moea"
    search_type = AGEMOEASearch
