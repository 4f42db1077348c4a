"""LIR-CMOP1 to 4 with 30,000 evaluations. They were used for tuning.

python bench/auto/thin_shells.py    # adds what results/shells.csv lacks
"""

from pathlib import Path

import numpy as np
from scipy.stats import mannwhitneyu

import manyfront as mf
from families import score, solver
from stored_runs import StoredSeeds, print_table

RUNS, METHODS = (
    StoredSeeds(Path(__file__).with_name("results") / "shells.csv"),
    ("auto", "nsga2", "gde3"),
)


def row(name: str) -> list[object]:
    def shares(method: str) -> list[float]:
        return RUNS.get(
            (name, method, 30_000), 11, lambda s: score(name, solver(method, 30_000, s))
        )

    ours, *others = map(shares, METHODS)
    p = max(mannwhitneyu(ours, one).pvalue for one in others)
    return [name, *np.median([ours, *others], axis=1), f"{p:.1g}"]


if __name__ == "__main__":
    mf.set_threads(1)
    rows = (row(f"lircmop{number}") for number in range(1, 5))
    print_table(
        "Median share of the reference hypervolume", ["problem", *METHODS, "greater p"], rows
    )
