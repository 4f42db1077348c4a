"""Numbers as people and programs write them."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

import numpy as np

from .arrays import Floats

_SIGN = "[-+\u2212]?"
_GAPS = "'\u2019 \u00a0\u202f\u2009"  # thousands separators
# Fortran writes D or Q for E, and drops the letter before an exponent of three digits.
_EXPONENT = f"(?:[EeDdQq]{_SIGN}[0-9]+)?"


def _grammar(point: str, comma: str) -> re.Pattern[str]:
    plain = f"(?:[0-9]+(?:[{point}][0-9]+|{'[.]' if point == '.' else '(?!)'})?|[{point}][0-9]+)"
    grouped = f"[1-9][0-9]{{0,2}}(?:[{comma}{_GAPS}][0-9]{{3}})+(?:[{point}][0-9]+)?"
    bare = f"[0-9]?[{point}][0-9]+[-+][0-9]{{3}}"
    number = f"{_SIGN}(?:{plain}{_EXPONENT}|{grouped}|{bare}|(?i:inf(?:inity)?|nan)|\u221e)"
    return re.compile(rf"\s*+{number}(?:\s+#.*|\s*)")  # a comment may follow it


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_NUMBER = re.compile("|".join(grammar.pattern for grammar in _GRAMMARS.values()))
_MISSING = re.compile(
    r"(?i)|[-\u2013\u2014?.]+|\*+|n/?a|<na>|null|none|missing|#[^\s!?]+[!?]|#n/?[a-z]|#+"
)
_FAILED = re.compile(r"(?i)fail|error|crash|abort|diverg|time[d ]*out|\b(no|not|non)\W*converg")
_NO_FAILURE = re.compile(r"(?i)\b(no|not|without|zero|0)\W+(error|fail)|errors?\W*(free|0\b|none)")
FLAGS = dict.fromkeys(("true", "wahr", "vrai", "verdadero", "vero"), True)
FLAGS |= dict.fromkeys(("false", "falsch", "faux", "falso"), False)
_WITH_UNIT = re.compile(
    r"(?:[$\u20ac\u00a3\u00a5<>~'=]|[A-Z]{3} )?\s*"
    rf"[\"(]?{_SIGN}[$\u20ac\u00a3]?(?:{_NUMBER.pattern})[\")]?"
    r"\s*(?:[%$\u20ac\u00a3\u00b0]|[^\W\d_])*(?:/[^\W\d_]+)?[23\u00b2\u00b3]?"
)
_CURRENCY = re.compile(
    r"[%$\u00a3\u00a5\u20a0-\u20c0]|(?<![A-Za-z])(?:USD|EUR|GBP|CHF|JPY)(?![A-Za-z])"
)
_LOST_E = re.compile(r"(?<=[0-9])(?=[-+])")
_SPELLING = dict.fromkeys(_GAPS + ".,", "") | dict.fromkeys("DdQq", "e")
_SPELLINGS = {
    mark: str.maketrans(_SPELLING | {mark: ".", "\u2212": "-", "\u221e": "inf"}) for mark in ".,"
}
_PLAIN_COLUMN = re.compile(r"[-+0-9.eE]*")


class Cell(str):
    """Text as it stands in a file with a decimal point."""

    mark = "."


class CommaCell(Cell):
    mark = ","


class Number(Cell):
    """A number of a workbook or of JSON. Its point is decimal, whatever other cells have."""


def as_cells(texts: Iterable[str], mark: str) -> list[str]:
    kind = CommaCell if mark == "," else Cell
    return [text if isinstance(text, Number) else kind(text) for text in texts]


def number_in(text: str) -> float:
    """NaN if it is none."""
    return float(parsed([text], getattr(text, "mark", "."))[0])


def without_sign(cells: Sequence[str]) -> tuple[Sequence[str], str]:
    """The numbers of a column that has one currency or percent sign throughout, and that sign."""
    first = next((cell for cell in cells if not (is_gap(cell) or says_failed(cell))), "")
    if not (sign := _CURRENCY.search(first.partition("#")[0])):
        return cells, ""
    mark = re.escape(sign[0])
    around = re.compile(rf"({_SIGN})\s*{mark}\s*(.+)|()(.+?)\s*{mark}")
    bare = []
    for cell in cells:
        parts = around.fullmatch(cell.strip())
        kind = Number if isinstance(cell, Number) else str
        bare.append(kind("".join(filter(None, parts.groups()))) if parts else cell)
        if not (is_number(bare[-1]) if parts else is_gap(cell) or says_failed(cell)):
            return cells, ""
    return bare, sign[0]


def hundredths(values: Floats) -> Floats:
    """Without the rounding error of a division, so that 12.3% is what 0.123 is."""
    return np.array([float(Decimal(repr(value)).scaleb(-2)) for value in values.tolist()])


def names_percent(name: str) -> bool:
    return re.search(r"(?i)%|percent|pct", name) is not None


def is_number(cell: str) -> bool:
    """Whether the cell is a number, with either decimal mark."""
    return _NUMBER.fullmatch(cell) is not None


def is_missing(cell: str) -> bool:
    """Whether the cell stands for a missing value, as NA and #DIV/0! do."""
    return _MISSING.fullmatch(cell.strip()) is not None


