"""COCO's bbob-biobj suite (Brockhoff, Auger, Hansen and Tušar 2022), judged by its own logger."""

import contextlib
import tempfile
from collections.abc import Callable
from pathlib import Path

import cocoex
import numpy as np

import manyfront as mf

FUNCTIONS = range(1, 56)
LEAST_GAP = 1e-5  # the suite's reference values are approximations, which a run may pass


def gap(function: int, n_var: int, instance: int, solve: Callable[[mf.Problem], object]) -> float:
    """How far the hypervolume of all evaluations stays below the reference value."""
    cocoex.log_level("error")
    chosen = f"dimensions: {n_var} function_indices: {function}"
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        suite = cocoex.Suite("bbob-biobj", f"instances: {instance}", chosen)
        observer = cocoex.Observer("bbob-biobj", "log_nondominated: none")
        source = suite.get_problem(0, observer)
        solve(mf.Problem(lambda x: source(x), [(-5, 5)] * n_var, 2))
        source.free()
        last = next(Path().rglob("*.tdat")).read_text().splitlines()[-1]
    return max(float(last.split()[1]), LEAST_GAP)


def geometric_mean(gaps: list[float]) -> float:
    return float(np.exp(np.mean(np.log(gaps))))
