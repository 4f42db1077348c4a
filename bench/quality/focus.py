"""How closely R-MEAD2, with our defaults, gathers at the reference point (0.25, ...) on DTLZ2.

python bench/quality/focus.py [--seeds 25]
"""

import argparse
from functools import partial

import numpy as np

import manyfront as mf
from tables import print_head, print_row, workers

OBJECTIVES = range(4, 11)


def focus(n_obj: int, seed: int) -> tuple[float, int]:
    algorithm = mf.algorithms.RMEAD2(pop_size=200, reference_points=np.full(n_obj, 0.25))
    F = mf.minimize(mf.problems.DTLZ2(n_obj), algorithm, seed=seed).F
    return float(np.median(np.linalg.norm(F - n_obj**-0.5, axis=1))), len(np.unique(F, axis=0))


def print_focus(seeds: int) -> None:
    with workers() as pool:
        runs = [np.array(list(pool.map(partial(focus, m), range(seeds)))) for m in OBJECTIVES]
    print_head("objectives", *OBJECTIVES)
    print_row("median distance", *(f"{np.median(some[:, 0]):.3f}" for some in runs))
    print_row("in the worst run", *(f"{some[:, 0].max():.3f}" for some in runs))
    print_row("fewest distinct solutions", *(f"{some[:, 1].min():.0f}" for some in runs))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=25)
    arguments = parser.parse_args()
    print_focus(arguments.seeds)
