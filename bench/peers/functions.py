"""Whole runs of 20,000 evaluations on a plain Python function, per evaluation and with its time."""

from collections.abc import Callable, Iterator
from functools import partial
from statistics import mean, stdev
from typing import Any

import genoxide
import numpy as np
import pygmo

import manyfront as mf
from runs import SEEDS, TITLES, Run
from timing import Case

N_VAR, N_EVALS = 10, 20_000
NAMES = [f"x{j}" for j in range(N_VAR)]
WEIGHTS = mf.weights.das_dennis(3, 12)
SIZES = {"nsga2": 92, "nsga3": 92, "moead": len(WEIGHTS), "auto": len(WEIGHTS)}


def of_array(x: np.ndarray) -> tuple[float, ...]:
    return x[0], 1 - x[0] + x[1] * x[1], x[2]


def of_names(x: dict[str, float]) -> dict[str, float]:
    return {"a": x["x0"], "b": 1 - x["x0"] + x["x1"] * x["x1"], "c": x["x2"]}


class ForPygmo:
    fitness = staticmethod(of_array)

    def get_bounds(self) -> tuple[list[float], list[float]]:
        return [0] * N_VAR, [1] * N_VAR

    def get_nobj(self) -> int:
        return 3


def ours(name: str, named: bool, seed: int = 1) -> Run:
    problem = mf.Problem(of_array, [(0, 1)] * N_VAR, 3)
    if named:
        problem = mf.Problem(of_names, dict.fromkeys(NAMES, (0, 1)), objectives=["a", "b", "c"])
    weights = {"weights": WEIGHTS} if name in ("nsga3", "moead") else {}
    algorithm = mf.algorithms.get(name, pop_size=SIZES[name], **weights)
    result = mf.minimize(problem, algorithm, max_evals=N_EVALS, seed=seed)
    return Run(result.F, result.n_evals, partial(ours, name, named))


def by_genoxide(name: str, seed: int = 1) -> Run:
    """Without its search for duplicates, which favours it, since we make one."""
    elitist = {"population_size": SIZES[name], "crossover_rate": 1, "eliminate_duplicates": False}
    kind: Callable[..., Any] = {
        "nsga2": partial(genoxide.Nsga2, **elitist),
        "nsga3": partial(genoxide.Nsga3, reference_directions=WEIGHTS, **elitist),
        "moead": partial(genoxide.Moead, weights=WEIGHTS, decomposition=genoxide.Pbi(5)),
        "auto": partial(genoxide.SmsEmoa, **elitist),
    }[name]
    result = kind(
        genoxide.Real([(0, 1)] * N_VAR),
        objectives=["minimize"] * 3,
        crossover=genoxide.SimulatedBinaryCrossover(30),
        mutation=genoxide.PolynomialMutation(20, rate=1 / N_VAR),
        seed=seed,
    ).run(of_array, evaluations=N_EVALS)
    return Run(result.front_objectives, result.evaluations, partial(by_genoxide, name))


def by_pygmo(name: str, seed: int = 1) -> Run:
    generations = N_EVALS // SIZES[name] - 1
    algorithm = pygmo.moead(generations, "grid", "bi", seed=seed)
    if name == "nsga2":
        algorithm = pygmo.nsga2(generations, 0.999, 30, 1 / N_VAR, 20, seed)
    population = pygmo.population(ForPygmo(), SIZES[name], seed=seed)
    population = pygmo.algorithm(algorithm).evolve(population)
    return Run(population.get_f(), population.problem.get_fevals(), partial(by_pygmo, name))


def compare_quality(mine: Run, theirs: Run) -> str:
    """Mean hypervolume of several seeds; ours may not be less by more than 0.1% and chance."""
    a, b = ([mf.hypervolume(run.again(seed).F, 1.1) for seed in SEEDS] for run in (mine, theirs))
    chance = 2 * np.hypot(stdev(a), stdev(b)) / len(SEEDS) ** 0.5
    verdict = ", **worse**" if mean(a) < 0.999 * mean(b) - chance else ""
    return f"hypervolume {mean(a):.4f} against {mean(b):.4f}{verdict}"


def cases() -> Iterator[Case]:
    for name in SIZES:
        peers = {"genoxide" + "'s SMS-EMOA" * (name == "auto"): partial(by_genoxide, name)}
        peers |= {"pygmo": partial(by_pygmo, name)} if name in ("nsga2", "moead") else {}
        for named in (False, True):
            yield Case(
                f"{TITLES.get(name, name)}, own function",
                "named variables" if named else "an array",
                partial(ours, name, named),
                peers,
                compare_quality,
                per=lambda run: run.n_evals,
            )
