"""Evaluating proposals on a user's executor, which stays open."""

import itertools
import math
import os
import pickle
import queue
import time
from abc import abstractmethod
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from .._base.processes import Abandoned, abandoned_when, wait_until
from ..errors import EvaluationError
from ..problems import Problem, Program
from .evaluators import POLL, Evaluator, Job, Options, Outcome, Raised, evaluate, overdue

CLEANUP = 5.0  # seconds to wait for abandoned programs to end


def dask_client_of(given: Any) -> Any:
    """`None` unless it is a Dask client, or its executor."""
    client = getattr(given, "_client", given)
    return client if hasattr(client, "get_executor") and not isinstance(client, type) else None


def as_executor(given: Any) -> Any:
    if isinstance(given, type) or not hasattr(given, "submit"):
        raise TypeError(f"executor must be an Executor or a Dask Client, got {given!r}")
    return given.get_executor(pure=False) if hasattr(given, "get_executor") else given


def capacity_of(given: Any) -> int:
    """How many jobs an executor or a Dask client runs at once."""
    if (client := dask_client_of(given)) is not None:
        return max(int(sum(client.nthreads().values())), 1)
    return getattr(given, "_max_workers", None) or os.cpu_count() or 1


def result_of(future: Future[Any]) -> Any:
    """`None` if Dask has given up on the job. Raises if the executor is gone for good."""
    try:
        return future.result()
    except CancelledError:
        raise closed() from None
    except BrokenExecutor as error:
        raise EvaluationError(
            f"the executor is broken: {error} With workers=n alone, dead workers are replaced."
        ) from None
    except Exception as error:
        if type(error).__name__ == "KilledWorker":
            return None
        raise


def closed(detail: object = "") -> EvaluationError:
    text = "the executor or cluster was closed, or the connection to it is lost"
    return EvaluationError(f"{text}: {detail}" if str(detail) else text)


@dataclass(eq=False)
class Ticket:
    """A job from its submission to its end."""

    number: int
    job: Job
    future: Future[Any] | None = None
    began: float | None = None  # by this process's clock; `None` while it is queued
    is_abandoned: bool = False
    n_lost: int = 0  # how often its worker has died


