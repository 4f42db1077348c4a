"""Which rows of a file are its header, its titles and its data, and where its sets end."""

import itertools
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from .._base.labels import count_names, places_of
from .._base.numerals import has_unit, is_amount, is_missing, says_failed
from .._base.roles import has_roles
from ._text import COMMENT_MARK, Row

_MOST_SAMPLED, _HEADER_ROWS = 4000, 200  # cells that show the shape; rows that may be the header
_TOTAL = re.compile(
    r"(?i)[#%!/ ]*((grand |sub)?totals?|sum|mean|average|avg|median|std"
    r"|summe|gesamt|mittelwert|durchschnitt|somme|moyenne|suma|promedio|totale|totaal):?"
)
_UNIT_OR_TYPE = re.compile(
    r"[\[(<].*[\])>]|[-=_*:]+|[cmkMG]?(g|m|s|N|Pa|W|J|Hz|V)[23\u00b2\u00b3]?|EUR|USD|[%$\u20ac]"
    r"|\u00b0C|(?i:type|(meta)?data|float\d*|double|int(eger|\d+)?|str(ing)?|(in|out)put|units?)"
)


class Known(NamedTuple):
    """The `names` of columns that are looked for, of which the `texts` need not hold numbers.

    If the table `is_described`, by its metadata or by a problem, its header is the row with most of
    the names, and its rows may lack numbers. `choices` are texts with which a row may begin.
    """

    names: tuple[str, ...] = ()
    texts: Collection[str] = ()
    choices: Collection[str] = ()
    is_described: bool = False
    may_be_empty: bool = False


@dataclass
class Layout:
    """The rows that hold data, each with a cell for each column.

    `breaks` holds the indices of the rows that follow a blank or comment line. `restarts` holds
    those of the rows that follow a repeated header.
    """

    header: list[str] | None = None
    header_line: int = 0
    is_commented: bool = False  # whether the header is a comment
    rows: list[Row] = field(default_factory=list)
    breaks: set[int] = field(default_factory=set)
    restarts: set[int] = field(default_factory=set)


def lay_out(rows: list[Row], header: bool | None, known: Known, notes: list[str]) -> Layout:
    named = _named_header(rows, known) if known.is_described and header is not False else None
    numeric, top, start = named or _guessed_header(rows, header, known.names)
    layout, width = Layout(), len(numeric)
    if top is not None:
        layout.header = _names_in(rows[top], width, numeric[0], known.names)
        layout.header_line, layout.is_commented = rows[top].line, rows[top].is_marked
    skipped = [row.line for row in rows[: top or 0] if any(row.cells) and not row.is_marked]
    first = 0 if top is None else top + 1
    for index, row in enumerate(rows[first:], first):
        if not row.cells or (row.is_marked and _is_comment(row, numeric, top is not None, known)):
            layout.breaks.add(len(layout.rows))
        elif top is not None and row.cells == rows[top].cells:
            layout.restarts.add(len(layout.rows))
        elif not any(row.cells):
            continue
        elif (index < start and not row.is_marked) or (
            not named and len(layout.rows) in layout.breaks and _is_title(row, numeric)
        ):
            skipped.append(row.line)
        else:
            layout.rows.append(row if len(row.cells) == width else _fitted(row, numeric, named))
    if named:
        _drop_footers(layout, known)
    if not layout.rows and named and known.may_be_empty:
        return layout
    if not layout.rows:
        raise ValueError("it has a header, but no rows")
    if _TOTAL.fullmatch((last := layout.rows[-1]).cells[0]) and last.cells[0] not in known.choices:
        raise ValueError(f"line {last.line} looks like a total, and not a point; remove it")
    if skipped:
        more = f" and {len(skipped) - 5} more" if len(skipped) > 5 else ""
        notes.append(f"skipped as titles: line {', '.join(map(str, skipped[:5]))}{more}")
    return layout


