"""`auto` with one part switched off, by overriding its steps."""

from dataclasses import dataclass

import numpy as np

import manyfront as mf
from manyfront.algorithms import RayEMOASearch, Search, Space

OPERATORS = RayEMOASearch.usual_shares
OVERRIDES = {name: {"usual_shares": {**OPERATORS, name: 0}} for name in OPERATORS} | {
    "adaptive_shares": {"adaptation": lambda self: None},
    "extremes": {"n_extremes": lambda self: 0},
    "robust_extent": {
        "make_normalization": lambda self: mf.normalization.RobustNormalization(
            self.space.n_obj, robust=False
        )
    },
    "wide_margin": {"reference_point": lambda self: 1.1},
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Without(mf.algorithms.RayEMOA):
    part: str

    def start(self, space: Space, population: mf.Population, rng: np.random.Generator) -> Search:
        return type("Reduced", (RayEMOASearch,), OVERRIDES[self.part])(self, space, population, rng)
