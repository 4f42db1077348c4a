"""Problems with one difficulty each: medians of 11 seeds.

python bench/auto/hard_cases.py
"""

from collections.abc import Callable
from functools import partial

import numpy as np

import biobj
import manyfront as mf
from families import Solver, problem, score, solver
from real_world import volume
from standing import scores, stored, with_pymoo
from stored_runs import print_table

Measure = Callable[[Solver], float]


def distance(name: str, solve: Solver) -> float:
    return mf.igd_plus(solve(problem(name)), problem(name).pareto_front(2000))


def with_rounding_errors(solve: Solver) -> float:
    zdt1 = mf.problems.ZDT1()

    def model(X: np.ndarray) -> np.ndarray:
        return np.column_stack([zdt1.evaluate(X).F, (0.1 * X[:, 0] + 0.2) - 0.1 * X[:, 0]])

    found = solve(mf.Problem(model, zdt1.bounds, 3, vectorized=True))[:, :2]
    corners = np.zeros(2), np.ones(2)
    return volume(found, *corners) / volume(zdt1.pareto_front(2000), *corners)


def shares(names: str, budget: int, rival: str) -> list[tuple[str, Measure, int, str]]:
    return [(name, partial(score, name), budget, rival) for name in names.split()]


CASES = [
    *shares("mw5 mw10 dascmop9-5 dascmop4-3 dascmop6-11", 30_000, "gde3"),
    *((f"dtlz3-{m}, IGD+", partial(distance, f"dtlz3-{m}"), 20_000, "moead") for m in (3, 5)),
    *shares("knapsack-200", 20_000, "pymoo-nsga2"),
    *shares("flags-500 portfolio-20", 10_000, "nsga2"),
    ("zdt1 and a constant", with_rounding_errors, 10_000, "nsga2"),
]


def median(measure: Measure, method: str, budget: int) -> float:
    make = with_pymoo if method.startswith("pymoo") else solver
    return float(np.median([measure(make(method, budget, seed)) for seed in range(11)]))


def gaps(method: str) -> list[str]:
    table, second = stored("bbob-biobj", method), []
    for name in (f"bbob-{function}-i2" for function in biobj.FUNCTIONS):
        key = name, method, 10_000
        second += table.get(
            key, 3, lambda seed, name=name: score(name, solver(method, 10_000, seed))
        )
    both = scores("bbob-biobj", method, 10_000, 3), np.array(second)
    return [f"{biobj.geometric_mean(list(1 - one.ravel())):.4f}" for one in both]


if __name__ == "__main__":
    mf.set_threads(1)
    rows = [
        [
            name,
            f"{budget:,}",
            *(median(measure, one, budget) for one in ("auto", "ray-emoa", rival)),
            rival,
        ]
        for name, measure, budget, rival in CASES
    ]
    print_table(
        "Hard cases", ["problem", "evaluations", "auto", "ray-emoa", "rival", "which"], rows
    )
    rows = [[method, *gaps(method)] for method in ("auto", "ray-emoa", "rmmeda")]
    print_table("bbob-biobj: geometric mean gap", ["", "instance 1", "instance 2"], rows)
