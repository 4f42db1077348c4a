"""The protocol of Yan, Giagkiozis and Fleming (2015), section 5."""

import numpy as np

import manyfront as mf


def estimates(
    problem: mf.Problem, seed: int, generations: int, pop_size: int, algorithm: str
) -> np.ndarray:
    settings = mf.algorithms.get(algorithm, pop_size=pop_size)
    found = mf.minimize(problem, settings, generations=generations, seed=seed, progress=False)
    return mf.ParetoEstimator(problem).fit(found.X, found.F).sample(3240, fill_gaps=True).F


def front(problem: mf.problems.Benchmark) -> np.ndarray:
    """A random sample, because a lattice would favour solutions that lie on the same lattice."""
    shape = "affine" if problem.name == "dtlz1" else "concave"
    corners = problem.targets(np.eye(problem.n_obj)).max(axis=0)
    return mf.weights.uniform_front(problem.n_obj, 20_000, shape, seed=0) * corners


def neighbor_distance(F: np.ndarray, problem: mf.Problem) -> float:
    return mf.mean_neighbor_distance(F)
