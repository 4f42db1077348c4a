"""From the columns of a table to its `Points`: objectives, failed rows, the rest, and sets."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._base import numerals
from .._base.arrays import Bools, Floats, Ints
from .._base.labelled import unused_name
from .._base.labels import places_of
from .._base.numerals import has_unit, is_gap, is_missing, is_number, says_failed
from .._base.roles import is_status, likely_objectives, stated_outcomes
from ._description import Description
from ._points import Columns, Points, Source, column_with_role, find_columns, maximized
from ._workbook import Place, require_values

Column: TypeAlias = Sequence[str] | Floats
loses_digits = re.compile(r"0[0-9]|[0-9]{16}|.*#").match  # if the cell is taken for a number


class Wanted(NamedTuple):
    """The objectives are the `columns`, or else the `expected` ones if all of them are there, or
    else those of the file's description, or else a guess."""

    columns: Columns = None
    expected: tuple[str, ...] = ()


@dataclass
class Cells:
    """The columns of a file. Those that NumPy has read are arrays, and `as_typed` has their text.

    `decimal` is the decimal mark, or the argument `usual` of `decimal_mark`. `places` has the place
    of each column among the `width` cells of a row.
    """

    header: list[str] | None
    columns: list[Column]
    lines: Ints
    set_numbers: Ints
    decimal: str | dict[str, str] = "."
    description: Description | None = None
    notes: list[str] = field(default_factory=list)
    places: Sequence[int] = ()
    width: int = 0
    delimiter: str = ","
    sheet: Place | None = None
    as_typed: Callable[[], list[Column]] | None = None

    def decimal_mark(self, columns: Sequence[Column]) -> str:
        if isinstance(self.decimal, str):
            return self.decimal
        lines, texts = self.lines.tolist(), (c for c in columns if not isinstance(c, np.ndarray))
        pairs = (pair for column in texts for pair in zip(lines, column, strict=True))
        return numerals.decimal_mark(pairs, self.decimal)


def to_points(cells: Cells, wanted: Wanted, sets: bool | None, skip_failed: bool) -> Points:
    columns, notes, own = cells.columns, cells.notes, cells.description
    bare, signs = zip(*map(_without_sign, columns), strict=True)
    numeric = list(map(_holds_numbers, bare))
    names = _names(cells.header, numeric)
    expected = places_of(wanted.expected, tuple(names)) if cells.header else ()
    if wanted.columns is not None:
        chosen = find_columns(wanted.columns, names)
    elif expected and None not in expected:
        chosen = [place or 0 for place in expected]
    elif own is not None:
        chosen = find_columns(list(own.goals), names)
    else:
        chosen = _guessed(cells, names, bare, numeric)
    mark, values = cells.decimal_mark([bare[j] for j in chosen]), []
    for j in chosen:
        require_values(columns[j])
        values.append(
            bare[j] if isinstance(bare[j], np.ndarray) else numerals.parsed(bare[j], mark)
        )
        if signs[j] == "%" and not numerals.names_percent(names[j]):
            values[-1] = numerals.hundredths(values[-1])
            notes.append(f"in column {names[j]!r}, 1% is read as 0.01")
    F, rest = np.column_stack(values), sorted(set(range(len(names))) - set(chosen))
    objectives = {names[j]: columns[j] for j in chosen}
    failed = _failed_rows(cells, F, objectives, {names[j]: columns[j] for j in rest}, skip_failed)
    rows = np.flatnonzero(~failed) if failed.any() else slice(None)
    texts = set(own.texts if own else ())
    others = {names[j]: _other(columns[j], rows, mark, names[j] in texts) for j in rest}
    typed = {names[j]: partial(_typed, cells, j, rows, mark, names[j] in texts) for j in rest}
    numbers = cells.set_numbers[rows]
    stated = others.get(column_with_role("set", "set", list(others), None) or "")
    is_rising = isinstance(stated, np.ndarray) and (stated[1:] >= stated[:-1]).all()
    if is_rising and sets is not False and (own is None or own.roles.get("set") == "other"):
        numbers = np.asarray(stated)
    numbers = np.r_[0, np.cumsum(numbers[1:] != numbers[:-1])] if numbers.any() else numbers
    source = Source(cells.header is not None, typed, np.flatnonzero(failed).tolist(), own)
    facts = tuple(names), numbers.astype(np.int64, copy=False), cells.lines[rows], tuple(notes)
    return Points(F[rows], (*objectives,), others, *facts, maximized([*objectives], own), source)


def _without_sign(column: Column) -> tuple[Column, str]:
    return (column, "") if isinstance(column, np.ndarray) else numerals.without_sign(column)


