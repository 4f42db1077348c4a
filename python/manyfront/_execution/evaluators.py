"""The interface of all evaluators, and the one that evaluates in this process.

Every job has the same life on every evaluator. It is queued from `submit` until its function is
called, and then running; only that time counts for a timeout. It ends in exactly one way:

- finished or failed: `collect` yields its outcome once;
- cancelled: it had not begun when `cancel_queued` was called, and `collect` yields it with `None`;
- abandoned: `close` was called first. Its external program is ended, and its folder is removed.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.arrays import Floats, Ints
from .._base.tracebacks import WorkerTraceback
from .._storage.files import lacks_room
from ..errors import EvaluationFailed
from ..population import Population
from ..problems import Problem
from ..problems._function import Details, RowCalls
from ..problems._shapes import OutputError

DIED = "the worker died"
POLL = 0.2  # seconds between checks for timeouts


class Options(NamedTuple):
    skip_errors: bool
    workers: int | None
    timeout: float | None
    asynchronous: bool


class Job(NamedTuple):
    """Designs to evaluate, and their ids in the run's table."""

    X: Floats
    ids: Ints


class Outcome(NamedTuple):
    values: Population
    reasons: Sequence[str] = ()  # why each row failed; empty if there are no reasons
    notes: Collection[str] = ()  # warnings, which a worker cannot show to the user itself


class Raised(NamedTuple):
    """An exception on its way from another process."""

    error: BaseException
    cause: WorkerTraceback

    def exception(self) -> BaseException:
        self.error.__cause__ = self.cause
        return self.error


def failure_reason(skip_errors: bool, error: BaseException) -> str | None:
    """The reason under which an exception counts as a failure, or `None` if the run must stop.

    Output of the wrong shape always stops the run, because it is a mistake in the function. So does
    a full disk.
    """
    if isinstance(error, EvaluationFailed):
        return str(error)[:300] or "EvaluationFailed"
    is_fatal = (
        not isinstance(error, Exception) or isinstance(error, OutputError) or lacks_room(error)
    )
    is_skipped = skip_errors and not is_fatal
    return f"{type(error).__name__}: {error}"[:300] if is_skipped else None


def evaluate(problem: Problem, X: Floats, skip_errors: bool) -> Outcome:
    notes: set[str] = set()
    try:
        if problem._overrides_evaluate():
            return Outcome(problem.evaluate(X))
        return Outcome(problem._evaluate(X, notes), (), notes)
    except Exception as error:
        if (reason := failure_reason(skip_errors, error)) is None:
            if problem.vectorized:
                error.add_note(f"while evaluating X = {np.array2string(X, threshold=60)}")
            raise
    if len(X) == 1:
        return failed(problem, X, reason)
    values, reasons, each = zip(*(evaluate(problem, x[None], skip_errors) for x in X), strict=True)
    return Outcome(Population.joined(values), list(map("".join, reasons)), notes.union(*each))


def evaluate_elsewhere(problem: Problem, X: Floats, skip_errors: bool) -> Outcome | Raised:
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
            return Raised(stand_in, WorkerTraceback.of(error))
        return Raised(error, WorkerTraceback.of(error))


def pickled(task: object) -> bytes:
    from .._base.pickling import by_value

    try:
        return by_value(task)
    except Exception as error:
        raise TypeError(
            f"the problem cannot be sent to workers: {error}. Create such objects inside the "
            "function, or pass executor=ThreadPoolExecutor(n)"
        ) from error


def overdue(problem: Problem, X: Floats, timeout: float) -> Outcome:
    return failed(problem, X, f"no result within {timeout:g} s")


def failed(problem: Problem, X: Floats, reason: str) -> Outcome:
    table = np.full((len(X), sum(problem._shapes)), np.nan)
    return Outcome(problem._of_table(X, table), [reason] * len(X))


class BatchCalls:
    """Calls a vectorized function for a `_core.Block`, as `RowCalls` does one of single designs."""

    def __init__(self, problem: Problem, watch: _core.Watch, skip_errors: bool) -> None:
        self._problem, self._watch, self._skip_errors = problem, watch, skip_errors
        self._outcomes: list[Outcome] = []
        self.notes: set[str] = set()

    def compiled(self, X: Floats) -> Floats:
        try:
            self._watch.allows_interrupt = True
            outcome = evaluate(self._problem, X, self._skip_errors)
        finally:
            self._watch.allows_interrupt = False
        self._outcomes.append(outcome)
        self.notes.update(outcome.notes)
        values = outcome.values
        return np.concatenate([values.F, values.G, values.H, values.cv[:, None]], axis=1)

    def take(self, X: Floats, count: int) -> Details:
        outcomes, self._outcomes = self._outcomes, []
        kept: dict[str, Sequence[object]] = {
            name: [cell for one in outcomes for cell in one.values.extras[name].tolist()]
            for name in self._problem._outputs.kept
        }
        reasons = (reason for one in outcomes for reason in one.reasons or [""] * len(one.values))
        return kept, list(reasons) if any(one.reasons for one in outcomes) else (), None


class Evaluator(ABC):
    capacity = 1  # the jobs that run at once
    has_workers = True

    @abstractmethod
    def has_room(self) -> bool: ...

    @abstractmethod
    def submit(self, job: Job) -> None: ...

    @abstractmethod
    def collect(self, wait: float = POLL) -> Iterator[tuple[Job, Outcome | None]]:
        """Wait briefly and yield the jobs that have ended. An exception comes only after them."""

    def cancel_queued(self) -> None:  # noqa: B027
        """No job begins after this, and none is submitted."""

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
        is_vectorized = problem.vectorized and problem._kernel() is None
        self.block_calls = BatchCalls(problem, watch, skip_errors) if is_vectorized else self.calls

    def has_room(self) -> bool:
        return self._job is None

    def submit(self, job: Job) -> None:
        self._job = job

    def collect(self, wait: float = POLL) -> Iterator[tuple[Job, Outcome]]:
        job, self._job = self._job, None
        if job and self.calls is None:
            yield job, evaluate(self._problem, job.X, self._skip_errors)
        elif job and self.calls:
            self._watch.allows_interrupt = False  # except in the function, so no value is lost
            values, reasons, error = self.calls.evaluate(job.X, self._watch)
            if len(values):
                yield job, Outcome(values, reasons, self.calls.notes)
            if error is not None:
                raise error
