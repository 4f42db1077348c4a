"""The interface of all evaluators, and the one that evaluates in this process."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._base.arrays import Floats, Ints
from ..errors import EvaluationFailed
from ..population import Population
from ..problems import Problem
from ..problems._function import RowCalls
from ..problems._shapes import OutputError

DIED = "the worker died"
POLL = 0.2  # seconds between checks for timeouts


class Options(NamedTuple):
    skip_errors: bool
    workers: int | None
    timeout: float | None
    asynchronous: bool


class Job(NamedTuple):
    """Designs to evaluate. `batch` and `rows` tell the run which of its proposals they are."""

    X: Floats
    batch: Any
    rows: Ints


class Outcome(NamedTuple):
    values: Population
    reasons: Sequence[str] = ()  # why each row failed; empty if there are no reasons
    doubts: Collection[str] = ()  # warnings, which a worker cannot show to the user itself


def failure_reason(skip_errors: bool, error: BaseException) -> str | None:
    """The reason under which an exception counts as a failure, or `None` if the run must stop.

    Output of the wrong shape always stops the run, because it is a mistake in the function.
    """
    if isinstance(error, EvaluationFailed):
        return str(error)[:300] or "EvaluationFailed"
    is_skipped = skip_errors and isinstance(error, Exception) and not isinstance(error, OutputError)
    return f"{type(error).__name__}: {error}"[:300] if is_skipped else None


def evaluate(problem: Problem, X: Floats, skip_errors: bool) -> Outcome:
    doubts: set[str] = set()
    try:
        if problem._overrides_evaluate():
            return Outcome(problem.evaluate(X))
        return Outcome(problem._evaluate(X, doubts), (), doubts)
    except Exception as error:
        if (reason := failure_reason(skip_errors, error)) is None:
            if problem.vectorized:
                error.add_note(f"while evaluating X = {np.array2string(X, threshold=60)}")
            raise
    if len(X) == 1:
        return failed(problem, X, reason)
    values, reasons, each = zip(*(evaluate(problem, x[None], skip_errors) for x in X), strict=True)
    return Outcome(Population.joined(values), list(map("".join, reasons)), doubts.union(*each))


def evaluate_elsewhere(problem: Problem, X: Floats, skip_errors: bool) -> Outcome:
    """Evaluate in another process.

    An exception that cannot be pickled is replaced, or it would look as if the worker had died.
    """
    import cloudpickle

    try:
        return evaluate(problem, X, skip_errors)
    except Exception as error:
        try:
            cloudpickle.loads(cloudpickle.dumps(error))
        except Exception:
            stand_in = RuntimeError(f"{type(error).__name__}: {error}")
            stand_in.__notes__ = getattr(error, "__notes__", [])
            raise stand_in from error
        raise


def failed(problem: Problem, X: Floats, reason: str) -> Outcome:
    table = np.full((len(X), sum(problem._shapes)), np.nan)
    return Outcome(problem._of_table(X, table), [reason] * len(X))


class Evaluator(ABC):
    capacity = 1  # the jobs that run at once

    @abstractmethod
    def has_room(self) -> bool: ...

    @abstractmethod
    def submit(self, job: Job) -> None: ...

    @abstractmethod
    def collect(self) -> Iterator[tuple[Job, Outcome]]:
        """Wait briefly and yield the finished jobs. An exception is raised only after them."""

    def close(self) -> None:  # noqa: B027
        """Abandons the jobs that still run."""


class Serial(Evaluator):
    """Evaluates in this process.

    A function of one design is called from C++, and `watch` may stop a job before its last row.
    """

    def __init__(self, problem: Problem, watch: _core.Watch, skip_errors: bool = False) -> None:
        self._problem, self._watch, self._skip_errors = problem, watch, skip_errors
        self._job: Job | None = None
        self.calls = None
        if problem._function and not (problem.vectorized or problem._overrides_evaluate()):
            self.calls = RowCalls(problem._function, partial(failure_reason, skip_errors), set())

    def has_room(self) -> bool:
        return self._job is None

    def submit(self, job: Job) -> None:
        self._job = job

    def collect(self) -> Iterator[tuple[Job, Outcome]]:
        job, self._job = self._job, None
        if job and self.calls is None:
            yield job, evaluate(self._problem, job.X, self._skip_errors)
        elif job and self.calls:
            self._watch.allows_interrupt = False  # except in the function, so no value is lost
            self.calls.compiled.call_rows(job.X, self._watch)
            values, reasons, error = self.calls.take(job.X)
            if len(values):
                yield job, Outcome(values, reasons, self.calls.doubts)
            if error is not None:
                raise error
