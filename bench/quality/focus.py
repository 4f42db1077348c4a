"""How closely R-MEAD2 and R-MEAD gather at the reference point (0.25, ...) on DTLZ2.

python bench/quality/focus.py [--seeds 25]
"""

import argparse
from functools import partial
from typing import Any

import numpy as np

import manyfront as mf
from tables import print_head, print_row, workers

OBJECTIVES = 4, 6, 8, 10
VARIANTS: dict[str, tuple[str, dict[str, Any]]] = {
    "R-MEAD2, PBI": ("rmead2", {}),
    "R-MEAD2, Chebyshev": ("rmead2", {"scalarizing": "chebyshev"}),
    "the same, `nearest_share=0`": ("rmead2", {"scalarizing": "chebyshev", "nearest_share": 0}),
    "R-MEAD": ("rmead", {}),
    "R-MEAD, `nearest_share=0`": ("rmead", {"nearest_share": 0}),
}


def miss(variant: str, n_obj: int, seed: int) -> float:
    """The solutions' median distance to the point of the front that is nearest to the aim."""
    name, settings = VARIANTS[variant]
    aim = np.full(n_obj, 0.25)
    algorithm = mf.algorithms.get(name, pop_size=200, reference_points=aim, **settings)
    F = mf.minimize(mf.problems.DTLZ2(n_obj), algorithm, seed=seed).F
    return float(np.median(np.linalg.norm(F - n_obj**-0.5, axis=1)))


def print_focus(seeds: int) -> None:
    print_head("objectives", *OBJECTIVES)
    with workers() as pool:
        for variant in VARIANTS:
            runs = (list(pool.map(partial(miss, variant, m), range(seeds))) for m in OBJECTIVES)
            print_row(variant, *(f"{np.median(some):.3f} ({max(some):.3f})" for some in runs))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=25)
    arguments = parser.parse_args()
    print_focus(arguments.seeds)
