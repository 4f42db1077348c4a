"""Front quality with default settings when the objectives' units span 1e-3 to 1e6.

python bench/quality/scaling.py [ALGORITHM]
"""

import sys
from statistics import median

import numpy as np

import manyfront as mf
from tables import print_head, print_row

SEEDS = range(21)
CASES = [("dtlz1", 3), ("dtlz2", 3), ("dtlz2", 8), ("dtlz7", 3), ("wfg4", 5), ("c2dtlz2", 3)]


def quality(base: mf.problems.Benchmark, units: np.ndarray, name: str, **settings: bool) -> float:
    """The median hypervolume, as a share of that of 1,000 points of the true front."""

    def model(X: np.ndarray) -> object:
        values = base.evaluate(X)
        return (values.F * units, values.G) if base.n_ieq else values.F * units

    problem = mf.Problem(model, base.bounds, base.n_obj, base.n_ieq, vectorized=True)
    front = base.pareto_front(1000)
    ref = front.max(axis=0) + np.ptp(front, axis=0) / 10
    algorithm = mf.algorithms.get(name, **settings)
    runs = (mf.minimize(problem, algorithm, generations=500, seed=seed) for seed in SEEDS)
    volumes = [mf.hypervolume_estimate(run.F / units, ref, seed=0).value for run in runs]
    return median(volumes) / mf.hypervolume_estimate(front, ref, seed=0).value


def main(name: str = "moeadd") -> None:
    print_head("problem", "objectives", "plain", "rescaled", "rescaled, `normalize=False`")
    for problem, n_obj in CASES:
        base = mf.problems.get(problem, n_obj=n_obj)
        units = np.geomspace(1e-3, 1e6, n_obj)
        shares = (
            quality(base, np.ones(n_obj), name),
            quality(base, units, name),
            quality(base, units, name, normalize=False),
        )
        print_row(problem, n_obj, *(f"{share:.3f}" for share in shares))


main(*sys.argv[1:])
