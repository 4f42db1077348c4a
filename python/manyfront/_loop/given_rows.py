"""Rows that a user gives: which are solutions, which only teach, and which are still to be run."""

import itertools
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Bools, Floats, is_na
from .._base.checks import listed
from .._base.labels import LabelError, Table, count_names, places_of, table_of
from .._base.numerals import FLAGS, Cell, is_number, number_in, says_failed
from .._base.roles import is_status, numbers_in, stated_outcomes
from ..population import Population, annotated
from ..problems import Problem
from ..problems._known import in_rows_of
from ..problems._program_output import extra_value
from ..problems._rounding import stand_for
from ..problems._rules import RuleChecks
from ..problems._shapes import refuse_conditions
from ..problems._tables_in import RowName, designs_in, row_names, rows_of
from ..problems._values import columns

_SHARES_ROUNDING = 0.0101  # of their total, so that thirds may be written as 33%
_REMEDY = "; write a number, or 'failed' for a run that failed, or leave the cell empty"


class GivenRows(NamedTuple):
    """A row that is neither blank nor partial has all its outputs, or has failed.

    Attributes:
        values: The designs, at the steps or candidates for which they stand, and their outputs.
        faults: For each row, which of the problem's bounds and rules it breaks; empty if none.
    """

    values: Population
    is_blank: Bools
    is_partial: Bools
    faults: list[str]

    @property
    def is_allowed(self) -> Bools:
        return np.array([not fault for fault in self.faults], bool)

    @property
    def is_hint(self) -> Bools:
        """Whether it can teach the models, but can never be recommended."""
        return self.is_partial | (self.values.succeeded & ~self.is_allowed & ~self.is_blank)


def of_solutions(problem: Problem, values: Population, is_partial: Any = False) -> GivenRows:
    X, faults = _settled(problem, values.X)
    values = annotated(Population(X, *values._arrays()[1:]), values.extras, None)
    return GivenRows(values, np.zeros(len(X), bool), np.zeros(len(X), bool) | is_partial, faults)


def of_table(
    problem: Problem, table: Table, what: str, row_name: RowName, needs_outputs: bool
) -> GivenRows:
    """Unless it `needs_outputs`, a table without their columns has only blank rows."""
    outputs, names = problem._outputs, problem._outputs.names
    X, rest = designs_in(problem._designs, table, names, what, row_name)
    X, faults = _settled(problem, X, row_name)
    places = zip(names, places_of(names, rest.labels), strict=True)
    found = {name: list(rest.columns[place]) for name, place in places if place is not None}
    modelled = problem._formulas.unknown if problem._formulas else outputs
    needed, n_obj = modelled.numeric, len(modelled.objectives)
    if not (needs_outputs or found.keys() & set(modelled.objectives or needed)):
        found = dict.fromkeys(needed, [np.nan] * len(X))
    if missing := [name for name in needed if name not in found]:
        raise LabelError(
            f"{what} has no {listed(missing)}; its names are {listed(table.labels, 30)}"
        )
    for name in itertools.chain(*outputs.own.constraint_names()):
        refuse_conditions([FLAGS.get(str(cell).strip().lower(), 0) for cell in found[name]], name)
    numbers = {name: numbers_in(found[name], name, row_name, _REMEDY) for name in needed}
    values = np.column_stack([np.empty((len(X), 0)), *numbers.values()])
    is_whole = ~np.isnan(values).any(axis=1) & np.isfinite(values[:, :n_obj]).all(axis=1)
    pairs = zip(rest.labels, rest.columns, strict=True)
    statuses = {k: list(v) for k, v in pairs if is_status(k) and not count_names([k], names)}
    has_failed, is_unfinished = stated_outcomes(statuses, is_whole)
    is_unfinished |= are_estimates(table)
    for name in needed:
        has_failed |= np.array([says_failed(cell) for cell in found[name]], bool)
    has_failed |= np.isinf(values[:, :n_obj]).any(axis=1)
    numbers = {
        name: np.where(has_failed | is_unfinished, np.nan, one) for name, one in numbers.items()
    }
    is_blank = ~has_failed & (is_unfinished | (np.isnan(values).all(axis=1) & ~is_whole))
    errors = found.keys() & outputs.errors.values()
    extras = {name: numbers_in(found[name], name, row_name).tolist() for name in errors}
    for name in (name for name in outputs.extras if name not in errors):
        extras[name] = _extras(found.get(name, [None] * len(X)))
    solutions = problem._solutions(X, [extras | numbers, None, None])
    return GivenRows(solutions, is_blank, ~(is_whole | has_failed | is_blank), faults)


def are_estimates(table: Table) -> Bools:
    """Which rows a result has marked so. Taken for measurements, they would seem far too sure."""
    statuses = (column for label, column in zip(*table, strict=True) if is_status(str(label)))
    return np.asarray(
        np.any([[str(one) == "estimated" for one in column] for column in statuses], 0)
    )


