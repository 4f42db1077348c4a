"""The evaluations that a known objective saves.

python bench/auto/known.py

The cost of a part depends on stock sizes and on discounts, so it has steps that a model must learn.
A run with `known` is stopped when it has the median hypervolume of runs without it.
"""

import numpy as np
from scipy.stats import mannwhitneyu

import manyfront as mf
from stored_runs import print_table

PRICES = np.array([3, 1, 4, 1.5, 2.5, 2])


def cost(x: np.ndarray) -> float:
    """Each part is cut from the next stock size, and some sizes are cheaper than others."""
    sizes = np.ceil(7 * x)
    return float(PRICES @ (sizes * (1 + 0.35 * np.sin(2.4 * sizes + PRICES))) / 7)


def compliance(x: np.ndarray) -> float:
    return float(np.log(PRICES[::-1] @ (0.2 + x) ** -2 + 3 * (x[0] - x[3]) ** 2))


def volumes(seed: int, is_known: bool) -> np.ndarray:
    """After each evaluation."""
    problem = mf.Problem(
        lambda x: {"cost": cost(x), "compliance": compliance(x)},
        [(0, 1)] * 6,
        objectives=["cost", "compliance"],
        known={"cost": cost} if is_known else None,
    )
    F = mf.minimize(problem, max_evals=200, seed=seed, progress=False).log.F
    return np.array([mf.hypervolume(F[: n + 1], [16, 6]) for n in range(len(F))])


if __name__ == "__main__":
    plain, known = (np.array([volumes(seed, one) for seed in range(11)]) for one in (False, True))
    rows = []
    for budget in 30, 60, 100, 200:
        needed = (known < np.median(plain[:, budget - 1])).sum(axis=1) + 1
        p = mannwhitneyu(plain[:, budget - 1], known[:, budget - 1]).pvalue
        rows.append([budget, int(np.median(needed)), needed.max(), f"{p:.1g}"])
    print_table("Evaluations for the same hypervolume", ["without", "median", "most", "p"], rows)
