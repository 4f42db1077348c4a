"""The settings of algorithms that keep one solution per weight vector."""

from __future__ import annotations

from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from .. import _core
from .._arrays import Floats, as_points, frozen
from ..weights import well_spread
from ._base import Algorithm, Space


@dataclass(frozen=True, kw_only=True, eq=False)
class WeightedAlgorithm(Algorithm):
    """Attributes:
    weights: A weight vector per row, which also sets the population size. The default is
        `weights.well_spread(n_obj, pop_size)`.
    """

    weights: ArrayLike | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.weights is None:
            return
        weights = frozen(as_points(self.weights, "weights"))
        _core.require_weights(weights, weights.shape[1])
        if len(weights) < 2:
            raise ValueError("weights must have at least 2 rows")
        if self.pop_size not in (None, len(weights)):
            raise ValueError(f"pop_size is {self.pop_size}, but weights has {len(weights)} rows")
        self._set("weights", weights)
        self._set("pop_size", len(weights))

    def population_size(self, space: Space) -> int:
        if space.n_obj < 2:
            raise ValueError(f"{self.name} needs at least 2 objectives")
        if self.weights is not None:
            _core.require_weights(as_points(self.weights, "weights"), space.n_obj)
        return super().population_size(space)

    def weight_vectors(self, space: Space) -> Floats:
        if self.weights is None:
            return well_spread(space.n_obj, self.population_size(space))
        return as_points(self.weights, "weights")
