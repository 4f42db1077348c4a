"""The factor by which Pareto estimation lowers IGD, with the sizes of Yan et al. (2015), section 5.

python bench/quality/estimation.py [--seeds 50] [--algorithm maea-gd] [--objectives 3 5 8]
"""

import argparse
from functools import partial

import numpy as np

import manyfront as mf
from tables import print_head, print_row, workers

PROBLEMS = ("wfg6", "wfg7", "wfg8", "wfg9", "dtlz1", "dtlz2")


def true_front(name: str, n_obj: int) -> np.ndarray:
    """A random sample, because a lattice would favour solutions that lie on the same lattice."""
    shape = "affine" if name == "dtlz1" else "concave"
    scales = {"dtlz1": 0.5, "dtlz2": 1}.get(name, 2 * np.arange(1, n_obj + 1))
    return mf.weights.uniform_front(n_obj, 20_000, shape, seed=0) * scales


def gain(name: str, n_obj: int, method: str, seed: int) -> float:
    problem = mf.problems.get(name, n_obj=n_obj, n_var=24 if name.startswith("wfg") else n_obj + 7)
    found = mf.minimize(
        problem, mf.algorithms.get(method, pop_size=465), generations=400, seed=seed
    )
    estimated = mf.ParetoEstimator(problem).fit(found.X, found.F).sample(3240, fill_gaps=False)
    front = true_front(name, n_obj)
    return mf.igd(found.F, front) / mf.igd(estimated.F, front)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=50)
    parser.add_argument("--algorithm", default="maea-gd")
    parser.add_argument("--objectives", type=int, nargs="+", default=[3, 5, 8])
    arguments = parser.parse_args()
    seeds = range(arguments.seeds)
    with workers() as pool:
        print_head("objectives", *PROBLEMS)
        for m in arguments.objectives:
            jobs = [partial(gain, name, m, arguments.algorithm) for name in PROBLEMS]
            gains = [list(pool.map(job, seeds)) for job in jobs]
            print_row(m, *(f"{np.median(some):.2f} ({min(some):.2f})" for some in gains))


if __name__ == "__main__":
    main()
