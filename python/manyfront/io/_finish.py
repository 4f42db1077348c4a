"""From a parsed table to its `Points`: failed rows, the other columns, and sets."""

import re
from collections.abc import Sequence
from functools import partial

import numpy as np

from .._base.arrays import Bools, Floats, Ints
from .._base.numerals import as_cells, is_missing, is_number, parsed, says_failed
from ._columns import Grid, Other, unguarded
from ._points import Points, Source, column_with_role, maximized
from ._workbook import as_typed


def to_points(grid: Grid, sets: bool | None, skip_failed: bool, notes: list[str]) -> Points:
    names, failed = [grid.names[j] for j in grid.chosen], _failed(grid)
    for line, cells in grid.faults.items():
        row = np.searchsorted(grid.lines, line)
        if not (skip_failed and failed[row]):
            j = np.isnan(grid.values[row]).argmax()
            fault = f"has {cells[j]!r}, which is no number" if cells[j] else "is empty"
            hint = "; skip_failed=True leaves out the failed rows of a log" * bool(failed[row])
            raise ValueError(f"line {line}: column {names[j]!r} {fault}{hint}")
    left_out = np.flatnonzero(failed).tolist() if skip_failed else []
    if len(left_out) == len(failed):
        raise ValueError("all of its rows are failed evaluations")
    if left_out:
        notes.append(f"left out {len(left_out):,} failed row{'s' * (len(left_out) > 1)}")
    rows = np.flatnonzero(~failed) if left_out else slice(None)
    others = {name: _as_other(one, rows, grid.mark) for name, one in grid.others.items()}
    typed = {name: partial(_typed, one, rows, grid.mark) for name, one in grid.others.items()}
    set_numbers = grid.set_numbers[rows]
    stated = others.get(column_with_role("set", "set", list(others), None) or "")
    is_ours = grid.description is not None and grid.description.roles.get("set") != "other"
    is_rising = isinstance(stated, np.ndarray) and (stated[1:] >= stated[:-1]).all()
    if sets is not False and is_rising and not is_ours:
        set_numbers = np.unique(np.asarray(stated), return_inverse=True)[1]
    if left_out:
        set_numbers = np.unique(set_numbers, return_inverse=True)[1]
    return Points(
        grid.values[rows],
        tuple(names),
        others,
        tuple(grid.names),
        set_numbers,
        grid.lines[rows],
        tuple(notes),
        maximized(names, grid.description),
        Source(grid.has_header, typed, left_out, grid.description),
    )


def _failed(grid: Grid) -> Bools:
    """A log has more than objectives. Its failed rows have a reason, NaN, or no objective."""
    failed = np.zeros(len(grid.lines), dtype=bool)
    if not grid.others:
        return failed
    if reasons := column_with_role("failure", "failure", list(grid.others), grid.description):
        cells = grid.others[reasons].cells()
        if not all(cells):
            failed[:] = [any(map(str.isalpha, one)) and not is_missing(one) for one in cells]
        failed &= (grid.description is not None) | ~np.isfinite(grid.values).all(axis=1)
    for line, faults in grid.faults.items():
        is_stated = any(cell.lower().lstrip("-+") == "nan" or says_failed(cell) for cell in faults)
        failed[np.searchsorted(grid.lines, line)] |= is_stated or all(map(is_missing, faults))
    return failed


def _kept(column: Other, rows: Ints | slice) -> Sequence[str]:
    cells = column.cells()
    return cells if isinstance(rows, slice) else [cells[row] for row in rows.tolist()]


def other_numbers(cells: Sequence[str], mark: str) -> Floats:
    """NaN where a cell is no number, or would lose digits as one."""
    return np.where(
        [bool(re.match(r"0[0-9]|[0-9]{16}", one)) for one in cells], np.nan, parsed(cells, mark)
    )


def _as_other(column: Other, rows: Ints | slice, mark: str) -> list[str] | Floats:
    """As numbers if that loses no digits, or else as text."""
    if column.numbers is not None and not np.isnan(values := column.numbers[rows]).any():
        return values
    cells = _kept(column, rows)
    if is_number(cells[0]) and not np.isnan(values := other_numbers(cells, mark)).any():
        return values
    return [
        unguarded(as_typed(cell)) if cell[:1] == "'" or type(cell) is not str else cell
        for cell in cells
    ]


def _typed(column: Other, rows: Ints | slice, mark: str) -> list[str]:
    """As typed, but with the decimal point that the objectives are written with."""
    cells = [unguarded(as_typed(cell)) for cell in _kept(column, rows)]
    if mark == "," and all(is_number(cell) or is_missing(cell) for cell in cells):
        cells = [cell.replace(".", "").replace(",", ".") if "," in cell else cell for cell in cells]
    return as_cells(cells, ".")
