"""Runs of genoxide and pymoo on genoxide's engineering problems, kept on disk once made.

Both keep their defaults. genoxide has no default operators, so it gets those of its own examples.
"""

import importlib
from contextlib import nullcontext
from importlib.metadata import version
from pathlib import Path
from typing import Any
from unittest.mock import patch

import genoxide
import numpy as np
from genoxide.problems import multi_engineering
from pymoo.algorithms.moo import sms
from pymoo.core.problem import Problem
from pymoo.optimize import minimize

import manyfront as mf

PROBLEMS = multi_engineering.__all__
BUDGET, SIZE = 10_000, 100
GENOXIDE = {
    "NSGA-II": genoxide.Nsga2,
    "NSGA-III": genoxide.Nsga3,
    "SPEA2": genoxide.Spea2,
    "SMS-EMOA": genoxide.SmsEmoa,
    "MOEA/D": genoxide.Moead,
}
PYMOO = {
    "NSGA-II": "nsga2.NSGA2",
    "NSGA-III": "nsga3.NSGA3",
    "SPEA2": "spea2.SPEA2",
    "SMS-EMOA": "sms.SMSEMOA",
    "MOEA/D": "moead.MOEAD",
}


class Design:
    """One of the problems, as every library sees it: bounds, objectives and a total violation."""

    def __init__(self, name: str) -> None:
        self.native = getattr(multi_engineering, name)()
        self.bounds = np.broadcast_to(self.native.genome.bounds, (self.native.dimensions, 2))
        self.n_obj = len(self.native.objectives)
        self.n_ieq = min(self.native.constraint_count, 1)
        self.weights = mf.weights.well_spread(self.n_obj, SIZE)

    def feasible_front(self, X: np.ndarray) -> np.ndarray:
        values = self.native.evaluate(X)
        F = values[0][values[1] <= 0] if self.n_ieq else values
        return F[mf.is_nondominated(F)]

    def for_manyfront(self) -> mf.Problem:
        return mf.Problem(
            self.native.evaluate, self.bounds, self.n_obj, self.n_ieq, vectorized=True
        )

    def for_pymoo(self) -> Problem:
        def evaluate(_: Problem, X: np.ndarray, out: dict[str, Any]) -> None:
            values = self.native.evaluate(X)
            out.update(zip("FG", values, strict=True) if self.n_ieq else {"F": values})

        lower, upper = self.bounds.T
        shape = {"n_var": len(lower), "n_obj": self.n_obj, "n_ieq_constr": self.n_ieq}
        return type("Wrapped", (Problem,), {"_evaluate": evaluate})(xl=lower, xu=upper, **shape)


def rivals(problem: str) -> list[tuple[str, str]]:
    """The libraries and algorithms that take the problem; pymoo's MOEA/D refuses constraints."""
    refused = ("pymoo", "MOEA/D") if Design(problem).n_ieq else None
    pairs = [(library, title) for library in ("genoxide", "pymoo") for title in GENOXIDE]
    return [pair for pair in pairs if pair != refused]


def seeds_of(problem: str, library: str, title: str, seeds: int) -> range:
    """One run of genoxide's SMS-EMOA with 5 objectives takes half an hour, so it gets one seed."""
    is_slow = (library, title) == ("genoxide", "SMS-EMOA") and Design(problem).n_obj > 3
    return range(1 if is_slow else seeds)


def front(cache: Path, problem: str, library: str, title: str, seed: int) -> np.ndarray:
    path = (
        cache / f"{library}-{version(library)}" / problem / f"{title.replace('/', '')}-{seed}.npy"
    )
    if not path.exists():
        design = Design(problem)
        X = (_genoxide if library == "genoxide" else _pymoo)(design, title, seed)
        path.parent.mkdir(parents=True, exist_ok=True)
        np.save(path, design.feasible_front(X))
    return np.load(path)


def _genoxide(design: Design, title: str, seed: int) -> np.ndarray:
    sizes = {
        "NSGA-III": {"reference_directions": design.weights},
        "MOEA/D": {"weights": design.weights},
    }
    algorithm = GENOXIDE[title](
        design.native.genome,
        objectives=design.native.objectives,
        crossover=genoxide.SimulatedBinaryCrossover(30 if title == "NSGA-III" else 20),
        mutation=genoxide.PolynomialMutation(20, rate=1 / len(design.bounds)),
        seed=seed,
        **sizes.get(title, {"population_size": SIZE}),
    )
    return np.array(algorithm.run(design.native, evaluations=BUDGET).front_genomes)


def _pymoo(design: Design, title: str, seed: int) -> np.ndarray:
    module, name = PYMOO[title].split(".")
    kind = getattr(importlib.import_module(f"pymoo.algorithms.moo.{module}"), name)
    algorithm = kind(design.weights) if title in ("NSGA-III", "MOEA/D") else kind(pop_size=SIZE)
    # With 5 objectives its SMS-EMOA is as slow. Our kernel picks the same least contributor.
    with (
        patch.object(sms, "hv_contributions", _least_as_zero) if design.n_obj > 3 else nullcontext()
    ):
        return minimize(design.for_pymoo(), algorithm, ("n_eval", BUDGET), seed=seed).pop.get("X")


def _least_as_zero(F: np.ndarray, ref: np.ndarray) -> np.ndarray:
    return np.arange(len(F)) != mf.hv_least_contributor(F, ref)
