"""The default beside the strongest other algorithms in each family.

python bench/auto/standing.py rivals|pymoo|auto [FAMILY ...]    # adds missing runs to results/
python bench/auto/standing.py tables

All algorithms have a population of 100. Three seeds at the smaller budget choose each family's six
strongest rivals, which then get all seeds.
"""

import sys
from pathlib import Path

import numpy as np
from scipy.stats import mannwhitneyu, rankdata, wilcoxon

import manyfront as mf
from families import FAMILIES, HELD_OUT, Solver, score, solver
from stored_runs import StoredSeeds, print_table

SEEDS = {10_000: 11, 100_000: 3}
CANDIDATES = [
    *("ray-emoa", "gde3", "nsga2", "nsga3", "moead", "moeadd", "sms-emoa", "age-moea", "spea2"),
    *("rvea", "ctaea", "rmmeda", "grea", "mo-cma-es"),
]
PYMOO = ["pymoo-nsga2", "pymoo-ctaea"]


def with_pymoo(method: str, budget: int, seed: int) -> Solver:
    """With pymoo's own operators for bits and orders. Other discrete values are rounded."""
    from pymoo.algorithms.moo.ctaea import CTAEA
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover import ox, pntx
    from pymoo.operators.mutation import bitflip, inversion
    from pymoo.operators.sampling import rnd
    from pymoo.optimize import minimize

    def solve(task: mf.Problem) -> np.ndarray:
        class Wrapped(Problem):
            def _evaluate(self, X: np.ndarray, out: dict, *_: object, **__: object) -> None:
                values = task.evaluate(X.astype(float))
                limits = np.hstack([values.G, abs(values.H) - task.tolerance])
                out["F"] = np.nan_to_num(values.F, nan=1e30, posinf=1e30, neginf=1e30)
                if limits.size:
                    out["G"] = np.nan_to_num(limits, nan=1e30, posinf=1e30)

        kind, options = type(next(iter(task.variables.values()))), {}
        if kind is mf.Binary:
            parts = rnd.BinaryRandomSampling, pntx.TwoPointCrossover, bitflip.BitflipMutation
        elif kind is mf.Permutation:
            parts = rnd.PermutationRandomSampling, ox.OrderCrossover, inversion.InversionMutation
        if kind in (mf.Binary, mf.Permutation):
            names = "sampling", "crossover", "mutation"
            options = {name: part() for name, part in zip(names, parts, strict=True)}
        weights = mf.weights.well_spread(task.n_obj, 100)
        algorithm = NSGA2(100, **options) if "nsga2" in method else CTAEA(weights, **options)
        sizes = {"n_var": task.n_var, "n_obj": task.n_obj, "n_ieq_constr": task.n_ieq + task.n_eq}
        wrapped = Wrapped(**sizes, xl=task.lower, xu=task.upper)
        found = minimize(wrapped, algorithm, ("n_eval", budget), seed=seed).pop
        return found.get("F")[found.get("feas")]

    return solve


def stored(family: str, method: str) -> StoredSeeds:
    group = "auto" if method == "auto" else "pymoo" if method in PYMOO else "rivals"
    return StoredSeeds(Path(__file__).with_name("results") / f"{family}.{group}.csv")


def scores(family: str, method: str, budget: int, n_seeds: int) -> np.ndarray:
    """A row for each problem."""
    table, make = stored(family, method), with_pymoo if method in PYMOO else solver
    return np.array(
        [
            table.get(
                (name, method, budget), n_seeds, lambda s, n=name: score(n, make(method, budget, s))
            )
            for name in FAMILIES[family]
        ]
    )


def mean_ranks(means: np.ndarray) -> np.ndarray:
    """Of the rows. Differences below a ten-thousandth are ties."""
    return rankdata(-np.round(means, 4), axis=0).mean(axis=1)


def strongest(family: str) -> list[str]:
    ranks = mean_ranks(
        np.array([scores(family, one, 10_000, 3).mean(axis=1) for one in CANDIDATES])
    )
    return [CANDIDATES[i] for i in np.argsort(ranks, kind="stable")[:6]]


def standing(family: str, budget: int) -> list[object]:
    rivals = {one: scores(family, one, budget, SEEDS[budget]) for one in strongest(family)}
    rivals |= {one: scores(family, one, budget, 3) for one in PYMOO if budget == min(SEEDS)}
    ours, names = scores(family, "auto", budget, SEEDS[budget]), list(rivals)
    means = np.array([np.median(one, axis=1) for one in (ours, *rivals.values())])
    ranks, best = mean_ranks(means), means[1:].max(axis=0)
    second, ratios = ranks[1:].argmin(), np.where(best > 0, means[0] / np.maximum(best, 1e-9), 1)
    losses = sum(
        mannwhitneyu(own, rivals[names[who]][row], alternative="less").pvalue < 0.025
        for row, (own, who) in enumerate(zip(ours, means[1:].argmax(axis=0), strict=True))
    )
    return [
        family + " (held out)" * (family in HELD_OUT),
        len(ours),
        f"{ranks[0]:.2f}",
        f"{ranks[1 + second]:.2f} `{names[second]}`",
        f"{wilcoxon(means[0], means[1 + second]).pvalue:.1g}",
        int((ratios >= 0.99).sum()),
        losses if budget == min(SEEDS) else "",
        ratios.min(),
    ]


def main(part: str, *families: str) -> None:
    mf.set_threads(1)
    for budget, n_seeds in SEEDS.items():
        if part == "tables":
            head = [
                "family",
                "problems",
                "rank",
                "best rival",
                "p",
                "within 1%",
                "losses",
                "least ratio",
            ]
            print_table(
                f"{budget:,} evaluations", head, [standing(f, budget) for f in families or FAMILIES]
            )
            continue
        for family in families or FAMILIES:
            if part != "pymoo":
                for method in ["auto"] if part == "auto" else strongest(family):
                    scores(family, method, budget, n_seeds)
            elif budget == min(SEEDS):
                for method in PYMOO:
                    scores(family, method, budget, 3)


if __name__ == "__main__":
    main(*sys.argv[1:])
