"""The papers' experiments that are no study, because they measure something other than a front."""

import tomllib
from collections.abc import Callable, Iterable
from functools import cache
from itertools import product
from typing import Any

import numpy as np
from scipy.spatial import KDTree

import giagkiozis2012
import manyfront as mf
import yan2015
from summaries import HERE, Cell, Summary

Figures = dict[str, float]

FOCUSED: dict[str, tuple[str, dict[str, Any]]] = {
    "R-MEAD2, PBI": ("rmead2", {}),
    "R-MEAD2, Chebyshev": ("rmead2", {"scalarizing": "chebyshev"}),
    "R-MEAD2, Chebyshev, `nearest_share=0`": (
        "rmead2",
        {"scalarizing": "chebyshev", "nearest_share": 0},
    ),
    "R-MEAD": ("rmead", {}),
    "R-MEAD, `nearest_share=0`": ("rmead", {"nearest_share": 0}),
}
MATING = tomllib.loads((HERE / "li2015_mating.toml").read_text())["problems"]


def update_cases(name: str, n_obj: int, _: str, seed: int) -> Figures:
    """Fig. 13 of Li et al. (2015): the share of each case of Table IX."""
    length = next(c["generations"] for c in MATING if (c["name"], c["n_obj"]) == (name, n_obj))
    problem, algorithm = mf.problems.get(name, n_obj=n_obj), mf.algorithms.MOEADD(normalize=False)
    counts = mf.minimize(problem, algorithm, generations=length, seed=seed).stats["update_cases"]
    return {f"C{case}": counts[f"C{case}"] / sum(counts.values()) for case in range(1, 8)}


def energy(_: str, n_obj: int, kind: str, seed: int) -> Figures:
    """Fig. 4 of Giagkiozis et al. (2012): how crowded the weights' optima are on a sphere."""
    lattice = mf.weights.das_dennis(n_obj, 6)  # Table I

    def sample(shape: str, first: int) -> np.ndarray:
        return mf.weights.uniform_front(n_obj, len(lattice), shape, seed=first + seed)

    if kind == "uniform":
        return {"energy": mf.riesz_energy(sample("concave", 0))}
    if kind == "generalized":
        weights = mf.weights.generalized(sample("concave", 50))
    else:
        weights = sample("affine", 100) if kind == "random" else lattice
    optima = mf.weights.generalized_inverse(weights)
    return {
        "energy": mf.riesz_energy(optima / np.linalg.norm(optima, axis=1, keepdims=True)),
        "distinct": len(np.unique(optima.round(3), axis=0)),
    }


@cache
def preferred_front() -> KDTree:
    front = mf.weights.uniform_front(3, 500_000, seed=0)
    return KDTree(front[giagkiozis2012.is_preferred(front)])


def regions(_: str, __: int, label: str, seed: int) -> Figures:
    """Fig. 11 of Giagkiozis et al. (2012): the share of solutions within 0.02 of the regions."""
    name, generations = label.split()
    F = giagkiozis2012.aimed_at_regions(name, int(generations), seed)
    return {"share": np.mean(preferred_front().query(F)[0] <= 0.02)}


def gain(name: str, n_obj: int, algorithm: str, seed: int) -> Figures:
    """Yan et al. (2015), section 5: the factor by which Pareto estimation lowers the IGD."""
    problem = mf.problems.get(name, n_obj=n_obj, n_var=24 if name.startswith("wfg") else n_obj + 7)
    settings, front = mf.algorithms.get(algorithm, pop_size=465), yan2015.front(problem)
    found = mf.minimize(problem, settings, generations=400, seed=seed)
    estimated = mf.ParetoEstimator(problem).fit(found.X, found.F).sample(3240)
    return {"gain": mf.igd(found.F, front) / mf.igd(estimated.F, front)}


def focus(name: str, n_obj: int, variant: str, seed: int) -> Figures:
    """The solutions' median distance to the point of DTLZ2's front that is nearest to the aim."""
    kind, settings = FOCUSED[variant]
    algorithm = mf.algorithms.get(kind, pop_size=200, reference_points=[0.25] * n_obj, **settings)
    F = mf.minimize(mf.problems.get(name, n_obj=n_obj), algorithm, seed=seed).F
    return {"distance": np.median(np.linalg.norm(F - n_obj**-0.5, axis=1))}


# For each file of results: what is measured, on which cells, and with how many seeds.
MEASUREMENTS: dict[str, tuple[Callable[..., Figures], Iterable[Cell], int]] = {
    "li2015_cases": (update_cases, [(c["name"], c["n_obj"], "moeadd") for c in MATING], 20),
    "giagkiozis2012_energy": (
        energy,
        product(["sphere"], range(2, 12), ["uniform", "generalized", "random", "lattice"]),
        50,
    ),
    "giagkiozis2012_regions": (
        regions,
        product(
            ["dtlz2"],
            [3],
            ["maea-gd 250", "moeadd 250", "nsga3 250", "mace-gd 250", "mace-gd 1000"],
        ),
        20,
    ),
    "yan2015_gain": (
        gain,
        product(["wfg6", "wfg7", "wfg8", "wfg9", "dtlz1", "dtlz2"], [3, 5, 8], ["maea-gd"]),
        50,
    ),
    "mohammadi2014_focus": (focus, product(["dtlz2"], [4, 6, 8, 10], FOCUSED), 25),
}


def measure(name: str) -> None:
    """Add the cells that the file of this name lacks."""
    summary, (function, cells, n_seeds) = Summary(name), MEASUREMENTS[name]
    known = {key[:3] for key in summary.rows}
    for cell in (one for one in cells if one not in known):
        runs = [function(*cell, seed) for seed in range(n_seeds)]
        for figure in runs[0]:
            summary.rows[*cell, figure] = np.array([run[figure] for run in runs])
        summary.save()
