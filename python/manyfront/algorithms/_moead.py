"""MOEA/D: Zhang and Li (2007), Li and Zhang (2009), and with constraints Jain and Deb (2014)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .. import _core
from .._checks import unknown, whole
from .._random import to_seed
from ..population import Population
from ._base import Search, Space
from ._decomposition import NeighborhoodAlgorithm
from ._native import NativeSearch, packed

_SCALARIZING = ("pbi", "chebyshev", "weighted_sum")


@dataclass(frozen=True, kw_only=True, eq=False)
class MOEAD(NeighborhoodAlgorithm):
    """One solution per weight vector; a child replaces neighbours whose subproblems it improves.

    Less constraint violation wins first. For MOEA/D-DE, pass
    `crossover=DifferentialEvolution(from_target=True)`.

    Attributes:
        scalarizing: "pbi", "chebyshev" or "weighted_sum", as in `mf.scalarize`.
        max_replacements: The most solutions that one child replaces; `None` for no limit.
    """

    name = "moead"

    scalarizing: str = "pbi"
    max_replacements: int | None = 2

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.scalarizing not in _SCALARIZING:
            raise ValueError(unknown("scalarizing function", self.scalarizing, _SCALARIZING))
        if self.max_replacements is not None:
            self._set("max_replacements", whole(self.max_replacements, "max_replacements"))

    def start(self, space: Space, population: Population, rng: np.random.Generator) -> Search:
        state = _core.MoeaD(
            bounds=_core.Bounds(space.lower, space.upper),
            weights=self._weight_vectors(space),
            initial=packed(population),
            scalarizer=_core.Scalarizer(_core.ScalarizerKind[self.scalarizing], self.theta),
            neighbors=self.neighbors,
            neighbor_prob=self.neighbor_prob,
            max_replacements=self.max_replacements or len(population),
            normalize=self.normalize,
            variation=self._variation(space, rng),
            seed=to_seed(rng),
        )
        return NativeSearch(state, population, fused=self._all_native())
