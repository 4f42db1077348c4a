"""Ending processes, and knowing whether an evaluation is still wanted."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

ENDING_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]
KEEPER = "manyfront-keeper"  # in the command line of a process that cleans up after a program
# The keeper reads the program's number, and then waits. Its input ends only if this process has
# died. It then ends the program, which has joined its group or made its own, and removes the path.
_KEEPER_SCRIPT = """
trap '' HUP INT TERM
read pid; read never
kill -s TERM -- 0 ${pid:+-$pid}; sleep 0.2; kill -s KILL -- $pid ${pid:+-$pid}
[ -z "$1" ] || rm -rf -- "$1"
kill -s KILL 0
"""

_evaluation = threading.local()


class Abandoned(BaseException):
    """Ends an evaluation that nobody waits for any more."""


@contextlib.contextmanager
def abandoned_when(condition: Callable[[], bool]) -> Iterator[None]:
    _evaluation.condition = condition
    try:
        yield
    finally:
        del _evaluation.condition


def abandon_condition() -> Callable[[], bool] | None:
    """That of the evaluation in this thread."""
    return getattr(_evaluation, "condition", None)


@contextlib.contextmanager
def kept_path(path: Path | None) -> Iterator[subprocess.Popen[bytes] | None]:
    """Removes the path at the end, and kills the group of the keeper that it yields. That small
    process does both if this one dies, even by SIGKILL. Windows has none."""
    keeper, quiet = None, subprocess.DEVNULL
    try:
        if sys.platform != "win32":
            command = ["/bin/sh", "-c", _KEEPER_SCRIPT, KEEPER, str(path or "")]
            keeper = subprocess.Popen(
                command, 0, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, process_group=0
            )
        yield keeper
    finally:
        _remove(path)
        if keeper is not None:
            end_group(keeper.pid)
            keeper.communicate()
            _remove(path)  # which a process in the background may have written to


def _remove(path: Path | None) -> None:
    if path is not None:
        shutil.rmtree(path, ignore_errors=True) if path.is_dir() else path.unlink(missing_ok=True)


def end_group(leader: int) -> None:
    if sys.platform != "win32":
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(leader, signal.SIGKILL)


def end_descendants(pid: int, itself: bool = True) -> list[Any]:
    """Kill what a process has started. Keepers are left to clean up, and are returned."""
    import psutil

    try:
        root = psutil.Process(pid)
        family = [root] * itself + root.children(recursive=True)
    except psutil.Error:
        return []
    keepers = []
    for process in family:
        with contextlib.suppress(psutil.Error):
            keepers.append(process) if KEEPER in process.cmdline() else process.kill()
    return keepers


def has_ended(process: Any) -> bool:
    """For a process of psutil, which is not fooled by a number that is used again."""
    import psutil

    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def exit_with(pid: int, last_words: Callable[[], object] = tuple) -> None:
    """End this process and all that it has started once another has ended, however it did."""
    import psutil

    def watch() -> None:
        with contextlib.suppress(psutil.NoSuchProcess):
            other = psutil.Process(pid)
            while not has_ended(other):
                time.sleep(0.2)
        end_descendants(os.getpid(), itself=False)
        last_words()
        os._exit(1)

    threading.Thread(target=watch, name=f"exit with {pid}", daemon=True).start()


def wait_until(condition: Callable[[], bool], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not (holds := condition()) and time.monotonic() < deadline:
        time.sleep(0.01)
    return holds
