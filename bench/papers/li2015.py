"""The settings of Li, Deb, Zhang and Kwong (2015) that depend on the problem."""

import numpy as np

import manyfront as mf

# Table V, for 3, 5, 8, 10 and 15 objectives.
GRID_DIVISIONS = {
    "dtlz1": (10, 10, 10, 12, 12),
    "dtlz2": (10, 9, 8, 8, 10),
    "dtlz3": (10, 11, 10, 10, 12),
    "dtlz4": (10, 9, 8, 9, 10),
    "wfg1": (7, 14, 14, 13, 14),
    "wfg2": (15, 16, 14, 18, 20),
    "wfg3": (14, 14, 13, 14, 15),
    "wfg4": (10, 11, 10, 11, 12),
    "wfg5": (10, 11, 12, 14, 14),
    "wfg6": (11, 12, 13, 14, 15),
    "wfg7": (10, 11, 12, 14, 16),
    "wfg8": (10, 12, 11, 13, 14),
    "wfg9": (9, 12, 13, 15, 15),
}


def weights(problem: mf.Problem) -> np.ndarray:
    """Table III."""
    return mf.weights.well_spread(problem.n_obj, mf.weights.default_count(problem.n_obj))


def generational_size(problem: mf.Problem) -> int:
    return (len(weights(problem)) + 3) // 4 * 4


def nsga3(problem: mf.Problem) -> mf.algorithms.Algorithm:
    return mf.algorithms.NSGA3(weights=weights(problem), pop_size=generational_size(problem))


def grea(problem: mf.problems.Benchmark) -> mf.algorithms.Algorithm:
    divisions = GRID_DIVISIONS[problem.name][(3, 5, 8, 10, 15).index(problem.n_obj)]
    return mf.algorithms.GrEA(pop_size=generational_size(problem), divisions=divisions)


def hype(problem: mf.Problem) -> mf.algorithms.Algorithm:
    return mf.algorithms.HypE(pop_size=generational_size(problem))


def targets(problem: mf.problems.Benchmark) -> np.ndarray:
    return problem.targets(weights(problem))


def reference_point(problem: mf.problems.Benchmark) -> np.ndarray | float:
    """Table II."""
    if problem.name.startswith("wfg"):
        return 2.0 * np.arange(1, problem.n_obj + 1) + 1
    return 1.0 if problem.name == "dtlz1" else 2.0
