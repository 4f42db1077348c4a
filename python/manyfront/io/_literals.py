"""Rewriting JSON and printed arrays, whose rows are marked by brackets, with a row on each line."""

import csv
import io
import json
import re
from typing import Any

_ARRAY = re.compile(
    r"(?m)^[ \t]*(?:\w+ *= *)?(?:(?:np\.)?array\()?(?=[\[({])"
    r"((?:[-+.,;\deE\s\[\](){}]++|(?i:infinity|inf|nan)\b|null|dtype=\w+"
    r"|np\.(?:float|int)\d+|(?:np\.)?array)++)"
)
_SCALAR = re.compile(r"np\.(?:float|int)\d+\(([^()]*)\)|,\s*dtype=\w+")
_GAP = re.compile(r"(?:[\s,;\[\](){}]|(?:np\.)?array)*+")  # between two rows
_ROW = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_LINE_END = re.compile(r"(?m)[,; \t]*$")
_JSON_WITH_TEXT = re.compile(r'\s*(?:(?:\[\s*)?\{\s*"|\[\s*\[[^"#]*")')
_UNREAD = re.compile(r"\s*(?:[\[(]\s*[\[({].*[\])}], *[\[({]|\[?\{'[^'\n]*': *[\[{])")


def as_lines(text: str) -> str:
    """Other text, and the numbers of lines that hold one row already, stay as they are."""
    if _JSON_WITH_TEXT.match(text):
        return _of_json(text)
    text = _ARRAY.sub(_of_array, text) if any(mark in text for mark in "[({") else text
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


def _of_json(text: str) -> str:
    try:
        table, end = json.JSONDecoder().raw_decode(text, len(text) - len(text.lstrip()))
        if text[end:].partition("\n")[0].strip():
            return text  # the object is only the first cell of a row
        if text[end:].strip():  # JSON Lines
            table = [json.loads(line) for line in text.split("\n") if line.strip()]
    except (json.JSONDecodeError, RecursionError):
        raise ValueError("it begins like JSON, but is not valid JSON") from None
    rows = _rows_of(table)
    if not rows or any(isinstance(cell, list | dict) for row in rows for cell in row):
        raise ValueError(
            "it is JSON, but no table; write a list of rows, a list of objects with a value for "
            "each column, or one object with a list for each column"
        )
    written = io.StringIO()
    csv.writer(written, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    return written.getvalue()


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
