"""Quality against the budget on problems that were not used for tuning.

python bench/auto/budgets.py auto pymoo tpe    # adds the runs that results/budgets.*.csv lack
OLD_PYTHON bench/auto/budgets.py 0.2.0         # the same, with that release installed
python bench/auto/budgets.py tables picture

`auto` is judged by the front that it returns, and as "archive" by all of its evaluations, as the
others are.
"""

import sys
from functools import cache, partial
from pathlib import Path

import numpy as np
from scipy.stats import mannwhitneyu, wilcoxon

import biobj
import manyfront as mf
from expensive_rivals import with_optuna
from own_time import seconds, with_pymoo
from real_world import CONSTRAINED, RE, TUNING, problem, share
from stored_runs import StoredSeeds, print_table

BUDGETS = 30, 100, 200, 500, 1000, 3000, 10_000, 30_000, 100_000
HELD_OUT = [name for name in RE + CONSTRAINED if name not in TUNING]
GROUPS = {"RE": HELD_OUT[:-2], "constrained": HELD_OUT[-2:], "airfoil": ["airfoil"]}
DRAWN = [name for name in GROUPS["RE"] if name < "RE4"]  # those with 2 or 3 objectives
RIVALS = {"pymoo": BUDGETS[:-1], "tpe": BUDGETS[:5]}


@cache
def stored(method: str) -> StoredSeeds:
    return StoredSeeds(Path(__file__).with_name("results") / f"budgets.{method}.csv")


def returned_front(budget: int, log: mf.Population) -> np.ndarray:
    """A run of `auto` is the beginning of every longer one, so one run serves all budgets."""
    from manyfront._loop.fronts import MOST_IN_FRONT, covering

    F = log.F[:budget][(log.feasible & log.succeeded)[:budget]]
    return F[mf.is_nondominated(F)][covering(F[mf.is_nondominated(F)], MOST_IN_FRONT)]


@cache
def curves(method: str, name: str, longest: int, seed: int) -> dict[tuple[str, int], float]:
    """The shares at all budgets up to the `longest`."""
    budgets = [budget for budget in BUDGETS if budget <= longest]
    if method in RIVALS:
        F = rival(method, name, longest, seed)
        return {(method, budget): share(name, F[:budget]) for budget in budgets}
    log = mf.minimize(problem(name), max_evals=longest, seed=seed, log=True, progress=False).log
    whole = "archive" if method == "auto" else method
    found = {(whole, n): share(name, log.F[:n][log.feasible[:n]]) for n in budgets}
    if method == "auto":
        found |= {(method, n): share(name, returned_front(n, log)) for n in budgets}
    return found


def rival(method: str, name: str, budget: int, seed: int) -> np.ndarray:
    if method == "tpe":
        return with_optuna("tpe", problem(name), budget, seed)
    task, found = problem(name), []

    def model(x: np.ndarray) -> np.ndarray:
        found.append(task._func(x))
        return found[-1]

    with_pymoo(model, task.bounds, task.n_obj, 0, budget, seed)
    return np.array(found)


def shares(method: str, name: str, budget: int) -> list[float]:
    longest = max(budget, 1000) if method == "0.2.0" else RIVALS.get(method, BUDGETS)[-1]
    return stored(method).get(
        (name, method, budget),
        3 if method in RIVALS else 11,
        lambda seed: curves(method.replace("archive", "auto"), name, longest, seed)[method, budget],
    )


def gaps(method: str, budget: int) -> np.ndarray:
    """On the first instance of bbob-biobj in 10 variables, with a row for each function."""

    def gap(function: int, seed: int) -> float:
        solve = partial(mf.minimize, max_evals=budget, seed=seed, progress=False)
        return biobj.gap(function, 10, 1, solve)

    table, keys = stored(method), {f: (f"bbob-{f}-i1", method, budget) for f in biobj.FUNCTIONS}
    return np.array([table.get(key, 11, partial(gap, f)) for f, key in keys.items()])


def tables() -> None:
    rows = []
    for budget in BUDGETS:
        row, signs = [f"{budget:,}"], []
        for names in GROUPS.values():
            methods = "auto", "archive", "0.2.0"
            front, new, old = ([shares(one, name, budget) for name in names] for one in methods)
            row += (f"{np.mean(one):.4f}" for one in (front, new, old))
            for name, ours, theirs in zip(names, new, old, strict=True):
                change = np.median(ours) - np.median(theirs)
                if mannwhitneyu(ours, theirs).pvalue < 0.05 and abs(change) > 1e-3:
                    signs.append(f"{name} {change:+.3f}")
        rows.append([*row, ", ".join(signs)])
    head = [text for group in GROUPS for text in (group, "archive", "0.2.0")]
    print_table("Mean share", ["evaluations", *head, "significant, and above 0.001"], rows)
    new, old = (np.log(gaps(method, 3000)).mean(axis=1) for method in ("auto", "0.2.0"))
    figures = f"{np.exp(new.mean()):.4f} against {np.exp(old.mean()):.4f} for 0.2.0"
    print(f"bbob-biobj at 3,000 evaluations: {figures}, p = {wilcoxon(new, old).pvalue:.1g}")


def picture() -> None:
    import matplotlib.pyplot as plt

    figure, (left, right) = plt.subplots(1, 2, figsize=(8.4, 3.4), layout="constrained")
    task = problem(DRAWN[-1])
    calls = seconds(lambda: [task._func(task.lower) for _ in range(10_000)]) / 10_000
    labels = {"auto": "auto", "pymoo": "pymoo's NSGA-II", "tpe": "Optuna's TPE"}
    for method, label in labels.items():
        budgets = RIVALS.get(method, BUDGETS)
        means = [np.mean([shares(method, name, budget) for name in DRAWN]) for budget in budgets]
        left.plot(budgets, means, "o-", label=label)
        timed = [budget for budget in budgets if method != "pymoo" or budget >= 100]
        runs = [
            partial(rival, method, DRAWN[-1], budget, 0)
            if method in RIVALS
            else partial(mf.minimize, task, max_evals=budget, seed=0, progress=False)
            for budget in timed
        ]
        runs[0]()
        right.plot(
            timed, [seconds(run) - n * calls for n, run in zip(timed, runs, strict=True)], "o-"
        )
    left.set(xscale="log", xlabel="evaluations", ylabel="share of the reference hypervolume")
    right.set(xscale="log", yscale="log", xlabel="evaluations", ylabel="own time in seconds")
    left.legend()
    for axes in left, right:
        axes.grid(alpha=0.3)
    figure.savefig(Path(__file__).parents[2] / "docs" / "budgets.png", dpi=100)


if __name__ == "__main__":
    mf.set_threads(1)
    for part in sys.argv[1:]:
        if part in ("tables", "picture"):
            globals()[part]()
            continue
        for name in DRAWN if part in RIVALS else [*HELD_OUT, "airfoil"]:
            for budget in RIVALS.get(part, BUDGETS):
                for method in [part, "archive"] if part == "auto" else [part]:
                    shares(method, name, budget)
        if part not in RIVALS:
            gaps(part, 3000)
