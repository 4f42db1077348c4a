"""Real-world problems, and the share of the best known hypervolume that some points reach.

python bench/auto/real_world.py    # adds what references.csv lacks

The RE suite (Tanabe and Ishibuchi 2020) comes from jMetalPy 1.10. That has misprints in four of the
problems. It rounds RE23's thicknesses wrongly, which is mended here, and RE41, RE42 and RE61 are
made from their constrained forms. RE91's random parameters stay at their means.
"""

import csv
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np

import manyfront as mf
from airfoil import AIRFOIL

RE = [f"RE{n}" for n in (21, 22, 23, 24, 25, 31, 32, 33, 34, 35, 36, 37, 41, 42, 61, 91)]
CONSTRAINED = ["welded-beam", "disc-brake", "car-side-impact", "water-resource-planning"]
TUNING = [f"RE{n}" for n in (21, 23, 25, 32, 34, 36, 41, 61)] + CONSTRAINED[::2]
REFERENCES = Path(__file__).with_name("references.csv")

Model = Callable[[np.ndarray], np.ndarray]


def from_jmetal(name: str) -> tuple[Model, np.ndarray]:
    from jmetal.problem.multiobjective import re

    at_means = [SimpleNamespace(normal=lambda mean, _: mean)] * (name == "RE91")
    source = getattr(re, name)(*at_means)

    def model(x: np.ndarray) -> np.ndarray:
        x = np.r_[0.0625 * np.round(x[:2]), x[2:]] if name == "RE23" else x
        solution = SimpleNamespace(variables=[*x, 0, 0, 0, 0], objectives=[0.0] * int(name[2]))
        with np.errstate(all="ignore"):
            return np.array(source.evaluate(solution).objectives)

    bounds = np.column_stack([source.lower_bound, source.upper_bound])
    return model, bounds[np.isfinite(bounds[:, 0])]


def with_violation_as_objective(name: str) -> tuple[Model, np.ndarray]:
    from genoxide.problems import multi_engineering as designs

    kinds = {"RE41": "CarSideImpact", "RE42": "MarineDesign", "RE61": "WaterResourcePlanning"}
    source = getattr(designs, kinds[name])()
    return lambda x: np.append(*source.evaluate(x[None])), np.array(source.genome.bounds)


def problem(name: str) -> mf.Problem:
    """As a user would state it: a plain function of real variables."""
    if name in RE:
        is_misprinted = name in ("RE41", "RE42", "RE61")
        model, bounds = (with_violation_as_objective if is_misprinted else from_jmetal)(name)
        return mf.Problem(model, bounds, int(name[2]))
    if name == "airfoil":
        return AIRFOIL
    source = mf.problems.get(name)

    def constrained(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        whole = [isinstance(one, mf.Integer) for one in source.variables.values()]
        values = source.evaluate(np.where(whole, np.round(x), x))
        return values.F[0], values.G[0]

    return mf.Problem(constrained, source.bounds, source.n_obj, source.n_ieq)


def volume(F: np.ndarray, ideal: np.ndarray, nadir: np.ndarray) -> float:
    Z = (F[np.isfinite(F).all(axis=1)] - ideal) / (nadir - ideal)
    if Z.shape[1] <= 4 or not len(Z):
        return mf.hypervolume(Z, 1.1)
    return mf.hypervolume_estimate(Z[mf.is_nondominated(Z)], 1.1, samples=2**16, seed=0).value


@cache
def reference(name: str) -> tuple[np.ndarray, np.ndarray, float]:
    with REFERENCES.open() as file:
        _, ideal, nadir, best = next(row for row in csv.reader(file) if row[0] == name)
    return np.array(ideal.split(), float), np.array(nadir.split(), float), float(best)


def share(name: str, F: np.ndarray) -> float:
    """Objectives run from 0 to 1 over the reference front, and the reference point is 1.1."""
    ideal, nadir, best = reference(name)
    return volume(F, ideal, nadir) / best


def reference_front(name: str) -> np.ndarray:
    settings = mf.algorithms.get("ray-emoa", pop_size=500), mf.algorithms.GDE3(pop_size=500)
    runs = [mf.minimize(problem(name), one, max_evals=100_000, seed=0) for one in settings]
    pooled = np.vstack([run.F for run in runs])
    return pooled[mf.is_nondominated(pooled)]


def add_references(names: list[str], front_of: Callable[[str], np.ndarray]) -> None:
    known = [line.partition(",")[0] for line in REFERENCES.read_text().splitlines()]
    for name in (one for one in names if one not in known):
        if not len(front := front_of(name)):
            print(f"no run has met the constraints of {name}")
            continue
        corners = np.array([front.min(axis=0), front.max(axis=0)])
        texts = (" ".join(f"{value:.9g}" for value in corner) for corner in corners)
        with REFERENCES.open("a") as table:
            print(name, *texts, f"{volume(front, *corners):.6g}", sep=",", file=table)


if __name__ == "__main__":
    add_references([*RE, *CONSTRAINED, "airfoil"], reference_front)
