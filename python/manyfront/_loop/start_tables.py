"""Start points from a table: rows with their outputs cost nothing, and the others are evaluated."""

import os
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.checks import listed
from .._base.labels import LabelError, Table, count_names, note, places_of
from .._base.numerals import is_missing, number_in, says_failed
from ..io._named import NamedRows, read_named
from ..population import Population
from ..problems import Categorical, Integer, Problem, Real
from ..problems._program_output import extra_value
from ..problems._tables_in import RowName, designs_in, part_names

_MOST_NAMED = 5  # rows in an error
_REMARKS = "failure", "status", "state"  # columns that may say that a run has failed
_ROUNDING = 0.0101  # of the total of shares, so that thirds may be written as 33%


def start_file(problem: Problem, path: str | os.PathLike[str]) -> NamedRows:
    parts = part_names(problem._designs, problem._outputs.names)
    scalars = problem._designs.scalars
    scalars = scalars | {part: scalars[full] for part, full in parts.items()}
    texts = {name for name, one in scalars.items() if isinstance(one, Categorical)}
    wide = {
        name for name, one in scalars.items() if isinstance(one, Real | Integer) and one.upper > 1
    }
    rows = read_named(path, (*scalars, *problem._outputs.names), {*texts, *problem.extras}, wide)
    return rows if rows.labels else _by_position(problem, rows, path)


def of_table(
    problem: Problem, table: Table, what: str, row_name: RowName
) -> tuple[Floats, Population]:
    """The designs to evaluate, and the solutions."""
    outputs = problem._outputs
    taken = (*problem._designs.variables, *outputs.names)
    names = (*outputs.names, *(one for one in _REMARKS if not count_names([one], taken)))
    X, rest = designs_in(problem._designs, table, names, what, row_name)
    _require_within(problem, X, row_name)
    problem._designs.scale_shares(X, _ROUNDING)
    X = problem._designs.checked(X, what, row_name)
    places = zip(names, places_of(names, rest.labels), strict=True)
    found = {name: rest.columns[place] for name, place in places if place is not None}
    needed = outputs.numeric
    if not found.keys() & set(outputs.objectives):
        if len(rest.labels) >= problem.n_obj:
            note(f"{what} has no {listed(problem.objectives)}, so all of its rows are evaluated")
        return X, problem._of_table(X[:0], np.empty((0, sum(problem._shapes))))
    if missing := [name for name in needed if name not in found]:
        labels = listed(table.labels, 30)
        raise LabelError(f"{what} has no {listed(missing)}; its names are {labels}")

    numbers = {name: _numbers(name, found[name], row_name) for name in needed}
    values = np.column_stack(list(numbers.values()))
    is_whole = ~np.isnan(values).any(axis=1) & np.isfinite(values[:, : problem.n_obj]).all(axis=1)
    reasons = found.get("failure", [None] * len(X))
    has_reason = np.array([isinstance(one, str) and not is_missing(one) for one in reasons], bool)
    for name in found.keys() & {*needed, *_REMARKS}:
        has_reason |= np.array([says_failed(one) for one in found[name]], bool)
    is_infinite = np.isinf(values[:, : problem.n_obj]).any(axis=1)
    has_failed = np.asarray(~is_whole & (has_reason | is_infinite))
    if count := int(has_failed.sum()):
        note(f"{what}: left out {count:,} failed row{'s' * (count > 1)}")
    is_known = is_whole | has_failed
    partial = np.flatnonzero(~is_known & ~np.isnan(values[:, : problem.n_obj]).all(axis=1))
    for row in partial[:1]:
        more = f"; so are {len(partial) - 1:,} more" * (len(partial) > 1)
        note(f"{row_name(row)} lacks some outputs, and is evaluated again{more}")
    snapped = X if problem._is_built_in else problem._designs.snapped(X)
    is_off = abs(snapped - X) > 1e-6 * np.minimum(np.ptp(problem.bounds, axis=1), 1 + abs(X) / 100)
    for row, j in np.argwhere(is_off & np.reshape(is_whole, (-1, 1)))[:1]:
        name = list(problem._designs.scalars)[j]
        raise ValueError(
            f"{row_name(row)}: {name!r} is {X[row, j]:g}, which lies between its steps"
        )
    extras = {name: _extras(found.get(name, [None] * len(X))) for name in outputs.extras}
    return X[~is_known], problem.solutions(snapped, extras | numbers)[is_known]


def _by_position(problem: Problem, rows: NamedRows, path: object) -> NamedRows:
    """The variables, and perhaps the objectives and constraints."""
    names = [*problem._designs.scalars, *problem._outputs.numeric]
    if len(rows.columns) not in (problem.n_var, len(names)):
        raise ValueError(
            f"{path} has {len(rows.columns)} columns and no header; name them, "
            f"or give {listed(names[: problem.n_var])} in that order"
        )
    return NamedRows(names[: len(rows.columns)], rows.columns, rows.lines)


def _require_within(problem: Problem, X: Floats, row_name: RowName) -> None:
    names = list(problem._designs.scalars)
    outside = np.argwhere(~((problem.lower <= X) & (problem.upper >= X)))
    faults = [
        f"{row_name(row)}: {names[j]!r} is {float(X[row, j])!r}, "
        f"outside its bounds of {problem.lower[j]:g} to {problem.upper[j]:g}"
        for row, j in outside[:_MOST_NAMED]
    ]
    if faults:
        more = len(outside) - len(faults)
        faults += [f"and {more:,} more"] * (more > 0)
        raise ValueError("; ".join([*faults, "widen the bounds, or leave such rows out"]))


def _numbers(name: str, column: Any, row_name: RowName) -> Floats:
    """NaN where a value is missing."""
    numbers = []
    for row, value in enumerate(column):
        is_number = isinstance(value, int | float | np.number)
        text = value if isinstance(value, str) else str(value)
        numbers.append(value if is_number else number_in(text))
        if (
            not is_number
            and np.isnan(numbers[-1])
            and not is_missing(text)
            and text.lower() != "nan"
            and not says_failed(text)
        ):
            raise ValueError(
                f"{row_name(row)}: {name!r} is {value!r}, which is no number; "
                "write 'failed' for a run that failed, or nothing to have it evaluated"
            )
    return np.array(numbers, dtype=float)


def _extras(column: Any) -> list[Any]:
    """A file's text becomes a number if it is written as one."""
    plain = (str, int, float, np.generic, type(None))
    return [
        (extra_value(str(one)) if one else None)
        if hasattr(one, "mark")
        else one
        if isinstance(one, plain)
        else str(one)
        for one in column
    ]
