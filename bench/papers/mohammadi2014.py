"""The settings and measures of Mohammadi, Omidvar, Li and Deb (2014), section IV."""

from functools import cache

import numpy as np

import manyfront as mf

lattice = cache(mf.weights.good_lattice_points)  # it is the same for all seeds


def point(problem: mf.Problem) -> np.ndarray:
    return np.full(problem.n_obj, 0.25)


def rnsga2(problem: mf.Problem) -> mf.algorithms.Algorithm:
    return mf.algorithms.RNSGA2(reference_points=point(problem), epsilon=0.002, normalize=False)


def rmead2(problem: mf.Problem, scalarizing: str) -> mf.algorithms.Algorithm:
    return mf.algorithms.RMEAD2(
        reference_points=point(problem),
        scalarizing=scalarizing,
        region_size=2,
        nearest_share=0,
        normalize=False,
    )


def igd(F: np.ndarray, problem: mf.problems.Benchmark) -> float:
    return mf.igd_within(F, problem.pareto_front(10_000), point(problem), 2)


def rng(problem: mf.Problem, seed: int, pop_size: int) -> np.ndarray:
    return np.random.default_rng(seed).random((pop_size, problem.n_obj))


def glp(problem: mf.Problem, seed: int, pop_size: int) -> np.ndarray:
    return lattice(problem.n_obj, pop_size)


def discrepancy(points: np.ndarray, problem: mf.Problem) -> float:
    return mf.weights.centered_discrepancy(points)


def as_printed(points: np.ndarray, problem: mf.Problem) -> float:
    """With the offset that Table II shows, which is as large as twice the formula's first term."""
    return discrepancy(points, problem) + 2 * (13 / 12) ** problem.n_obj
