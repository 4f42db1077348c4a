"""Finding the delimiter of a text."""

import re
from contextlib import suppress

from .._base.labels import count_names
from .._base.numerals import is_amount, is_number
from ._text import SPACES, Row, split_rows

_MOST_CHARACTERS = 30_000  # in the rows with digits that are looked at


def likely_delimiter(lines: list[str], names: tuple[str, ...], decimal: str | None) -> str:
    """The one that finds most of the `names`, or else gives a header as many cells as the rows.

    If that leaves a choice, it is the one that puts the most digits into numbers. Spaces also split
    labels such as "Design 7", so they come last.
    """

    def merit(delimiter: str) -> tuple[int, bool, float]:
        rows = _first_rows(lines, delimiter)
        plain = [row.cells for row in rows if not row.is_marked]
        if not any(re.search(r"\d", "".join(cells)) for cells in plain):
            plain = [row.cells for row in rows]
        with_digits = [cells for cells in plain if re.search(r"\d", "".join(cells))]
        texts = (cells for cells in plain if not any(map(is_amount, cells)))
        widths = {len(cells) for cells in texts if sum(map(bool, cells)) > 1}
        split = [cells for cells in with_digits if _is_split_well(cells, delimiter, widths)]
        data = [cells for cells in split if any(map(is_amount, cells))]
        has_header = 2 * sum(len(cells) in widths for cells in data) > len(data)
        digits = sum(sum(map(str.isdigit, c)) for cells in data for c in cells if is_amount(c))
        n_names = max((count_names(row.cells, names) for row in rows if names), default=0)
        if 2 * len(split) < len(with_digits) - 2 or not digits:
            return n_names, False, 0.1 * (delimiter == "," and n_names > 0)
        return n_names, has_header, 0.5 if delimiter == SPACES else digits

    has_commas = decimal != "," or any('"' in line for line in lines[:100])
    best = max([SPACES, "\t", ";", "|", *[","] * has_commas], key=merit)
    # Columns that are lined up by hand have runs of tabs that vary in length.
    rows = [line for line in lines[:100] if best == "\t" and any(map(is_number, line.split()))]
    is_ragged = len({len(line.rstrip().split("\t")) for line in rows}) > 1
    has_runs = any("\t\t" in line.strip() or " " in line.strip() for line in rows)
    return SPACES if is_ragged and has_runs and len({len(x.split()) for x in rows}) == 1 else best


def _first_rows(lines: list[str], delimiter: str) -> list[Row]:
    rows, size = list[Row](), 0
    with suppress(ValueError):
        for row in split_rows(lines, delimiter):
            rows.append(row)
            size += 0 if row.is_marked and len(rows) < 5000 else 100 + sum(map(len, row.cells))
            if size > _MOST_CHARACTERS and len(rows) > 4:
                break
    return rows


def _is_split_well(cells: list[str], delimiter: str, header_widths: set[int]) -> bool:
    """Whether there are several cells, and they do not hold several numbers or other delimiters."""
    if delimiter == SPACES:
        return len(cells) > 1 and not any(re.fullmatch(r"[^a-z]*[,;|]", cell) for cell in cells)
    several = (cell for cell in cells if " " in cell and all(map(is_number, cell.split())))
    are_thousands = all(delimiter != "," and is_number(cell) for cell in several)
    return len(cells) > 1 and (are_thousands or len(cells) in header_widths)
