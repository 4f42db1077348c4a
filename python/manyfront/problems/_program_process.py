"""Running an external program so that neither it nor its folder outlives the evaluation."""

import contextlib
import errno
import secrets
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path

from .._base.processes import (
    ENDING_SIGNALS,
    Abandoned,
    abandon_condition,
    end_descendants,
    end_group,
    kept_path,
)
from .._storage.files import NoRoom
from ..errors import EvaluationFailed
from ._program_output import last_line

_POLL = 0.05  # seconds between checks for whether the program is still wanted
_GRACE = 1.0  # seconds for a signal that has ended the program to reach the run too


class Workplace:
    """The folder of one evaluation, in which its program runs."""

    def __init__(self, folder: Path, keeper: subprocess.Popen[bytes] | None) -> None:
        self.folder, self._keeper = folder, keeper

    def run(self, command: list[str], timeout: float | None) -> None:
        group = None if self._keeper is None else self._keeper.pid
        with (
            (self.folder / "stdout.txt").open("wb") as out,
            (self.folder / "stderr.txt").open("wb") as err,
        ):
            process = subprocess.Popen(
                command,
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=err,
                process_group=group,
            )
        try:
            if self._keeper is not None and self._keeper.stdin is not None:
                self._keeper.stdin.write(b"%d\n" % process.pid)
            code = _exit_code(process, timeout)
        finally:
            if process.poll() is None:
                end_descendants(process.pid)
            end_group(process.pid)
            process.wait()
        if code == 0:
            return
        if -code in ENDING_SIGNALS or code - 128 in ENDING_SIGNALS:  # as from a batch system
            time.sleep(_GRACE)
            if (is_abandoned := abandon_condition()) and is_abandoned():
                raise Abandoned
        said = last_line(self.folder / "stderr.txt")
        raise EvaluationFailed(f"the program's exit code was {code}{said and ': '}{said}")


@contextlib.contextmanager
def workplace(parent: Path | None, keep: bool) -> Iterator[Workplace]:
    if parent is not None:
        parent.mkdir(parents=True, exist_ok=True)
    folder = Path(parent or tempfile.gettempdir(), f"evaluation-{secrets.token_hex(6)}")
    with kept_path(None if keep else folder) as keeper:
        folder.mkdir(0o700)
        try:
            yield Workplace(folder, keeper)
        except EvaluationFailed:
            if shutil.disk_usage(folder).free == 0:
                raise NoRoom(errno.ENOSPC, f"the disk of {folder.parent} is full") from None
            raise


def _exit_code(process: subprocess.Popen[bytes], timeout: float | None) -> int:
    """Another thread waits, since `wait` with a timeout notices the end up to 50 ms late."""
    is_abandoned = abandon_condition()
    if timeout is None and is_abandoned is None:
        return process.wait()
    (waiter := threading.Thread(target=process.wait, daemon=True)).start()
    began = time.monotonic()
    waiter.join(_POLL)
    while waiter.is_alive():
        if timeout is not None and time.monotonic() - began >= timeout:
            raise EvaluationFailed(f"no result within {timeout:g} s")
        if is_abandoned is not None and is_abandoned():
            raise Abandoned
        waiter.join(_POLL)
    return process.wait()
