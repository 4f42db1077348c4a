"""Leading an algorithm through the stored steps of its run, without calling the user's function."""

from functools import partial
from typing import Any

import numpy as np

from .. import _core
from .._base.arrays import Floats, Ints
from .._loop.core import Run
from .._loop.history import HistoryRecorder
from .._loop.table import PENDING, Table
from ..problems._function import Details
from .stored import Stored


def first_table(stored: Stored) -> Table:
    """The table with which the stored steps began."""
    table = Table(stored.problem)
    table.extend(stored.table, np.arange(stored.header["first_rows"]))
    table.status[stored.header["first_pending"]] = PENDING
    return table


def replay(run: Run, stored: Stored) -> bool:
    """Whether the run has proposed all stored designs again, as it does on the same build.

    It then stands exactly where the stored run stood. Otherwise it is of no use.
    """
    source = stored.table
    for kind, *arguments in stored.steps:
        if kind == "change":  # rows that the search has not proposed
            return False
        if kind == "steer":
            run.steer(*arguments)
        elif kind == "accept":
            if not all(one in run.pending for one in arguments[0]):
                return False
            _tell(run, source, np.array(arguments[0], np.int64))
            run.release()
        elif (_ask if kind == "ask" else _loop)(run, source, *arguments) is None:
            return False
    if run.table.next_id != source.size:
        return False
    pending = np.array(list(run.pending), np.int64)
    if len(held := pending[source.status[pending] != PENDING]):
        _tell(run, source, held)
    run.history = HistoryRecorder(stored.standing.history)
    run.began += run.seconds - stored.standing.seconds
    return run.n_evals == stored.standing.n_evals


def _ask(run: Run, source: Table, count: int, n_tried: int) -> Ints | None:
    """The ids of the new rows, or `None` if their designs are not the stored ones."""
    ids = run.ask(count, n_tried)
    stored = source.X[: source.size][run.table.next_id - len(ids) : run.table.next_id]
    return ids if np.array_equal(run.table.X[run.table.places(ids)], stored) else None


def _tell(run: Run, source: Table, ids: Ints) -> None:
    run.tell(ids, source.solutions(ids), source.reasons_of(ids))


def _loop(run: Run, source: Table, count: int, batch_size: int) -> int | None:
    """Repeat the steps of a compiled loop. It returns their number, or `None` if they differ."""
    end = run.table.next_id + count
    while (first := run.table.next_id) < end <= source.size:
        n_rows = end - first
        if run.stagnation is not None:  # which looks at each generation
            n_rows = min(n_rows, run.pop_size - run.n_proposed % run.pop_size)
        if run.can_loop:
            rows = source.X[first:end], source.values[first:end]
            run.loop(rows, n_rows, batch_size, _core.Watch(), partial(_details, source, first))
        elif (ids := _ask(run, source, *[min(n_rows, batch_size)] * 2)) is not None and len(ids):
            _tell(run, source, ids)
        if run.pending or run.table.next_id == first:
            return None
    return count if first == end else None


def _details(source: Table, first: int, _: Floats, count: int) -> Details:
    places = first + np.arange(count)
    kept: dict[str, Any] = {name: column[places] for name, column in source.kept.items()}
    return kept, source.reasons_of(places) if source.reasons else (), None
