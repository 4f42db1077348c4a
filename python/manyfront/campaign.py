"""Suggesting experiments, with a spreadsheet as the whole state."""

from __future__ import annotations

import itertools
import os
import warnings
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from ._base.arrays import Floats
from ._base.checks import as_int, listed
from ._base.labels import note
from ._base.seeds import Seed
from ._loop.core import Run
from ._loop.failures import Failures
from ._loop.given_rows import GivenRows, of_table
from ._loop.results import Facts, Standing, has_result, result_of
from ._loop.setup import Setup
from ._loop.start_points import table_of_rows
from ._loop.table import Table
from ._storage.files import claiming, replacing
from .algorithms import Auto
from .errors import InfeasibleWarning
from .io._append import Rows, with_text_rows, with_workbook_rows
from .io._read import Reader
from .io._write import require_table_name, write_table
from .problems import Problem
from .problems._foreign import as_problem
from .problems._sheet import Sheet, read_sheet
from .problems._tables_in import RowName
from .problems._values import columns
from .result import Result


def suggest(
    problem: Problem, sheet: str | os.PathLike[str], n: int = 5, seed: Seed = None
) -> list[dict[str, Any]]:
    """Read a sheet of experiments, and add the most promising new designs with empty outputs.

    A row without outputs is still to be run, and the new designs allow for it. A row with some
    outputs teaches what it has, and one with a word like "failed" is a failure. A row outside the
    problem's bounds, rules or candidates teaches the models too.

    All that the file holds stays as it is. If the rows cannot be added to it, they go to a new file
    beside it, which a warning names.

    Args:
        problem: The problem, which needs no function.
        sheet: A CSV file or an .xlsx workbook, with a column for each variable and each output. It
            is created if it does not exist.
        n: The number of designs. There are fewer only if no others are left.
        seed: The same seed and the same sheet give the same designs.

    Returns:
        The new designs, as dicts by variable name.

    Raises:
        ValueError: If the sheet lacks a column, or has a cell that cannot be read.
        ImportError: If the sheet is a workbook and openpyxl is not installed.

    Examples:
        >>> from pathlib import Path
        >>> import manyfront as mf
        >>> variables = {"hours": mf.Integer(1, 9), "base": mf.Categorical(["KOH", "DBU"])}
        >>> problem = mf.Problem(None, variables, objectives={"yield": "max", "cost": "min"})
        >>> len(mf.suggest(problem, "sheet.csv", n=3))
        3
        >>> Path("sheet.csv").read_text().splitlines()[0]
        'hours,base,yield,cost'
    """
    return suggested(as_problem(problem), Path(sheet), as_int(n, "n", 1, 100_000), seed)[0]


def suggested(
    problem: Problem, path: Path, n: int, seed: Seed
) -> tuple[list[dict[str, Any]], Path]:
    """The new designs, and the file that has them."""
    require_table_name(path)
    with claiming(path, to_write=False):
        data = path.read_bytes() if path.exists() else b""
        sheet, rows = _read(problem, path) if data.strip() else (None, None)
        table = Table(problem)
        if sheet is not None and rows is not None:
            table = table_of_rows(problem, rows, str(path), sheet.row_name)
            table.append(rows.values.X[(rows.is_blank | rows.is_partial) & rows.is_allowed])
        X = _proposed(problem, table, n, seed)
        if len(X) < n:
            note(f"only {len(X)} of {n} designs are suggested, since no others are left")
        if sheet is None or rows is None:
            _write_new(problem, path, X)
        elif len(X):
            try:
                _append(problem, path, data, sheet, rows, X)
            except (ValueError, OSError) as error:
                names = (path.with_stem(f"{path.stem}-suggested-{i}") for i in itertools.count(1))
                _write_new(problem, other := next(one for one in names if not one.exists()), X)
                note(f"{path} is left as it was ({error}); copy the new rows from {other}")
                path = other
    return problem.decode(X), path


