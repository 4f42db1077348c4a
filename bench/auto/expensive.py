"""The default with small budgets.

python bench/auto/expensive.py real_world biobj

Runs are added to expensive.csv, and made again only if that is deleted. All evaluated points count.
"""

import sys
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


if __name__ == "__main__":
    mf.set_threads(1)
    PARTS = {"real_world": real_world, "biobj": bbob_biobj}
    for part in sys.argv[1:]:
        PARTS[part]()
