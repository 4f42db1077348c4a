"""The settings of algorithms that work with weight vectors."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import ClassVar

from numpy.typing import ArrayLike

from .. import _core
from .._arrays import Floats, as_points, frozen
from .._checks import flag, real, whole
from ..weights import well_spread
from ._base import Algorithm, Space, SteadyStateAlgorithm
from ._variation import GeneticAlgorithm


@dataclass(frozen=True, kw_only=True, eq=False)
class WeightedAlgorithm(Algorithm):
    """An algorithm that is guided by weight vectors.

    Attributes:
        weights: A weight vector per row, whose number is then the default population size. Without
            them, `weights.well_spread(n_obj, pop_size)` is used.
    """

    _one_solution_per_weight: ClassVar[bool] = True

    weights: ArrayLike | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.weights is None:
            return
        weights = frozen(as_points(self.weights, "weights"))
        _core.require_weights(weights, weights.shape[1])
        if len(weights) < 2:
            raise ValueError("weights must have at least 2 rows")
        if self._one_solution_per_weight and self.pop_size not in (None, len(weights)):
            raise ValueError(f"pop_size is {self.pop_size}, but weights has {len(weights)} rows")
        self._set("weights", weights)
        self._set("pop_size", self.pop_size or len(weights))

    def population_size(self, space: Space) -> int:
        if space.n_obj < 2:
            raise ValueError(f"{self.name} needs at least 2 objectives")
        if self.weights is not None:
            _core.require_weights(as_points(self.weights, "weights"), space.n_obj)
        return super().population_size(space)

    def _weight_vectors(self, space: Space) -> Floats:
        if self.weights is None:
            return well_spread(space.n_obj, self.population_size(space))
        return as_points(self.weights, "weights")


@dataclass(frozen=True, kw_only=True, eq=False)
class NeighborhoodAlgorithm(WeightedAlgorithm, GeneticAlgorithm, SteadyStateAlgorithm):
    """An algorithm that mates solutions of neighbouring weight vectors.

    Attributes:
        neighbors: T, the size of a weight vector's neighbourhood, at most the population's.
        neighbor_prob: δ, the probability that a mating stays within the neighbourhood.
        theta: The penalty in PBI.
        normalize: Whether to measure each objective against the front's present extent, so that
            its units do not matter. `False` is the published algorithm.
    """

    neighbors: int = 20
    neighbor_prob: float = 0.9
    theta: float = 5.0
    normalize: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set("neighbors", whole(self.neighbors, "neighbors"))
        real(self.neighbor_prob, "neighbor_prob", 0, 1)
        real(self.theta, "theta")
        flag(self.normalize, "normalize")
