"""Start points from a table: rows with their outputs cost nothing, and the others are evaluated."""

import itertools
import os
from typing import Any

import numpy as np

from .._base import numerals
from .._base.arrays import Floats, is_na
from .._base.checks import listed
from .._base.labels import LabelError, Table, count_names, note, places_of
from .._base.numerals import FLAGS, Cell, Number, as_cells, hundredths, names_percent, says_failed
from .._base.roles import is_status, numbers_in, stated_outcomes
from ..io._layout import Known
from ..io._read import Reader, errors_named
from ..io._workbook import require_values
from ..population import Population
from ..problems import Problem
from ..problems._program_output import extra_value
from ..problems._shapes import refuse_conditions
from ..problems._tables_in import RowName, designs_in, part_names
from ..problems._variables import bounds_of, choices_of, is_numeric

_MOST_NAMED = 5  # rows in an error
_ROUNDING = 0.0101  # of the total of shares, so that thirds may be written as 33%
_REMEDY = "; write 'failed' for a run that failed, or nothing to have it evaluated"


def start_file(problem: Problem, path: str | os.PathLike[str]) -> tuple[Table, RowName]:
    """Its cells are text that knows its decimal mark. Without a header, columns go by position."""
    parts = part_names(problem._designs, problem._outputs.names)
    scalars = problem._designs.scalars
    scalars = scalars | {part: scalars[full] for part, full in parts.items()}
    choices = {name: choices_of(one) for name, one in scalars.items() if choices_of(one)}
    names, texts = (*scalars, *problem._outputs.names), {*choices, *problem.extras}
    known = Known(names, texts, {str(one) for some in choices.values() for one in some}, True)
    with errors_named(path):
        cells = Reader().cells(path, known)[0]
        labels = tuple(cells.header or _by_position(problem, len(cells.columns)))
        name_at = dict(zip(places_of(names, labels), names, strict=True))
        columns = [list(map(str, one)) if hasattr(one, "dtype") else one for one in cells.columns]
        for place in name_at.keys() - {None}:
            require_values(columns[place or 0])
        numeric = [j for j in range(len(labels)) if j in name_at and name_at[j] not in texts]
        bare = {j: numerals.without_sign(columns[j]) for j in numeric}
        mark = cells.decimal_mark([column for column, _ in bare.values()])
    if cells.decimal == {",": ","} and not any("." in c for j in numeric for c in columns[j]):
        mark = ","  # for choices that are numbers
    for j, (column, sign) in bare.items():
        variable = scalars.get(name_at[j])
        is_wide = variable and is_numeric(variable) and bounds_of(variable)[1] > 1
        if sign == "%" and not (is_wide or names_percent(labels[j])):
            numbers = hundredths(numerals.parsed(column, mark)).tolist()
            column = [
                Number(x) if x == x else cell for x, cell in zip(numbers, column, strict=True)
            ]
        columns[j] = column
    for j, label in enumerate(labels):  # in our own logs any reason counts, even "0" or "-"
        if cells.description and cells.description.roles.get(label) == "failure":
            columns[j] = [cell and "failed" for cell in columns[j]]
    table = Table(labels, [as_cells(column, mark) for column in columns])
    return table, lambda row: f"{path}: line {cells.lines[row]}"


def of_table(
    problem: Problem, table: Table, what: str, row_name: RowName
) -> tuple[Floats, Population]:
    """The designs to evaluate, and the solutions."""
    outputs = problem._outputs
    names = outputs.names
    X, rest = designs_in(problem._designs, table, names, what, row_name)
    _require_within(problem, X := problem._designs.onto_bounds(X), row_name)
    problem._designs.scale_shares(X, _ROUNDING)
    X = problem._designs.checked(X, what, row_name)
    places = zip(names, places_of(names, rest.labels), strict=True)
    found = {name: rest.columns[place] for name, place in places if place is not None}
    modelled = problem._formulas.unknown if problem._formulas else outputs
    needed, n_obj = modelled.numeric, len(modelled.objectives)
    if not found.keys() & set(modelled.objectives or needed):
        if len(rest.labels) >= problem.n_obj:
            note(f"{what} has no {listed(problem.objectives)}, so all of its rows are evaluated")
        return X, problem._of_table(X[:0], np.empty((0, sum(problem._shapes))))
    if missing := [name for name in needed if name not in found]:
        labels = listed(table.labels, 30)
        raise LabelError(f"{what} has no {listed(missing)}; its names are {labels}")

    for name in itertools.chain(*outputs.own.constraint_names()):
        refuse_conditions([FLAGS.get(str(cell).strip().lower(), 0) for cell in found[name]], name)
    numbers = {name: numbers_in(list(found[name]), name, row_name, _REMEDY) for name in needed}
    values = np.column_stack(list(numbers.values()))
    is_whole = ~np.isnan(values).any(axis=1) & np.isfinite(values[:, :n_obj]).all(axis=1)
    pairs = zip(rest.labels, rest.columns, strict=True)
    statuses = {k: list(v) for k, v in pairs if is_status(k) and not count_names([k], names)}
    has_failed, is_unfinished = stated_outcomes(statuses, is_whole)
    for name in needed:
        has_failed |= [says_failed(cell) for cell in found[name]]
    has_failed |= np.isinf(values[:, :n_obj]).any(axis=1)
    is_whole &= ~(has_failed | is_unfinished)
    numbers = {name: np.where(is_whole, column, np.nan) for name, column in numbers.items()}
    if count := int(has_failed.sum()):
        note(f"{what}: left out {count:,} failed row{'s' * (count > 1)}")
    is_known = is_whole | has_failed
    partial = np.flatnonzero(~is_known & ~np.isnan(values[:, : n_obj or None]).all(axis=1))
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


def _by_position(problem: Problem, count: int) -> list[str]:
    """The variables, and perhaps the objectives and constraints."""
    names = [*problem._designs.scalars, *problem._outputs.numeric]
    if count not in (problem.n_var, len(names)):
        raise ValueError(
            f"it has {count} columns and no header; name them, "
            f"or give {listed(names[: problem.n_var])} in that order"
        )
    return names[:count]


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


def _extras(column: Any) -> list[Any]:
    """A file's text becomes a number or a flag if it is written as one."""
    plain = (str, int, float, np.generic, type(None))
    cells = (
        (extra_value(str(one)) if one else None) if isinstance(one, Cell) else one for one in column
    )
    return [one if isinstance(one, plain) else None if is_na(one) else str(one) for one in cells]
