"""Evaluating on an executor whose workers are other processes."""

import os
import tempfile
import time
from concurrent.futures import Future
from pathlib import Path
from typing import Any

from .._base.arrays import Floats
from .._base.processes import kept_path
from ..problems import Problem, Program
from . import remote
from .evaluators import Options, pickled
from .executors import ExecutorEvaluator, Ticket


class ProcessEvaluator(ExecutorEvaluator):
    """A `ProcessPoolExecutor` calls a job running while it still waits, and cannot stop one. So on
    this machine, a job makes an empty file as it begins, and its program ends when that is gone."""

    def __init__(self, problem: Problem, options: Options, executor: Any) -> None:
        super().__init__(problem, options, executor)
        self._packed = pickled((problem, options))
        self._is_local = any(
            kind.__name__ == "ProcessPoolExecutor" for kind in type(executor).__mro__
        )
        self._is_limited |= self._is_local
        self._has_marks = self._is_local and bool(
            options.timeout or isinstance(problem._func, Program)
        )
        self._prefix = Path(tempfile.gettempdir(), f"manyfront-{os.urandom(8).hex()}")

    def _submitted(self, ticket: Ticket) -> Future[Any]:
        driver = os.getpid() if self._is_local else None
        workers = tuple(getattr(self._executor, "_processes", None) or ())
        job = _perform, self._packed, ticket.job.X, self._mark_of(ticket), driver, workers
        return self._executor.submit(*job)  # type: ignore[no-any-return]

    def _look_for_beginning(self, ticket: Ticket) -> None:
        mark = self._mark_of(ticket)
        if mark.exists() if mark else ticket.future and ticket.future.running():
            ticket.began = time.monotonic()

    def _abandon(self, ticket: Ticket) -> None:
        ticket.is_abandoned = True
        if mark := self._mark_of(ticket):
            mark.unlink(missing_ok=True)

    def _mark_of(self, ticket: Ticket) -> Path | None:
        return Path(f"{self._prefix}-{ticket.number}") if self._has_marks else None


def _perform(
    packed: bytes, X: Floats, mark: Path | None, driver: int | None, workers: tuple[int, ...]
) -> bytes:
    if driver is not None:
        remote.follow(driver, workers)
    remote.loaded(packed)  # before the clock starts, since it may import much
    if mark is None:
        return pickled(remote.perform(packed, X, lambda: False))
    with kept_path(mark):
        mark.touch(0o600, exist_ok=False)
        return pickled(remote.perform(packed, X, lambda: not mark.exists()))
