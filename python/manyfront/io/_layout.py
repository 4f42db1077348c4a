"""Which rows of a file are its header, its titles and its data, and where its sets end."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass, field

from .._base.numerals import has_unit, is_amount, is_missing, says_failed
from ._rows import Row

_SAMPLE = 400  # rows
_SAY_IF_HEADER = "say if there is a header, by --header or --no-header, or by header= in Python"
_TOTAL = re.compile(
    r"(?i)((grand |sub)?totals?|sum|mean|average|avg|median|std"
    r"|summe|gesamt|mittelwert|durchschnitt|somme|moyenne|suma|promedio|totale|totaal):?"
)
_UNIT = re.compile(
    r"[\[(].*[\])]|[-=_*]+|[cmkMG]?(g|m|s|N|Pa|W|J|Hz|V)[23\u00b2\u00b3]?|EUR|USD|[%$\u20ac]|\u00b0C"
)


@dataclass
class Layout:
    """The rows of a table, each of which has `width` cells.

    `breaks` holds the indices of the rows that follow a blank or comment line. `restarts` holds
    those of the rows that follow a repeated header.
    """

    width: int
    header: list[str] | None = None
    remark: list[str] | None = None  # a comment in the header's place
    rows: list[Row] = field(default_factory=list)
    breaks: set[int] = field(default_factory=set)
    restarts: set[int] = field(default_factory=set)


class _Shape:
    """What most rows of numbers look like."""

    def __init__(self, rows: list[Row]) -> None:
        sample = [
            row.cells for row in itertools.islice(filter(_has_number, reversed(rows)), _SAMPLE)
        ]
        if not sample:
            found = next((row for row in rows if any(map(has_unit, row.cells))), None)
            hint = f"; line {found.line} has units or signs beside them" if found else ""
            raise ValueError(f"it holds no numbers{hint}")
        # Take the most common width. Rows of only numbers count twice, and earlier rows win ties.
        weights: Counter[int] = Counter()
        for cells in reversed(sample):
            weights[len(cells)] += 2 if all(is_amount(cell) for cell in cells if cell) else 1
        self.width = weights.most_common(1)[0][0]
        full = [cells for cells in sample if len(cells) == self.width]
        self.numeric = [
            2 * sum(map(is_amount, column)) >= len(full) for column in zip(*full, strict=True)
        ]

    def is_data(self, cells: list[str]) -> bool:
        """Whether the cells are a row of data, even a malformed one, rather than a title."""
        filled = [cell for cell in cells if cell]
        if all(is_amount(cell) or is_missing(cell) for cell in filled):
            return any(
                not re.fullmatch(r"[-*]{3,}", cell) for cell in filled
            )  # not a line of dashes
        fractions = sum(is_amount(cell) and not cell.isdigit() for cell in filled)
        if len(cells) != self.width:
            return (2 * fractions >= len(filled) and is_amount(filled[0])) or fractions > 1
        own = list(itertools.compress(cells, self.numeric))
        return (fractions > 0 and len(filled) > 1) or 2 * sum(map(is_amount, own)) >= max(
            len(own), 1
        )

    def is_labelled_data(self, row: Row) -> bool:
        """Whether a comment is a row whose label begins with its mark, such as #7."""
        fits = (
            len(row.cells) == self.width
            and not self.numeric[0]
            and re.match(r"#\d", row.cells[0]) is not None
        )
        return fits and all(map(is_amount, itertools.compress(row.cells, self.numeric)))


