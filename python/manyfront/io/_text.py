"""From delimited text to rows of cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._base.numerals import is_missing

SPACES = " "  # as a delimiter: any run of spaces and tabs
COMMENT_MARK = re.compile(r"\s*(?:[#%!]|//)+")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


class Row(NamedTuple):
    """A blank line has no cells. A row that `is_marked` begins like a comment, but may be data."""

    line: int
    cells: list[str]
    is_marked: bool = False


def split_rows(lines: Iterable[str], delimiter: str, first_line: int = 1) -> Iterator[Row]:
    """The `lines` have their ends. Only cells that are not quoted lose the spaces around them."""
    record: list[str] = []  # the lines that the reader has taken for its present row

    def fed() -> Iterator[str]:
        for line in lines:
            if not record and delimiter == SPACES:
                line = (line if '"' in line else line.replace("\t", " ")).strip() + "\n"
            if not record and line.count('"') % 2 and re.match(r"\s*[#%!/]+\s\D", line):
                line = line.replace('"', "'")  # a comment opens no quotation
            record.append(line)
            yield line

    limit, number = csv.field_size_limit(2**31 - 1), first_line
    try:
        for cells in csv.reader(fed(), delimiter=delimiter, skipinitialspace=True):
            raw, bare = "".join(record), list(map(str.strip, cells))
            if '"' in raw and bare != cells:
                pairs = zip(cells, bare, strict=True)
                bare = [a if a != b and _quoted(a) in raw else b for a, b in pairs]
            if '"' in raw and any("\n" in cell for cell in cells):
                next(csv.reader(record, delimiter=delimiter, skipinitialspace=True, strict=True))
            if "'" in raw:  # it stops a spreadsheet from taking the text for a formula
                bare = [cell[1:] if re.match(r"'+\s*[-=+@]", cell) else cell for cell in bare]
            if "_x" in raw:
                bare = [unescaped(cell, r"0000|005F|001A|FEFF|D[89A-F]..") for cell in bare]
            is_marked = bool(COMMENT_MARK.match(raw)) and not _is_error_value(bare[0])
            yield Row(number, bare if raw.strip() else [], is_marked)
            number += len(record)
            record.clear()
    except csv.Error:
        raise ValueError(f"line {number} opens a quotation that does not end") from None
    finally:
        csv.field_size_limit(limit)


def escaped(text: str, characters: str) -> str:
    """With a class of `characters` written like _x001B_, as in ECMA-376."""
    pattern = f"[{characters}\ud800-\udfff]|_(?=x[0-9A-Fa-f]{{4}}(?:_|[{characters}\ud800-\udfff]))"
    return re.sub(pattern, lambda found: f"_x{ord(found[0]):04X}_", text)


def unescaped(text: str, codes: str = "....") -> str:
    """The inverse of `escaped`, for the escapes whose `codes` match that pattern."""
    return _ESCAPE.sub(lambda m: chr(int(m[1], 16)) if re.match(codes, m[1]) else m[0], text)


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'


def _is_error_value(cell: str) -> bool:
    """Such as #N/A."""
    return bool(cell.strip("#")) and is_missing(cell)