def is_gap(cell: str) -> bool:
    """Whether the cell is missing or NaN."""
    return is_missing(cell) or cell.strip().lower().lstrip("-+") == "nan"


def says_failed(cell: object) -> bool:
    """Whether the cell is a word like "crashed", which people write in place of a result."""
    return isinstance(cell, str) and bool(_FAILED.search(cell)) and not _NO_FAILURE.search(cell)


def has_unit(cell: str) -> bool:
    """Whether the cell is a number with an optional unit or currency, such as 12% or $3."""
    return any(map(str.isdigit, cell)) and _WITH_UNIT.fullmatch(cell) is not None


def decimal_mark(cells: Iterable[tuple[int, str]], usual: dict[str, str]) -> str:
    """Infer the decimal mark from (line, cell) pairs.

    A cell such as 1.234 can be read in two ways. If no other cell settles the question, `usual`
    maps the mark in such a cell to the decimal mark that is assumed. Without an entry there, the
    file is refused as ambiguous.
    """
    sure: dict[str, tuple[int, str]] = {}
    unsure: dict[str, tuple[int, str]] = {}
    for line, cell in cells:
        for mark, other in (".,", ",."):
            # Once a mark is known to be decimal, only cells with both marks add information.
            if mark in cell and (mark not in sure or other in cell) and type(cell) is not Number:
                fits = [one for one in ".," if _GRAMMARS[one].fullmatch(cell)]
                if len(fits) == 1:
                    sure.setdefault(fits[0], (line, cell))
                elif fits:
                    unsure.setdefault(mark, (line, cell))
    if len(sure) == 2:
        (first, a), (second, b) = sorted(sure.values())
        raise ValueError(
            f"line {second} has {b!r}, but line {first} has {a!r}: the decimal marks differ"
        )
    readings = set(sure) or {usual.get(mark, "") for mark in unsure} or {"."}
    if len(readings) > 1 or "" in readings:
        line, cell = min(unsure.values())
        raise ValueError(
            f"line {line}: {cell!r} may have decimals or thousands; give the decimal mark"
        )
    return readings.pop()


def parsed(cells: Sequence[str], mark: str) -> Floats:
    """Parse cells with the given decimal mark. True is 1, and any other word becomes NaN."""
    plain = cells if mark == "." else [cell.replace(".", "?").replace(",", ".") for cell in cells]
    if _PLAIN_COLUMN.fullmatch("".join(plain)):
        try:
            return np.array(plain, dtype=float)
        except ValueError:
            pass
    return np.array([_parsed(cell, "." if isinstance(cell, Number) else mark) for cell in cells])


def _parsed(cell: str, mark: str) -> float:
    if not _GRAMMARS[mark].fullmatch(cell):
        return float(FLAGS.get(cell.strip().lower(), np.nan))
    return float(_LOST_E.sub("e", cell.partition("#")[0].translate(_SPELLINGS[mark])))


def is_amount(cell: str) -> bool:
    """Whether the cell is a number, with or without a currency or percent sign."""
    return is_number(cell) or (_CURRENCY.search(cell) is not None and without_sign([cell])[1] != "")
