"""Problems with random errors, and how a result fares by the true values of its designs.

An objective's error has a standard deviation of a tenth of the front's extent. That of a constraint
has a tenth of the lower quartile of its size at random designs.
"""

import warnings
from collections.abc import Callable
from functools import cache

import numpy as np

import families
import manyfront as mf
import real_world

Draw = Callable[[np.random.Generator, np.ndarray, int], np.ndarray]  # from a design in the unit box
KINDS: dict[str, Draw] = {
    "normal": lambda rng, u, k: rng.normal(size=k),
    "skewed": lambda rng, u, k: rng.exponential(size=k) - 1,
    "outliers": lambda rng, u, k: rng.normal(size=k) * np.where(rng.random(k) < 0.04, 4, 0.6),
    "uneven": lambda rng, u, k: rng.normal(size=k) * (0.1 + 1.6 * u[0]),
}


@cache
def true_problem(name: str) -> mf.Problem:
    return families.problem(name) if name in families.CASES else real_world.problem(name)


@cache
def deviations(name: str) -> np.ndarray:
    """Of the objectives and then the constraints."""
    task, (ideal, nadir, _) = true_problem(name), real_world.reference(name)
    if not task.n_ieq:
        return 0.1 * (nadir - ideal)
    X = np.random.default_rng(0).uniform(task.lower, task.upper, (400, task.n_var))
    return 0.1 * np.r_[nadir - ideal, np.quantile(np.abs(task.evaluate(X).G), 0.25, axis=0)]


def noisy_problem(name: str, seed: int, kind: str = "normal", size: float = 1) -> mf.Problem:
    task, rng = true_problem(name), np.random.default_rng([seed, 1])
    scales, m = size * deviations(name), task.n_obj

    def model(x: np.ndarray) -> object:
        found, u = task.evaluate(x), (x - task.lower) / (task.upper - task.lower)
        values = np.r_[found.F[0], found.G[0]] + scales * KINDS[kind](rng, u, len(scales))
        return (values[:m], values[m:]) if task.n_ieq else values

    return mf.Problem(model, list(task.variables.values()), m, task.n_ieq, noisy=True)


def true_share(name: str, X: np.ndarray) -> float:
    truth = true_problem(name).evaluate(X)
    return real_world.share(name, truth.F[truth.feasible])


def judged(
    name: str, budget: int, seed: int, kind: str = "normal", algorithm: str = "auto"
) -> list:
    """The share of the hypervolume, the bias, the coverage, and the share that breaks a limit."""
    with warnings.catch_warnings(action="ignore", category=mf.InfeasibleWarning):
        task = noisy_problem(name, seed, kind)
        result = mf.minimize(task, algorithm, max_evals=budget, seed=seed, progress=False)
    truth = true_problem(name).evaluate(result.X)
    gaps = truth.F - result.F
    bias = (gaps / deviations(name)[: task.n_obj]).mean()
    covered = (np.abs(gaps) <= 2 * result.standard_errors).mean()
    return [true_share(name, result.X), bias, covered, (~truth.feasible).mean() * result.feasible]
