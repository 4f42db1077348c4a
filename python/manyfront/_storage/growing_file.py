"""A file of records that grows while a run goes on."""

import os
import shutil
import tempfile
import time
import weakref
from pathlib import Path
from typing import IO, NoReturn

from . import records
from .files import NoRoom, lacks_room, lock, replacing

_COMMIT_EVERY = 1.0  # seconds
_MOST_IN_MEMORY, _RESERVED_AHEAD = 2**24, 2**12  # bytes


class GrowingFile:
    """Appends to the user's file, which is `durable` and has no buffer, or to a temporary file.

    Zeros are written ahead, so that a full disk shows before work is done that could not be kept.
    """

    def __init__(self, kind: str, file: IO[bytes] | None = None) -> None:
        self.kind, self.durable = kind, file is not None
        self.file = file or tempfile.SpooledTemporaryFile(_MOST_IN_MEMORY)  # noqa: SIM115
        self.close = weakref.finalize(self, self.file.close)
        self.end = self._reserved = self.file.tell()
        self._committed_at = time.monotonic()
        self._unwritten = b""

    def append(self, data: bytes) -> None:
        """What cannot be written is kept for the next call, so that the file has no gap."""
        data, self._unwritten = self._unwritten + data, b""
        try:
            if (count := self.file.write(data)) < len(data):
                self._write_all(data[count:])
        except BaseException as error:
            self._unwritten = data
            self.file.seek(self.end)
            self._raise(error)
        self.end += len(data)

    def reserve(self, size: int) -> None:
        if not self.durable or self.end + size <= self._reserved:
            return
        start = self.file.seek(max(self._reserved, self.end))
        try:
            self._write_all(bytes(self.end + size + _RESERVED_AHEAD - start))
        except OSError as error:
            if self.file.tell() < self.end + size:
                self._raise(error)
        finally:
            self._reserved = self.file.tell()
            self.file.seek(self.end)

    def _write_all(self, data: bytes) -> None:
        while data:
            data = data[self.file.write(data) :]

    def _raise(self, error: BaseException) -> NoReturn:
        if isinstance(error, OSError) and lacks_room(error):
            advice = "the checkpoint cannot grow; make room, and run again to go on from it"
            raise NoRoom(error.errno, f"{error.strerror}: {advice}") from None
        raise error

    def is_due(self) -> bool:
        return self.durable and time.monotonic() - self._committed_at >= _COMMIT_EVERY

    def commit(self) -> None:
        """Sync the data before the header's length, so that a power cut leaves a valid file."""
        end = self.file.tell()
        os.fsync(self.file.fileno())
        try:
            self.file.seek(0)
            self.file.write(records.head(self.kind, end))
        finally:
            self.file.seek(end)
        self._committed_at = time.monotonic()

    def copy_to(self, path: Path) -> None:
        if path.is_file():
            if self.durable and os.path.samestat(path.stat(), os.fstat(self.file.fileno())):
                return self.commit()
            with path.open("rb") as old:
                lock(old, path)  # refuse to replace a file that another run is writing
        end = self.file.tell()
        with replacing(path) as copy:
            try:
                copy.write(records.head(self.kind, end))
                self.file.seek(records.HEAD_SIZE)
                shutil.copyfileobj(self.file, copy)
            finally:
                self.file.seek(end)
