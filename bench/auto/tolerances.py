"""Designs with tolerances, judged by fresh builds.

python bench/auto/tolerances.py [PROBLEM ...]    # adds what results/tolerances.csv lacks

The reference is a run with a hundred times the budget, which simulates 100 builds of each design.
Its front, like ours, counts only the designs of which 92% of 1,000 fresh builds meet the limits.
The figure is our hypervolume over its own. The welded beam and the car were used for tuning.
"""

import sys
import warnings
from functools import cache, partial
from pathlib import Path

import numpy as np

import families
import manyfront as mf
import real_world
from stored_runs import StoredRuns, print_table

# The tolerance of each variable, as a share of its range.
SCATTER = {
    "welded-beam": 0.01,
    "car-side-impact": 0.03,
    "disc-brake": 0.02,
    "water-resource-planning": 0.02,
    "rwmop6": 0.02,
    "airfoil": 0.0125,
}
RUNS = StoredRuns(Path(__file__).with_name("results") / "tolerances.csv", ["volume", "sound"])


@cache
def nominal(name: str) -> mf.Problem:
    if name.startswith("rwmop"):
        return families.problem(name)
    return real_world.problem(name) if name == "airfoil" else mf.problems.get(name)


def tolerances(name: str) -> np.ndarray:
    task = nominal(name)
    is_real = [isinstance(one, mf.Real) for one in task.variables.values()]
    return SCATTER[name] * (task.upper - task.lower) * is_real


def stated(
    name: str, model: object, n_ieq: int, margins: np.ndarray, own: np.ndarray
) -> mf.Problem:
    task = nominal(name)
    variables = [
        mf.Real(one.lower + margin, one.upper - margin, tolerance=tolerance)
        if isinstance(one, mf.Real)
        else one
        for one, margin, tolerance in zip(task.variables.values(), margins, own, strict=True)
    ]
    return mf.Problem(model, variables, task.n_obj, n_ieq, vectorized=True)


def built(name: str, X: np.ndarray, count: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """The mean objectives of each design's builds, and the constraints of each build."""
    task, rng = nominal(name), np.random.default_rng(seed)
    builds = X[:, None] + rng.uniform(-1, 1, (count, X.shape[1])) * tolerances(name)
    found = task.evaluate(builds.reshape(-1, X.shape[1]).clip(task.lower, task.upper))
    return found.F.reshape(len(X), count, -1).mean(axis=1), found.G.reshape(len(X), count, -1)


def judged(name: str, method: str, budget: int, seed: int) -> list[float]:
    """The hypervolume of the sound designs, and their share of the front."""
    task, scatter = nominal(name), tolerances(name)

    def single(X: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        found = task.evaluate(X)
        return found.F, found.G

    def sampled(X: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        F, G = built(name, X, 100, seed)
        return F, np.quantile((G / scales).max(axis=2), 0.95, axis=1, method="higher")[:, None]

    if method == "auto":
        problem = stated(name, single, task.n_ieq, 0 * scatter, scatter)
    else:
        scales = built(name, task.bounds.mean(axis=1)[None], 100, 0)[1].std(axis=1) + 1e-12
        problem = stated(name, sampled, 1, scatter, 0 * scatter)
    with warnings.catch_warnings(action="ignore", category=mf.InfeasibleWarning):
        X = mf.minimize(problem, max_evals=budget, seed=seed, progress=False).X
    F, G = map(
        np.concatenate,
        zip(*(built(name, x, 1000, 99) for x in np.array_split(X, len(X) // 50 + 1)), strict=True),
    )
    is_sound = (G <= 0).all(axis=2).mean(axis=1) >= 0.92
    return [real_world.share(name, F[is_sound]), is_sound.mean()]


def figures(name: str, method: str, budget: int, n_seeds: int) -> np.ndarray:
    keys = ((name, method, budget, seed) for seed in range(n_seeds))
    return np.array([RUNS.get(key, partial(judged, *key)) for key in keys])


def row(name: str) -> list[object]:
    cells: list[object] = [name]
    for budget in 300, 10_000:
        ours, plain = figures(name, "auto", budget, 11), figures(name, "sampling", budget, 3)
        cells += ours[:, 0].mean() / plain[:, 0].mean(), ours[:, 1].mean()
    return cells


if __name__ == "__main__":
    mf.set_threads(1)
    head = ["problem", "ratio at 300", "sound", "ratio at 10,000", "sound"]
    print_table("Hypervolume over that of plain sampling", head, map(row, sys.argv[1:] or SCATTER))
