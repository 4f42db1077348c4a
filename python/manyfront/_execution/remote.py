"""What a job does in a process that is not ours: that of an executor, or a Dask worker."""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import cloudpickle

from .._base.arrays import Floats
from .._base.processes import Abandoned, abandoned_when, end_descendants, exit_with
from ..problems import Problem
from .evaluators import DIED, Options, Outcome, Raised, evaluate_elsewhere, failed, overdue

Answer = Outcome | Raised | None  # `None` if the job was cancelled

_others: dict[int, Any] = {}  # the other workers of a ProcessPoolExecutor

_APART = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from manyfront._execution.remote import _serve_one; _serve_one()"
)


@lru_cache(maxsize=2)
def loaded(packed: bytes) -> tuple[Problem, Options]:
    return cloudpickle.loads(packed)  # type: ignore[no-any-return]


def perform(packed: bytes, X: Floats, is_unwanted: Callable[[], bool]) -> Answer:
    """An external program is ended once it is unwanted or overdue. A function cannot be."""
    (problem, options), began = loaded(packed), time.monotonic()

    def is_overdue() -> bool:
        return options.timeout is not None and time.monotonic() - began >= options.timeout

    try:
        with abandoned_when(lambda: is_overdue() or is_unwanted()):
            answer: Answer = evaluate_elsewhere(problem, X, options.skip_errors)
    except Abandoned:
        answer = None
    return overdue(problem, X, options.timeout or 0) if is_overdue() else answer


def perform_apart(packed: bytes, X: Floats, is_unwanted: Callable[[], bool]) -> Answer:
    """In a new process, which tells whether it is this design that crashes."""
    pipe = subprocess.PIPE
    sent: bytes | None = pickle.dumps(sys.path) + pickle.dumps((packed, X, os.getpid()))
    with subprocess.Popen([sys.executable, "-c", _APART], stdin=pipe, stdout=pipe) as process:
        while True:
            try:
                answer = process.communicate(sent, 0.2)[0]
                return cloudpickle.loads(answer) if answer else failed(loaded(packed)[0], X, DIED)
            except subprocess.TimeoutExpired:
                sent = None
            if is_unwanted():
                end_descendants(process.pid)
                return None


def follow(driver: int, workers: tuple[int, ...]) -> None:
    """Let this worker end with the process that owns its executor, which Python does not. It also
    ends the other `workers`, since one that never got a job would wait for ever."""
    import psutil

    for pid in set(workers) - {os.getpid(), *_others}:
        with contextlib.suppress(psutil.Error):
            _others[pid] = psutil.Process(pid)  # which notices if its number is used again
    if not any(thread.name == f"exit with {driver}" for thread in threading.enumerate()):
        exit_with(driver, _end_others)


def _end_others() -> None:
    time.sleep(0.5)  # those that follow the driver end their own programs first
    for worker in list(_others.values()):
        with contextlib.suppress(Exception):
            worker.kill()


def _serve_one() -> None:
    packed, X, parent = pickle.load(sys.stdin.buffer)
    exit_with(parent)
    with os.fdopen(os.dup(1), "wb") as answer:
        os.dup2(2, 1)  # what the model prints is no part of the answer
        answer.write(cloudpickle.dumps(perform(packed, X, lambda: False)))
