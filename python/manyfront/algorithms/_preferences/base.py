"""What the algorithms that search near reference points share."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..._base.arrays import Floats, Ints, as_finite_points, as_rows, frozen
from ..._base.checks import as_bool
from ...population import Offspring, Population
from .._base import Space
from .._scaled import ScaledAlgorithm
from .._search import PopulationSearch
from .._variation import GeneticAlgorithm

_ALIKE = 10.0  # the greatest ratio of two objectives' sizes at which they share a unit


@dataclass(frozen=True, kw_only=True, eq=False)
class ReferenceAlgorithm(ScaledAlgorithm, GeneticAlgorithm):
    """The base of algorithms that seek the parts of the front nearest to some points.

    Args:
        reference_points: One point or a row per point, in your own signs and units, reachable or
            not. Without any, it aims at the best value seen of each objective.
        normalize: Whether to rescale, by a power of ten, an objective whose size differs more than
            tenfold from the others'. `False` measures all distances in your own units, and `ideal`
            and `nadir` in units of the front's extent.

    Examples:
        >>> import manyfront as mf
        >>> mf.algorithms.RMEAD2(reference_points=[1, 2]).reference_points.tolist()
        [[1.0, 2.0]]
    """

    reference_points: ArrayLike | None = None
    normalize: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        as_bool(self.normalize, "normalize")
        if self.reference_points is not None:
            self._set("reference_points", _as_points(self.reference_points))

    def population_size(self, space: Space) -> int:
        if space.n_obj < 2:
            raise ValueError(f"{self.name} needs at least 2 objectives")
        size = super().population_size(space)
        if self.reference_points is not None:
            points = _as_points(self.reference_points)
            if points.shape[1] != space.n_obj:
                raise ValueError(
                    f"reference_points have {points.shape[1]} values each, "
                    f"but there are {space.n_obj} objectives"
                )
            if len(points) > size:
                raise ValueError(
                    f"there are {len(points)} reference_points, but pop_size is {size}"
                )
        return size


def _as_points(values: ArrayLike) -> Floats:
    points = as_finite_points(as_rows(values, "reference_points"), "reference_points")
    if not len(points):
        raise ValueError("reference_points has no rows")
    return frozen(points)


def out_of_reach(aim: Floats, Z: Floats) -> Floats:
    """A point that a solution clearly beats is moved towards the origin, past that solution. With
    many objectives, dominance alone would let the search settle there, short of the front."""
    share = (Z / np.maximum(aim, 1e-100)).max(axis=1).min()
    return np.asarray(aim * 0.9 * share) if share < 0.98 else aim


R = TypeVar("R", bound=ReferenceAlgorithm)


class ReferenceSearch(PopulationSearch[R]):
    """The base of searches near reference points, in which children compete with their parents.

    Attributes:
        points: The reference points for minimised objectives, or `None`.
        units: The present unit of each objective.
        operators: The `mf.operators.Variation`.

    Examples:
        >>> import manyfront as mf
        >>> algorithm = mf.algorithms.RNSGA2(pop_size=10)
        >>> search = mf.algorithms.RNSGA2Search.on(mf.problems.DTLZ2(), algorithm, seed=1)
        >>> search.steer(mf.algorithms.RNSGA2(reference_points=[0.2, 0.2, 1]))
        >>> search.points.tolist()
        [[0.2, 0.2, 1.0]]
    """

    def initialization(self, population: Population) -> None:
        """Rank the first `population` for the reference points."""
        self.population = population
        self.operators = self.algorithm.make_variation(self.space, self.rng)
        self.best, self.best_is_feasible = np.full(self.space.n_obj, np.inf), False
        self.steer(self.algorithm)

    def steer(self, settings: ReferenceAlgorithm) -> None:
        """Go on with the reference points of other `settings`."""
        given = settings.reference_points
        self.points = None if given is None else _as_points(given) * self.space.signs
        ideal, nadir = settings.known_extremes(self.space)
        self.normalize = settings.normalize
        self.known = None if ideal is None or nadir is None else (ideal, nadir)
        self._select(self.population, len(self.population))

    def accept(self, offspring: Offspring) -> None:
        self._select(self.population + offspring, len(self.population))

    def stats(self) -> dict[str, Any]:
        return {"units": self.units}

    @abstractmethod
    def survival(self, Z: Floats, aims: Floats, count: int) -> Ints:
        """`count` different rows of the normalised `Z`, for the reference points `aims`."""

    def _select(self, merged: Population, size: int) -> None:
        order = self.rng.permutation(len(merged))
        order = order[np.argsort(merged.cv[order], kind="stable")]
        feasible = np.count_nonzero(merged.feasible)
        # Only feasible solutions are steered, unless there are none.
        rivals, others = (
            (order[:feasible], order[feasible:]) if feasible else np.split(order, [size])
        )
        Z, aims = self.normalization(merged.F[rivals], bool(feasible))
        chosen = rivals[self.survival(Z, aims, min(size, len(rivals)))]
        self.population = merged[np.concatenate([chosen, others])[:size]]

    def normalization(self, F: Floats, feasible: bool) -> tuple[Floats, Floats]:
        """The objectives `F` and the reference points, measured from the best values.

        The rows of `F` are either all `feasible`, or all infeasible.
        """
        kept = self.best if self.best_is_feasible else np.inf
        self.best, self.best_is_feasible = np.minimum(kept, F.min(axis=0)), feasible
        best = self.best if self.known is None else np.minimum(self.best, self.known[0])
        points = best[None] if self.points is None else self.points
        origin = np.minimum(best, points.min(axis=0)) / 2  # halves, which cannot overflow
        Z, aims = F / 2 - origin, points / 2 - origin
        if self.known is not None:
            self.units = self.known[1] - self.known[0]
        elif self.normalize:
            self.units = 2 * _units(np.maximum(np.quantile(Z, 0.9, axis=0), aims.min(axis=0)))
        else:
            self.units = np.ones(len(origin))
        with np.errstate(over="ignore"):
            return np.minimum(Z / self.units * 2, 1e100), np.minimum(aims / self.units * 2, 1e100)


def _units(sizes: Floats) -> Floats:
    """The size of the median objective for it and those alike, and that times a power of ten for
    the others.

    A search that keeps to one part of the front cannot measure the front's extent, and the point
    nearest to a reference point moves far with a small change of units. So they change coarsely.
    """
    sizes = np.clip(np.where(sizes > 0, sizes, sizes.max() or 1), 1e-290, 1e307)
    logs = np.log10(sizes)
    median = np.sort(logs)[(len(logs) - 1) // 2]
    decades = np.where(np.abs(logs - median) > np.log10(_ALIKE), np.rint(logs - median), 0)
    return np.asarray(10 ** np.minimum(median + decades, 307))
