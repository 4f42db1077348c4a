"""From text to rows of cells."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from .._base.numerals import is_amount, is_missing, is_number

SPACES = " "  # as a delimiter: any run of spaces and tabs
_SAMPLE = 200  # lines from each end
_WORD = re.compile(r'"((?:[^"]|"")*)"(?=[ \t]|$)|([^ \t]+)')
_COMMENT = re.compile(r"\s*(?:#|%|//|!)")
# As Python and MATLAB print them: [1, 2], or 1 2;
_ARRAY_ROW = re.compile(r"(?m)^(?: *[\[(]+([-+.,\deE \t]+)[\])]*[,;]?|([-+.\deE \t]+)[;\]]+) *$")
_LATE_COMMENT = re.compile(r"(?<!\s)\s+#(?:\s.*|[^\W\d][^,;\t]*)?$")


class Row(NamedTuple):
    """A line of the file, split into cells. A blank line has none.

    A comment is split too, because it may turn out to be a header, or a row whose label begins with
    #.
    """

    line: int
    cells: list[str]
    is_comment: bool = False


def split_rows(text: str, delimiter: str | None) -> tuple[list[Row], str]:
    """The rows, and the delimiter."""
    lines = _ARRAY_ROW.sub(lambda row: row[1] or row[2], text).split("\n")
    if stated := re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.I):  # as Excel reads it
        lines[0], delimiter = "", delimiter or stated[1]
    delimiter = delimiter or _likely_delimiter(lines)
    return list(_rows(lines, delimiter)), delimiter


def _rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    numbered = enumerate(lines, start=1)
    for number, line in numbered:
        is_comment = _is_comment(line, delimiter)
        if not line.strip():
            yield Row(number, [])
        elif is_comment or delimiter == SPACES or '"' not in line:
            bare = line if is_comment or "#" not in line else _without_comment(line, delimiter)
            yield Row(number, _cells(bare, delimiter), is_comment)
        else:
            # A quoted cell may go on in the next line.
            while _is_open(line, delimiter):
                following = next(numbered, None)
                if following is None or len(line) > 10_000:
                    raise ValueError(f"line {number} opens a quotation that does not end")
                line += "\n" + following[1]
            yield Row(number, _cells(line, delimiter))


def _is_open(line: str, delimiter: str) -> bool:
    mark = re.escape(delimiter)
    closed = re.sub(f'(^|{mark}) *"(?:[^"]|"")*+"', r"\1", line)
    return re.search(f'(^|{mark}) *"', closed) is not None


def _is_comment(line: str, delimiter: str) -> bool:
    if not _COMMENT.match(line):
        return False
    first = _cells(line, delimiter)[0]
    return not (first.strip("#") and is_missing(first))  # such as #N/A


def _without_comment(line: str, delimiter: str) -> str:
    late = _LATE_COMMENT.search(line)
    before = _cells(line[: late.start()], delimiter) if late else []
    follows_a_number = late and before and is_number(before[-1]) and not is_missing(late[0].strip())
    return line[: late.start()] if late and follows_a_number else line


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        if line.isascii() and '"' not in line:
            return line.split()
        return [quoted.replace('""', '"') or word for quoted, word in _WORD.findall(line)]
    if '"' in line:
        try:
            return [
                cell.strip()
                for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            ]
        except csv.Error:
            pass
    return [cell.strip() for cell in line.split(delimiter)]


def _likely_delimiter(lines: list[str]) -> str:
    """Guess the delimiter, as the one that puts the most digits into valid numbers.

    Spaces also split labels such as "Design 7", so they are chosen only if no other delimiter gives
    a table.
    """
    numeric = [line for line in lines[:5000] + lines[5000:][-_SAMPLE:] if re.search(r"\d", line)]
    numeric = [line for line in numeric if not _COMMENT.match(line)] or numeric
    sample = numeric[:_SAMPLE] + numeric[_SAMPLE:][-_SAMPLE:]

    def merit(delimiter: str) -> int:
        rows = [cells for line in sample if len(cells := _cells(line, delimiter)) > 1]
        rows = [cells for cells in rows if not any(_is_several(cell, delimiter) for cell in cells)]
        numbers = (cell for cells in rows for cell in cells if is_amount(cell))
        return (
            sum(sum(map(str.isdigit, cell)) for cell in numbers)
            if 2 * len(rows) >= len(sample)
            else 0
        )

    merits = {delimiter: merit(delimiter) for delimiter in "\t;|,"}
    best = max(merits, key=merits.__getitem__)
    if best == "\t" and _tabs_only_align(sample):
        return SPACES
    return best if merits[best] else SPACES


def _is_several(cell: str, delimiter: str) -> bool:
    """Whether spaces within the cell separate numbers, rather than thousands."""
    words = cell.split(" ")
    is_grouped = delimiter != "," and is_number(cell)
    return len(words) > 1 and not is_grouped and all(is_number(word) for word in words if word)


def _tabs_only_align(sample: list[str]) -> bool:
    """Whether runs of tabs vary in length, as in columns that are lined up by hand."""
    rows = [line for line in sample if any(map(is_number, line.split()))]
    by_tabs = {len(line.rstrip().split("\t")) for line in rows}
    return len(by_tabs) > 1 and len({len(line.split()) for line in rows}) == 1
