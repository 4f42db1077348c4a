"""The settings of algorithms that work with weight vectors."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ..._base.arrays import Floats, as_points, frozen
from ..._base.checks import as_bool, as_float, as_int, one_of
from ...weights import uniform_front, well_spread
from ...weights._fronts import SHAPES
from ...weights._generalized import directions
from .._base import Space, SteadyStateAlgorithm
from .._scaled import ScaledAlgorithm
from .._variation import GeneticAlgorithm


@dataclass(frozen=True, kw_only=True, eq=False)
class WeightedAlgorithm(ScaledAlgorithm):
    """The base of algorithms that are guided by weight vectors.

    Args:
        weights: A weight vector per row, whose number is then the default population size. Without
            them or `targets`, `mf.weights.well_spread(n_obj, pop_size)` is used.
        targets: In place of `weights`, the points of the front to aim at, from which the algorithm
            makes its own kind of weights. They are measured from the best value of each objective,
            and with normalisation in units of the front's extent. Only their directions count.

    Examples:
        >>> import manyfront as mf
        >>> mf.algorithms.MOEAD(weights=mf.weights.das_dennis(3, 4)).pop_size
        15
    """

    _one_solution_per_weight: ClassVar[bool] = True

    weights: ArrayLike | None = field(default=None, repr=False)
    targets: ArrayLike | None = field(default=None, repr=False)
    # A `pop_size` that was counted from the weights, and that `dataclasses.replace` counts again.
    _counted: int | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.weights is not None and self.targets is not None:
            raise ValueError("give weights or targets, not both")
        name, is_counted = self._given(), self.pop_size == self._counted
        self._set("_counted", None)
        if getattr(self, name) is None:
            return
        rows = frozen(as_points(getattr(self, name), name))
        directions(rows, name)
        if len(rows) < 2:
            raise ValueError(f"{name} must have at least 2 rows")
        if self.pop_size is None or is_counted:
            self._set("pop_size", len(rows))
            self._set("_counted", len(rows))
        elif self._one_solution_per_weight and self.pop_size != len(rows):
            raise ValueError(f"pop_size is {self.pop_size}, but {name} has {len(rows)} rows")
        self._set(name, rows)

    def population_size(self, space: Space) -> int:
        if space.n_obj < 2:
            raise ValueError(f"{self.name} needs at least 2 objectives")
        rows = getattr(self, self._given())
        if rows is not None and rows.shape[1] != space.n_obj:
            raise ValueError(
                f"{self._given()} have {rows.shape[1]} values each, "
                f"but there are {space.n_obj} objectives"
            )
        adapts = self.ideal is None and getattr(self, "normalize", True)
        if self.targets is not None and adapts and not _spans_the_front(rows):
            raise ValueError(
                "the targets cover only a part of the front, which normalisation would take for "
                "the whole: give ideal and nadir"
            )
        return super().population_size(space)

    def _given(self) -> str:
        return "weights" if self.targets is None else "targets"

    def weight_vectors(self, space: Space, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """The weight vectors of a run in a `space`; random targets come from `rng`.

        Returns:
            The weights, and for each the point of the simplex by which its neighbours are found.
        """
        if self.weights is not None:
            return (as_points(self.weights, "weights"),) * 2
        targets = self._targets(space, rng)
        if targets is None:
            return (well_spread(space.n_obj, self.population_size(space)),) * 2
        rays = directions(targets, "targets")
        places = rays / rays.sum(axis=1, keepdims=True)
        return self._aimed_at(places), places

    def _targets(self, space: Space, rng: np.random.Generator) -> Floats | None:
        return None if self.targets is None else as_points(self.targets, "targets")

    def _aimed_at(self, targets: Floats) -> Floats:
        """The weights for points of the simplex."""
        return targets


def _spans_the_front(targets: Floats) -> bool:
    """Whether each objective is near its best in some target, and near its worst in another."""
    rays = directions(targets, "targets")
    return bool((rays.min(axis=0) < 0.1).all() and (rays.max(axis=0) > 0.9).all())


@dataclass(frozen=True, kw_only=True, eq=False)
class ShapedAlgorithm(WeightedAlgorithm):
    """The base of algorithms whose default targets cover a front of a simple shape.

    Args:
        shape: The shape of that front: "affine", "concave" or "convex", as in
            `mf.weights.uniform_front`.
        even: Whether those targets keep their distance. `False` is the published random sample.

    Examples:
        >>> import manyfront as mf
        >>> isinstance(mf.algorithms.MACEGD(shape="convex"), mf.algorithms.ShapedAlgorithm)
        True
    """

    shape: str = "concave"
    even: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of(self.shape, "shape", SHAPES)
        as_bool(self.even, "even")

    def _targets(self, space: Space, rng: np.random.Generator) -> Floats | None:
        if self.targets is not None:
            return super()._targets(space, rng)
        count = self.population_size(space)
        return uniform_front(space.n_obj, count, self.shape, even=self.even, seed=rng)


@dataclass(frozen=True, kw_only=True, eq=False)
class NeighborhoodAlgorithm(WeightedAlgorithm, GeneticAlgorithm, SteadyStateAlgorithm):
    """The base of algorithms that mate the solutions of neighbouring weight vectors.

    Args:
        neighbors: T, the size of a weight vector's neighbourhood, at most the population's.
        neighbor_prob: δ, the probability that a mating stays within the neighbourhood.
        theta: The penalty θ of the penalty-based boundary intersection (PBI).
        normalize: Whether to measure each objective against the front's present extent, so that
            its units do not matter. `False` is the published algorithm.

    Examples:
        >>> import manyfront as mf
        >>> isinstance(mf.algorithms.MOEAD(neighbors=10), mf.algorithms.NeighborhoodAlgorithm)
        True
    """

    neighbors: int = 20
    neighbor_prob: float = 0.9
    theta: float = 5.0
    normalize: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set("neighbors", as_int(self.neighbors, "neighbors"))
        as_float(self.neighbor_prob, "neighbor_prob", 0, 1)
        as_float(self.theta, "theta")
        as_bool(self.normalize, "normalize")
