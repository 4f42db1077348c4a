"""From an Excel workbook to rows of cells."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from .._base.checks import unknown
from .._base.extras import import_extra
from .._base.labels import count_names
from .._base.numerals import Number
from ._description import Description, from_json
from ._text import Row, unescaped

DESCRIPTION_SHEET = "manyfront-metadata"  # a hidden one, with the JSON in its first column
_MOST_CELLS = 10**7


class Uncomputed(Number):
    """A formula that has no stored value. It stands for NaN until its column is needed."""

    place = ""


class Place(NamedTuple):
    """Where a table stands: the sheet's file in the archive, and the filled columns from 0."""

    part: str
    columns: list[int]
    header_line: int = 0


def require_values(column: Iterable[Any]) -> None:
    if isinstance(column, list | tuple) and Uncomputed in set(map(type, column)):
        place = next(cell.place for cell in column if isinstance(cell, Uncomputed))
        raise ValueError(
            f"{place} has a formula, but no stored value; "
            "open the workbook in a spreadsheet program, and save it again"
        )


def sheet_rows(
    data: bytes, sheet: str | None, names: tuple[str, ...]
) -> tuple[list[Row], Description | None, Place]:
    """Without `sheet`, it is the visible one with most of the `names`, or else with numbers."""
    openpyxl = import_extra("openpyxl", "reading .xlsx")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            _require_few_cells(archive)
            # A program that computes no formulas stores 0 for them, and asks for this.
            is_stale = re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml"))
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
            visible = [one.title for one in book.worksheets if one.sheet_state == "visible"]
            wanted = {DESCRIPTION_SHEET, *(visible if sheet is None else [sheet])}
            sheets = (one for one in book.worksheets if one.title in wanted)
            read = {one.title: _rows_of(one, bool(is_stale)) for one in sheets}
            found = {title: rows for title, (rows, _) in read.items()}
    except OverflowError:
        raise ValueError(f"it has more than the limit of {_MOST_CELLS:,} cells") from None
    except Exception as error:  # openpyxl passes on whatever its XML parser raises
        raise ValueError(f"it is a damaged workbook: {error!r}") from None
    stored = found.pop(DESCRIPTION_SHEET, ())
    description = from_json("".join(cell for row in stored for cell in row.cells))
    if sheet is not None and not found:
        raise ValueError(unknown("sheet", sheet, book.sheetnames))
    names = names or (tuple(description.roles) if description else ())
    merits = {title: _merit(rows, names) for title, rows in found.items()}
    best = [title for title, merit in merits.items() if merit == max(merits.values())]
    if len(best) > 1 and any(merits[best[0]]):
        raise ValueError(f"it has several sheets with numbers; choose one of: {', '.join(best)}")
    rows, place = read[best[0]] if best else ([], Place("", []))
    return rows, description, place


def _merit(rows: list[Row], names: tuple[str, ...]) -> tuple[int, bool]:
    n_names = max((count_names(row.cells, names) for row in rows[:200] if names), default=0)
    return n_names, any(re.match(r"-?\d|nan$", cell) for row in rows for cell in row.cells)


def _require_few_cells(archive: zipfile.ZipFile) -> None:
    count = 0
    for name in (name for name in archive.namelist() if "worksheets/" in name):
        with archive.open(name) as file:
            while chunk := file.read(2**22):
                if (count := count + chunk.count(b"</c>")) > _MOST_CELLS:
                    raise OverflowError


def _rows_of(sheet: Any, is_stale: bool) -> tuple[list[Row], Place]:
    """Only the filled rows and columns. openpyxl's public rows would have every empty cell too."""
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):  # type: ignore[misc]
        def parse_cell(self, element: Any) -> Any:
            return super().parse_cell(element), element.find(FORMULA_TAG) is not None

    format_of = cache(lambda style: ReadOnlyCell(sheet, 1, 1, None, style_id=style).number_format)
    filled: dict[int, dict[int, str]] = defaultdict(dict)
    formulas: dict[int, dict[int, Any]] = defaultdict(dict)  # their stored values, by column
    with sheet._get_source() as source:
        book = sheet.parent
        parser = Parser(source, sheet._shared_strings, True, book.epoch, book._date_formats)
        for line, cells in parser.parse():
            for cell, is_formula in cells:
                if text := _as_text(cell["value"], format_of(cell["style_id"])):
                    filled[line][cell["column"]] = text
                if is_formula and cell["data_type"] == "n":
                    formulas[cell["column"]][line] = cell["value"]
    for column, values in formulas.items():
        are_placeholders = is_stale and not any(values.values())
        for line in (line for line, value in values.items() if value is None or are_placeholders):
            filled[line][column] = gap = Uncomputed("nan")
            gap.place = f"cell {get_column_letter(column)}{line} of sheet {sheet.title!r}"
    lines, columns = sorted(filled), sorted({column for row in filled.values() for column in row})
    if len(lines) * len(columns) > _MOST_CELLS:
        raise OverflowError
    for span in parser.merged_cells.mergeCell if parser.merged_cells else ():
        text = filled[span.min_row].get(span.min_col, "")  # it holds for all rows of the cell
        for line in range(span.min_row + 1, min(span.max_row, lines[-1] if lines else 0) + 1):
            if line in filled:
                filled[line][span.min_col] = text
    rows = []
    for before, line in zip([0, *lines], lines, strict=False):
        rows += [Row(line - 1, [])] * (line > before + 1)
        rows.append(Row(line, [filled[line].get(column, "") for column in columns]))
    return rows, Place(sheet._worksheet_path, [column - 1 for column in columns])


def _as_text(value: object, number_format: str) -> str:
    """A number has all of its digits, with the percent sign or the leading zeros that it shows."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None or str(value).isspace() else unescaped(str(value))
    if "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format):
        return Number(f"{Decimal(repr(value)).scaleb(2):f}%")
    return Number(repr(value).zfill(0 if number_format.strip("0") else len(number_format)))
