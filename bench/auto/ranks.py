"""The tables of docs/auto.md, from the folders of these two studies:

manyfront study bench/auto/suite.toml --out build/suite --no-plots
manyfront study bench/auto/suite.toml --out build/ablation --no-plots --preset ablation
python bench/auto/ranks.py build/suite build/ablation
"""

import sys

import numpy as np

import manyfront as mf

N_TUNING = 69  # the first problems of the plan
HALVES = {"tuning": slice(N_TUNING), "held out": slice(N_TUNING, None)}


def print_table(head: list[str], rows: list[list[str]]) -> None:
    lines = [f"| {' | '.join(row)} |" for row in (head, *rows)]
    print("", lines[0], "|---" * len(head) + "|", *lines[1:], sep="\n")


def print_ranks(study: mf.StudyResult) -> None:
    ranks = {name: study.compare(name).ranks for name in study.indicators}
    columns = {
        f"{name}, {half}": ranks[name][rows].mean(axis=0)
        for name in ranks
        for half, rows in HALVES.items()
    }
    order = np.argsort(columns["hv, held out"])
    rows = [
        [study.algorithms[j], *(f"{means[j]:.2f}" for means in columns.values())] for j in order
    ]
    print_table(["mean rank", *columns], rows)

    counts, own = np.array([n_obj for _, n_obj in study.problems]), study.algorithms.index("auto")
    rows = []
    for name, table in ranks.items():
        means = [table[counts == n_obj].mean(axis=0) for n_obj in np.unique(counts)]
        rivals = [next(j for j in np.argsort(some) if j != own) for some in means]
        cells = (
            f"{some[own]:.2f} ({study.algorithms[j]} {some[j]:.2f})"
            for some, j in zip(means, rivals, strict=True)
        )
        rows.append([name, *cells])
    print_table(
        ["auto (best other)", *(f"{n_obj} objectives" for n_obj in np.unique(counts))], rows
    )


def print_ablation(suite: mf.StudyResult, ablation: mf.StudyResult) -> None:
    """Each variant's mean rank if it took the place of auto, and its IGD+ over that of auto."""
    others = [name != "auto" for name in suite.algorithms]
    theirs, ours = (
        suite.compare("hv").median[:, None, others],
        ablation.compare("hv").median[..., None],
    )
    ranks = 1 + (theirs > ours).sum(axis=2) + (theirs == ours).sum(axis=2) / 2
    logs = np.log(ablation.values("igd_plus")).mean(axis=2)
    logs -= logs[:, [ablation.algorithms.index("auto")]]
    columns = {f"hv rank, {half}": ranks[rows].mean(axis=0) for half, rows in HALVES.items()}
    columns |= {
        f"IGD+ ratio, {half}": np.exp(logs[rows].mean(axis=0)) for half, rows in HALVES.items()
    }
    rows = [
        [name, *(f"{values[j]:.2f}" for values in columns.values())]
        for j, name in enumerate(ablation.algorithms)
    ]
    print_table(["variant", *columns], rows)


if __name__ == "__main__":
    studies = [mf.StudyResult.load(path) for path in sys.argv[1:]]
    print_ranks(studies[0])
    if len(studies) > 1:
        print_ablation(*studies)