def result_of_rows(problem: Problem, rows: GivenRows, what: str, row_name: RowName) -> Result:
    """That of a run which has only these rows."""
    table = table_of_rows(problem, rows, what, row_name)
    if not has_result(table):
        raise ValueError(f"{what} has no row with measurements of all outputs")
    with warnings.catch_warnings(action="ignore", category=InfeasibleWarning):
        return result_of(problem, Facts("auto", 0, 1, True), table, Standing(), Failures(), None)


def _read(problem: Problem, path: Path, content: bytes | None = None) -> tuple[Sheet, GivenRows]:
    sheet = read_sheet(problem._designs, problem._outputs, path, Reader(content=content))
    return sheet, of_table(problem, sheet.table, str(path), sheet.row_name, True)


def _proposed(problem: Problem, table: Table, count: int, seed: Seed) -> Floats:
    setup = Setup.checked(problem, Auto(budget=1000), seed, table.X[:0], None, True)
    run, first = Run(problem, setup, table), table.size
    while table.size < first + count and not run.is_exhausted:
        run.ask(first + count - table.size)
    X = table.X[first : table.size]
    if problem._rules.names or problem._designs.compound or problem._designs.tolerances.any():
        return X
    # Nobody sets a dial to seventeen digits. A repeat keeps those that it has.
    scales = np.minimum(problem._designs.widths, np.where(problem.lower > 0, X, np.inf)) + 1e-300
    digits = (3 - np.floor(np.log10(scales))).astype(int)
    short = np.vectorize(round, [float])(X.astype(object), digits.astype(object)) if len(X) else X
    short = problem._designs.snapped(short.clip(problem.lower, problem.upper))
    for row, x in enumerate(short):
        others = table.X[: first + row]
        if not ((others == x).all(axis=1).any() or (others == X[row]).all(axis=1).any()):
            X[row] = x
    return X


def _write_new(problem: Problem, path: Path, X: Floats) -> None:
    outputs = problem._formulas.unknown if problem._formulas else problem._outputs
    blanks = dict.fromkeys([*outputs.numeric, *outputs.extras], [None] * len(X))
    write_table(path, _settings(problem, X) | blanks, None)


def _settings(problem: Problem, X: Floats) -> dict[str, list[Any]]:
    named = columns(problem._designs.scalars, X)
    return {name: [one if one == one else None for one in x.tolist()] for name, x in named.items()}


def _append(
    problem: Problem, path: Path, data: bytes, sheet: Sheet, old: GivenRows, X: Floats
) -> None:
    """The file is replaced only if the new one reads as the old rows and the designs `X`."""
    settings, cells = _settings(problem, X), sheet.cells
    if lacking := [name for name in settings if name not in sheet.places]:
        raise ValueError(f"it has no column {listed(lacking)}")
    rows: Rows = [
        {
            sheet.places[name]: _shown(sheet, sheet.places[name], values[row])
            for name, values in settings.items()
        }
        for row in range(len(X))
    ]
    if cells.sheet is None:
        content = with_text_rows(data, cells, rows, sheet.mark)
    else:
        last = max([cells.sheet.header_line, *sheet.lines])
        content = with_workbook_rows(data, cells, rows, last, sheet.places.values())
    new, n_old = _read(problem, path, content)[1], len(old.faults)
    pairs = [(new.values.X, np.vstack([old.values.X, X])), (new.values.F[:n_old], old.values.F)]
    if not all(a.shape == b.shape and np.allclose(a, b, 1e-12, 0, True) for a, b in pairs):
        raise ValueError("its layout would change what the new rows mean")
    with replacing(path) as file:
        file.write(content)
        if path.read_bytes() != data:
            raise ValueError("it has changed in the meantime")


def _shown(sheet: Sheet, place: int, value: Any) -> Any:
    """A number as the others in its column are written, such as with a percent sign."""
    sign, factor = sheet.signs.get(place, ("", 1))
    if not sign or value is None:
        return value
    number = Decimal(repr(value)) * factor
    if sheet.cells.sheet is not None and sign == "%":
        return float(number / 100)  # the cell's format shows it
    text = f"{number:f}".replace(".", sheet.mark)
    return f"{text}{sign}" if sign == "%" else f"{sign}{text}"