def lay_out(
    rows: list[Row], header: bool | None, notes: list[str], is_ours: bool = False
) -> Layout:
    """A table that `is_ours` has no row of totals, so "mean" is a choice there."""
    plain = [row for row in rows if not row.is_comment]
    if not any(map(_has_number, plain)):
        plain = [
            row for row in rows if row.cells and re.fullmatch(r"#\d\w*", row.cells[0])
        ] or plain
    shape = _Shape(plain)
    if _has_row_numbers(plain, shape):
        shape.numeric[0] = False
    layout = Layout(shape.width)
    rows = [_fitted(row, shape) for row in rows]

    filled = (i for i, row in enumerate(rows) if any(row.cells) and not row.is_comment)
    start = next((i for i in filled if shape.is_data(rows[i].cells)), len(rows))
    while (failed := _failed_row(rows[:start], shape)) is not None:
        start = failed
    before = [row for row in rows[:start] if any(row.cells)]
    found = None if header is False else _header(before, shape)
    if found is None and start < len(rows) and header is not False and _heads(rows[start:], header):
        found, start = rows[start], start + 1
    elif found is None and header is None and _may_number_two_columns(rows[start : start + 50]):
        notes.append(
            f"line {rows[start].line} is read as a point; if it numbers the columns, "
            "as pandas does, say that there is a header, by --header or header=True"
        )
    head = found.line if found else 0
    skipped = [row.line for row in before if row.line != head and not row.is_comment]
    if found is not None:
        layout.header = [""] * (shape.width - len(found.cells)) + found.cells
    elif before and before[-1].is_comment:
        layout.remark = [
            cell for cell in [before[-1].cells[0].lstrip("#%/! "), *before[-1].cells[1:]] if cell
        ]
    if found is None and before:
        _refuse_decimal_commas(before[-1], rows[start:], shape)

    for row in rows[start:]:
        if not row.cells or row.is_comment:
            layout.breaks.add(len(layout.rows))
        elif found is not None and row.cells == found.cells:
            layout.restarts.add(len(layout.rows))
        elif not any(row.cells):
            continue
        elif len(layout.rows) in layout.breaks and _is_title(row, shape):
            skipped.append(row.line)
        else:
            layout.rows.append(_whole(row, shape))
    if not layout.rows:
        raise ValueError("it has a header, but no rows of numbers")
    if _TOTAL.fullmatch((last := layout.rows[-1]).cells[0]) and not is_ours:
        raise ValueError(f"line {last.line} looks like a total, and not a point; begin it with #")
    if skipped:
        more = f" and {len(skipped) - 5} more" if len(skipped) > 5 else ""
        notes.append(f"skipped as titles: line {', '.join(map(str, skipped[:5]))}{more}")
    return layout


def is_units(cells: list[str]) -> bool:
    return all(map(_UNIT.fullmatch, filter(None, cells)))


def _failed_row(rows: list[Row], shape: _Shape) -> int | None:
    """The index of the last row, if it is data whose numbers are all missing or malformed."""
    filled = [i for i, row in enumerate(rows) if any(row.cells) and not row.is_comment]
    if not filled or len(cells := rows[filled[-1]].cells) != shape.width:
        return None
    own = list(itertools.compress(cells, shape.numeric))
    words = [cell for cell in own if not (is_missing(cell) or has_unit(cell))]
    if is_units(cells):
        return None
    if _header([rows[i] for i in filled[:-1]], shape) is None:
        return filled[-1] if not words and any(own) else None
    return filled[-1] if all(map(says_failed, words)) or len(set(own)) == 1 < len(own) else None


def _has_row_numbers(rows: list[Row], shape: _Shape) -> bool:
    """Whether the rows count from 1 under a header that is one name short, as R writes them."""
    head, *data = (row.cells for row in rows if row.cells)
    is_short = len(head) == shape.width - 1 > 1 and not any(map(is_amount, head))
    return is_short and all(cells[0] == str(number) for number, cells in enumerate(data, start=1))


def _has_number(row: Row) -> bool:
    return any(map(is_amount, row.cells))


def _fitted(row: Row, shape: _Shape) -> Row:
    """Drop empty cells beyond the table's width, and treat a row labelled like #7 as data."""
    if row.is_comment and shape.is_labelled_data(row):
        return Row(row.line, row.cells)
    if len(row.cells) > shape.width and not any(row.cells[shape.width :]):
        return row._replace(cells=row.cells[: shape.width])
    return row


