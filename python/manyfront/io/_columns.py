"""Deciding which columns of a table are the objectives."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.labelled import unused_name
from .._base.labels import places_of
from .._base.numerals import (
    decimal_mark,
    has_unit,
    hundredths,
    is_missing,
    is_number,
    names_percent,
    parsed,
    without_sign,
)
from ._description import Description
from ._layout import Layout
from ._points import Columns, find_columns

_COUNTER = re.compile(r"(?i)|[#%]|id|index|idx|no\.?|nr\.?|row|unnamed: 0")
# The names of the columns other than objectives in files from Manyfront or pymoo's examples.
_BESIDE_OBJECTIVES = re.compile(r"(?i)[xgh][0-9]+|(cv|rank|row|set)_*")


class Wanted(NamedTuple):
    """The objectives are the `columns`, or else the `expected` ones if all of them are there, or
    else those of the `description`, or else a guess."""

    columns: Columns = None
    expected: tuple[str, ...] = ()
    description: Description | None = None


class Other(NamedTuple):
    """A column that is no objective. Its `numbers`, if known, are NaN where it holds none."""

    cells: Callable[[], Sequence[str]]
    numbers: Floats | None = None


@dataclass
class Grid:
    """A table whose objectives are parsed. They are NaN where `faults` has the cell."""

    names: list[str]
    places: Sequence[int]  # of the names among the cells of a row
    chosen: Sequence[int]  # the objectives among the names
    values: Floats
    faults: dict[int, list[str]]  # by line
    others: dict[str, Other]
    lines: Ints
    set_numbers: Ints  # by blank lines, comments and repeated headers
    mark: str
    has_header: bool
    description: Description | None


def to_grid(
    layout: Layout,
    wanted: Wanted,
    decimal: str | dict[str, str],
    sets: bool | None,
    notes: list[str],
) -> Grid:
    """Parse the rows. `decimal` is the decimal mark, or the `usual` argument of `decimal_mark`."""
    lines = np.array([row.line for row in layout.rows])
    cells = list(zip(*(row.cells for row in layout.rows), strict=True))
    header = layout.header
    if header is None and len(layout.remark or ()) == layout.width and _names_any(layout, wanted):
        header = layout.remark
    places = [j for j, column in enumerate(cells) if any(column) or (header and header[j])]
    header, cells = header and [header[j] for j in places], [cells[j] for j in places]
    bare, signs = zip(*map(without_sign, cells), strict=True)
    numeric = [_holds_numbers(column) for column in bare]
    names = _names(header, numeric)

    description = wanted.description and wanted.description.for_names(names)
    if wanted.description and not description:
        notes.append("its columns have changed since it was written, so its metadata is not used")
    expected = places_of(wanted.expected, tuple(names)) if header else ()
    if wanted.columns is not None:
        chosen = find_columns(wanted.columns, names)
    elif expected and None not in expected:
        chosen = [place or 0 for place in expected]
    elif description is not None:
        chosen = find_columns(list(description.goals), names)
    else:
        chosen = _likely_objectives(names, header, bare, numeric, lines, notes)
    if not isinstance(decimal, str):
        numbers = lines.tolist()
        everywhere = (pair for j in chosen for pair in zip(numbers, bare[j], strict=True))
        decimal = decimal_mark(everywhere, decimal)

    values = parsed([cell for j in chosen for cell in bare[j]], decimal).reshape(len(chosen), -1)
    for row, j in enumerate(chosen):
        if signs[j] == "%" and not names_percent(names[j]):
            values[row] = hundredths(values[row])
            notes.append(f"in column {names[j]!r}, 1% is read as 0.01")
    faulty = np.flatnonzero(np.isnan(values).any(axis=0))
    rest = sorted(set(range(len(names))) - set(chosen))
    return Grid(
        names,
        places,
        chosen,
        np.ascontiguousarray(values.T),
        {int(lines[i]): [cells[j][i] for j in chosen] for i in faulty},
        {names[j]: Other(list(cells[j]).copy) for j in rest},
        lines,
        _set_numbers(layout, sets, notes),
        decimal,
        header is not None,
        description,
    )


def unguarded(text: str) -> str:
    """Remove the apostrophe that stops a spreadsheet from reading the text as a formula."""
    return text[1:] if re.match(r"'\s*[-=+@]", text) else text


def default_objectives(names: Sequence[str], places: list[int]) -> list[int]:
    values = [j for j in places if re.fullmatch(r"values?(_.+)?", names[j])]
    if values and {"number", "state"} <= set(names):  # Optuna's table of trials
        return values
    rest = [j for j in places if not _BESIDE_OBJECTIVES.fullmatch(names[j])]
    return rest if len(rest) > 1 or [names[j] for j in rest] == ["f1"] else places


def _names_any(layout: Layout, wanted: Wanted) -> bool:
    """Whether names are asked for, which a comment in the header's place may then give."""
    given = [wanted.columns] if isinstance(wanted.columns, str | int) else wanted.columns or ()
    if any(isinstance(name, str) and not re.fullmatch(r"f[0-9]+", name) for name in given):
        return True
    return any(j is not None for j in places_of(wanted.expected, tuple(layout.remark or ())))


