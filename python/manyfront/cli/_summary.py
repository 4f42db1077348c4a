"""The summary of a run."""

from collections import Counter

import numpy as np

from .._base.arrays import Floats
from ..indicators import igd
from ..indicators._defaults import FRONT_POINTS, affordable_hypervolume, beyond
from ..problems import Problem
from ..result import Result


def summary(problem: Problem, result: Result, ref: Floats | None) -> dict[str, str]:
    failures = f" ({result.n_failed:,} failed)" if result.n_failed else ""
    rows = {
        "problem": repr(problem),
        "algorithm": f"{result.algorithm}, population {len(result.population)}, seed {result.seed}",
        "evaluations": f"{result.n_evals:,}{failures}",
        "time": f"{result.seconds:.3g} s",
        "solutions": f"{len(result):,} non-dominated",
    }
    if result.failures:
        reasons = Counter(result.failures).most_common(3)
        rows["failures"] = "; ".join(f"{reason} ({count:,})" for reason, count in reasons)
    if result.standard_errors.any():
        errors = zip(result.objectives, np.median(result.standard_errors, axis=0), strict=True)
        rows["errors"] = "typically " + ", ".join(f"{name} {error:.2g}" for name, error in errors)
    if result._n_dropped:
        rows["log"] = f"lacks {result._n_dropped:,} older evaluations; --log keeps all"
    if not result.feasible:
        rows["solutions"] = f"none feasible; {len(result):,} with violation {result.cv[0]:.4g}"
        return rows
    front = problem.pareto_front(FRONT_POINTS) if hasattr(problem, "pareto_front") else None
    if ref is None:
        ref = beyond(result.F if front is None else front, problem.maximize)
    rows["hypervolume"] = _volume(problem, result, ref)
    if front is not None:
        rows["IGD"] = f"{igd(result.F, front):.5g} (to {len(front):,} points of the true front)"
    return rows


def _volume(problem: Problem, result: Result, ref: Floats) -> str:
    volume = affordable_hypervolume(result.F, ref, problem.maximize)
    value = f"{volume.value:.6g}" + (f" +/- {volume.stderr:.2g}" if volume.samples else "")
    bounds = [f"{bound:.6g}" for bound in ref]
    return f"{value} (reference point {bounds[0] if len(set(bounds)) == 1 else ','.join(bounds)})"
