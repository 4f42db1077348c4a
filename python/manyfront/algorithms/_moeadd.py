"""MOEA/DD: Li, Deb, Zhang and Kwong, IEEE Transactions on Evolutionary Computation 19(5), 2015."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .. import _core
from .._checks import flag, real, whole
from .._random import to_seed
from ..operators import SBX, PolynomialMutation
from ..population import Population
from ._base import Search, Space
from ._decomposition import WeightedAlgorithm
from ._steady_state import SteadyStateAlgorithm, SteadyStateSearch, packed

_UPDATE_CASES = ("C1", "C2", "C3", "C4", "C5", "C6", "C7", "infeasible")


@dataclass(frozen=True, kw_only=True, eq=False)
class MOEADD(WeightedAlgorithm, SteadyStateAlgorithm):
    """Selection by dominance, then by crowding of the weight vectors' subregions, then by PBI.

    With constraints it is C-MOEA/DD. The defaults are the paper's, except for `normalize`.
    `result.stats["update_cases"]` counts the cases of the paper's Table IX.

    Attributes:
        neighbors: T, the size of a weight vector's neighbourhood, at most the population's.
        neighbor_prob: δ, the probability of mating within the neighbourhood.
        theta: The penalty in PBI.
        crossover: The crossover.
        mutation: The mutation.
        normalize: Whether to measure each objective against the front's present extent, so that
            its units do not matter. `False` is the published algorithm.
        keep_isolated: Whether a solution of the last level survives when it is alone in its
            subregion. `False` is the ablation of Algorithm 6.
        keep_isolated_infeasible: The same for an infeasible solution. `False` is Algorithm 9.
    """

    name = "moeadd"

    neighbors: int = 20
    neighbor_prob: float = 0.9
    theta: float = 5.0
    crossover: SBX = field(default_factory=SBX)
    mutation: PolynomialMutation = field(default_factory=PolynomialMutation)
    normalize: bool = True
    keep_isolated: bool = True
    keep_isolated_infeasible: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set("neighbors", whole(self.neighbors, "neighbors"))
        real(self.neighbor_prob, "neighbor_prob", 0, 1)
        real(self.theta, "theta")
        for name in ("normalize", "keep_isolated", "keep_isolated_infeasible"):
            flag(getattr(self, name), name)
        for name, kind in (("crossover", SBX), ("mutation", PolynomialMutation)):
            if not isinstance(getattr(self, name), kind):
                raise TypeError(f"{name} must be {kind.__name__}, got {getattr(self, name)!r}")

    def start(self, space: Space, population: Population, rng: np.random.Generator) -> Search:
        state = _core.MoeaDD(
            bounds=_core.Bounds(space.lower, space.upper),
            weights=self.weight_vectors(space),
            initial=packed(population),
            neighbors=self.neighbors,
            neighbor_prob=self.neighbor_prob,
            theta=self.theta,
            normalize=self.normalize,
            keep_isolated=self.keep_isolated,
            keep_isolated_infeasible=self.keep_isolated_infeasible,
            variation=_core.Variation(self.crossover._native(), self.mutation._native()),
            seed=to_seed(rng),
        )
        return _MoeaDDSearch(state, population)


class _MoeaDDSearch(SteadyStateSearch[_core.MoeaDD]):
    def stats(self) -> dict[str, Any]:
        return {"update_cases": dict(zip(_UPDATE_CASES, self.state.case_counts(), strict=True))}
