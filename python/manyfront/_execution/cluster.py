"""Evaluating on a Dask cluster, whose workers may come and go.

Dask repeats the tasks of a worker that dies, and after some deaths gives up on all of them alike.
Such a job runs once more in a process of its own, and fails only if that process dies.
"""

import asyncio
import contextlib
import math
import os
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any

from .._base.arrays import Floats
from .._base.processes import wait_until
from ..problems import Problem, Program
from . import remote
from .evaluators import DIED, POLL, Job, Options, Outcome, failed, pickled
from .executors import CLEANUP, ExecutorEvaluator, Ticket, closed, dask_client_of

_RECOUNT = 0.5  # seconds between counts of the workers
_QUIET_WAIT = 1.0  # seconds without workers, after which the run says so
_MOST_LOSSES = 4
_MOST_SENT = 2**16  # bytes of a problem that go with each job; a larger one stays on the cluster
_NOTICE = 0.02  # seconds for the notice of a beginning to leave, since the model may hold the GIL


class ClusterEvaluator(ExecutorEvaluator):
    def __init__(self, problem: Problem, options: Options, executor: Any) -> None:
        self._client, self._run = dask_client_of(executor), f"manyfront-{os.urandom(8).hex()}"
        self._packed: Any = pickled((problem, options))
        with _connected():
            super().__init__(problem, options, executor)
            if len(self._packed) > _MOST_SENT:
                self._packed = self._client.submit(bytes, self._packed, pure=False)
            if options.timeout:
                self._client.subscribe_topic(self._run, self._note_beginning)
        self._is_limited = bool(options.asynchronous or options.workers)
        self._counted_at, self._empty_since = -math.inf, math.inf
        self._workers: dict[str, int] = {}
        self._places: dict[int, str] = {}  # the worker of each running job
        self._count_workers()

    def collect(self, wait: float = POLL) -> Iterator[tuple[Job, Outcome | None]]:
        yield from super().collect(wait)
        if wait and time.monotonic() - self._counted_at >= _RECOUNT:
            self._count_workers()

    def cancel_queued(self) -> None:
        self._stop(abandon=False)

    def close(self) -> None:
        with contextlib.suppress(Exception):  # the cluster may be gone
            self._stop(abandon=True)
            if self._options.timeout:
                self._client.unsubscribe_topic(self._run)

    def _stop(self, abandon: bool) -> None:
        """Dask would cancel a running task too, so the workers say which ones are."""
        self._is_cancelled, running = True, set()
        if self._tickets or self._overdue:
            patience = CLEANUP * (abandon and isinstance(self._problem._func, Program))
            with contextlib.suppress(TimeoutError), _connected():
                running = set(self._tickets)  # unless the workers answer
                answers = self._client.run(
                    _stop,
                    self._run,
                    abandon,
                    patience,
                    on_error="ignore",
                    callback_timeout=patience + 5,
                )
                running = set().union(*answers.values())
        for ticket in self._tickets.values():
            if ticket.future is not None and (abandon or ticket.number not in running):
                ticket.future.cancel()

    def _most_out(self) -> int:
        """A few jobs wait at the scheduler, which hides its delay and lets a cluster grow."""
        return self._options.workers or self.capacity + 1 + self.capacity // 8

    def _submitted(self, ticket: Ticket) -> Future[Any]:
        ticket.began = None
        arguments = self._packed, ticket.job.X, self._run, ticket.number, ticket.n_lost > 0
        with _connected():
            key = f"evaluation-{self._run}-{ticket.number}-{ticket.n_lost}"
            return self._executor.submit(_perform, *arguments, key=key)  # type: ignore[no-any-return]

    def _after_loss(self, ticket: Ticket) -> Iterator[tuple[Job, Outcome | None]]:
        ticket.n_lost += 1
        if self._is_cancelled:
            yield ticket.job, None
        elif ticket.n_lost >= _MOST_LOSSES:
            yield ticket.job, failed(self._problem, ticket.job.X, DIED)
        else:
            self._start(ticket)

    def _note_beginning(self, event: Any) -> None:
        number, worker = event[1]
        if ticket := self._tickets.get(number):
            self._places[number], ticket.began = worker, time.monotonic()

    def _gives_up(self, ticket: Ticket) -> bool:
        """Not if its worker has gone, which has put it back in the queue."""
        self._count_workers()
        return ticket.began is not None and super()._gives_up(ticket)

    def _count_workers(self) -> None:
        with _connected():
            self._workers = self._client.nthreads()
        now = self._counted_at = time.monotonic()
        self.capacity = self._options.workers or max(sum(self._workers.values()), 1)
        for number, worker in list(self._places.items()):
            if (ticket := self._tickets.get(number)) is None or worker not in self._workers:
                del self._places[number]
                if ticket is not None:
                    ticket.began = None
        if self._workers:
            self._empty_since = math.inf
        elif self.has_workers:
            self._empty_since = now
        elif now - self._empty_since >= _QUIET_WAIT:
            print("manyfront: waiting for workers to join the Dask cluster", file=sys.stderr)
            self._empty_since = math.inf
        self.has_workers = bool(self._workers)


@contextlib.contextmanager
def _connected() -> Iterator[None]:
    try:
        yield
    except (TypeError, TimeoutError):
        raise
    except Exception as error:  # Dask has many kinds, depending on what has closed
        raise closed(error) from None


@dataclass
class _RunOnWorker:
    begun: deque[int] = field(default_factory=lambda: deque(maxlen=10_000))  # the latest
    n_running: int = 0
    is_cancelled: bool = False
    is_abandoned: bool = False


_lock = threading.Lock()
_runs: dict[str, _RunOnWorker] = {}


def _perform(packed: bytes, X: Floats, name: str, number: int, is_apart: bool) -> bytes:
    import distributed

    worker: Any = distributed.get_worker()
    key, timeout = worker.get_current_task(), remote.loaded(packed)[1].timeout
    with _lock:
        if (run := _runs.setdefault(name, _RunOnWorker())).is_cancelled:
            return pickled(None)
        run.begun.append(number)
        run.n_running += 1
    began = time.monotonic()

    def is_unwanted() -> bool:
        """Dask cancels the tasks of a client that has gone."""
        is_late = is_apart and timeout is not None and time.monotonic() - began > timeout + CLEANUP
        return (
            run.is_abandoned
            or is_late
            or getattr(worker.state.tasks.get(key), "state", "") == "cancelled"
        )

    try:
        if timeout is not None:
            worker.log_event(name, (number, worker.address))
            time.sleep(_NOTICE)
        return pickled(
            (remote.perform_apart if is_apart else remote.perform)(packed, X, is_unwanted)
        )
    finally:
        with _lock:
            run.n_running -= 1


async def _stop(name: str, abandon: bool, patience: float) -> set[int]:
    """Returns the numbers of the jobs that have begun here."""
    with _lock:
        run = _runs.setdefault(name, _RunOnWorker())
        run.is_cancelled, run.is_abandoned, begun = True, abandon, set(run.begun)
    await asyncio.to_thread(wait_until, lambda: not run.n_running, patience)
    return begun
