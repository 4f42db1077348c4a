"""Writing a table, with its description, as CSV or as a workbook."""

import csv
import io
import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from .._base.extras import import_extra
from .._base.numerals import Cell, is_number
from .._storage.files import replacing
from ._description import Description, sidecar_of
from ._text import escaped
from ._workbook import DESCRIPTION_SHEET

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 2**20, 2**14, 32_767  # Excel's limits
# What some reader takes for the end of a cell or a row, for a comment or JSON, or for padding.
_NEEDS_QUOTES = re.compile(r"[;|\x00-\x1f\x85\u2028\u2029]|^\s|\s$|^(?:[#%!\[({]|//|sep=)", re.I)


def write_table(path: Path, named: dict[str, Any], description: Description | None) -> None:
    """The file's name decides. An existing file is replaced once the new one is complete."""
    (write_workbook if path.suffix.lower() == ".xlsx" else write_csv)(path, named, description)


def require_table_name(path: Path) -> None:
    """Check that a table of that name can be written, before any work is done."""
    _refuse(path, (".xls", ".npy", ".npz", ".json"))
    if path.suffix.lower() == ".xlsx":
        import_extra("openpyxl", "writing .xlsx")


def csv_text(named: Mapping[str, Any], missing: str = "nan") -> str:
    """Format named columns as CSV, with all digits. NaN is written as `missing`."""
    columns, texts = [], []
    for values in named.values():
        if isinstance(values, np.ndarray) and values.dtype.kind in "fi" and missing == "nan":
            columns.append(values.tolist())
        else:
            columns.append([csv_cell(value, missing) for value in _listed(values)])
            texts.append(len(columns) - 1)
    text, header = io.StringIO(), [csv_cell(name, missing) for name in named]
    plain = csv.writer(text, lineterminator="\n")
    quoting = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    (quoting if any(map(_NEEDS_QUOTES.search, header)) else plain).writerow(header)
    for row in zip(*columns, strict=True):
        is_risky = any(_NEEDS_QUOTES.search(str(row[j])) for j in texts)
        (quoting if is_risky else plain).writerow(row)
    return text.getvalue()


def with_blanks(named: dict[str, Any], description: Description | None) -> dict[str, Any]:
    """An inactive real variable is NaN in its column, and gets an empty cell."""
    roles = description.roles if description else {}
    arrays = {k: np.asarray(named[k]) for k in named if roles.get(k) == "variable"}
    reals = {k: v for k, v in arrays.items() if v.dtype == float and np.isnan(v).any()}
    return named | {name: [v if v == v else None for v in x] for name, x in reals.items()}


def write_csv(path: Path, named: dict[str, Any], description: Description | None) -> None:
    _refuse(path, (".xlsx", ".xls", ".npy", ".npz", ".json"))
    with replacing(path) as file:
        file.write(data := csv_text(with_blanks(named, description)).encode())
        if path.is_file():  # an old description must never stand beside the new table
            sidecar_of(path).unlink(missing_ok=True)
    if description is not None and path.is_file() and not path.is_relative_to("/dev"):
        with replacing(sidecar_of(path), like=path) as file:
            file.write(description.as_json(named, path.name, data).encode())


def write_workbook(path: Path, named: dict[str, Any], description: Description | None) -> None:
    openpyxl = import_extra("openpyxl", "writing .xlsx")
    rows = [tuple(named), *zip(*map(_listed, named.values()), strict=True)]
    texts = (cell for row in rows for cell in row if isinstance(cell, str))
    is_long = any(len(workbook_content(text)[0]) > _LONGEST_TEXT for text in texts)
    if len(rows) > _MOST_ROWS or len(named) > _MOST_COLUMNS or is_long:
        raise ValueError(f"the table is too large for a workbook; end {path.name} with .csv")
    book = openpyxl.Workbook(write_only=True)

    def cell(sheet: Any, value: Any) -> Any:
        content, kind = workbook_content(value)
        made = openpyxl.cell.WriteOnlyCell(sheet, content)
        made.data_type = kind
        return made

    with replacing(path) as file:
        table = book.create_sheet("table")
        table.freeze_panes = "A2"
        for row in rows:
            table.append([cell(table, value) for value in row])
        if description is not None:
            hidden = book.create_sheet(DESCRIPTION_SHEET)
            text = description.as_json(named, path.name)
            hidden.sheet_state = "hidden"
            for part in re.findall(r"(?s).{1,8000}", text):
                hidden.append([cell(hidden, part)])
        book.save(file)


def workbook_content(value: Any) -> tuple[Any, str]:
    """With its type. openpyxl alone would drop a float's last digit, and make "=1" a formula."""
    if isinstance(value, Cell) and re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.\d*[1-9]|\.0)?", value):
        return str(value), "n"
    if isinstance(value, bool):
        return value, "b"
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return None, "n"
    if isinstance(value, int | float) and abs(value) < (2**53 if type(value) is int else math.inf):
        return repr(value), "n"
    text = escaped(str(value), "\x00-\x08\x0b-\x1f\ufffe\uffff")
    return escaped(text, r"\s") if text.isspace() else text, "s"


def _listed(values: Any) -> list[Any]:
    items = values.tolist() if isinstance(values, np.ndarray) else values
    return [item.item() if isinstance(item, np.generic) else item for item in items]


def csv_cell(value: object, missing: str) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if value is None or isinstance(value, int | float):
        return missing if value != value else value
    text = escaped(str(value), "\x00\x1a\ufeff")
    is_formula = re.match(r"'*\s*[-=+@]", text) and not (
        isinstance(value, Cell) and is_number(text)
    )
    return f"'{text}" if is_formula else text


def _refuse(path: Path, endings: tuple[str, ...]) -> None:
    if path.suffix.lower() in endings:
        raise ValueError(f"{path.name} would hold CSV, and not {path.suffix}; end it with .csv")
