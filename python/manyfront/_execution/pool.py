"""Worker processes of our own, which answer messages of bytes.

Each has a pipe to itself, so that it can die or be ended without the others. An executor per
worker would cost about 2 ms per message, which shows with many workers.
"""

import contextlib
import math
import os
import signal
import sys
import time
from collections import deque
from collections.abc import Iterator
from multiprocessing.connection import wait
from typing import Any, Generic, NamedTuple, TypeVar

import cloudpickle
import psutil
from loky.backend import get_context

from .._base.processes import ENDING_SIGNALS, end_descendants, exit_with, has_ended, wait_until
from .._base.tracebacks import WorkerTraceback
from ..errors import EvaluationError
from .evaluators import DIED, POLL, Raised

Tag = TypeVar("Tag")

_THREADS = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "MANYFRONT_THREADS"
_MOST_WAITED = 60 if sys.platform == "win32" else sys.maxsize  # pipes in one wait
_ANSWER = b"\0"  # any other first byte begins a pickled exception
_KILLED_FROM_OUTSIDE = (-9, -15)  # exit codes: SIGKILL and SIGTERM
_MOST_FAILED_STARTS = 3


def usable_cores() -> int:
    """Those on which this process may run; macOS cannot tell."""
    affinity = getattr(psutil.Process(), "cpu_affinity", None)
    return len(affinity()) if affinity else os.cpu_count() or 1


class _Task(NamedTuple, Generic[Tag]):
    tag: Tag
    message: bytes
    is_repeated: bool = False


class _Worker(Generic[Tag]):
    def __init__(self, handler: bytes, threads: int) -> None:
        context = get_context("loky")  # does not run the user's script again
        self.pipe, theirs = context.Pipe()
        environment = {name: os.environ.get(name, str(threads)) for name in _THREADS}
        arguments = theirs, handler, os.getpid()
        self.process = context.Process(target=_serve, args=arguments, env=environment)
        self.process.start()
        theirs.close()
        self.is_ready = False
        self.task: _Task[Tag] | None = None
        self.deadline = math.inf

    def end(self) -> list[Any]:
        """Returns the processes that clean up after its programs."""
        self.pipe.close()
        is_busy = self.task is not None or not self.is_ready
        return end_descendants(self.process.pid) if is_busy and self.process.is_alive() else []