def _holds_numbers(column: Sequence[str]) -> bool:
    """Whether a column is mostly numeric. A few malformed cells must not make it a label column."""
    sample = column[:: max(len(column) // 500, 1)]
    stated = [cell for cell in sample if not is_missing(cell)]
    return 2 * sum(map(is_number, stated)) >= len(stated) > 0 or (not stated and any(sample))


def _names(header: list[str] | None, numeric: list[bool]) -> list[str]:
    names: dict[str, None] = {}
    counts = {True: 0, False: 0}
    for j, is_numeric in enumerate(numeric):
        counts[is_numeric] += 1
        if header:
            name = unguarded(" ".join(header[j].split())) or f"label{j + 1}"
        else:
            name = f"{'f' if is_numeric else 'label'}{counts[is_numeric]}"
        names[unused_name(name, names)] = None
    return list(names)


def _likely_objectives(
    names: list[str],
    header: list[str] | None,
    cells: Sequence[Sequence[str]],
    numeric: list[bool],
    lines: np.ndarray,
    notes: list[str],
) -> list[int]:
    for j, column in enumerate(cells):
        pairs = () if numeric[j] else zip(lines[:200], column, strict=False)
        sample = [(line, cell) for line, cell in pairs if cell]
        if sample and all(has_unit(cell) or is_number(cell) for _, cell in sample):
            line, cell = next(pair for pair in sample if not is_number(pair[1]))
            raise ValueError(
                f"line {line}: column {names[j]!r} has {cell!r}; "
                "take the units out, or choose the columns"
            )
    places = [j for j in range(len(cells)) if numeric[j]]
    if (
        header
        and places[:1] == [0]
        and _COUNTER.fullmatch(header[0])
        and all(map(str.isdigit, cells[0]))
    ):
        places.remove(0)
    if not places:
        raise ValueError("it has no column of numbers")
    chosen = default_objectives(names, places)
    if left_out := [names[j] for j in sorted(set(range(len(cells))) - set(chosen))]:
        shown = ", ".join(left_out if len(left_out) <= 6 else [*left_out[:4], "...", left_out[-1]])
        notes.append(f"not taken as objectives: {shown}")
    return chosen


def _set_numbers(layout: Layout, sets: bool | None, notes: list[str]) -> Ints:
    count = len(layout.rows)
    inner = {row for row in layout.breaks if 0 < row < count}
    is_double_spaced = len(inner) == count - 1 and count > 2
    starts = set() if sets is False else {row for row in layout.restarts if 0 < row < count}
    if sets or (sets is None and layout.header is None and not is_double_spaced):
        starts |= inner
    elif sets is None and inner - starts and not is_double_spaced:
        notes.append(
            "blank or comment lines do not split a table that has a header, unless you ask for sets"
        )
    return np.cumsum(np.bincount(np.array(sorted(starts), dtype=np.int64), minlength=count))