def of_arguments(problem: Problem, X: Any, F: Any, G: Any, H: Any) -> GivenRows:
    """Those of `Optimizer.tell`. NaN is a failure, except in a sheet, where it is a blank cell."""
    row_name, table = row_names(X, "X"), rows_of(problem._designs, X)
    if F is None and G is None and H is None and table is not None:
        return of_table(problem, table, "X", row_name, True)
    designs = problem.encode(X)
    if designs.shape[1] != problem.n_var:
        raise ValueError(f"X has shape {designs.shape}, but ask gave {problem.n_var} columns")
    parts = [in_rows_of(X, part, name) for part, name in zip((F, G, H), "FGH", strict=True)]
    if G is None and H is None and (outputs := _with_gaps(problem, parts[0], len(designs))):
        named = columns(problem._designs.scalars, designs)
        table = Table((*named, *outputs.labels), [*named.values(), *outputs.columns])
        return of_table(problem, table, "F", row_name, True)
    if F is None and table is not None:
        parts[0] = dict(zip(*table, strict=True))
    return of_solutions(problem, problem._solutions(designs, parts))


def _with_gaps(problem: Problem, F: Any, count: int) -> Table | None:
    """Outputs as the columns of a sheet, if some are blank or words."""
    names = problem._outputs.numeric
    if (
        isinstance(F, list | tuple | np.ndarray)
        and getattr(F, "dtype", None) != np.float64
        and len(F) == count
    ):
        rows = [
            dict.fromkeys(names, one) if one is None or isinstance(one, str) else one for one in F
        ]
        is_listed = (isinstance(one, list | tuple) and len(one) == len(names) for one in rows)
        F = [
            dict(zip(names, one, strict=True)) if fits else one
            for one, fits in zip(rows, is_listed, strict=True)
        ]
        if not all(isinstance(one, Mapping) for one in F):
            return None
        F = {key: [one.get(key) for one in F] for key in dict.fromkeys(itertools.chain(*F))}
    if (table := table_of(F)) is None or None in (places := places_of(tuple(names), table.labels)):
        return None
    cells = [np.array(column, object).ravel().tolist() for column in table.columns]
    own, is_frame = [cell for j in places for cell in cells[j or 0]], hasattr(F, "iloc")
    has_gaps = any(
        one is None or isinstance(one, str) or is_na(one) or (is_frame and one != one)
        for one in own
    )
    if not has_gaps or set(map(len, cells)) != {count}:
        return None
    for j in () if is_frame else places:
        cells[j or 0] = [
            "failed" if isinstance(one, float) and one != one else one for one in cells[j or 0]
        ]
    return Table(table.labels, cells)


def _settled(
    problem: Problem, X: Floats, row_name: RowName | None = None
) -> tuple[Floats, list[str]]:
    """The designs for which rounded rows stand, and what keeps each from being recommended."""
    designs, names, faults = problem._designs, list(problem._designs.scalars), [""] * len(X)
    if X.shape[1] != problem.n_var:
        designs.checked(X, "x0")  # which says what is wrong
    for row, j in np.argwhere(~np.isfinite(X))[:1]:
        raise ValueError(f"{(row_name or row_names(None, 'X'))(row)}: {names[j]!r} is {X[row, j]}")
    X = designs.onto_bounds(X)
    inside = X.clip(problem.lower, problem.upper)
    designs.scale_shares(inside, _SHARES_ROUNDING)
    snapped = designs.checked(inside, "the designs", row_name)
    snapped = snapped if problem._is_built_in else designs.snapped(snapped)
    is_within = designs.is_within(X)
    for row in np.flatnonzero(~is_within).tolist():
        j = np.argmax((X[row] < problem.lower) | (X[row] > problem.upper))
        bounds = f"{problem.lower[j]:g} to {problem.upper[j]:g}"
        faults[row] = f"{names[j]!r} is {float(X[row, j])!r}, outside its bounds of {bounds}"
    moved = np.flatnonzero(is_within & (inside != snapped).any(axis=1))
    for row in moved[~stand_for(designs, inside[moved], snapped[moved])]:
        j = np.argmax(np.abs(inside[row] - snapped[row]) / (designs.widths + 1e-300))
        faults[row] = f"{names[j]!r} is {X[row, j]:g}, which lies between its steps"
    X = np.where(np.array([bool(fault) for fault in faults], bool)[:, None], X, snapped)
    if (listed := problem._rules.candidates) is not None and len(X):
        rows = listed.matches(X)
        X[rows >= 0] = listed.X[rows[rows >= 0]]
        faults = [
            "" if row >= 0 else fault or "it is none of the candidates"
            for fault, row in zip(faults, rows, strict=True)
        ]
    if problem._rules.linear is not None or problem._rules.valid is not None:
        checks = RuleChecks(problem._rules, designs, problem.vectorized)
        for row in (row for row in range(len(X)) if not faults[row]):
            if rule := checks.broken_but_for_rounding(X[row]):
                faults[row] = f"it breaks the rule {rule}"
    return X, faults


def _extras(column: Any) -> list[Any]:
    """A file's text becomes a number or a flag if it is written as one."""
    plain = (str, int, float, np.generic, type(None))
    cells = (_extra_in(one) if isinstance(one, Cell) else one for one in column)
    return [one if isinstance(one, plain) else None if is_na(one) else str(one) for one in cells]


def _extra_in(cell: Cell) -> Any:
    if cell == "nan" or (cell.mark == "," and "," in cell and is_number(cell)):
        return number_in(cell)
    return extra_value(str(cell)) if cell else None