def _header(before: list[Row], shape: _Shape) -> Row | None:
    """Find the header: the last row that names the numeric columns and is not a row of units.

    It may lack a name for a first column of labels, as in files that R writes.
    """

    def names_all(row: Row) -> bool:
        cells = row.cells
        if row.is_comment:  # `lay_out` keeps a comment in this place as `remark`
            return False
        if len(cells) == shape.width - 1 and not shape.numeric[0]:
            cells = ["", *cells]
        named = sum(map(bool, itertools.compress(cells, shape.numeric)))
        return len(cells) == shape.width and named >= max(
            sum(shape.numeric) - 1, min(sum(shape.numeric), 2)
        )

    for row in reversed(before):
        if row.cells[0] in ("#", "%") and len(row.cells) == shape.width and shape.width > 2:
            return row  # the first column counts the rows
        lacks_only_labels = shape.numeric[0] and not any(shape.numeric[len(row.cells) :])
        padded = _whole(row, shape) if lacks_only_labels and len(row.cells) < shape.width else row
        if names_all(padded) and not (len(before) > 1 and is_units(row.cells)):
            return padded
    return None


def _heads(rows: list[Row], header: bool | None) -> bool:
    """Whether the first row is a header although it is numeric, as pandas writes for an array."""
    first = rows[0].cells
    counted = [str(i) for i in range(len(first))]
    if header or first == ["", *counted[:-1]]:
        return True
    others = (cell for row in rows[1:50] for cell in row.cells)
    if first == counted and len(first) > 2 and any(re.search(r"[.,]\d", cell) for cell in others):
        raise ValueError(
            f"line {rows[0].line} may be a point, or number the columns; {_SAY_IF_HEADER}"
        )
    if _are_years(first) and len(rows) > 1 and not any(_are_years(row.cells) for row in rows[1:50]):
        raise ValueError(
            f"line {rows[0].line} may be a point, or years that head the columns; {_SAY_IF_HEADER}"
        )
    return False


def _may_number_two_columns(rows: list[Row]) -> bool:
    """The point (0, 1) lies on many fronts, so this is no error as it is for more columns."""
    others = [cell for row in rows[1:] for cell in row.cells]
    return bool(others) and rows[0].cells == ["0", "1"] and not any(map(str.isdigit, others))


def _are_years(cells: list[str]) -> bool:
    numbers = list(filter(is_amount, cells))
    is_rising = len(numbers) > 1 and numbers == sorted(set(numbers))
    return is_rising and all(re.fullmatch(r"(19|20)[0-9]{2}(\.0e0)?", cell) for cell in numbers)


def _refuse_decimal_commas(title: Row, rows: list[Row], shape: _Shape) -> None:
    cells = (cell for row in rows[:50] for cell in row.cells)
    is_half = not title.is_comment and 2 * len(title.cells) == shape.width
    if is_half and len(title.cells) > 1 and all(cell.lstrip("-").isdigit() for cell in cells):
        raise ValueError(
            f"line {title.line} names {len(title.cells)} columns, but the rows have {shape.width}: "
            "commas cannot be both the delimiter and the decimal mark"
        )


def _is_title(row: Row, shape: _Shape) -> bool:
    is_short = sum(map(bool, row.cells)) != shape.width
    return (
        is_short
        and not shape.is_data(row.cells)
        and (shape.numeric[0] or len(row.cells) != shape.width)
    )


def _whole(row: Row, shape: _Shape) -> Row:
    count = len(row.cells)
    if count < shape.width and not any(shape.numeric[count:]):  # labels at the end may be left off
        return Row(row.line, row.cells + [""] * (shape.width - count))
    if count != shape.width:
        hint = "" if _has_number(row) else "; begin it with # if it is a comment"
        raise ValueError(
            f"line {row.line} has {count} value{'s' * (count != 1)}, "
            f"but the others have {shape.width}{hint}"
        )
    return row
