"""Reading a checkpoint. That builds no algorithm, and runs nothing that the file holds."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._loop.failures import Failures
from .._loop.results import Facts, Standing, has_result, result_of
from .._loop.table import DONE, Table
from .._storage import database, records
from .._storage.records import Record
from ..errors import InfeasibleWarning
from ..problems import Problem
from ..result import Result
from .columns import Columns
from .descriptions import rebuild_problem
from .old_formats import read_old


class Tally(NamedTuple):
    """What a file holds, so that a reader notices if a part is missing or changed."""

    n_rows: int = 0
    n_records: int = database.FIRST_STEPS
    checksum: int = 0


class Stored(NamedTuple):
    """A checkpoint's content. One of an old format has no tally, and no steps.

    Attributes:
        header: The descriptions of the problem and the algorithm, and the run's settings.
        problem: The problem as far as it is described, which is without its function.
    """

    header: Record
    problem: Problem
    table: Table
    standing: Standing
    tally: Tally | None
    steps: list[Any]


def read(path: Path) -> Stored:
    with path.open("rb") as file, _as_damage(path):
        if file.read(len(records.SQLITE)) != records.SQLITE:
            return Stored(*read_old(file, path), None, [])
    with _as_damage(path), database.reading(path) as (parts, cursor):
        latest = parts[database.STANDING]
        header = parts[database.HEADER] | {"model": latest["model"]}
        tally, problem = Tally(*latest["tally"]), rebuild_problem(header["problem"])
        table, columns, checksum = Table(problem), Columns(problem), 0
        while rows := cursor.fetchmany(columns.rows_at_once):
            try:
                columns.read(rows, table)
                checksum += columns.checksum(table, np.arange(table.size - len(rows), table.size))
            except ValueError as error:
                raise records.damaged(path, f"an evaluation cannot be read ({error})") from None
        if (table.size, checksum) != (tally.n_rows, tally.checksum):
            raise records.damaged(path, "its evaluations are not those that were written")
        keys = range(database.FIRST_STEPS, tally.n_records)
        steps = [step for key in keys for step in parts[key]["steps"]]
        return Stored(header, problem, table, Standing(**latest["standing"]), tally, steps)


def result_in(path: Path) -> Result:
    """A saved result, or the result so far of a checkpoint, with its whole log."""
    if records.kind_of(path) != "checkpoint":
        return Result.load(path)
    header, problem, table, standing, _, _ = read(path)
    if not has_result(table):
        raise ValueError(f"{path} holds no successful evaluation yet")
    with _as_damage(path), warnings.catch_warnings(action="ignore", category=InfeasibleWarning):
        facts = Facts(**header["facts"] | {"archive": None, "log": None})
        done, failures = table.with_status(DONE), Failures()
        failures.count(table.succeeded(done), table.reasons_of(done))
        return result_of(problem, facts, table, standing, failures, None)


def opened(x0: Any) -> Any:
    """Start points, with a result in place of the path of a result or a checkpoint."""
    is_stored = isinstance(x0, str | os.PathLike) and records.kind_of(Path(x0))
    return result_in(Path(x0)) if is_stored else x0


@contextmanager
def _as_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except (LookupError, TypeError, AttributeError, ArithmeticError) as error:
        raise records.damaged(path, f"its parts do not fit together ({error!r})") from None
