"""Redraws Fig. 11 of Giagkiozis, Purshouse and Fleming (2012): preferred regions on DTLZ2.

python bench/quality/regions.py docs/regions.png
"""

import sys

import numpy as np
from matplotlib import pyplot
from scipy.spatial import KDTree

import manyfront as mf
from tables import print_head, print_row

RUNS = [("maea-gd", 250), ("moeadd", 250), ("nsga3", 250), ("mace-gd", 250), ("mace-gd", 1000)]


def preferred(Z: np.ndarray) -> np.ndarray:
    """Section VIII."""

    def squared(*centre: float) -> np.ndarray:
        return ((Z - centre) ** 2).sum(axis=1)

    ring = squared(0.63, 0.63, 0.38)
    return (
        (squared(0.33, 0.33, 0.33) >= 0.65)
        | (squared(0.53, 0.23, 0.8) <= 0.15)
        | (squared(0.23, 0.53, 0.8) <= 0.1)
        | ((ring >= 0.2) & (ring <= 0.27))
    )


def main() -> None:
    targets = mf.weights.preferred_points(3, 500, region=preferred, seed=0)
    front = mf.weights.uniform_front(3, 500_000, seed=0)
    regions, problem, pictured = KDTree(front[preferred(front)]), mf.problems.DTLZ2(3), {}
    print_head("algorithm", "generations", "median share within 0.02", "least")
    for name, generations in RUNS:
        algorithm = mf.algorithms.get(name, targets=targets, ideal=0, nadir=1)
        runs = [mf.minimize(problem, algorithm, generations=generations, seed=s) for s in range(20)]
        shares = [np.mean(regions.query(run.F)[0] <= 0.02) for run in runs]
        print_row(f"`{name}`", generations, f"{np.median(shares):.0%}", f"{min(shares):.0%}")
        pictured[name] = runs[0].F

    panels = {
        "preferred points": targets,
        "their weights": mf.weights.generalized(targets),
        "solutions of MAEA-gD": pictured["maea-gd"],
        "of MACE-gD": pictured["mace-gd"],
    }
    figure, row = pyplot.subplots(1, 4, figsize=(12, 3.3), subplot_kw={"projection": "3d"})
    for axes, (title, points) in zip(row, panels.items(), strict=True):
        letter = "w" if "weights" in title else "f"
        axes.scatter(*points.T, s=4, depthshade=False)
        axes.set(title=title, xlim=(0, 1), ylim=(0, 1), zlim=(0, 1))
        axes.set(xticks=[0], yticks=[0], zticks=[0, 1])
        for number, axis in enumerate((axes.xaxis, axes.yaxis, axes.zaxis), start=1):
            axis.set_label_text(f"${letter}_{number}$")
            axis.labelpad = -10
        axes.view_init(30, 45)
    figure.tight_layout()
    figure.savefig(sys.argv[1], dpi=90)


if __name__ == "__main__":
    main()
