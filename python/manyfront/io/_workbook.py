"""Reading and writing Excel workbooks."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Container
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._base.checks import unknown
from .._base.extras import import_extra
from .._base.labels import count_names
from .._base.numerals import Cell, number_in
from .._storage.files import replacing
from ._description import Description, from_json
from ._rows import Row

_MOST_CELLS = 10**7
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 2**20, 2**14, 32_000  # Excel's limits
_DESCRIPTION = "manyfront-metadata"  # a hidden sheet, with the JSON in its first column


class Sheet(NamedTuple):
    rows: list[Row]
    description: Description | None
    gaps: dict[int, str]  # for each column with a formula that has no value, the error's message

    def require_values(self, unused: Container[int] = ()) -> None:
        for place, message in self.gaps.items():
            if place not in unused:
                raise ValueError(message)


class _Unreadable(Exception):
    pass


class _Float(str):
    """A float's text. It has an exponent, so that its point cannot mean thousands."""


def sheet_rows(data: bytes, sheet: str | None, names: tuple[str, ...] = ()) -> Sheet:
    """Without `sheet`, it is the only one that has some of the `names`, or else numbers."""
    openpyxl = import_extra("openpyxl", "reading .xlsx")
    try:
        with warnings.catch_warnings(action="ignore"):  # openpyxl warns about unsupported styles
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            wanted = [one for one in book.worksheets if sheet in (None, one.title)]
            found = {one.title: rows for one in wanted if (rows := _rows_of(one)) or sheet}
            found.pop(_DESCRIPTION, None)
            titles = _with_names(found, names) or [
                title for title, rows in found.items() if any(map(_has_digits, rows))
            ]
            candidates = titles or [one.title for one in wanted]
            gaps = _missing_values(data, book, candidates) if len(titles) <= 1 else {}
            stored = book[_DESCRIPTION].values if _DESCRIPTION in book.sheetnames else ()
            description = from_json("".join(str(row[0]) for row in stored if row))
    except _Unreadable as error:
        raise ValueError(str(error)) from None
    except Exception as error:  # openpyxl passes on whatever its XML parser raises
        raise ValueError(f"it is a damaged workbook: {error!r}") from None
    if sheet is not None and not found:
        raise ValueError(unknown("sheet", sheet, book.sheetnames))
    if len(titles) > 1:
        raise ValueError(f"it has several sheets with numbers; choose one of: {', '.join(titles)}")
    return Sheet(found[titles[0]] if titles else next(iter(found.values()), []), description, gaps)


def as_typed(cell: str) -> str:
    return cell.removesuffix("e0") if isinstance(cell, _Float) else cell


def write_workbook(path: Path, named: dict[str, Any], description: Description | None) -> None:
    openpyxl = import_extra("openpyxl", "writing .xlsx")
    columns = [one.tolist() if isinstance(one, np.ndarray) else one for one in named.values()]
    if len(columns[0]) >= _MOST_ROWS or len(columns) > _MOST_COLUMNS:
        raise ValueError(f"the table is too large for a workbook; end {path.name} with .csv")
    book = openpyxl.Workbook(write_only=True)

    def cell(sheet: Any, value: Any) -> Any:
        content, kind = _content(value)
        made = openpyxl.cell.WriteOnlyCell(sheet, content)
        made.data_type = kind
        return made

    table = book.create_sheet("table")
    table.freeze_panes = "A2"
    for row in [tuple(named), *zip(*columns, strict=True)]:
        table.append([cell(table, value) for value in row])
    if description is not None:
        hidden, text = book.create_sheet(_DESCRIPTION), description.as_json(named, path.name)
        hidden.sheet_state = "hidden"
        for start in range(0, len(text), _LONGEST_TEXT):
            hidden.append([cell(hidden, text[start : start + _LONGEST_TEXT])])
    with replacing(path) as file:
        book.save(file)


def _content(value: Any) -> tuple[Any, str]:
    """With its type. openpyxl alone would drop a float's last digit, and make "=1" a formula."""
    if isinstance(value, Cell) and re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.\d*[1-9]|\.0)?", value):
        value = number_in(value) if "." in value else int(value)
    if isinstance(value, bool):
        return value, "b"
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return None, "n"
    if isinstance(value, int | float) and math.isfinite(value):
        return repr(value), "n"
    return re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", "\ufffd", str(value)), "s"


def _missing_values(data: bytes, book: Any, titles: list[str]) -> dict[int, str]:
    """Programs that write formulas store no value, or 0 with a request to compute them all."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        sheets = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
        if not any(re.search(rb"<(\w+:)?f[ >/]", sheet) for sheet in sheets):
            return {}
        is_stale = re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml"))
    written = import_extra("openpyxl", "reading .xlsx").load_workbook(io.BytesIO(data), True)
    gaps: dict[int, str] = {}
    for title in titles:
        written[title].reset_dimensions()
        pairs = zip(written[title].iter_rows(), book[title].iter_rows(), strict=True)
        cells = (pair for rows in pairs for pair in zip(*rows, strict=True))
        formulas = [(formula, stored) for formula, stored in cells if formula.data_type == "f"]
        are_placeholders = is_stale and not any(stored.value for _, stored in formulas)
        for formula, stored in formulas:
            if stored.data_type == "n" and (stored.value is None or are_placeholders):
                gaps.setdefault(
                    formula.column - 1,
                    f"cell {formula.coordinate} of sheet {title!r} has a formula, but no stored "
                    "value; open the workbook in a spreadsheet program, and save it again",
                )
    return gaps


def _rows_of(sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # some programs write wrong dimensions
    rows, n_cells = [], 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        if (n_cells := n_cells + len(values) + 1) > _MOST_CELLS:
            raise _Unreadable(f"it has more than the limit of {_MOST_CELLS:,} cells")
        cells = list(map(_as_text, values))
        first = next((cell for cell in cells if cell), "")
        rows.append(Row(line, cells if first else [], first.startswith("# ") or first == "#"))
    width = max((len(row.cells) for row in rows), default=0)
    return [
        row._replace(cells=row.cells + [""] * (width - len(row.cells))) if row.cells else row
        for row in rows
    ]


def _as_text(value: object) -> str:
    if isinstance(value, float) and "e" not in (text := repr(value)):
        return _Float(f"{text}e0")
    return "" if value is None else str(value).strip()


def _with_names(sheets: dict[str, list[Row]], names: tuple[str, ...]) -> list[str]:
    counts = {
        title: max((count_names(row.cells, names) for row in rows[:200] if names), default=0)
        for title, rows in sheets.items()
    }
    return [title for title, count in counts.items() if count == max(counts.values()) > 0]


def _has_digits(row: Row) -> bool:
    return any(cell[:1].isdigit() or (cell[1:2].isdigit() and cell[0] == "-") for cell in row.cells)
