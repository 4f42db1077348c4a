"""JSON and printed arrays, whose rows are marked by brackets."""

import json
import re
from typing import Any

from .._base.numerals import Number
from ._text import Row

_ARRAY = re.compile(
    r"(?m)^[ \t]*(?:\w+ *= *)?(?:(?:np\.)?array\()?(?=[\[({])"
    r"((?:[-+.,;\deE\s\[\](){}]++|(?i:infinity|inf|nan)\b|null|dtype=\w+"
    r"|np\.(?:float|int)\d+|(?:np\.)?array)++)"
)
_SCALAR = re.compile(r"np\.(?:float|int)\d+\(([^()]*)\)|,\s*dtype=\w+")
_GAP = re.compile(r"(?:[\s,;\[\](){}]|(?:np\.)?array)*+")  # between two rows
_ROW = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_LINE_END = re.compile(r"(?m)[,; \t]*$")
_ARRAY_ROW = re.compile(r"(?m)^(?: *[\[(]+([-+.,\deE \t]+)[\])]*[,;]?|([-+.\deE \t]+)[;\]]+) *$")
_ARRAY_START = re.compile(r"(?m)^(?:[\w .=\t]*[\[({][\s\[({]*[-+.\dnia]|[-+.\deE \t]+[;\]]+\s*$)")
_JSON_WITH_TEXT = re.compile(r'\s*(?:(?:\[\s*)?\{\s*"|\[\s*\[[^"#]*")')
_UNREAD = re.compile(r"\s*(?:[\[(]\s*[\[({].*[\])}], *[\[({]|\[?\{'[^'\n]*': *[\[{])")


def as_lines(text: str) -> str:
    """With a row of each array on each line. Text with quoted cells is no array."""
    if '"' not in text and _ARRAY_START.search(text[:100_000]):
        text = _ARRAY.sub(_of_array, re.sub(r"\r+\n?", "\n", text))
        text = _ARRAY_ROW.sub(lambda row: row[1] or row[2], text)
    if _UNREAD.match(text):
        raise ValueError("it has nested brackets, but is neither JSON nor an array of numbers")
    return text


def _of_array(match: re.Match[str]) -> str:
    last = max(map(match[1].rfind, "])}")) + 1
    array, rest = _SCALAR.sub(r"\1", match[1][:last]), match[1][last:]
    parts = _ROW.split(array)
    gaps, rows = parts[::2], parts[1::2]
    is_nested = bool(gaps[0].strip())
    is_followed = not _LINE_END.match(match.string, match.start(1) + last)
    if is_nested and rows and "..." in array:
        raise ValueError(
            f"the array in line {_line(match)} leaves out some numbers; write it with np.savetxt"
        )
    if is_nested and rows and match.end() == len(match.string) and _is_open(array):
        raise ValueError(f"line {_line(match)} opens a bracket that does not end")
    if not rows or is_followed or not all(map(_GAP.fullmatch, gaps)):
        return match[0]
    if len(rows) == 1 and ";" in rows[0]:  # as MATLAB writes a matrix
        return re.sub(r";[ \t]*\n?", "\n", rows[0]) + rest.lstrip(",; \t")
    if not is_nested and (len(rows) == 1 or not all("\n" in gap for gap in gaps[1:-1])):
        return match[0]  # its lines are its rows, or its cells are losses in brackets
    lines = ["\n" * gaps[0].count("\n")]
    for row, gap in zip(rows, gaps[1:], strict=True):
        ends_a_set = "," in gap and sum(map(gap.count, "])}")) > gap.count("array")
        lines += " ".join(row.split()), "\n" * max(gap.count("\n"), 1 + ends_a_set)
    return "".join(lines[:-1]) + rest.lstrip(",; \t")


def _line(match: re.Match[str]) -> int:
    return match.string.count("\n", 0, match.start()) + 1


def _is_open(array: str) -> bool:
    return sum(map(array.count, "[({")) > sum(map(array.count, "])}"))


def json_rows(text: str) -> list[Row] | None:
    """It is `None` unless the text is JSON with names."""
    if not _JSON_WITH_TEXT.match(text):
        return None
    decoder = json.JSONDecoder(parse_float=Number, parse_int=Number, parse_constant=Number)
    try:
        table, end = decoder.raw_decode(text, len(text) - len(text.lstrip()))
        if text[end:].partition("\n")[0].strip():
            return None  # the object is only the first cell of a row
        if text[end:].strip():  # JSON Lines
            table = [decoder.decode(line) for line in text.split("\n") if line.strip()]
    except (json.JSONDecodeError, RecursionError):
        raise ValueError("it begins like JSON, but is not valid JSON") from None
    rows = _rows_of(table)
    if not rows or any(isinstance(cell, list | dict) for row in rows for cell in row):
        raise ValueError(
            "it is JSON, but no table; write a list of rows, a list of objects with a value for "
            "each column, or one object with a list for each column"
        )
    words = {None: "", True: "True", False: "False"}
    return [Row(i, [words.get(cell, cell) for cell in row]) for i, row in enumerate(rows, start=1)]


def _rows_of(table: Any) -> list[list[Any]]:
    """The names, if there are any, come first. There are no rows if it is no table."""
    if isinstance(table, list):
        if not all(isinstance(row, dict) for row in table):
            return table if all(isinstance(row, list) for row in table) else []
        names = list({name: None for row in table for name in row})
        return [names, *([row.get(name) for name in names] for row in table)]
    columns = list(table.values())
    if all(isinstance(one, dict) and all(map(str.isdigit, one)) for one in columns):  # from pandas
        if any(list(one) != list(columns[0]) for one in columns):
            return []
        columns = [list(one.values()) for one in columns]
    if not all(isinstance(one, list) for one in columns) or len(set(map(len, columns))) > 1:
        return []
    return [list(table), *map(list, zip(*columns, strict=True))]