class ExecutorEvaluator(Evaluator):
    """What all executors share. Subclasses know when a job begins, and how to stop its program."""

    def __init__(self, problem: Problem, options: Options, executor: Any) -> None:
        self._problem, self._options, self._timeout = problem, options, options.timeout or math.inf
        self._given, self._executor = executor, as_executor(executor)
        self._tickets: dict[int, Ticket] = {}
        self._overdue: list[Ticket] = []  # they keep their workers until they end by themselves
        self._ended: queue.SimpleQueue[int] = queue.SimpleQueue()
        self._numbers, self._is_cancelled = itertools.count(), False
        self._stuck_since = math.inf
        self.capacity = options.workers or capacity_of(executor)
        # An executor of unknown size gets a whole batch, so that it can grow.
        self._is_limited = bool(options.asynchronous or options.timeout or options.workers)

    def has_room(self) -> bool:
        self._overdue = [one for one in self._overdue if one.future and not one.future.done()]
        return not self._is_limited or len(self._tickets) + len(self._overdue) < self._most_out()

    def submit(self, job: Job) -> None:
        self._start(Ticket(next(self._numbers), job))

    def collect(self, wait: float = POLL) -> Iterator[tuple[Job, Outcome | None]]:
        errors, is_timed = [], math.isfinite(self._timeout)
        for number in self._wait(min(wait, self._timeout / 4)):
            if (ticket := self._tickets.pop(number, None)) is None:
                continue
            try:
                yield from self._outcome(ticket)
            except Exception as error:
                errors.append(error)
        for ticket in list(self._tickets.values()) if is_timed else ():
            if ticket.began is None:
                self._look_for_beginning(ticket)
            elif time.monotonic() - ticket.began >= self._timeout and self._gives_up(ticket):
                yield ticket.job, overdue(self._problem, ticket.job.X, self._timeout)
        if errors:
            raise errors[0]
        self._require_free_workers()

    def cancel_queued(self) -> None:
        self._is_cancelled = True
        for ticket in self._tickets.values():
            assert ticket.future is not None
            ticket.future.cancel()

    def close(self) -> None:
        self.cancel_queued()
        tickets = [*self._tickets.values(), *self._overdue]

        def have_ended() -> bool:
            for ticket in tickets:  # again and again, since one may only just begin
                self._abandon(ticket)
            return all(one.future is None or one.future.done() for one in tickets)

        wait_until(have_ended, CLEANUP * isinstance(self._problem._func, Program))

    def _most_out(self) -> int:
        return self.capacity

    @abstractmethod
    def _submitted(self, ticket: Ticket) -> Future[Any]: ...

    def _look_for_beginning(self, ticket: Ticket) -> None:
        """Sets `ticket.began` if the job has begun, unless the job does that itself."""

    def _abandon(self, ticket: Ticket) -> None:
        ticket.is_abandoned = True

    def _outcome(self, ticket: Ticket) -> Iterator[tuple[Job, Outcome | None]]:
        assert ticket.future is not None
        is_cancelled = self._is_cancelled and ticket.future.cancelled()
        answer = None if is_cancelled else result_of(ticket.future)
        if answer is None and not is_cancelled:
            yield from self._after_loss(ticket)
            return
        answer = pickle.loads(answer) if isinstance(answer, bytes) else answer
        if isinstance(answer, Raised):
            raise answer.exception()
        yield ticket.job, answer

    def _after_loss(self, ticket: Ticket) -> Iterator[tuple[Job, Outcome | None]]:
        yield ticket.job, None

    def _start(self, ticket: Ticket) -> None:
        self._tickets[number := ticket.number] = ticket
        try:
            ticket.future = self._submitted(ticket)
        except (RuntimeError, OSError) as error:
            del self._tickets[number]
            raise closed(error) from None
        # The future must not refer to its ticket, or it would outlive it. For as long as it lives,
        # Dask makes a finished evaluation again if the worker that holds its result is lost.
        ticket.future.add_done_callback(lambda _: self._ended.put(number))

    def _wait(self, seconds: float) -> Iterator[int]:
        try:
            yield self._ended.get(timeout=seconds)
            for _ in range(self._ended.qsize()):
                yield self._ended.get_nowait()
        except queue.Empty:
            return

    def _gives_up(self, ticket: Ticket) -> bool:
        if ticket.future is None or ticket.future.done():
            return False
        self._overdue.append(self._tickets.pop(ticket.number))
        self._abandon(ticket)
        return True

    def _require_free_workers(self) -> None:
        n_stuck = sum(one.future is not None and not one.future.done() for one in self._overdue)
        is_stuck = self.has_workers and n_stuck >= self.capacity
        self._stuck_since = min(self._stuck_since, time.monotonic()) if is_stuck else math.inf
        if time.monotonic() - self._stuck_since > max(10 * self._timeout, 10):
            raise EvaluationError(
                "all of the executor's workers are stuck in evaluations that have timed out; "
                "with workers=n alone, such workers are replaced"
            )


class ThreadEvaluator(ExecutorEvaluator):
    def __init__(self, problem: Problem, options: Options, executor: ThreadPoolExecutor) -> None:
        super().__init__(problem, options, executor)
        self._is_limited = True

    def _submitted(self, ticket: Ticket) -> Future[Any]:
        return self._executor.submit(self._evaluate, ticket)  # type: ignore[no-any-return]

    def _evaluate(self, ticket: Ticket) -> Outcome | None:
        ticket.began = time.monotonic()
        try:
            with abandoned_when(lambda: ticket.is_abandoned):
                return evaluate(self._problem, ticket.job.X, self._options.skip_errors)
        except Abandoned:
            return None
