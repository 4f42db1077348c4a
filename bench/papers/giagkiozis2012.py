"""The protocol of Giagkiozis, Purshouse and Fleming (2012), as we read it."""

from functools import cache
from typing import Any

import numpy as np

import manyfront as mf

SIZES = dict(enumerate([101, 210, 220, 210, 252, 210, 330, 495, 715, 1001], start=2))  # Table II


def scales(problem: mf.Problem) -> np.ndarray:
    return 2.0 * np.arange(1, problem.n_obj + 1)


def front_sample(problem: mf.problems.Benchmark, count: int, seed: int) -> np.ndarray:
    """With objective i divided by 2i."""
    if problem.name == "wfg3":
        return problem.pareto_front(count) / scales(problem)
    if problem.name != "wfg2":
        return mf.weights.uniform_front(problem.n_obj, count, seed=seed)
    shares = np.full((10 * count, problem.n_var), 0.35)  # a random sample of the Pareto set
    shares[:, : problem.k] = np.random.default_rng(seed).random((len(shares), problem.k))
    F = problem.evaluate(shares * problem.upper).F
    return F[mf.is_nondominated(F)][:count] / scales(problem)


def gd(F: np.ndarray, problem: mf.problems.Benchmark) -> float:
    return mf.gd(F / scales(problem), front_sample(problem, 500 * (problem.n_obj - 1), 0))


def moead(problem: mf.Problem) -> mf.algorithms.Algorithm:
    """Sections VI-A and VII-B: the algorithm of Zhang and Li (2007), with their operators."""
    size = SIZES[problem.n_obj]
    return mf.algorithms.MOEAD(
        pop_size=size,
        scalarizing="chebyshev",
        neighbors=size // 10,
        neighbor_prob=1,
        max_replacements=None,
        crossover=mf.operators.SBX(eta=20),
        normalize=False,
    )


def rmmeda(problem: mf.Problem) -> mf.algorithms.Algorithm:
    return mf.algorithms.RMMEDA(pop_size=SIZES[problem.n_obj])


def random(problem: mf.Problem, seed: int, max_evals: int) -> np.ndarray:
    """Section VI-C."""
    rng = np.random.default_rng(seed)
    F = problem.evaluate(rng.random((max_evals, problem.n_var)) * problem.upper).F
    return rng.permutation(F[mf.is_nondominated(F)])[: SIZES[problem.n_obj]]


def mace(
    problem: mf.problems.Benchmark,
    seed: int,
    max_evals: int,
    aimed: bool = False,
    generational: bool = False,
    **settings: Any,
) -> np.ndarray:
    """The means of line 25, evaluated with the last of the budget. `aimed` gives MACE-gD."""
    size = SIZES[problem.n_obj]
    if generational:
        settings["batch_size"] = size
    if aimed:
        settings["targets"] = front_sample(problem, size, seed + 1)
        if problem.name in ("wfg2", "wfg3") and not settings.get("normalize", True):
            settings["targets"] *= scales(problem)  # the true front; the others use the unit sphere
    kind = mf.algorithms.MACEGD if aimed else mf.algorithms.MACE
    algorithm = kind(pop_size=size, means_every=None, **settings)
    result = mf.minimize(problem, algorithm, max_evals=max_evals - size, seed=seed, progress=False)
    return problem.evaluate(result.stats["mean"]).F


def is_preferred(Z: np.ndarray) -> np.ndarray:
    """The regions of section VIII."""

    def squared(*centre: float) -> np.ndarray:
        return ((Z - centre) ** 2).sum(axis=1)

    ring = squared(0.63, 0.63, 0.38)
    return (
        (squared(0.33, 0.33, 0.33) >= 0.65)
        | (squared(0.53, 0.23, 0.8) <= 0.15)
        | (squared(0.23, 0.53, 0.8) <= 0.1)
        | ((ring >= 0.2) & (ring <= 0.27))
    )


@cache
def preferred_targets() -> np.ndarray:
    return mf.weights.preferred_points(3, 500, region=is_preferred, seed=0)


def aimed_at_regions(name: str, generations: int, seed: int) -> np.ndarray:
    algorithm = mf.algorithms.get(name, targets=preferred_targets(), ideal=0, nadir=1)
    return mf.minimize(mf.problems.DTLZ2(3), algorithm, generations=generations, seed=seed).F
