"""Adding a run's new rows and steps to its checkpoint."""

import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._base.arrays import Ints
from .._loop.core import Run
from .._loop.table import PENDING, Table
from .._storage import database
from .._storage.database import Database
from .._storage.files import NoRoom, claiming
from .._storage.records import Record
from .columns import Columns
from .descriptions import describe_algorithm, describe_problem, model_settings
from .stored import Stored, Tally

_MOST_WAIT = 0.04  # seconds for which finished evaluations may be unsaved
_LEAST_SPARE, _MOST_SPARE = 2**15, 2**22  # bytes


def header_of(run: Run) -> Record:
    """The description of a run that has made no step yet."""
    setup = run.setup
    return {
        "problem": describe_problem(run.problem),
        "settings": model_settings(run.problem),
        "algorithm": describe_algorithm(setup.algorithm),
        "facts": run.facts._asdict(),
        "choices": setup.choices | {"pop_size": run.pop_size},
        "batch_sizes": [setup.batch_size, setup.guided_batch_size],
        "x0": setup.x0,
        "origin": vars(run.origin),
        "first_rows": run.table.size,
        "first_pending": run.table.with_status(PENDING),
    }


class Checkpoint:
    """Saves a run, to a temporary file unless it is told to `begin` or to `add_to` another.

    A temporary file is written only when the run needs the memory, or for a copy.

    Attributes:
        model: The hash of the problem's function.
    """

    def __init__(self, run: Run, header: Record, model: str | None, n_running: int = 1) -> None:
        self.run, self.model = run, model
        self._columns, self._n_running = Columns(run.problem), n_running
        self._header: Record | None = header | {"columns": self._columns.names}  # if it is unsaved
        self._database: Database | None = None
        self._tally, self._pending = Tally(), np.empty(0, np.int64)  # as the file has them
        self._pending_sum = 0  # the part of the checksum that changes when rows finish
        self._saved_at, self._n_saved = time.perf_counter(), run.n_evals
        run.steps, run.save = [], self.commit

    def add_to(self, path: Path, stored: Stored) -> None:
        """Go on in the file from which the run has been led to its present state."""
        assert stored.tally is not None
        self._database = Database(self._columns.names, self._spare(), path)
        self._tally, self._pending = stored.tally, stored.table.with_status(PENDING)
        self._pending_sum = self._columns.checksum(stored.table, self._pending)
        self.commit()

    def begin(self, path: Path) -> None:
        """Write the whole run in place of any file with that name, and go on there."""
        self._database = Database(self._columns.names, self._spare())
        self.commit()
        self._database.move_to(path)
        self.commit()  # which makes SQLite's journal, while there is room for it

    def seconds_left(self) -> float:
        """Evaluations that take long are saved at once."""
        run, waited = self.run, time.perf_counter() - self._saved_at
        is_slow = run.seconds * self._n_running > run.n_evals * _MOST_WAIT / 2
        return 0 if is_slow else max(_MOST_WAIT - waited, 0)

    def keep_up(self) -> bool:
        if self.run.n_evals > self._n_saved and not self.seconds_left():
            self.commit()
        return self.run.n_evals == self._n_saved

    def commit(self) -> None:
        run, table, old = self.run, self.run.table, self._tally
        self._database = self._database or Database(self._columns.names, 0)
        new = table.places(np.arange(old.n_rows, table.next_id))
        open_places = np.r_[table.places(self._pending), new]
        is_pending = table.status[open_places] == PENDING
        checksum = old.checksum - self._pending_sum + self._columns.checksum(table, open_places)
        tally = Tally(table.next_id, old.n_records + bool(run.steps), checksum)
        latest = {"standing": vars(run.standing()), "tally": tally, "model": self.model}
        parts: dict[int, Record] = {database.STANDING: latest}
        parts |= {database.HEADER: self._header} if self._header else {}
        parts |= {old.n_records: {"steps": run.steps}} if run.steps else {}
        is_written = ~is_pending | (np.arange(len(open_places)) >= len(self._pending))
        # If this is broken off, the next commit writes the same rows and records again.
        self._database.write(_Rows(self._columns, table, open_places[is_written]), parts)
        pending = table.ids(open_places[is_pending])
        self._pending_sum = self._columns.checksum(table, open_places[is_pending])
        self._tally, self._pending, self._header, run.steps = tally, pending, None, []
        self._saved_at, self._n_saved = time.perf_counter(), run.n_evals

    def save(self, path: Path) -> None:
        self.commit()
        assert self._database is not None
        if not (self._database.path and path.exists() and path.samefile(self._database.path)):
            with claiming(path):
                self._database.copy_to(path)

    def close(self) -> None:
        assert self._database is not None
        try:
            self.commit()
        except NoRoom:  # a commit that has used the spare room was the last one needed
            self.commit()
        finally:
            self.run.steps, self.run.save = None, lambda: None
            self._database.close()

    def _spare(self) -> int:
        """Room for the rows of two batches. A pending row may grow by the text of its outputs."""
        n_rows = 2 * (self.run.pop_size + self._n_running)
        return min(_LEAST_SPARE + n_rows * (2 * self.run.table.row_bytes + 300), _MOST_SPARE)


class _Rows:
    """Rows of SQL, which are made a few at a time, and as often as they are asked for."""

    def __init__(self, columns: Columns, table: Table, places: Ints) -> None:
        self._columns, self._table, self._places = columns, table, places

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        size = self._columns.rows_at_once
        for first in range(0, len(self._places), size):
            yield from self._columns.rows(self._table, self._places[first : first + size])
