"""Reading a command's front, and finding out which columns are its objectives."""

import argparse
import re
import sys
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path

import numpy as np

from .. import problems
from .._base.arrays import Bools
from .._base.labelled import unused_name
from .._base.labels import matched, places_of
from .._base.roles import is_status
from .._checkpoint.stored import result_in
from .._loop.given_rows import are_estimates, of_table
from .._storage.records import kind_of
from ..campaign import result_of_rows
from ..io import Points
from ..io._columns import Wanted
from ..io._points import Columns, Source, find_columns
from ..io._read import Reader
from ..problems._sheet import read_sheet
from ..problems._user_code import UserCode
from ..result import Result
from ._front import Front
from ._options import add_problem_settings
from ._output import note

_READER_OPTIONS = ("sets", "header", "skip", "delimiter", "decimal", "encoding", "sheet")


def add_input(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file",
        nargs="?",
        metavar="FILE",
        help="text, .xlsx, .npy, .npz, a saved result or a checkpoint; default, or -: stdin",
    )
    add("--columns", metavar="A,B,...", help="the objectives, by name or by number from 1")
    add(
        "--maximize",
        nargs="?",
        const=True,
        metavar="A,B,...",
        help="maximize these objectives, or all if none are named",
    )
    add(
        "--problem",
        metavar="NAME",
        help="a built-in problem, FILE.py:NAME or FILE.toml, which defines the objectives"
        " and their directions",
    )
    add_problem_settings(parser)
    add("--json", action="store_true", help="print JSON")
    either = argparse.BooleanOptionalAction
    add = parser.add_argument_group("file format, if it is not detected").add_argument
    add("--sets", action=either, help="whether blank and comment lines split the rows into sets")
    add("--header", action=either, help="whether the table's first row names the columns")
    add("--skip", type=int, default=0, metavar="N", help="the number of lines to skip at the start")
    add("--delimiter", metavar="D", help="the separator: one character, tab or space")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: . or ,")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1251")
    add("--sheet", metavar="NAME", help="the sheet to read from a workbook")


def read_input(
    arguments: argparse.Namespace, with_variables: bool = False, as_result: bool = False
) -> Front:
    """Read the front that the arguments name.

    If `with_variables` is set, a built-in problem gets as many variables as the file has. With
    `as_result`, a sheet of experiments or of noisy values gives the front that a run would.
    """
    wanted = arguments.maximize
    if (
        arguments.file is None
        and isinstance(wanted, str)
        and (wanted == "-" or Path(wanted).is_file())
    ):
        arguments.file, wanted = wanted, True  # as in: --maximize front.csv
    reader = Reader(**{key: getattr(arguments, key) for key in _READER_OPTIONS})
    spec, file, columns = arguments.problem, arguments.file or "-", column_list(arguments.columns)
    problem = None if spec is None or _takes_sizes(spec) else _problem(arguments, {})
    is_table = as_result and file != "-" and columns is None and not kind_of(Path(file))
    if (
        is_table
        and problem
        and (problem._is_uncertain or not problem._can_evaluate() or problem._rules.candidates)
        and (found := _of_sheet(file, problem, reader))
    ):
        return found
    found = read_file(file, Wanted(columns, problem.objectives if problem else ()), reader)
    if spec is not None:
        problem = problem or _problem(arguments, _sizes(found, columns is None, with_variables))
        found = _with_problem(found, problem, spec, columns is None)
    if wanted is not None:
        maximize = _maximized(found, wanted)
        if found.problem is not None and not np.array_equal(maximize, found.maximize):
            raise ValueError("--maximize differs from what the problem says")
        found = replace(found, maximize=maximize)
    is_told = spec is not None or columns is not None or found.points._source.description
    if not is_told and list(found.points.names) != found.numbered("f"):
        # A header says neither which columns are variables, nor what is better.
        goals = zip(found.points.names, np.where(found.maximize, "max", "min"), strict=True)
        listed = ", ".join(f"{name} ({goal})" for name, goal in goals)
        note(f"{found.name}: the objectives are {listed}; else give --columns or --problem")
    return replace(found, is_told=bool(is_told) or wanted is not None)


def _maximized(found: Front, wanted: str | bool) -> Bools:
    """Which objectives --maximize names. Columns are numbered as for --columns."""
    names = found.points.names
    if not isinstance(wanted, str):
        return np.ones(len(names), dtype=bool)
    among = found.points.all_names if found.result is None else found.result.objectives
    chosen = [among[j] for j in find_columns(column_list(wanted), among)]
    if strange := [name for name in chosen if name not in names]:
        raise ValueError(
            f"--maximize names {strange[0]!r}, but the objectives are {', '.join(names)}"
        )
    return np.isin(names, chosen)


def _takes_sizes(spec: str) -> bool:
    return not UserCode.names_a_file(spec) and isinstance(problems.get(spec), problems.Benchmark)


def _sizes(found: Front, by_name: bool, with_variables: bool) -> dict[str, int]:
    """Those of a test problem that fits the file."""
    sizes = {"n_obj": len((by_name and found.numbered("f")) or found.points.names)}
    return (
        sizes | {"n_var": len(found.numbered("x"))}
        if with_variables and found.numbered("x")
        else sizes
    )


def _problem(arguments: argparse.Namespace, sizes: dict[str, int]) -> problems.Problem:
    with redirect_stdout(sys.stderr):  # what the user's file prints is no part of the output
        return UserCode().problem(arguments.problem, sizes | dict(arguments.param or ()))


