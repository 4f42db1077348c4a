"""Reading a file whose columns are a problem's variables and outputs."""

import os
from typing import Any, NamedTuple

import numpy as np

from .._base import numerals
from .._base.checks import listed
from .._base.labels import Table, note, places_of
from .._base.numerals import Number, as_cells, hundredths, names_percent
from ..io._columns import Cells
from ..io._layout import Known
from ..io._read import Reader, errors_named
from ..io._workbook import Uncomputed, require_values
from ._choices import is_nothing
from ._designs import Designs
from ._outputs import Outputs
from ._tables_in import RowName, part_names
from ._variables import bounds_of, choices_of, is_numeric


class Sheet(NamedTuple):
    """The `table` has the rows with settings. Its cells are text that knows its decimal mark.

    Attributes:
        places: The column of each variable and output that the table has, by its full name.
        signs: For a column with a currency or percent sign: that, and the factor from a value to
            the number that stands beside the sign.
    """

    table: Table
    row_name: RowName
    lines: list[int]
    cells: Cells
    mark: str
    places: dict[str, int]
    signs: dict[int, tuple[str, int]]


def read_sheet(
    designs: Designs, outputs: Outputs, path: str | os.PathLike[str], reader: Reader | None = None
) -> Sheet:
    """Without a header, columns go by position."""
    parts = part_names(designs, outputs.names)
    scalars = designs.scalars | {part: designs.scalars[full] for part, full in parts.items()}
    choices = {name: choices_of(one) for name, one in scalars.items() if choices_of(one)}
    errors = {name: outputs.numeric[j] for j, name in outputs.errors.items()}
    names, texts = (*scalars, *outputs.names), {*choices, *outputs.extras} - errors.keys()
    words = {str(one) for some in choices.values() for one in some}
    with errors_named(path):
        cells = (reader or Reader()).cells(path, Known(names, texts, words, True, True))[0]
        labels = tuple(cells.header or _by_position(designs, outputs, len(cells.columns)))
        found = zip(places_of(names, labels), names, strict=True)
        name_at = {j: name for j, name in found if j is not None}
        columns = [list(map(str, one)) if hasattr(one, "dtype") else one for one in cells.columns]
        rows = _rows_with_settings(designs, [columns[j] for j in name_at if name_at[j] in scalars])
        rows = list(range(len(cells.lines))) if rows is None else rows
        if len(rows) < len(cells.lines):
            others = (
                columns[j][i] for i in set(range(len(cells.lines))) - set(rows) for j in name_at
            )
            if any(numerals.is_amount(cell) and not numerals.is_gap(cell) for cell in others):
                note(f"{path}: rows that have outputs, but no settings, are left out")
            columns = [[column[i] for i in rows] for column in columns]
        _blank_waiting_formulas([j for j in name_at if name_at[j] not in scalars], columns)
        for j in name_at:
            require_values(columns[j])
        numeric = [j for j in sorted(name_at) if name_at[j] not in texts]
        bare = {j: numerals.without_sign(columns[j]) for j in numeric}
        lines, decimal = cells.lines[rows].tolist(), cells.decimal
        telling = [one for one, _ in bare.values()]
        if decimal == {".": "."} and not any("," in "".join(one) for one in telling):
            telling = []  # the mark is a point, which needs no look at each cell
        pairs = (pair for one in telling for pair in zip(lines, one, strict=True))
        mark = decimal if isinstance(decimal, str) else numerals.decimal_mark(pairs, decimal)
    if decimal == {",": ","} and not any("." in cell for j in numeric for cell in columns[j]):
        mark = ","  # for choices that are numbers
    signs, places = {}, {parts.get(name, name): j for j, name in name_at.items()}
    for j, (column, sign) in bare.items():
        own = places.get(errors.get(name_at[j], ""), j)  # an error has the unit of its output
        variable = scalars.get(name_at[own])
        ends = bounds_of(variable) if variable and is_numeric(variable) else ()
        is_wide = any(end and end > 1 for end in outputs.limits.get(name_at[own], ends))
        counts_percent = is_wide or names_percent(labels[own])
        is_mixed = (sign == "%") != (bare[own][1] == "%") and any(map(numerals.is_number, column))
        if is_mixed and not counts_percent:
            raise ValueError(f"{path}: only one of {labels[own]!r} and {labels[j]!r} is in percent")
        if is_share := sign == "%" and not counts_percent:
            numbers = zip(hundredths(numerals.parsed(column, mark)).tolist(), column, strict=True)
            column = [Number(x) if x == x else cell for x, cell in numbers]
        columns[j], signs[j] = column, (sign, 100 if is_share else 1)
    for j, label in enumerate(labels):  # in our own logs any reason counts, even "0" or "-"
        if cells.description and cells.description.roles.get(label) == "failure":
            columns[j] = [cell and "failed" for cell in columns[j]]
    settings = {j: numerals.parsed(columns[j], mark) for j in numeric if name_at[j] in scalars}
    arrays = {j: one for j, one in settings.items() if np.isfinite(one).all()}  # which are quicker
    typed = [arrays[j] if j in arrays else as_cells(one, mark) for j, one in enumerate(columns)]
    table = Table(labels, typed)
    return Sheet(table, lambda row: f"{path}: line {lines[row]}", lines, cells, mark, places, signs)


def _rows_with_settings(designs: Designs, settings: list[Any]) -> list[int] | None:
    """It is `None` if there are no settings, or if a row without any could be a design."""
    needed = (one for one in designs.variables.values() if not one.when)
    if not settings or all(any(is_nothing(str(x)) for x in choices_of(one)) for one in needed):
        return None
    return [i for i, row in enumerate(zip(*settings, strict=True)) if any(row)]


def _blank_waiting_formulas(outputs: list[int], columns: list[Any]) -> None:
    """A formula without a value is blank in a row that has no output yet, if others have values."""
    for j in outputs:
        if Uncomputed in set(map(type, columns[j])):
            rows = zip(*(columns[k] for k in outputs), strict=True)
            waits = [all(not cell or type(cell) is Uncomputed for cell in row) for row in rows]
            if not all(waits):
                columns[j] = [
                    "" if one else cell for one, cell in zip(waits, columns[j], strict=True)
                ]


def _by_position(designs: Designs, outputs: Outputs, count: int) -> list[str]:
    """The variables, and perhaps the objectives and constraints."""
    names = [*designs.scalars, *outputs.numeric]
    if count not in (len(designs.scalars), len(names)):
        raise ValueError(
            f"it has {count} columns and no header; name them, "
            f"or give {listed(list(designs.scalars))} in that order"
        )
    return names[:count]
