"""Making and measuring one run of a study, in this process or in a worker."""

import time
import warnings
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Floats, as_finite_points, as_points
from .._base.tracebacks import foreign_frames
from .._checkpoint.model_check import telling_rows
from .._loop.fronts import covering
from .._loop.limits import DEFAULT_GENERATIONS
from ..algorithms import Algorithm, Auto, Bayes
from ..dominance import is_nondominated
from ..errors import InfeasibleWarning
from ..optimizer import Optimizer
from ..population import Population
from ..problems import Problem
from ..result import Result
from ..run import minimize
from ..runtime import build_info
from ..weights._spread import default_count
from ._contenders import Method
from ._measures import Measure


class Found(NamedTuple):
    """The feasible solutions of a run, and the fronts that it had after `earlier_evals`."""

    X: Floats
    F: Floats
    earlier: list[Floats]
    earlier_evals: list[int]


@dataclass(frozen=True)
class Run:
    problem: Problem
    method: Method
    seed: int
    budget: dict[str, int]
    whole_population: bool
    snapshots: int


@dataclass(frozen=True)
class Task:
    """A run to make, or the fronts of a finished run, with the measures still to compute."""

    work: Run | Found
    measures: list[Measure]


@dataclass
class Outcome:
    """`values` has a list for each measure, from the first snapshot to the end."""

    found: Found | None = None
    facts: dict[str, Any] = field(default_factory=dict)
    values: dict[str, list[float]] = field(default_factory=dict)
    error: str | None = None


def perform(task: Task) -> Outcome:
    """Make the run if necessary, and measure it. The run is kept even if an indicator fails."""
    outcome = Outcome()
    try:
        found = task.work
        if isinstance(found, Run):
            found, outcome.facts = _made(found)
            outcome.found = found
    except (Exception, SystemExit) as error:
        return Outcome(error=_described(error))
    for measure in task.measures:
        try:
            outcome.values[measure.key] = [
                *(_early(measure, F) for F in found.earlier),
                measure.of(found.F),
            ]
        except Exception as error:
            outcome.error = f"in an indicator, {_described(error)}"
    return outcome


def _early(measure: Measure, F: Floats) -> float:
    """Measure a snapshot. An indicator that fails on an empty front gives NaN."""
    try:
        return measure.of(F)
    except Exception:
        if len(F):
            raise
        return np.nan


def _made(run: Run) -> tuple[Found, dict[str, Any]]:
    answer: Any
    watcher, began = _Watcher(run), time.perf_counter()
    with warnings.catch_warnings(action="ignore", category=InfeasibleWarning):
        if isinstance(run.method, Algorithm):
            options: dict[str, Any] = {"callback": watcher if run.snapshots else None, **run.budget}
            options |= {"progress": False, "archive": False, "log": False}
            try:
                answer = minimize(run.problem, run.method, seed=run.seed, **options)
            except Exception as error:  # only its text is kept, and it may come from any step
                for frame in foreign_frames(error)[-1:]:
                    error.add_note(
                        f"in {frame.name}, at {Path(frame.filename).name}:{frame.lineno}"
                    )
                raise
        else:
            answer = run.method(run.problem, seed=run.seed)
    facts: dict[str, Any] = {
        "evaluations": answer.n_evals if isinstance(answer, Result) else None,
        "seconds": time.perf_counter() - began - watcher.seconds,
        "versions": _versions(),
    }
    if isinstance(answer, Result):
        has_population = run.whole_population or isinstance(run.method, Auto)
        answer = answer.population if has_population else answer.front
    if isinstance(answer, Population):
        if not run.problem._is_built_in and answer.X.shape[1] == run.problem.n_var:
            facts["check"] = telling_rows(run.problem, answer).tolist()
        answer = _measured(run, answer)
        return Found(answer.X, answer.F, watcher.fronts, watcher.evals), facts
    F = as_finite_points(as_points(answer, "the result", run.problem.n_obj), "the result")
    if F.shape[1] != run.problem.n_obj:
        raise ValueError(f"the result has {F.shape[1]} objectives, not {run.problem.n_obj}")
    return Found(np.empty((len(F), 0)), F, [], []), facts


def _measured(run: Run, solutions: Population) -> Population:
    """The solutions that count. Those that may outgrow a population are cut to its usual size."""
    solutions = solutions[solutions.feasible & solutions.succeeded]
    if not run.whole_population:
        solutions = solutions[is_nondominated(solutions.F, run.problem.maximize)]
    if isinstance(run.method, Auto | Bayes):
        size = run.method.pop_size or default_count(run.problem.n_obj)
        return solutions[covering(solutions.F * run.problem._signs, size)]
    return solutions


class _Watcher:
    """A callback that takes snapshots of the front at equal fractions of the budget."""

    def __init__(self, run: Run) -> None:
        self._run, self._due, self.seconds = run, 0, 0.0
        self.fronts: list[Floats] = []
        self.evals: list[int] = []

    def __call__(self, optimizer: Optimizer) -> None:
        run = self._run
        generations = run.budget.get("generations", np.inf if run.budget else DEFAULT_GENERATIONS)
        total = min(run.budget.get("max_evals", np.inf), (generations + 1) * optimizer.pop_size)
        share = int(optimizer.n_evals * run.snapshots // total)
        if not self._due <= share < run.snapshots:
            return
        began = time.perf_counter()
        self.fronts.append(_measured(run, optimizer.population).F)
        self.evals.append(optimizer.n_evals)
        self._due, self.seconds = share + 1, self.seconds + time.perf_counter() - began


def _described(error: BaseException) -> str:
    text = "; ".join([f"{type(error).__name__}: {error}", *getattr(error, "__notes__", ())])
    return " ".join(text.split())[:1000]


@cache
def _versions() -> dict[str, str]:
    import platform
    from importlib.metadata import version

    info = build_info()
    return {
        "manyfront": info["version"],
        "compiler": info["compiler"],
        "simd": info["simd"],
        "python": platform.python_version(),
        "numpy": np.__version__,
        "scipy": version("scipy"),
        "platform": f"{platform.system()} {platform.machine()}",
    }