def _with_problem(found: Front, problem: problems.Problem, spec: str, by_name: bool) -> Front:
    """Attach the problem. Its objectives choose the columns `by_name`, unless --columns has."""
    points, own = found.points, problem.objectives
    if by_name and points._has_header:
        has_any = any(place is not None for place in places_of(own, points.all_names))
        places = matched(own, points.all_names if has_any else points.names, found.name)
        points = points if places is None else points.select([points.all_names[j] for j in places])
    if len(points.names) != len(own):
        raise ValueError(
            f"{spec} has {len(own)} objectives, but {found.name} has {len(points.names)}: "
            f"{', '.join(points.names)}; choose them by --columns"
        )
    places_in = places_of(own, points.names) if points._has_header else ()
    if any(place not in (None, j) for j, place in enumerate(places_in)):
        raise ValueError(f"--columns must be in the order of {spec}: {','.join(own)}")
    try:
        points = _with_limits(points, problem)
    except ValueError as error:
        raise ValueError(f"{found.name}: {error}") from None
    return replace(found, points=points, maximize=problem.maximize, problem=problem)


def _with_limits(points: Points, problem: problems.Problem) -> Points:
    """The problem's constraints and limits apply to those of its outputs that the table has."""
    outputs, others = problem._outputs, tuple(points.others)
    names = (*problem._designs.scalars, *outputs.numeric[problem.n_obj :])
    columns = dict(zip(problem.objectives, points.names, strict=True))
    columns |= {
        n: others[j] for n, j in zip(names, places_of(names, others), strict=True) if j is not None
    }
    in_G, in_H = outputs.own.constraint_names()
    own = [(name, problem.n_obj, 1.0, 0.0) for name in in_G]
    own += [(name, problem.n_obj + problem.n_ieq + j, 1.0, 0.0) for j, name in enumerate(in_H)]
    own = [one for one in own if one[0] not in problem._designs.scalars]
    excesses = [np.zeros(len(points))] * any(name in columns for name in problem._designs.scalars)
    for name, column, sign, bound in [*own, *outputs.limit_columns]:
        if name in columns:
            beyond = sign * (points._numbers(columns[name]) - bound)
            equality = column - problem.n_obj - problem.n_ieq
            beyond = beyond if equality < 0 else abs(beyond) - problem._tolerances[equality]
            excesses.append(np.maximum(beyond, 0))
    source = replace(points._source, excess=np.sum(excesses, axis=0) if excesses else None)
    return replace(points, _source=source)


def read_file(file: str, wanted: Wanted, reader: Reader) -> Front:
    name = "<stdin>" if file == "-" else file
    if file == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise ValueError("give a FILE, or send one to standard input")
    if file != "-" and kind_of(Path(file)):
        return _of_result(name, result_in(Path(file)), wanted.columns)
    points = reader.points(
        sys.stdin.buffer if file == "-" else Path(file), wanted, skip_failed=True
    )
    for text in points.notes:
        note(f"{name}: {text}")
    return Front(name, points, np.full(len(points.names), points.maximize), None)


def column_list(text: str | None) -> list[str | int] | None:
    """Parse a list of columns.

    Numbers count from 1, and 2-4 is a range. A name that has a comma or consists of digits needs
    quotes.
    """
    if text is None:
        return None
    columns: list[str | int] = []
    for quoted, bare in re.findall(r'\s*(?:"([^"]*)"|([^,]+))', text):
        if span := re.fullmatch(r"([0-9]{1,6})(?:-([0-9]{1,6}))?\s*", bare):
            if not 1 <= int(span[1]) <= int(span[2] or span[1]):
                raise ValueError(
                    f"columns are counted from 1 upwards, got {bare!r}; "
                    "put a name that is a number in double quotes"
                )
            columns += range(int(span[1]) - 1, int(span[2] or span[1]))
        else:
            columns.append(quoted or bare.strip())
    return columns


def _of_sheet(name: str, problem: problems.Problem, reader: Reader) -> Front | None:
    """With the sheet's other columns. It is `None` if it lacks the variables or holds estimates."""
    sheet = read_sheet(problem._designs, problem._outputs, name, reader)
    if (
        not problem._designs.scalars.keys() <= sheet.places.keys()
        or are_estimates(sheet.table).any()
    ):
        return None
    rows = of_table(problem, sheet.table, name, sheet.row_name, True)
    found = _of_result(name, result_of_rows(problem, rows, name, sheet.row_name), None)
    assert found.result is not None
    is_done = rows.values.succeeded & ~rows.is_hint
    places = {tuple(x): row for row, x in enumerate(rows.values.X.tolist()) if is_done[row]}
    own = np.array([places[tuple(x)] for x in found.result.X.tolist()])
    shown = [name for name in found.points.all_names if not is_status(name) or name in sheet.places]
    more = {
        label: [column[row] for row in own]
        for j, (label, column) in enumerate(zip(*sheet.table, strict=True))
        if label and j not in sheet.places.values() and label not in shown
    }
    more[unused_name("line", [*shown, *more])] = [str(sheet.lines[row]) for row in own]
    others = {name: found.points.others[name] for name in shown if name in found.points.others}
    points = replace(found.points, others=others | more, all_names=(*shown, *more))
    if n_partial := rows.is_partial.sum():
        note(f"{name}: rows that lack some outputs only teach the models; it has {n_partial:,}")
    return replace(found, points=points, problem=problem, is_told=True, rows=own + 1)


def _of_result(name: str, result: Result, columns: Columns) -> Front:
    places = find_columns(result.objectives if columns is None else columns, result.objectives)
    names = tuple(result.objectives[j] for j in places)
    table, description = result._described("front")
    others = {key: values for key, values in table.items() if key not in names}
    rows = np.arange(len(result))
    if not result.feasible:
        note(f"{name}: none of its solutions is feasible")
    points = Points(result.F[:, places], names, others, tuple(table), 0 * rows, rows + 1)
    points = replace(points, _source=Source(description=description))
    return Front(name, points, result.maximize[places], result)
