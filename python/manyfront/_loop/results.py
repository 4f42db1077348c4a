"""The result of a run, as a view of its table."""

import warnings
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._base.arrays import Floats, Ints
from ..errors import InfeasibleWarning
from ..population import Population, annotated
from ..problems import Problem
from ..problems._table import FAILURE
from ..result import Result
from .failures import Failures
from .fronts import MOST_IN_FRONT, as_keys, covering, distinct, front
from .history import HistoryRecorder
from .table import DONE, HINT, START_POINT, Table
from .uncertainty.estimates import Estimator
from .uncertainty.measurements import measured


@dataclass
class Standing:
    """Where a run stands, apart from its table.

    Attributes:
        n_proposed: The proposals after the first population.
        n_accepted: Those of them that the search has received; -1 until it has started.
        members: The ids of the population.
        unaccepted: The ids of the finished rows that the search has not received.
        history: The rows of a `HistoryRecorder`.
    """

    n_evals: int = 0
    n_proposed: int = 0
    n_accepted: int = -1
    seconds: float = 0.0
    members: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    unaccepted: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    history: Floats = field(default_factory=lambda: np.empty((0, 4)))
    stats: dict[str, Any] = field(default_factory=dict)
    reference_points: Floats | None = None


class Facts(NamedTuple):
    """What a result takes from the settings of its run."""

    algorithm: str
    seed: int
    pop_size: int
    has_archive_as_front: bool
    archive: bool | None = None
    log: bool | None = None


def result_of(
    problem: Problem,
    facts: Facts,
    table: Table,
    standing: Standing,
    failures: Failures,
    stopped_by: str | None,
) -> Result:
    """If the members of the population are not known, the front is chosen from all rows."""
    table, members = table.snapshot(), table.places(standing.members)
    latest = table.places(standing.unaccepted)
    solutions = np.r_[members, latest[table.succeeded(latest)]]
    most = max(MOST_IN_FRONT, facts.pop_size)
    is_whole = facts.has_archive_as_front or not len(members)
    members = members if standing.n_accepted >= 0 else solutions
    archive: Any = partial(_archive, table)
    places = None
    if not problem._is_uncertain:
        places = front(table, most=most) if is_whole else front(table, solutions)
    if places is None or (not problem._is_built_in and _repeats_disagree(problem, table, places)):
        best, archive, population = _estimated(problem, table, members, most)
    else:
        best = table.solutions(places)
        population = table.solutions(members if len(members) else places)
    if not best.feasible.all():
        sure = " with confidence" * problem._is_uncertain
        message = f"no feasible solution was found{sure}; the result holds the least infeasible"
        warnings.warn(message, InfeasibleWarning, stacklevel=4)
    generations = max(standing.n_accepted, 0) // facts.pop_size
    recorder = HistoryRecorder(standing.history[standing.history[:, 1] < standing.n_evals])
    summary = _core.summarize(population.F * table.signs, population.cv)
    recorder.add(generations, standing.n_evals, standing.seconds, summary)
    n_done, _, n_given, n_hints = np.bincount(table.status, minlength=HINT + 1).tolist()
    has_log = facts.log is not False
    views: dict[str, Any] = {  # a result computes these when they are first read
        "archive": None if facts.archive is False else archive,
        "log": partial(_rows, table, DONE) if has_log else None,
        "_start_points": partial(_rows, table, START_POINT) if n_given else None,
        "_hints": partial(table.solutions, table.with_status(HINT)) if n_hints else None,
    }
    return Result(
        front=best,
        population=population,
        **views,
        variables=problem.variables,
        objectives=problem.objectives,
        maximize=problem.maximize,
        constraints=problem.constraints,
        algorithm=facts.algorithm,
        seed=facts.seed,
        n_evals=standing.n_evals,
        failures=failures.by_reason,
        generations=generations,
        seconds=standing.seconds,
        stopped_by=stopped_by,
        history=recorder.history(table.signs),
        stats=standing.stats,
        _n_dropped=max(standing.n_evals - n_done - n_hints, 0) * has_log,
        _is_noisy=problem.noisy,
    )


def has_result(table: Table) -> bool:
    """Whether any row has succeeded."""
    return bool(table.succeeded(table.with_status(DONE, START_POINT)).any())


def _repeats_disagree(problem: Problem, table: Table, places: Ints) -> bool:
    """Whether the design of one of these rows has other values in another row."""
    alike = np.flatnonzero(np.isin(table.X[: table.size, -1], table.X[places, -1]))
    alike = alike[np.isin(table.status[alike], (DONE, START_POINT))]
    return len(distinct(table.X[alike])) < len(alike) and bool(
        measured(problem, table, alike).squares.any()
    )


def _estimated(
    problem: Problem, table: Table, members: Ints, most: int
) -> tuple[Population, Population, Population]:
    """The front, the archive and the population, with estimates in place of measurements."""
    estimator = Estimator(problem)
    estimator.update(table, is_final=True)
    rows = estimator.front()
    archive = estimator.solutions(table, rows[np.lexsort(estimator.means[rows].T[::-1])])
    best = archive[np.sort(covering(archive.F * table.signs, most))]
    keys = as_keys(table.X[estimator.data.places])
    rows = (order := keys.argsort())[keys.searchsorted(as_keys(table.X[members]), sorter=order)]
    return best, archive, estimator.solutions(table, rows) if len(rows) else best


def _archive(table: Table) -> Population:
    return table.solutions(front(table))


def _rows(table: Table, status: int) -> Population:
    rows = table.solutions(places := table.with_status(status))
    if rows.succeeded.all():
        return rows
    reasons = np.array(table.reasons_of(places), dtype=object)
    return annotated(rows, rows.extras | {FAILURE: reasons}, None)