class Pool(Generic[Tag]):
    """A pool of worker processes.

    `handler` is a pickled function that maps a message to its answer. The numerical libraries in
    each worker get `threads` threads, by default an equal share of the cores.
    """

    def __init__(
        self, handler: bytes, count: int, timeout: float | None = None, threads: int | None = None
    ) -> None:
        self._handler, self._count, self._timeout = handler, count, timeout
        self._cores = usable_cores()
        self._threads = threads or max(self._cores // count, 1)
        self._workers: list[_Worker[Tag]] = []
        self._queue: deque[_Task[Tag]] = deque()  # those whose workers were lost
        self._keepers: list[Any] = []
        self._is_cancelled, self._n_failed_starts = False, 0

    def has_room(self) -> bool:
        # Start at most one worker per core at a time, so that the first ones are ready soon.
        while (
            len(self._workers) < self._count
            and sum(not w.is_ready for w in self._workers) < self._cores
        ):
            self._workers.append(_Worker(self._handler, self._threads))
        while self._queue and self._idle():
            self._send(self._queue.popleft())
        return self._idle() is not None

    def submit(self, tag: Tag, message: bytes) -> None:
        self._send(_Task(tag, message))

    def cancel_queued(self) -> None:
        self._is_cancelled = True

    def collect(self, seconds: float = POLL) -> Iterator[tuple[Tag, bytes | str | None]]:
        """Wait briefly, and yield each new answer, a string that says why none will come, or `None`
        for a cancelled task. An exception from the handler is raised only after them.

        A task whose worker is killed from outside gets a second chance.
        """
        while self._queue and self._is_cancelled:
            yield self._queue.popleft().tag, None
        if self._queue and seconds:
            self.has_room()
        soonest = min((worker.deadline for worker in self._workers), default=math.inf)
        ready, errors = self._ready(min(seconds, max(soonest - time.monotonic(), 0))), []
        for worker in list(self._workers):
            task = worker.task
            if worker.pipe in ready:
                answer = self._receive(worker)
            elif time.monotonic() >= worker.deadline:
                answer = self._dismiss(worker, f"no result within {self._timeout:g} s")
            elif not ready and not worker.process.is_alive():  # a child of it holds the pipe
                answer = self._lose(worker)
            else:
                continue
            if isinstance(answer, BaseException):
                errors.append(answer)
            elif task is not None and answer is not None:
                yield task.tag, answer
        if errors:
            raise errors[0]

    def close(self) -> None:
        workers, self._workers = self._workers, []
        for worker in workers:
            self._keepers += worker.end()
        wait_until(lambda: all(map(has_ended, self._keepers)), 5)
        if not wait_until(lambda: not any(worker.process.is_alive() for worker in workers), 2):
            for worker in filter(lambda one: one.process.is_alive(), workers):
                end_descendants(worker.process.pid)

    def _idle(self) -> _Worker[Tag] | None:
        return next((one for one in self._workers if one.is_ready and one.task is None), None)

    def _send(self, task: _Task[Tag]) -> None:
        worker = self._idle()
        assert worker is not None
        try:
            worker.pipe.send_bytes(task.message)
        except OSError:  # it has died while idle
            self._dismiss(worker, DIED)
            return self._queue.append(task)
        worker.task, worker.deadline = task, time.monotonic() + (self._timeout or math.inf)

    def _ready(self, seconds: float) -> set[Any]:
        pipes = [worker.pipe for worker in self._workers]
        groups = [
            pipes[first : first + _MOST_WAITED] for first in range(0, len(pipes), _MOST_WAITED)
        ]
        if len(groups) <= 1:
            return set(wait(pipes, seconds))
        wait_until(lambda: any(wait(group, 0) for group in groups), seconds)
        return {pipe for group in groups for pipe in wait(group, 0)}

    def _receive(self, worker: _Worker[Tag]) -> bytes | str | BaseException | None:
        try:
            message = worker.pipe.recv_bytes()
        except (EOFError, OSError):
            return self._lose(worker)
        answer: bytes | BaseException = message[len(_ANSWER) :]
        if not message.startswith(_ANSWER):
            answer = cloudpickle.loads(message).exception()
            if not worker.is_ready:
                return self._dismiss(worker, str(answer))
        worker.is_ready, worker.task, worker.deadline = True, None, math.inf
        return answer

    def _lose(self, worker: _Worker[Tag]) -> str | EvaluationError | None:
        worker.process.join(1)
        is_killed, task = worker.process.exitcode in _KILLED_FROM_OUTSIDE, worker.task
        answer = self._dismiss(worker, DIED)
        self._n_failed_starts += not worker.is_ready
        if not worker.is_ready and self._n_failed_starts < _MOST_FAILED_STARTS * self._cores:
            return None if (worker.process.exitcode or 0) < 0 else answer
        if task is None or task.is_repeated or not is_killed:
            return answer
        self._queue.append(task._replace(is_repeated=True))
        return None

    def _dismiss(self, worker: _Worker[Tag], reason: str) -> str | EvaluationError:
        self._workers.remove(worker)
        self._keepers = [one for one in self._keepers if not has_ended(one)] + worker.end()
        if worker.is_ready:
            return reason
        return EvaluationError(f"a worker could not load the problem: {reason}")


def _serve(pipe: Any, packed: bytes, parent: int) -> None:
    for number in ENDING_SIGNALS:  # they are for the parent to answer
        signal.signal(number, lambda *_: None)
    exit_with(parent)
    handler = None
    with contextlib.suppress(EOFError, OSError):
        while True:
            asked = None if handler is None else pipe.recv_bytes()
            try:
                handler = handler or cloudpickle.loads(packed)
                message = _ANSWER + (b"" if asked is None else handler(asked))
            except Exception as error:
                message = cloudpickle.dumps(Raised(error, WorkerTraceback.of(error)))
            pipe.send_bytes(message)
            if handler is None:
                return
