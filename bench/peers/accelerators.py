"""Whole runs on DTLZ2 with each compiled loop, beside the same run by the Python steps."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import manyfront as mf
from timing import Case


def run(name: str, accelerate: bool) -> mf.Result:
    algorithm = mf.algorithms.get(name, accelerate=accelerate)
    return mf.minimize(mf.problems.DTLZ2(), algorithm, generations=50, seed=1)


def same_bits(compiled: mf.Result, steps: mf.Result) -> None:
    np.testing.assert_array_equal(compiled.population.X, steps.population.X)


def cases() -> Iterator[Case]:
    for name in (
        "ray-emoa",
        "moeadd",
        "moead",
        "nsga2",
        "pcx-nsga2",
        "nsga3",
        "grea",
        "mace",
        "maea-gd-rd",
    ):
        steps = {"Python steps": partial(run, name, False)}
        yield Case(
            name, "3 objectives", partial(run, name, True), steps, same_bits, lambda r: r.n_evals
        )
