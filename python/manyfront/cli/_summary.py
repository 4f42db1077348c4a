"""The summary of a run."""

from __future__ import annotations

from collections import Counter

import numpy as np

from .._arrays import Floats
from ..indicators import hypervolume, hypervolume_estimate, igd
from ..problems import Problem
from ..result import Result

_FRONT_POINTS = 5000
# The most points whose exact hypervolume takes about a second, by the number of objectives.
_MOST_FOR_EXACT = {
    2: 10**6,
    3: 10**6,
    4: 10**5,
    5: 20_000,
    6: 3000,
    7: 1000,
    8: 500,
    9: 300,
    10: 200,
}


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
    if not result.feasible:
        rows["solutions"] = f"none feasible; {len(result):,} with violation {result.cv[0]:.4g}"
        return rows
    front = problem.pareto_front(_FRONT_POINTS) if hasattr(problem, "pareto_front") else None
    if ref is None:
        ref = _beyond(result.F if front is None else front, problem)
    rows["hypervolume"] = _volume(problem, result, ref)
    if front is not None:
        rows["IGD"] = f"{igd(result.F, front):.5g} (to {len(front):,} points of the true front)"
    return rows


def _beyond(F: Floats, problem: Problem) -> Floats:
    """A tenth of each objective's range past its worst value."""
    least, most = F.min(axis=0), F.max(axis=0)
    margin = np.where(most > least, (most - least) / 10, np.maximum(np.abs(most), 1) / 10)
    return np.asarray(np.where(problem.maximize, least - margin, most + margin))


def _volume(problem: Problem, result: Result, ref: Floats) -> str:
    if len(result) <= _MOST_FOR_EXACT.get(problem.n_obj, 20):
        value = f"{hypervolume(result.F, ref, problem.maximize):.6g}"
    else:
        estimate = hypervolume_estimate(result.F, ref, seed=0, maximize=problem.maximize)
        value = f"{estimate.value:.6g} +/- {estimate.stderr:.2g}"
    bounds = [f"{bound:.6g}" for bound in ref]
    return f"{value} (reference point {bounds[0] if len(set(bounds)) == 1 else ','.join(bounds)})"