def _holds_numbers(column: Column) -> bool:
    """Whether a column is mostly numeric. A few malformed cells must not make it a label column."""
    if isinstance(column, np.ndarray):
        return True
    sample = column[:: max(len(column) // 100, 1)]
    stated = [cell for cell in sample if not (is_missing(cell) or says_failed(cell))]
    is_lacking = not stated and any(cell and is_missing(cell) for cell in sample)
    return 2 * sum(map(is_number, stated)) >= len(stated) > 0 or is_lacking


def _names(header: list[str] | None, numeric: list[bool]) -> list[str]:
    names: dict[str, None] = {}
    counts = {True: 0, False: 0}
    for j, is_numeric in enumerate(numeric):
        counts[is_numeric] += 1
        name = f"{'f' if is_numeric else 'label'}{counts[is_numeric]}"
        name = (header[j] or f"label{j + 1}") if header else name
        names[unused_name(f"{name}.{j + 1}" if name in names else name, names)] = None
    return list(names)


def _guessed(
    cells: Cells, names: list[str], bare: Sequence[Column], numeric: list[bool]
) -> list[int]:
    for name, column, is_numeric in zip(names, bare, numeric, strict=True):
        require_values(column)
        pairs = () if is_numeric else zip(cells.lines[:200], column, strict=False)
        sample = [(line, cell) for line, cell in pairs if cell]
        if sample and all(has_unit(cell) or is_number(cell) for _, cell in sample):
            line, cell = next(pair for pair in sample if not is_number(pair[1]))
            advice = "take the units out, or choose the columns"
            raise ValueError(f"line {line}: column {name!r} has {cell!r}; {advice}")
    places = {name: j for j, name in enumerate(names) if numeric[j]}
    if not places:
        raise ValueError("it has no column of numbers")
    if cells.header is not None:
        if not cells.header[0] and numeric[0] and _is_whole(bare[0]):
            del places[names[0]]
        taken = likely_objectives(list(places), lambda name: _is_whole(bare[places[name]]))
        places = {name: places[name] for name in taken}
    if left_out := [name for name in names if name not in places]:
        shown = left_out if len(left_out) <= 6 else [*left_out[:4], "...", left_out[-1]]
        cells.notes.append(f"not taken as objectives: {', '.join(shown)}")
    return list(places.values())


def _is_whole(column: Column) -> bool:
    numbers = column if isinstance(column, np.ndarray) else numerals.parsed(column, ".")
    return bool((numbers == np.round(numbers)).all())


def _failed_rows(
    cells: Cells, F: Floats, objectives: dict[str, Column], others: dict[str, Column], skip: bool
) -> Bools:
    """A log has more than objectives. Its failed rows say so, or have NaN, or have no objective."""
    own, is_whole = cells.description, ~np.isnan(F).any(axis=1)
    statuses = {name: column for name, column in others.items() if is_status(name)}
    if own is not None:
        statuses = {k: v for k, v in statuses.items() if own.roles.get(k, "other") == "other"}
    failed = np.logical_or(*stated_outcomes(statuses, is_whole))
    if own and (reasons := column_with_role("failure", "", list(others), own)):
        failed |= np.not_equal(np.array(others[reasons], object), "")
    for row in np.flatnonzero(failed | ~is_whole).tolist():
        pairs = zip(objectives.items(), np.isnan(F[row]), strict=True)
        faults = {name: str(column[row]) for (name, column), is_nan in pairs if is_nan}
        is_stated = any(says_failed(c) or is_gap(c) > is_missing(c) for c in faults.values())
        is_empty = len(faults) == len(objectives) and all(map(is_missing, faults.values()))
        failed[row] |= bool(others) and (is_stated or is_empty)
        if not (skip and failed[row]):
            name, cell = next(iter(faults.items()), (None, ""))
            fault = f"has {cell!r}, which is no number" if cell else "is empty"
            fault = f"column {name!r} {fault}" if faults else "its status is not that of a result"
            hint = "; skip_failed=True leaves out the failed rows of a log" * bool(failed[row])
            raise ValueError(f"line {cells.lines[row]}: {fault}{hint}")
    if failed.all():
        raise ValueError("all of its rows are failed evaluations, or have no results yet")
    if count := int(failed.sum()):
        cells.notes.append(f"left out {count:,} failed row{'s' * (count > 1)}")
    return np.asarray(failed)


def _kept(column: Column, rows: Ints | slice) -> Any:
    return column if isinstance(rows, slice) else [column[row] for row in rows.tolist()]


def _other(column: Column, rows: Ints | slice, mark: str, is_text: bool) -> list[str] | Floats:
    """As numbers if that loses no digits, or else as text."""
    if isinstance(column, np.ndarray):
        return column[rows]
    cells = _kept(column, rows)
    if not is_text and is_number(cells[0]) and not any(map(loses_digits, cells)):
        values = numerals.parsed(cells, mark)
        if not np.isnan(values).any():
            return values
    return list(map(str, cells))


def _typed(table: Cells, j: int, rows: Ints | slice, mark: str, is_text: bool) -> list[str]:
    """As typed, but with the decimal point that the objectives are written with."""
    column = (table.as_typed() if table.as_typed else table.columns)[j]
    cells = list(map(str, _kept(column, rows)))
    if not is_text and mark == "," and all(is_number(cell) or is_missing(cell) for cell in cells):
        cells = [cell.replace(".", "").replace(",", ".") if "," in cell else cell for cell in cells]
    return cells if is_text else numerals.as_cells(cells, ".")
