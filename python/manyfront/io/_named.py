"""Reading a table whose names are known, such as past results. It may have gaps, or only text."""

import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from .._base.labels import count_names, places_of
from .._base.numerals import (
    as_cells,
    decimal_mark,
    hundredths,
    is_amount,
    names_percent,
    parsed,
    without_sign,
)
from ._bytes import decoded
from ._columns import unguarded
from ._layout import is_units, lay_out
from ._literals import as_lines
from ._read import ZIP, opened, usual_marks
from ._rows import SPACES, Row, split_rows
from ._workbook import as_typed, sheet_rows

_HEADER_LINES = 200


@dataclass
class NamedRows:
    """Columns of text, whose labels are empty if the file has no header."""

    labels: list[str]
    columns: list[list[str]]
    lines: list[int]

    def _by_label(self) -> tuple[Sequence[str], Sequence[Any]]:
        return self.labels, self.columns


def read_named(
    path: str | os.PathLike[str],
    names: tuple[str, ...],
    texts: Collection[str],
    in_percent: Collection[str],
) -> NamedRows:
    """The header is the row with most of the `names`. The columns `texts` need not hold numbers,
    and in those `in_percent`, 5% is 5."""
    with opened(path) as (file, _):
        if (data := file.read()).startswith(ZIP):
            sheet = sheet_rows(data, None, names)
            rows, delimiter = sheet.rows, ""
            top = max(
                rows[:_HEADER_LINES], key=lambda row: count_names(row.cells, names), default=None
            )
            used = [count_names([cell], names) for cell in top.cells] if top else []
            sheet.require_values({j for j, count in enumerate(used) if any(used) and not count})
        else:
            text = as_lines(decoded(data, None, []))
            rows, delimiter = split_rows(text, _delimiter(text, names))
        header, rows = _below_header(rows, names)
        if not rows:
            raise ValueError("it has a header, but no rows")
        cells = list(zip(*(row.cells for row in rows), strict=True))
        places = [j for j, column in enumerate(cells) if any(column) or (header and header[j])]
        labels = [unguarded(header[j]) for j in places] if header else []
        name_at = dict(zip(places_of(names, tuple(labels)), names, strict=True))
        lines, columns = [row.line for row in rows], [cells[j] for j in places]
        bare = {
            j: without_sign(one) for j, one in enumerate(columns) if name_at.get(j) not in texts
        }
        known = [j for j in bare if j in name_at] or list(bare)
        pairs = (pair for j in known for pair in zip(lines, bare[j][0], strict=True))
        mark = decimal_mark(pairs, usual_marks(delimiter))
        if delimiter == ";" and not any("." in cell for j in known for cell in columns[j]):
            mark = ","  # for choices that are numbers
    typed = []
    for j, column in enumerate(columns):
        numbers, sign = bare.get(j, (column, ""))
        if (
            sign == "%"
            and name_at.get(j) not in in_percent
            and not names_percent("".join(labels[j : j + 1]))
        ):
            typed.append(as_cells(map(repr, hundredths(parsed(numbers, mark)).tolist()), "."))
        else:
            typed.append(
                as_cells(
                    (unguarded(as_typed(cell)) for cell in numbers), mark if delimiter else "."
                )
            )
    return NamedRows(labels, typed, lines)


def _delimiter(text: str, names: tuple[str, ...]) -> str | None:
    lines = text.split("\n", _HEADER_LINES)[:_HEADER_LINES]
    head = "\n".join(line for line in lines if line.count('"') % 2 == 0)

    def merit(delimiter: str) -> int:
        try:
            return max(
                (count_names(row.cells, names) for row in split_rows(head, delimiter)[0]), default=0
            )
        except ValueError:
            return 0

    merits = {delimiter: merit(delimiter) for delimiter in (",", ";", "\t", "|", SPACES)}
    best = max(merits, key=merits.__getitem__)
    return best if merits[best] and not text.lower().lstrip('"').startswith("sep=") else None


def _below_header(rows: list[Row], names: tuple[str, ...]) -> tuple[list[str] | None, list[Row]]:
    counts = [count_names(_uncommented(row), names) for row in rows[:_HEADER_LINES]]
    if not any(counts):
        layout = lay_out(rows, None, [])
        return layout.header, layout.rows
    start = counts.index(max(counts))
    header, data = _uncommented(rows[start]), list[Row]()
    for row in rows[start + 1 :]:
        # A row may begin with a choice like #4 or a label like %fat.
        is_row = len(row.cells) == len(header) > 1 and row.cells[0][1:2].strip() != ""
        if not any(row.cells) or row.cells == header or (row.is_comment and not is_row):
            continue
        if (
            not data
            and is_units(row.cells)
            and not any(map(is_amount, row.cells))
            and len(header) > 1
        ):
            continue
        if not data and header[0] == "" and len(row.cells) == len(header) - 1:
            header = header[1:]  # a comment mark and a space stood before the names
        if any(row.cells[len(header) :]):
            raise ValueError(
                f"line {row.line} has {len(row.cells)} values, but the header has {len(header)}"
            )
        data.append(Row(row.line, (row.cells + [""] * len(header))[: len(header)]))
    known = [count_names([label], names) for label in header]
    while len(data) > 1 and _is_footer(data[-1], known):
        data.pop()
    return header, data


def _is_footer(row: Row, known: list[int]) -> bool:
    """Whether a row has only one text, and that in a column that is not asked for."""
    filled = [j for j, cell in enumerate(row.cells) if cell]
    return len(filled) == 1 and not known[filled[0]] and not is_amount(row.cells[filled[0]])


def _uncommented(row: Row) -> list[str]:
    return [row.cells[0].lstrip("#%/! "), *row.cells[1:]] if row.is_comment else row.cells
