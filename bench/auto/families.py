"""Families of problems, and the share of a reference hypervolume that a run reaches on them.

python bench/auto/families.py    # adds what references.csv lacks

MW and DAS-CMOP come from pymoo 0.6.2. RWMOP, LIR-CMOP and CF come from cmo 0.1.9, which has 23 of
the 50 problems of RWMOP.
"""

import importlib
import warnings
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from pymoo.problems import get_problem

import biobj
import manyfront as mf
import real_world
from discrete import DISCRETE, EQUALITIES

Factory = Callable[..., mf.Problem]
Solver = Callable[[mf.Problem], np.ndarray]  # gives the feasible objectives that it has found
RWMOP = (*range(1, 9), *range(10, 20), 21, 25, 27, 29)  # no run has met the constraints of 20


def of_pymoo(source: Any) -> mf.Problem:
    def model(X: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        out: dict[str, Any] = {}
        with np.errstate(all="ignore"):
            source._evaluate(X, out)
        G = np.column_stack(out["G"]) if isinstance(out["G"], list) else out["G"]
        return out["F"], G.reshape(len(X), -1)

    bounds = np.column_stack([source.xl, source.xu])[: source.n_var]
    return mf.Problem(model, bounds, source.n_obj, source.n_ieq_constr, vectorized=True)


def from_pymoo(name: str, *arguments: int, n_var: int | None = None) -> mf.Problem:
    source = get_problem(name, *arguments)
    source.n_var = n_var or source.n_var
    return of_pymoo(source)


def from_cmo(module: str, number: int, **settings: int) -> mf.Problem:
    kind = getattr(importlib.import_module(f"cmo.problems.{module}"), f"{module.upper()}{number}")
    return of_pymoo(kind(**settings))


def built_in(stem: str, count: int, sizes: tuple[int, ...]) -> dict[str, Factory]:
    names = (f"{stem}{i}" for i in range(1, count + 1))
    return {f"{name}-{m}": partial(mf.problems.get, name, n_obj=m) for name in names for m in sizes}


def bbob(instance: int) -> dict[str, tuple[int, int, int]]:
    return {f"bbob-{f}-i{instance}": (f, 10, instance) for f in biobj.FUNCTIONS}


TUNING: dict[str, dict[str, Any]] = {
    "dtlz": built_in("dtlz", 7, (3, 5)),
    "wfg": built_in("wfg", 9, (3, 5)),
    "rm-meda": {f"f{i}": partial(mf.problems.get, f"rmmeda-f{i}") for i in range(1, 10)},
    "mw": {f"mw{i}": partial(from_pymoo, f"mw{i}") for i in range(1, 15)},
    "das-cmop": {
        f"dascmop{i}-{level}": partial(from_pymoo, f"dascmop{i}", level)
        for i in range(1, 10)
        for level in (3, 5, 11)
    },
    "discrete": DISCRETE,
    "equalities": EQUALITIES,
    "lir-cmop": {f"lircmop{i}": partial(from_cmo, "lircmop", i, n_var=30) for i in range(1, 15)},
}
HELD_OUT: dict[str, dict[str, Any]] = {
    "re": {name: partial(real_world.problem, name) for name in real_world.RE},
    "rwmop": {f"rwmop{i}": partial(from_cmo, "rcm", i) for i in RWMOP},
    "cf": {f"cf{i}": partial(from_cmo, "cf", i, n_var=10) for i in range(1, 11)},
    "bbob-biobj": bbob(1),
}
FAMILIES = TUNING | HELD_OUT
CASES = {name: case for family in FAMILIES.values() for name, case in family.items()}
CASES |= bbob(2) | bbob(4) | bbob(5)


@cache
def problem(name: str) -> mf.Problem:
    return CASES[name]()


def score(name: str, solve: Solver) -> float:
    """On bbob-biobj, whose logger counts all evaluations, it is 1 less the gap."""
    if name.startswith("bbob"):
        return 1 - biobj.gap(*CASES[name], solve)
    return real_world.share(name, solve(problem(name)))


def solver(algorithm: Any, budget: int, seed: int) -> Solver:
    """With a population of 100, which is all that counts of the result."""

    def solve(task: mf.Problem) -> np.ndarray:
        settings = mf.algorithms.get(algorithm, pop_size=100)
        with warnings.catch_warnings(action="ignore", category=mf.InfeasibleWarning):
            result = mf.minimize(task, settings, max_evals=budget, seed=seed, progress=False)
        return result.population.F[result.population.feasible]

    return solve


def reference_front(name: str) -> np.ndarray:
    """The true front, or that of long runs on a form of the problem that has the same front."""
    task = problem(name)
    if isinstance(task, mf.problems.Benchmark):
        return task.pareto_front(2000)
    if name.startswith(("lircmop", "cf")):
        module = CASES[name].args[0]
        source = importlib.import_module(f"cmo.problems.{module}")
        known = getattr(source, name.upper())(
            n_var=30 if module == "lircmop" else 10
        ).pareto_front()
        if known is not None:
            return known
    if name.startswith(("mw", "dascmop", "lircmop", "cf")):
        task = CASES[name](n_var=task.n_obj + 3)
    if name in EQUALITIES:
        task = with_equality_repaired(task, 1 if name.startswith("portfolio") else 2)
    methods = "ray-emoa", "gde3", "nsga2", "ctaea"
    pooled = np.vstack([solver(one, 100_000, 0)(task) for one in methods])
    return pooled[mf.is_nondominated(pooled)]


def with_equality_repaired(task: mf.Problem, norm: int) -> mf.Problem:
    def model(X: np.ndarray) -> np.ndarray:
        return task.evaluate((X + 1e-99) / np.linalg.norm(X + 1e-99, norm, 1, True)).F

    return mf.Problem(model, task.bounds, task.n_obj, vectorized=True)


if __name__ == "__main__":
    real_world.add_references([one for one in CASES if "bbob" not in one], reference_front)
