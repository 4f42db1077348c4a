"""The default's own time, as a multiple of what pymoo's NSGA-II takes for 10,000 evaluations.

python bench/auto/own_time.py [SEEDS]

Both get the same plain function, in turns, on one thread. The function's time is taken off that of
the default only. Each figure is the median over the seeds, of which there are 11 by default.
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import manyfront as mf
from stored_runs import print_table

BUDGETS = 100, 300, 1000, 3000, 10_000, 100_000
# The variables, the objectives and the constraints.
SIZES = (5, 2, 0), (5, 3, 0), (5, 5, 0), (12, 10, 0), (30, 3, 0), (5, 3, 10)


def bowls(n_var: int, n_obj: int, n_ieq: int) -> Callable[[np.ndarray], Any]:
    """Weighted squared distances from random points, within random half-spaces."""
    rng = np.random.default_rng(0)
    centres, weights = rng.random((2, n_obj, n_var))
    normals = rng.normal(size=(n_ieq, n_var))

    def model(x: np.ndarray) -> Any:
        F = (weights * (x - centres) ** 2).sum(axis=1)
        return (F, normals @ (x - 0.5) - 0.4) if n_ieq else F

    return model


def with_pymoo(
    model: Callable[..., Any], bounds: np.ndarray, n_obj: int, n_ieq: int, budget: int, seed: int
) -> None:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import ElementwiseProblem
    from pymoo.optimize import minimize

    class Wrapped(ElementwiseProblem):
        def _evaluate(self, x: np.ndarray, out: dict, *_: object, **__: object) -> None:
            out.update(zip("FG", model(x) if n_ieq else [model(x)], strict=False))

    sizes = {"n_var": len(bounds), "n_obj": n_obj, "n_ieq_constr": n_ieq}
    minimize(
        Wrapped(**sizes, xl=bounds[:, 0], xu=bounds[:, 1]), NSGA2(), ("n_eval", budget), seed=seed
    )


def seconds(run: Callable[[], object]) -> float:
    began = time.process_time()
    run()
    return time.process_time() - began


def ratios(n_var: int, n_obj: int, n_ieq: int, seed: int) -> list[float]:
    """The seconds of pymoo, and then the ratio for each budget."""
    model, bounds = bowls(n_var, n_obj, n_ieq), np.tile([0.0, 1.0], (n_var, 1))
    ours = partial(mf.minimize, mf.Problem(model, bounds, n_obj, n_ieq), seed=seed, progress=False)
    call = seconds(lambda: list(map(model, np.zeros((10_000, n_var))))) / 10_000
    unit = seconds(partial(with_pymoo, model, bounds, n_obj, n_ieq, 10_000, seed))
    return [unit, *((seconds(partial(ours, max_evals=n)) - n * call) / unit for n in BUDGETS)]


if __name__ == "__main__":
    mf.set_threads(1)
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else 11)
    with_pymoo(bowls(2, 2, 0), np.tile([0.0, 1.0], (2, 1)), 2, 0, 200, 0)  # for its imports
    rows = (
        [*size, *(f"{value:.2f}" for value in np.median([ratios(*size, s) for s in seeds], axis=0))]
        for size in SIZES
    )
    head = ["variables", "objectives", "constraints", "pymoo's seconds"]
    print_table("Own time over pymoo's", [*head, *(f"{n:,}" for n in BUDGETS)], rows)
