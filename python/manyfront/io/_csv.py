"""Writing columns as CSV."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.numerals import Cell, is_number

# What some reader takes for the end of a cell or a row, or for the start of a comment.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n\x0b\x0c\x1c-\x1e\x85\u2028\u2029]|^\s*(?:[#%!]|//)')


def csv_text(named: Mapping[str, Any], missing: str = "nan") -> str:
    """Format named columns as CSV, with all digits. NaN is written as `missing`."""
    columns = (_cells(values, missing) for values in named.values())
    rows = [map(_cell, named), *zip(*columns, strict=True)]
    return "".join((",".join(row) or '""') + "\n" for row in rows)


def _cells(values: Any, missing: str) -> list[str]:
    if isinstance(values, np.ndarray):
        if values.dtype.kind == "f" and not np.isnan(values).any():
            return list(map(repr, values.tolist()))
        values = values.tolist()
    return [missing if isinstance(one, float) and one != one else _cell(one) for one in values]


def _cell(value: object) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    text = "" if value is None else str(value)
    is_text = isinstance(value, str) and not (isinstance(value, Cell) and is_number(value))
    if is_text and text.lstrip().startswith(("=", "+", "-", "@")):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
