"""Noisy problems, judged by the true values of the recommended designs.

python bench/auto/noise.py auto kinds exact pymoo botorch    # adds what results/noise.*.csv lack
python bench/auto/noise.py tables time

None of the problems was used for tuning. BoTorch needs PyTorch, and gets the true reference point.
pymoo's NSGA-II averages a fixed number of repeats, and recommends its last front.
"""

import sys
import warnings
from functools import cache, partial
from pathlib import Path

import numpy as np
from scipy.stats import wilcoxon

import manyfront as mf
from noisy_problems import KINDS, judged, noisy_problem, true_problem, true_share
from own_time import bowls, seconds
from real_world import CONSTRAINED, RE, TUNING
from stored_runs import StoredRuns, print_table

NAMES = [name for name in RE + CONSTRAINED if name not in TUNING and name != "RE91"]
FEW_OBJECTIVES = [name for name in NAMES if name < "RE4"]
RUGGED = ["wfg2-3", "nk-64", "stock-30"]
REPEATS = 1, 2, 5, 10, 20


def with_pymoo(name: str, budget: int, seed: int, n_repeats: int) -> np.ndarray:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.optimize import minimize

    task = noisy_problem(name, seed)

    class Averaged(Problem):
        def _evaluate(self, X: np.ndarray, out: dict, *_: object, **__: object) -> None:
            found = [task.evaluate(X) for _ in range(n_repeats)]
            out["F"] = np.nan_to_num(np.mean([one.F for one in found], axis=0), nan=1e30)
            if task.n_ieq:
                out["G"] = np.mean([one.G for one in found], axis=0)

    sizes = {"n_var": task.n_var, "n_obj": task.n_obj, "n_ieq_constr": task.n_ieq}
    averaged = Averaged(**sizes, xl=task.lower, xu=task.upper)
    return minimize(averaged, NSGA2(), ("n_eval", budget // n_repeats), seed=seed).opt.get("X")


def run(name: str, method: str, budget: int, seed: int) -> list[float]:
    """Only our own runs on noisy problems have all four figures."""
    if method in KINDS:
        return judged(name, budget, seed, method)
    if method in mf.algorithms.names():
        return judged(name, budget, seed, "normal", method)
    if method == "botorch":
        from expensive_rivals import with_botorch

        X = with_botorch(name, noisy_problem(name, seed), budget, seed)
    elif method.startswith("pymoo"):
        X = with_pymoo(name, budget, seed, int(method[6:]))
    else:
        task = noisy_problem(name, seed, size=0) if method == "flagged" else true_problem(name)
        X = mf.minimize(task, max_evals=budget, seed=seed, progress=False).X
    return [true_share(name, X), np.nan, np.nan, np.nan]


@cache
def stored(group: str) -> StoredRuns:
    path = Path(__file__).with_name("results") / f"noise.{group}.csv"
    return StoredRuns(path, ["share", "bias", "covered", "broken"])


def figures(names: list[str], method: str, budget: int) -> np.ndarray:
    """By problem, seed and figure."""
    group = method.partition("-")[0] if method.startswith(("pymoo", "botorch")) else "own"
    seeds = range(3 if group != "own" or method in ("skewed", "outliers", "uneven") else 11)
    keys = [[(name, method, budget, seed) for seed in seeds] for name in names]
    return np.array([[stored(group).get(key, partial(run, *key)) for key in row] for row in keys])


def honesty(title: str, names: list[str], method: str) -> list[list[object]]:
    rows = []
    for budget in 200, 10_000:
        means = figures(names, method, budget).mean(axis=1)
        extremes = np.abs(means[:, 1]).max(), means[:, 2].min(), means[:, 3].max()
        rows.append([title, f"{budget:,}", *means.mean(axis=0), means[:, 0].min(), *extremes])
    return rows


def beside(names: list[str], rival: str, budget: int, ours: str = "normal") -> list[object]:
    own, other = (figures(names, one, budget)[..., 0].mean(axis=1) for one in (ours, rival))
    p = wilcoxon(own, other).pvalue
    return [rival, budget, own.mean(), other.mean(), f"{(own > other).sum()} of {len(names)}", p]


def times(budget: int) -> list[object]:
    model, bounds, rng = bowls(5, 3, 0), [(0, 1)] * 5, np.random.default_rng(0)
    errors = iter(0.05 * rng.normal(size=(3 * budget, 3)))
    cases = (model, False), (model, True), (lambda x: model(x) + next(errors), True)
    call = seconds(lambda: list(map(model, np.zeros((10_000, 5))))) / 10_000

    def own(func: object, noisy: bool, seed: int) -> float:
        task = mf.Problem(func, bounds, 3, noisy=noisy)
        solve = partial(mf.minimize, task, max_evals=budget, seed=seed, progress=False)
        return seconds(solve) - budget * call

    plain, *others = np.median([[own(*case, seed) for case in cases] for seed in range(3)], axis=0)
    return [f"{budget:,}", plain, *(others / plain)]


PARTS = {
    "auto": lambda: honesty("normal", NAMES, "normal") + honesty("rugged", RUGGED, "normal"),
    "kinds": lambda: [row for kind in [*KINDS, "nsga2"][1:] for row in honesty(kind, NAMES, kind)],
    "exact": lambda: [beside(NAMES, "plain", budget, "flagged") for budget in (30, 200, 10_000)],
    "pymoo": lambda: [beside(NAMES, f"pymoo-{count}", 10_000) for count in REPEATS],
    "botorch": lambda: [beside(FEW_OBJECTIVES, "botorch", 80)],
}

if __name__ == "__main__":
    mf.set_threads(1)
    warnings.simplefilter("ignore")
    for part in sys.argv[1:]:
        if part == "time":
            head = ["evaluations", "seconds", "ratio with the flag", "ratio with noise"]
            print_table("Own time", head, map(times, (30, 200, 1000, 10_000, 100_000, 10**6)))
        for name in PARTS if part == "tables" else [part] * (part in PARTS):
            head = ["rival", "evaluations", "ours", "rival's", "ahead on", "p"]
            if name in ("auto", "kinds"):
                head = ["case", "evaluations", "share", "bias", "covered", "broken"]
                head += [f"worst {one}" for one in head[2:]]
            print_table(name, head, PARTS[name]())
