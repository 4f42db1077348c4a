"""The SQLite file of a checkpoint.

The table `evaluations` has a row for each design. The table `run` holds records: the header, the
run's standing, spare room, and from there on its steps. SQLite has no checksums, so each record has
its own, and the standing has that of the evaluations.
"""

import errno
import sqlite3
import weakref
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from . import records
from .files import NoRoom, replacing
from .records import Record

MOST_COLUMNS = 2000
HEADER, STANDING, _SPARE, FIRST_STEPS = range(4)  # the ids of records
_APPLICATION_ID = int.from_bytes(b"MFRT")
_RUN = "CREATE TABLE run (id INTEGER PRIMARY KEY, record BLOB)"
_PATIENCE = 2.0  # seconds for which another program's lock may hold up a write
_NO_ROOM = "SQLITE_FULL", "SQLITE_IOERR_WRITE"


class Database:
    """Writes a checkpoint. Without a `path` it is a temporary one, which `move_to` gives a place.

    It holds `spare` bytes back, so that the evaluations that are running can be kept if the disk
    fills up. Whoever gives a path must have claimed it.
    """

    def __init__(self, columns: Sequence[str], spare: int, path: Path | None = None) -> None:
        self.path, self._spare = path, spare
        self._insert = f"REPLACE INTO evaluations VALUES ({', '.join('?' * len(columns))})"
        self._connect(path)
        if path is None:
            self._connection.executescript(
                f"PRAGMA auto_vacuum = INCREMENTAL; PRAGMA application_id = {_APPLICATION_ID};"
                f"PRAGMA user_version = {records.FORMAT}; {_RUN}; {_schema(columns)}"
            )

    def write(self, rows: Iterable[Sequence[Any]], parts: dict[int, Record]) -> None:
        """Add or replace rows and records in one transaction. It may go through `rows` again."""
        blobs = [(key, records.packed(record)) for key, record in parts.items()]
        with _errors_of_writing(self.path):
            try:
                self._transact(rows, blobs)
            except sqlite3.OperationalError as error:
                if error.sqlite_errorname in _NO_ROOM and self._spare:
                    self._spare = 0
                    self._transact(rows, blobs)
                    raise
                if error.sqlite_errorname not in ("SQLITE_BUSY", "SQLITE_READONLY_DBMOVED"):
                    raise
                assert self.path is not None
                self.move_to(self.path)  # whoever holds on to the old file can keep it
                self._transact(rows, blobs)

    def copy_to(self, path: Path) -> None:
        with _errors_of_writing(path), replacing(path) as file:
            with closing(sqlite3.connect(file.name)) as copy:
                copy.execute("PRAGMA journal_mode = OFF")
                self._connection.backup(copy)
            # SQLite would apply a journal that an earlier file has left to this one.
            Path(f"{path.resolve()}-journal").unlink(missing_ok=True)

    def move_to(self, path: Path) -> None:
        self.copy_to(path)
        self._close()
        self._connect(path)

    def close(self) -> None:
        """Give back the spare room, and remove the journal."""
        try:
            self._connection.executescript(
                f"PRAGMA busy_timeout = 0; PRAGMA journal_mode = DELETE; BEGIN;"
                f"DELETE FROM run WHERE id = {_SPARE}; PRAGMA incremental_vacuum; COMMIT"
            )
        except sqlite3.OperationalError:
            pass  # the file is whole, and only larger than it need be
        finally:
            self._close()

    def _connect(self, path: Path | None) -> None:
        self.path = path and path.absolute()  # a model may change the working folder
        self._connection = _connected(self.path, _PATIENCE)
        self._close = weakref.finalize(self, self._connection.close)
        # A journal that stays needs no new room on a full disk, and nor do pages that are reused.
        self._connection.executescript("PRAGMA journal_mode = PERSIST; PRAGMA secure_delete = OFF")

    def _transact(self, rows: Iterable[Sequence[Any]], blobs: list[tuple[int, bytes]]) -> None:
        with self._connection as connection:
            connection.execute("BEGIN EXCLUSIVE")
            if self._spare:
                spare = _SPARE, self._spare
                connection.execute("INSERT OR IGNORE INTO run VALUES (?, zeroblob(?))", spare)
            else:
                connection.execute("DELETE FROM run WHERE id = ?", [_SPARE])
            connection.executemany(self._insert, rows)
            connection.executemany("REPLACE INTO run VALUES (?, ?)", blobs)


@contextmanager
def reading(path: Path) -> Iterator[tuple[dict[int, Record], sqlite3.Cursor]]:
    """The records by id, and a cursor over the evaluations, as they were at one moment.

    Only plain tables are read, so nothing that the file defines is run.
    """
    try:
        with closing(_connected(path, 60)) as connection:
            run = connection.execute
            connection.executescript("PRAGMA query_only = ON; BEGIN")
            if run("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
                raise ValueError(f"{path} is not a Manyfront checkpoint")
            if (version := run("PRAGMA user_version").fetchone()[0]) > records.FORMAT:
                raise records.too_new(path, version, records.FORMAT)
            n_pages, size = (run(f"PRAGMA page_{one}").fetchone()[0] for one in ("count", "size"))
            if path.stat().st_size < n_pages * size:
                raise records.damaged(path, "it is cut short")
            schema = dict(run("SELECT sql, type FROM sqlite_master"))
            if _RUN not in schema or "trigger" in schema.values():
                raise records.damaged(path, "its tables have been changed")
            blobs = run("SELECT id, CAST(record AS BLOB) FROM run WHERE id != ?", [_SPARE])
            parts = {key: records.unpacked(blob or b"", path) for key, blob in blobs}
            if _schema(parts[HEADER]["columns"]) not in schema:
                raise records.damaged(path, "its tables have been changed")
            for table in ("run", "evaluations"):
                if (fault := run(f"PRAGMA quick_check({table})").fetchone()[0]) != "ok":
                    raise records.damaged(path, " ".join(fault.split())[:200])
            yield parts, run("SELECT * FROM evaluations ORDER BY 1")
    except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
        name = getattr(error, "sqlite_errorname", "")
        if name.startswith(("SQLITE_BUSY", "SQLITE_CANTOPEN", "SQLITE_IOERR", "SQLITE_READONLY")):
            raise OSError(f"{path} cannot be read: {error}") from None
        raise records.damaged(path, str(error)) from None


def _connected(path: Path | None, patience: float) -> sqlite3.Connection:
    name = f"{path.absolute().as_uri()}?mode=rw" if path else ""
    connection = sqlite3.connect(
        name, timeout=patience, isolation_level=None, check_same_thread=False, uri=True
    )
    connection.execute("PRAGMA trusted_schema = OFF")
    return connection


def _schema(columns: Sequence[str]) -> str:
    """The columns have no types, so SQLite converts no value. The first is the id."""
    key, *others = ('"' + name.replace('"', '""') + '"' for name in columns)
    return f"CREATE TABLE evaluations ({key} INTEGER PRIMARY KEY, {', '.join(others)})"


@contextmanager
def _errors_of_writing(path: Path | None) -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorname in _NO_ROOM:
            advice = "make room, and run again to go on from it"
            raise NoRoom(errno.ENOSPC, f"the checkpoint cannot grow; {advice}") from None
        raise OSError(f"{path or 'a temporary file'} cannot be written: {error}") from None
