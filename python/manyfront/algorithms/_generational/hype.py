"""HypE: Bader and Zitzler (2011)."""

from __future__ import annotations

from dataclasses import dataclass

from ..._base.arrays import Bools, Floats, Ints, in_unit_box
from ..._base.checks import as_int
from ...selection import Levels, hype_fitness, thin_by_hype
from .._variation import GeneticAlgorithm
from .elitist import SortingSearch


class HypESearch(SortingSearch["HypE"]):
    """The steps of HypE (Bader and Zitzler 2011).

    Attributes:
        fitness: The fitness of each feasible member.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.HypE(pop_size=10)
        >>> search = mf.algorithms.HypESearch.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.propose(3).shape
        (3, 12)
    """

    def reference_point(self) -> float:
        """Its value in each objective, when the solutions that are compared run from 0 to 1.

        A far one keeps the extreme points, and a near one keeps the samples close to the front.
        """
        return 2.0 if self.space.n_obj <= 3 else 1.5

    def truncation(self, F: Floats, levels: Levels, count: int) -> Ints:
        """Environmental selection: thin `levels.last` to the `count` fittest rows of `F`."""
        if not count:
            return levels.last
        Z, ref = in_unit_box(F[levels.last]), self.reference_point()
        return levels.last[thin_by_hype(Z, ref, count, samples=self._samples(Z), seed=self.random)]

    def mating_fitness(self, F: Floats) -> None:
        """Mating selection: the share of the hypervolume that is due to each row of `F`."""
        Z, ref = in_unit_box(F), self.reference_point()
        self.fitness = hype_fitness(
            Z, ref, len(Z), samples=self._samples(Z), negligible=1e-4, seed=self.random
        )

    def beats(self, a: Ints, b: Ints) -> Bools:
        """Whether `a` is fitter than `b`."""
        return self.fitness[a] > self.fitness[b]

    def _samples(self, Z: Floats) -> int:
        n, m = Z.shape
        return 0 if m <= 3 and n <= (500 if m == 3 else 4000) else self.algorithm.samples


@dataclass(frozen=True, kw_only=True, eq=False)
class HypE(GeneticAlgorithm):
    """HypE: selection by non-domination level, and then by the expected loss of hypervolume.

    That fitness (Bader and Zitzler 2011) is exact up to 3 objectives, for at most 500 solutions
    (4,000 with 2 objectives), and sampled otherwise. The reference point lies past the worst values
    by their range, or by half of it above 3 objectives. Its steps are those of `HypESearch`.

    Args:
        samples: The number of Monte Carlo samples.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.HypE(pop_size=20)
        >>> result = mf.minimize(mf.problems.DTLZ2(), algorithm, generations=10, seed=1)
        >>> result.n_evals, len(result.population)
        (220, 20)
    """

    name = "hype"
    search_type = HypESearch

    samples: int = 10_000

    def __post_init__(self) -> None:
        super().__post_init__()
        as_int(self.pop_size or 2, "HypE's pop_size", 2, 30_000)  # its memory is quadratic
        self._set("samples", as_int(self.samples, "samples", 1, 10**7))