def _named_header(rows: list[Row], known: Known) -> tuple[list[bool], int, int] | None:
    """Which columns are numeric, the index of the header, and that of the first row of data."""
    heads = (row.cells + _uncommented(row)[:1] for row in rows[:_HEADER_ROWS])
    counts = [count_names(cells, known.names) for cells in heads]
    if not any(counts):
        return None
    top = max(range(len(counts)), key=lambda i: (counts[i], not rows[i].is_marked))
    cells, below = rows[top].cells, [row.cells for row in rows[top + 1 :][:50] if not row.is_marked]
    width = len(cells) - (rows[top].is_marked and len(_uncommented(rows[top])) in map(len, below))
    width = max(width, len(_uncommented(rows[top])))
    labels = _names_in(rows[top], width, True, known.names)
    name_at = dict(zip(places_of(known.names, tuple(labels)), known.names, strict=True))
    numeric = [j in name_at and name_at[j] not in known.texts for j in range(width)]
    numeric[0] |= 0 not in name_at and any(is_amount(cells[0]) for cells in below if cells)
    start = top + 1
    for row in rows[start:]:  # a second header has words in place of all numbers
        words = [cell for cell in itertools.compress(row.cells, numeric) if cell]
        is_result = any(has_unit(cell) or says_failed(cell) for cell in words)
        if row.cells and (is_result or not words or any(c in known.choices for c in row.cells)):
            break
        if words and all(map(is_missing, words)) and not _is_second(row.cells, []):
            break
        start += 1
    return numeric, top, start


def _guessed_header(
    rows: list[Row], header: bool | None, names: tuple[str, ...]
) -> tuple[list[bool], int | None, int]:
    """Which columns are numeric, the index of any header, and that of the first row of data."""
    numeric = _numeric_columns(rows)
    filled = (i for i, row in enumerate(rows) if any(row.cells) and not row.is_marked)
    before = list(itertools.takewhile(lambda i: not _is_data(rows[i].cells, numeric), filled))
    start = before[-1] + 1 if before else 0
    heads = [i for i in before if _may_head(rows[i].cells, numeric)]
    while before and _has_failed(
        rows[before[-1]].cells, numeric, heads[:1] < before[-1:] and heads
    ):
        if count_names(rows[before[-1]].cells, names):
            break
        start = before.pop()
        heads = heads[: len(heads) - (start in heads[-1:])]
    first = next((i for i in range(start, len(rows)) if rows[i].cells and not rows[i].is_marked), 0)
    if header is False:
        return numeric, None, start
    if heads:
        above = {b: rows[a].cells for a, b in itertools.pairwise(heads)}
        ranks = ((count_names(rows[i].cells, names), i) for i in heads)
        best = max(
            (n, i not in above or not _is_second(rows[i].cells, above[i]), i) for n, i in ranks
        )
        return numeric, best[2], start
    for i in [i for i in range(first) if any(rows[i].cells)][-1:]:
        words, cells = _uncommented(rows[i]), rows[i].cells
        is_named = header or has_roles(words) or count_names([*words, cells[0]], names)
        if rows[i].is_marked and len(cells) == len(numeric) > max(len(words), 2):
            return numeric, i, start  # a column "#" counts the rows
        if rows[i].is_marked and is_named and len(words) == len(numeric):
            return numeric, i, start
        if not rows[i].is_marked and 2 * len(cells) == len(numeric) > 2:
            _refuse_decimal_commas(rows[i], rows[first : first + 50])
    if header or _numbers_columns(rows[first : first + 50]):
        return numeric, first, first + 1
    return numeric, None, start


