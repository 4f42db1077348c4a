"""The default with small budgets, as in docs/expensive.md.

python bench/auto/expensive.py real_world biobj time budgets

Runs are added to expensive.csv, and made again only if that is deleted. All evaluated points count.
"""

import sys
import time
from functools import cache, partial
from pathlib import Path

import numpy as np
from scipy.stats import mannwhitneyu

import biobj
import manyfront as mf
from expensive_rivals import RUNS as RIVALS
from real_world import CONSTRAINED, RE, TUNING, problem, share
from stored_runs import StoredRuns, print_table

RUNS = StoredRuns(Path(__file__).with_suffix(".csv"), ["value"])
SEEDS = range(11)
BUDGETS = 30, 50, 100, 200, 500, 1000, 1500, 2000, 3000, 5000, 10_000
TPB = {5: 0.104, 10: 0.087}  # Tanabe, Akimoto, Kobayashi, Umeki, Shirakawa and Hamada 2022


@cache
def log_of(name: str, method: str, budget: int, seed: int) -> mf.Population:
    return mf.minimize(
        problem(name), method, max_evals=budget, seed=seed, log=True, progress=False
    ).log


def shares(name: str, budget: int, method: str = "auto", longest: int = 0) -> np.ndarray:
    """A run may be the beginning of a longer one, if the budget makes no difference to it."""

    def run(seed: int) -> list[float]:
        log = log_of(name, method, max(budget, longest), seed)[:budget]
        return [share(name, log.F[log.feasible])]

    return np.ravel([RUNS.get((name, method, budget, s), partial(run, s)) for s in SEEDS])


def rival(name: str, method: str, budget: int) -> np.ndarray:
    """The shares of the runs that it has finished, or NaN if there are none."""
    rows = [row[0] for key, row in RIVALS.rows.items() if key[:3] == (name, method, budget)]
    return np.array([one for one in rows if not np.isnan(one)] or [np.nan])


def real_world() -> None:
    for names, budget, methods in (
        (RE, 60, ["tpe", "gp", "botorch"]),
        (RE, 200, ["tpe"]),
        (CONSTRAINED, 100, ["tpe", "gp"]),
    ):
        names = sorted(names, key=TUNING.__contains__)
        ours = [shares(name, budget, longest=200 * (name in RE)) for name in names]
        theirs = np.array([[rival(name, one, budget).mean() for one in methods] for name in names])
        means, is_tuning = np.mean(ours, axis=1), np.isin(names, TUNING)
        rows = [
            [name, "tuning" if name in TUNING else "held out", mean, *others]
            for name, mean, others in zip(names, means, theirs, strict=True)
        ]
        print_table(f"{budget} evaluations", ["problem", "half", "auto", *methods], rows)
        for method, column in zip(methods, theirs.T, strict=True):
            for half, chosen in (("held out", ~is_tuning), ("tuning", is_tuning)):
                both = chosen & ~np.isnan(column)
                figures = f"{means[both].mean():.4f} against {column[both].mean():.4f}"
                print(f"{method}, {both.sum()} {half} problems: {figures}")
        tests = (
            mannwhitneyu(own, rival(name, "tpe", budget))
            for name, own in zip(names, ours, strict=True)
        )
        signs = [np.sign(t.statistic - len(SEEDS) ** 2 / 2) * (t.pvalue < 0.05) for t in tests]
        print(f"Against TPE at the 5% level: {signs.count(1)} wins, {signs.count(-1)} losses")


def bbob_biobj() -> None:
    def mean_gap(n_var: int, instance: int, seed: int) -> list[float]:
        solve = partial(mf.minimize, max_evals=20 * n_var, seed=seed, progress=False)
        return [
            biobj.geometric_mean([biobj.gap(f, n_var, instance, solve) for f in biobj.FUNCTIONS])
        ]

    rows = []
    for n_var, published in TPB.items():
        key = f"bbob-biobj-{n_var}-i{{}}".format
        gaps = [
            [
                RUNS.get((key(i), "auto", 20 * n_var, s), partial(mean_gap, n_var, i, s))
                for i in (1, 2)
            ]
            for s in SEEDS
        ]
        by_seed = [biobj.geometric_mean(pair) for pair in gaps]
        rows.append([n_var, biobj.geometric_mean(by_seed), max(by_seed), published])
    print_table("Geometric mean gap", ["variables", "auto", "its worst seed", "TPB"], rows)


def own_time() -> None:
    """Beside Optuna in one process; the function's own time is a thousandth of ours."""
    from expensive_rivals import with_optuna

    def seconds(run: partial) -> float:
        began = time.process_time()
        run()
        return time.process_time() - began

    rows = []
    for name in ("RE34", "RE37"):
        ours = partial(mf.minimize, problem(name), progress=False)
        short, long, optuna = np.median(
            [
                [
                    seconds(partial(ours, max_evals=100, seed=seed)),
                    seconds(partial(ours, max_evals=1000, seed=seed)),
                    seconds(partial(with_optuna, "gp", name, 100, seed)),
                ]
                for seed in range(3)
            ],
            axis=0,
        )
        rows.append([name, short, optuna, optuna / short, long, long / short])
    head = ["problem", "100 evaluations", "Optuna's GP", "ratio", "1,000 evaluations", "over 100"]
    print_table("Seconds", head, rows)


def budgets() -> None:
    import matplotlib.pyplot as plt

    def curve(method: str, sizes: tuple[int, ...]) -> np.ndarray:
        longest = 1000 if method == "auto" else sizes[-1]
        names = [name for name in RE if name not in TUNING]
        each = [[shares(name, size, method, longest).mean() for size in sizes] for name in names]
        return np.mean(each, axis=0)

    longer = (*BUDGETS, 30_000, 100_000)
    ours, nsga2 = curve("auto", BUDGETS), curve("nsga2", longer)
    needed = np.exp(np.interp(ours, nsga2, np.log(longer), right=np.nan))
    rows = zip(BUDGETS, ours, nsga2, needed / BUDGETS, strict=False)
    print_table("Mean share", ["evaluations", "auto", "NSGA-II", "saving"], rows)

    figure, axes = plt.subplots(figsize=(6.4, 3.6), layout="constrained")
    axes.plot(BUDGETS, ours, "o-", label="auto")
    axes.plot(BUDGETS, nsga2[: len(BUDGETS)], "s-", label="NSGA-II")
    axes.set(xscale="log", xlabel="evaluations", ylabel="share of the reference hypervolume")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(Path(__file__).parents[2] / "docs" / "budgets.png", dpi=110)


if __name__ == "__main__":
    mf.set_threads(1)
    PARTS = {"real_world": real_world, "biobj": bbob_biobj, "time": own_time, "budgets": budgets}
    for part in sys.argv[1:]:
        PARTS[part]()
