"""The time of the default beside that of release 0.1, on problems that take almost no time.

python bench/auto/own_time.py

Runs are interleaved, on one thread, and each time is the median of 5 seeds.
"""

import time

import numpy as np

import manyfront as mf
from families import problem
from stored_runs import print_table

BUDGETS = 10_000, 100_000
PROBLEMS = {
    "a plain function, 2 objectives": mf.Problem(
        lambda x: (x[0], 1 - x[0] + x[1] ** 2 + x[2] ** 2), [(0, 1)] * 10, 2
    ),
    **{f"DTLZ2, {m} objectives": mf.problems.DTLZ2(m) for m in (3, 5, 10)},
    "WFG9, 3 objectives": mf.problems.WFG9(3),
    "the welded beam, 4 constraints": mf.problems.WeldedBeam(),
    "C2-DTLZ2, 1 constraint": mf.problems.C2DTLZ2(),
    "a knapsack of 200 bits": problem("knapsack-200"),
}


def microseconds(task: mf.Problem, name: str, budget: int, seed: int) -> float:
    began = time.perf_counter()
    mf.minimize(task, name, max_evals=budget, seed=seed, progress=False)
    return (time.perf_counter() - began) / budget * 1e6


def cells(task: mf.Problem, budget: int) -> list[str]:
    times = [[microseconds(task, one, budget, s) for one in ("auto", "ray-emoa")] for s in range(5)]
    new, old = np.median(times, axis=0)
    return [f"{new:.1f} µs", f"{new / old:.1f}"]


if __name__ == "__main__":
    mf.set_threads(1)
    head = [text for budget in BUDGETS for text in (f"{budget:,} evaluations", "over `ray-emoa`")]
    rows = [
        [name, *(text for budget in BUDGETS for text in cells(task, budget))]
        for name, task in PROBLEMS.items()
    ]
    print_table("Time for each evaluation", ["problem", *head], rows)
