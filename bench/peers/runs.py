"""Whole runs on DTLZ2, timed per evaluation. Every library evaluates it in compiled code."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import genoxide
import numpy as np
import pygmo

import manyfront as mf
from timing import Case

SIZES = {3: (12, 250), 5: (6, 350)}  # objectives: divisions, generations


class Run(NamedTuple):
    F: np.ndarray
    n_evals: int


def ours(name: str, n_obj: int, generations: int) -> Run:
    result = mf.minimize(mf.problems.DTLZ2(n_obj), name, generations=generations, seed=1)
    return Run(result.F, result.n_evals)


def genoxide_moead(weights: np.ndarray, generations: int) -> Run:
    n_obj = weights.shape[1]
    problem = genoxide.problems.Dtlz2(n_obj, n_obj + 9)
    result = genoxide.Moead(
        problem.genome,
        objectives=["minimize"] * n_obj,
        weights=weights,
        crossover=genoxide.SimulatedBinaryCrossover(30),
        mutation=genoxide.PolynomialMutation(20, rate=1 / (n_obj + 9)),
        decomposition=genoxide.Pbi(5),
        seed=1,
    ).run(problem, generations=generations)
    return Run(result.front_objectives, result.evaluations)


def pygmo_moead(weights: np.ndarray, generations: int) -> Run:
    size, n_obj = weights.shape
    problem = pygmo.problem(pygmo.dtlz(prob_id=2, dim=n_obj + 9, fdim=n_obj))
    algorithm = pygmo.algorithm(pygmo.moead(generations, "grid", "bi", seed=1))
    population = algorithm.evolve(pygmo.population(problem, size, seed=1))
    return Run(population.get_f(), population.problem.get_fevals())


def no_worse(front: np.ndarray, mine: Run, theirs: Run) -> str:
    """Within 1%: at these sizes the spacing of the points, not convergence, sets most of IGD."""
    igds = [mf.igd(run.F, front) for run in (mine, theirs)]
    if igds[0] > 1.01 * igds[1]:
        raise AssertionError(f"our IGD is worse: {igds}")
    return f"IGD {igds[0]:.4f} against {igds[1]:.4f}"


def cases() -> Iterator[Case]:
    for n_obj, (divisions, generations) in SIZES.items():
        weights = mf.weights.das_dennis(n_obj, divisions)
        yield Case(
            "MOEA/DD",
            f"{n_obj} objectives",
            partial(ours, "moeadd", n_obj, generations),
            {
                "genoxide MOEA/D": partial(genoxide_moead, weights, generations),
                "pygmo MOEA/D": partial(pygmo_moead, weights, generations),
            },
            target=2,
            check=partial(no_worse, mf.problems.DTLZ2(n_obj).pareto_front(10_000)),
            per=lambda run: run.n_evals,
        )