def _numeric_columns(rows: list[Row]) -> list[bool]:
    """For each column of the most common width among the last rows, whether it holds numbers."""
    sample: list[list[str]] = []
    for is_marked in (False, True):
        alike = (row.cells for row in reversed(rows) if row.is_marked == is_marked and not sample)
        found = filter(lambda cells: any(map(is_amount, cells)), list(alike))
        sample += itertools.islice(found, 1)
        sample += itertools.islice(found, _MOST_SAMPLED // len(sample[0]) + 8 if sample else 0)
    if not sample:
        units = next((row for row in rows if any(map(has_unit, row.cells))), None)
        hint = f"; line {units.line} has units or signs beside them" if units else ""
        raise ValueError(f"it holds no numbers{hint}")
    weights = Counter[int]()  # rows of only numbers count twice, and earlier rows win ties
    for cells in reversed(sample):
        weights[len(cells)] += 2 if all(is_amount(cell) for cell in cells if cell) else 1
    full = [cells for cells in sample if len(cells) == weights.most_common(1)[0][0]]
    numeric = [2 * sum(map(is_amount, column)) >= len(full) for column in zip(*full, strict=True)]
    # R numbers the rows, under a header that is one name short.
    head, *data = [row.cells for row in rows[:50] if row.cells and not row.is_marked] or [[]]
    if len(head) == len(numeric) - 1 > 1 and not any(map(is_amount, head)):
        numeric[0] &= any(cells[0] != str(number) for number, cells in enumerate(data, start=1))
    return numeric


def _is_data(cells: list[str], numeric: list[bool]) -> bool:
    """Whether the cells are a row of data, even a malformed one, rather than a title."""
    filled = [cell for cell in cells if cell]
    if all(is_amount(cell) or is_missing(cell) for cell in filled):
        return any(not re.fullmatch(r"[-*]{3,}", cell) for cell in filled)  # not a line of dashes
    fractions = sum(is_amount(cell) and not cell.isdigit() for cell in filled)
    if len(cells) < len(numeric) or any(cells[len(numeric) :]):
        return (2 * fractions >= len(filled) and is_amount(filled[0])) or fractions > 1
    own = list(itertools.compress(cells, numeric))
    return (fractions > 0 and len(filled) > 1) or 2 * sum(map(is_amount, own)) >= max(len(own), 1)


def _has_failed(cells: list[str], numeric: list[bool], is_under_header: object) -> bool:
    """Whether the cells are a row of data whose numbers are all missing or malformed."""
    own = list(itertools.compress(cells, numeric))
    words = [cell for cell in own if not (is_missing(cell) or has_unit(cell))]
    if len(cells) != len(numeric) or all(map(_UNIT_OR_TYPE.fullmatch, filter(None, cells))):
        return False
    if not is_under_header:
        return not words and any(own)
    return all(map(says_failed, words)) or len(set(own)) == 1 < len(own)


def _may_head(cells: list[str], numeric: list[bool]) -> bool:
    """Whether they name the numeric columns. A first or last column of labels may have no name."""
    cells = ["", *cells] if len(cells) == len(numeric) - 1 and not numeric[0] else cells
    fits = not any(cells[len(numeric) :]) and not any(numeric[len(cells) :])
    named, needed = sum(map(bool, itertools.compress(cells, numeric))), sum(numeric)
    is_short = len(cells) < len(numeric) and not numeric[0]
    return fits and not is_short and named >= max(needed - 1, min(needed, 2))


def _is_second(cells: list[str], above: list[str]) -> bool:
    """Whether the cells are a second header, with units, types or directions."""
    words = [cell for cell in cells if cell and cell not in above]
    is_known = (
        _UNIT_OR_TYPE.fullmatch(one) or re.match("(?i)m(in|ax)(imi|$)", one) for one in words
    )
    return len(set(words)) < len(words) or all(is_known)


def _is_comment(row: Row, numeric: list[bool], has_header: bool, known: Known) -> bool:
    """For a row that begins with a comment's mark. Under a header, a full row is usually data."""
    first, rest = row.cells[0], row.cells[1 : len(numeric)]
    if first in known.choices:
        return False
    is_full = len(row.cells) >= len(numeric) and not any(row.cells[len(numeric) :])
    words = _uncommented(row)
    if not is_full or len(words) < len(row.cells) or (numeric[0] and is_amount(words[0])):
        return True
    if not has_header:
        return numeric[0] or not re.fullmatch(r"#(\d\w*|[0-9a-fA-F]{6})", first)
    is_prose = first[1:2].isspace() or not any(rest)
    return is_prose and not any(map(is_amount, rest))


def _is_title(row: Row, numeric: list[bool]) -> bool:
    is_short = sum(map(bool, row.cells)) != len(numeric)
    has_no_label = numeric[0] or len(row.cells) != len(numeric)
    return is_short and has_no_label and not _is_data(row.cells, numeric)


def _fitted(row: Row, numeric: list[bool], may_lack_numbers: object) -> Row:
    """Empty cells at the end do not count, and labels there may be left off."""
    count, width = len(row.cells), len(numeric)
    if any(row.cells[width:]) or (any(numeric[count:]) and not may_lack_numbers):
        hint = "" if any(map(is_amount, row.cells)) else "; begin it with # if it is a comment"
        fault = f"has {count} value{'s' * (count != 1)}, but the others have {width}"
        raise ValueError(f"line {row.line} {fault}{hint}")
    return row._replace(cells=(row.cells + [""] * (width - count))[:width])


def _drop_footers(layout: Layout, known: Known) -> None:
    """A footer has only one text, and that in a column that is not looked for."""
    while len(layout.rows) > 1 and layout.header:
        (j, cell), *others = (pair for pair in enumerate(layout.rows[-1].cells) if pair[1])
        if others or is_amount(cell) or count_names([layout.header[j]], known.names):
            break
        layout.rows.pop()


def without_late_comments(rows: list[Row]) -> list[Row]:
    """A # after a number begins a comment, unless the row then has as many cells as a header."""
    heads = (row.cells for row in rows[:_HEADER_ROWS] if not row.is_marked)
    widths = {len(cells) for cells in heads if not any(map(is_amount, cells))}

    def cut(row: Row) -> Row:
        for j, cell in enumerate(row.cells):
            if "#" in cell and is_amount(cell):
                return row._replace(cells=row.cells[: j + 1])
            if j and (cell == "#" or (re.match(r"#(\s|[^\W\d])", cell) and not is_missing(cell))):
                return row._replace(cells=row.cells[:j]) if is_amount(row.cells[j - 1]) else row
        return row

    is_whole = (r.is_marked or len(r.cells) in widths or "#" not in "".join(r.cells) for r in rows)
    return [row if keep else cut(row) for row, keep in zip(rows, is_whole, strict=True)]


def _uncommented(row: Row) -> list[str]:
    first = COMMENT_MARK.sub("", row.cells[0], 1).strip() if row.is_marked else None
    return row.cells if first is None else [first][: bool(first)] + row.cells[1:]


def _names_in(row: Row, width: int, is_first_numeric: bool, names: tuple[str, ...]) -> list[str]:
    words = _uncommented(row)
    cells = words if len(words) == width and not count_names(row.cells[:1], names) else row.cells
    cells = ["", *cells] if len(cells) == width - 1 and not is_first_numeric else cells
    return (cells + [""] * width)[:width]


def _numbers_columns(rows: list[Row]) -> bool:
    """Whether the first row is a header although it is numeric. If that is unclear, it raises."""
    first, others = rows[0].cells, [cell for row in rows[1:] for cell in row.cells]
    counted = [str(i) for i in range(len(first))]
    if len(first) > 2 and first == ["", *counted[:-1]]:
        return True  # as pandas writes an array
    # The point (0, 1) lies on many fronts. Their files have other whole numbers too.
    has_fractions = any(re.search(r"[.,]\d", cell) for cell in others)
    is_odd = has_fractions and (len(first) > 2 or not any(map(str.isdigit, others)))
    years = [_are_years(row.cells) for row in rows]
    if (first == counted and len(first) > 1 and is_odd) or (
        others and years[0] and sum(years) == 1
    ):
        raise ValueError(
            f"line {rows[0].line} may be a point, or {'years that head' if years[0] else 'number'} "
            "the columns; say which by --header or --no-header, or by header= in Python"
        )
    return False


def _are_years(cells: list[str]) -> bool:
    numbers = list(itertools.islice(filter(is_amount, cells), 100))
    is_rising = len(numbers) > 1 and numbers == sorted(set(numbers))
    return is_rising and all(re.fullmatch(r"(19|20)[0-9]{2}", cell) for cell in numbers)


def _refuse_decimal_commas(title: Row, rows: list[Row]) -> None:
    if all(cell.lstrip("-").isdigit() for row in rows for cell in row.cells):
        raise ValueError(
            f"line {title.line} names {len(title.cells)} columns, but the rows have "
            f"{2 * len(title.cells)}: commas cannot be both the delimiter and the decimal mark"
        )
