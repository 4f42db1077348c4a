"""The front that a command reads."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from .._arrays import Bools, Floats
from .._tables import unused_name
from .._user_code import UserCode
from ..io import Points, read_points
from ..io._points import find_columns
from ..problems import Problem
from ..result import Result
from ._output import note

_READER_OPTIONS = ("sets", "header", "skip", "delimiter", "decimal", "encoding", "sheet")


@dataclass(frozen=True)
class Input:
    """`result` is there if the file is a saved one."""

    name: str
    points: Points
    maximize: Bools
    result: Result | None

    @property
    def F(self) -> Floats:
        return self.points.values

    def require_finite(self) -> None:
        for i, j in np.argwhere(np.isinf(self.F))[:1]:
            place = f"line {self.points.lines[i]}: column {self.points.names[j]!r}"
            raise ValueError(f"{self.name}: {place} is infinite")

    @cached_property
    def feasible(self) -> Bools:
        """By the column cv, if there is one. A note counts the other rows."""
        cv = np.asarray(self.points.others.get("cv", []))
        feasible = cv <= 0 if cv.size and cv.dtype.kind == "f" else np.ones(len(self.F), dtype=bool)
        if not feasible.any():
            raise ValueError(f"{self.name}: no row is feasible, by its column cv")
        if count := (~feasible).sum():
            note(f"{self.name}: {count:,} rows are infeasible by their cv, and are left out")
        return np.asarray(feasible)

    def fronts(self) -> list[Floats]:
        """The feasible rows of each set."""
        feasible, numbers = self.feasible, self.points.set_numbers
        return [self.F[feasible & (numbers == number)] for number in range(numbers[-1] + 1)]

    def columns(self, rows: Any = slice(None)) -> dict[str, Any]:
        """All of the file's, with the set if there are several."""
        points = self.points
        named = {
            name: np.array(column, dtype=object if isinstance(column, list) else None)[rows]
            for name, column in points.others.items()
        }
        named |= dict(zip(points.names, points.values[rows].T, strict=True))
        named = {name: named[name] for name in points.all_names}
        return (
            with_column(named, "set", points.set_numbers[rows] + 1)
            if points.set_numbers.any()
            else named
        )


def with_column(named: dict[str, Any], name: str, values: Any) -> dict[str, Any]:
    return named | {unused_name(name, named): values}


def add_input(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file",
        nargs="?",
        metavar="FILE",
        help="text, .xlsx, .npy or a saved result; - or none: standard input",
    )
    add("--columns", metavar="A,B,...", help="the objectives, by name or by number from 1")
    add("--maximize", nargs="?", const=True, metavar="A,B,...", help="these objectives, or all")
    add("--json", action="store_true", help="print JSON")
    either = argparse.BooleanOptionalAction
    add = parser.add_argument_group("the file's form, where it cannot be told").add_argument
    add("--sets", action=either, help="whether blank and comment lines split it into sets")
    add("--header", action=either, help="whether the table's first row names the columns")
    add("--skip", type=int, default=0, metavar="N", help="lines to pass over at the start")
    add("--delimiter", metavar="D", help="one character, tab or space")
    add("--decimal", choices=[".", ","], metavar="MARK", help=". or ,")
    add("--encoding", metavar="NAME", help="such as cp1251")
    add("--sheet", metavar="NAME", help="of a workbook")


def read_input(arguments: argparse.Namespace) -> Input:
    wanted = arguments.maximize
    if (
        arguments.file is None
        and isinstance(wanted, str)
        and (wanted == "-" or Path(wanted).is_file())
    ):
        arguments.file, wanted = wanted, True  # as in: --maximize front.csv
    options = {key: getattr(arguments, key) for key in _READER_OPTIONS}
    found = read_file(arguments.file or "-", column_list(arguments.columns), **options)
    if wanted is None:
        return found
    names = found.points.names
    places = range(len(names)) if wanted is True else find_columns(column_list(wanted), names)
    return Input(found.name, found.points, np.isin(range(len(names)), places), found.result)


def read_file(file: str, columns: Sequence[str | int] | None, **options: Any) -> Input:
    name, source = file, Path(file)
    if file == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise ValueError("give a FILE, or send one to standard input")
        name = "<stdin>"
        points = read_points(sys.stdin.buffer, columns=columns, **options)
    elif source.is_file() and _is_result(source):
        return _of_result(name, Result.load(source), columns)
    else:
        points = read_points(source, columns=columns, **options)
    for text in points.notes:
        note(f"{name}: {text}")
    return Input(name, points, np.zeros(len(points.names), dtype=bool), None)


def column_list(text: str | None) -> list[str | int] | None:
    """Numbers count from 1, and 2-4 is a range. Names with commas or of digits go in quotes."""
    if text is None:
        return None
    columns: list[str | int] = []
    for quoted, bare in re.findall(r'\s*(?:"([^"]*)"|([^,]+))', text):
        if span := re.fullmatch(r"([0-9]{1,6})(?:-([0-9]{1,6}))?\s*", bare):
            if not 1 <= int(span[1]) <= int(span[2] or span[1]):
                raise ValueError(f"columns are counted from 1 upwards, got {bare!r}")
            columns += range(int(span[1]) - 1, int(span[2] or span[1]))
        else:
            columns.append(quoted or bare.strip())
    return columns


def named_problem(spec: str, n_obj: int | None, settings: dict[str, Any]) -> Problem:
    """A built-in one gets the front's number of objectives."""
    code = UserCode()
    sizes = {} if n_obj is None or code.names_a_file(spec) else {"n_obj": n_obj}
    problem = code.problem(spec, sizes | settings)
    if n_obj not in (None, problem.n_obj):
        raise ValueError(f"{spec} has {problem.n_obj} objectives, but the points have {n_obj}")
    return problem


def _is_result(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(10) == b"Manyfront "


def _of_result(name: str, result: Result, columns: Sequence[str | int] | None) -> Input:
    places = find_columns(result.objectives if columns is None else columns, result.objectives)
    names = tuple(result.objectives[j] for j in places)
    table = result._table(None)
    others = {key: values for key, values in table.items() if key not in names}
    rows = np.arange(len(result))
    if not result.feasible:
        note(f"{name}: none of its solutions is feasible")
    return Input(
        name,
        Points(result.F[:, places], names, others, tuple(table), 0 * rows, rows + 1),
        result.maximize[places],
        result,
    )
