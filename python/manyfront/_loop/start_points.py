"""The checks of `x0`."""

import os
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import Bools, Floats, as_rows
from .._base.checks import listed
from .._base.labels import LabelError, Table, count_names, matched, note
from ..population import ESTIMATED, Origin, Population, named_of, origin_of
from ..problems import Problem
from ..problems._choices import stored_form
from ..problems._conditions import activity
from ..problems._outputs import sides_of
from ..problems._rules import RuleChecks
from ..problems._stored_variables import describe
from ..problems._tables_in import RowName, designs_in, row_names, rows_of
from ..problems._values import columns
from ..problems._variables import choices_of, flattened, is_numeric
from ..result import Result
from . import table as rows
from .fronts import as_keys, distinct
from .given_rows import GivenRows, are_estimates, of_solutions, of_table

_MOST_NAMED = 5  # rows in an error
_ESTIMATES = "holds estimates, so its designs are evaluated again; a log has the measurements"
Start: TypeAlias = ArrayLike | Population | Result | os.PathLike[str] | Any


class StartPoints(NamedTuple):
    """The designs to evaluate, and a table of those that come with their values."""

    designs: Floats
    table: rows.Table


def start_points(problem: Problem, x0: Start) -> StartPoints:
    designs = np.empty((0, problem.n_var))
    table = rows.Table(problem)
    row_name = row_names(x0, "x0")
    if isinstance(x0, Population | Result):
        known, is_partial = (x0, False) if isinstance(x0, Population) else _all_rows(problem, x0)
        given = of_solutions(problem, _known(problem, known), is_partial)
        if (is_blank := named_of(known).get(ESTIMATED, given.is_blank).astype(bool)).any():
            note(f"x0 {_ESTIMATES}")
        designs = given.values.X[is_blank & given.is_allowed]
        table = table_of_rows(problem, given._replace(is_blank=is_blank), "x0")
    elif isinstance(x0, str | os.PathLike):
        from ..problems._sheet import read_sheet  # here, so that other runs need no `io`

        sheet = read_sheet(problem._designs, problem._outputs, x0)
        designs, table = _of_sheet(problem, sheet.table, str(x0), sheet.row_name)
    elif (columns := rows_of(problem._designs, x0)) is not None:
        designs, table = _of_sheet(problem, columns, "x0", row_name)
    elif x0 is not None:
        designs = as_rows(x0, "x0")
    designs = _designs(problem, designs)
    if problem._rules.names and len(designs):
        checks = RuleChecks(problem._rules, problem._designs, problem.vectorized)
        designs = np.array([_repaired(problem, x, row, checks) for row, x in enumerate(designs)])
    if len(designs) and not (problem.noisy or problem._is_built_in):
        done = table.X[table.with_status(rows.START_POINT)]
        firsts = np.unique(np.vstack([done, designs]) + 0.0, axis=0, return_index=True)[1]
        designs = designs[np.sort(firsts[firsts >= len(done)]) - len(done)]
    return StartPoints(designs, table)


def table_of_rows(
    problem: Problem, given: GivenRows, what: str, row_name: RowName | None = None
) -> rows.Table:
    """With those that have outputs or have failed. If none is allowed, that is likely a mistake."""
    table, row_name = rows.Table(problem), row_name or (lambda row: f"row {row} of {what}")
    if len(outside := np.flatnonzero(~given.is_allowed & given.is_hint)):
        first = f"{row_name(outside[0])}: {given.faults[outside[0]]}"
        if all("bounds" in fault for fault in given.faults):
            raise ValueError(f"{first}, and no row lies within the bounds")
        more = f"; so do {len(outside) - 1:,} more" * (len(outside) > 1)
        note(f"{first}; it teaches the models, but is never recommended{more}")
    is_kept = given.is_hint | (given.is_allowed & ~given.is_blank)
    status, kept = np.where(given.is_hint, rows.HINT, rows.START_POINT), given.values[is_kept]
    table.fill(table.append(kept.X), kept, status=status[is_kept])
    return table


def _of_sheet(problem: Problem, columns: Table, what: str, row_name: RowName) -> StartPoints:
    given = of_table(problem, columns, what, row_name, False)
    is_open = given.is_blank | (given.is_partial & given.is_allowed)
    outside = np.flatnonzero(is_open & ~problem._designs.is_within(given.values.X))
    if faults := [f"{row_name(row)}: {given.faults[row]}" for row in outside[:_MOST_NAMED]]:
        faults += [f"and {len(outside) - len(faults):,} more"] * (len(outside) > len(faults))
        raise ValueError("; ".join([*faults, "widen the bounds, or leave such rows out"]))
    if are_estimates(columns).any():
        note(f"{what} {_ESTIMATES}")
    has_others = len(columns.labels) >= problem.n_var + problem.n_obj
    if has_others and not count_names(columns.labels, problem.objectives):
        note(f"{what} has no {listed(problem.objectives)}, so all of its rows are evaluated")
    if count := np.count_nonzero(~(given.values.succeeded | given.is_blank | given.is_partial)):
        note(f"{what}: left out {count:,} failed row{'s' * int(count > 1)}")
    for row in (partial := np.flatnonzero(is_open & given.is_partial))[:1]:
        more = f"; so are {len(partial) - 1:,} more" * (len(partial) > 1)
        note(f"{row_name(row)} lacks some outputs, and is evaluated again{more}")
    return StartPoints(given.values.X[is_open], table_of_rows(problem, given, what, row_name))


def _all_rows(problem: Problem, result: Result) -> tuple[Population, Bools]:
    """Every row of a result, with the newest last, and which of them lack some outputs.

    Rows with a choice that the problem no longer has are left out, unless they are on the front.
    """
    parts = [result._hints, result._start_points, result.log]
    n_listed = sum(len(part or ()) for part in parts)  # these may hold true repeats
    if result.log is None or not result.standard_errors.any():  # estimates are no measurements
        parts += result.archive, result.front, result.population
    solutions = Population.joined([part for part in parts if part is not None])
    kept = np.union1d(np.arange(n_listed), distinct(np.hstack([solutions.X, solutions.F])))
    X, old = solutions.X[kept], flattened(result.variables)
    is_known, active = np.ones(len(X), bool), activity(old, X)
    for (name, one), x in zip(old.items(), X.T, strict=True):
        if (now := problem._designs.scalars.get(name)) and choices_of(now) and choices_of(one):
            choices = list(map(stored_form, choices_of(now)))
            fits = np.array([stored_form(c) in choices for c in choices_of(one)])[x.astype(int)]
            is_known &= fits | ~active.get(name, np.True_)
    kept = kept if is_known.all() else kept[is_known | np.isin(as_keys(X), as_keys(result.X))]
    return solutions[kept], (kept < len(result._hints or ())) & ~solutions.succeeded[kept]


def _designs(problem: Problem, X: Floats) -> Floats:
    X = problem._designs.checked(X, "x0")
    return X.copy() if problem._is_built_in else problem._designs.snapped(X)


def _known(problem: Problem, given: Population) -> Population:
    """Limits may have changed since, so they are applied again if the outputs are at hand."""
    outputs, origin = problem._outputs, origin_of(given)
    X, F, G, H = (
        (given.X, given.F, given.G, given.H) if origin is None else _matched(problem, given, origin)
    )
    missing = [name for name in outputs.limited if name not in given.extras]
    if missing and origin and origin.constraints:
        raise LabelError(f"x0 has no {listed(missing)}, which the problem limits")
    if outputs.limits and F.shape[1] == problem.n_obj and not missing:
        parts = F, G[:, : outputs.own.n_ieq], H[:, : outputs.own.n_eq]
        own = outputs.own.of_parts(parts, (len(X),))
        return problem._of_table(X, outputs.with_limits(*own, given.extras), given.extras)
    values = problem._solutions(X, [F, G, H])
    return problem._of_table(X, np.hstack([values.F, values.G, values.H]), given.extras)


def _matched(problem: Problem, given: Population, origin: Origin) -> tuple[Floats, ...]:
    """X and F in the problem's order, and G and H without the columns of limits."""
    X = given.X
    if describe(origin.variables) != describe(problem.variables):
        scalars = flattened(origin.variables)
        named = columns(scalars, X) | {
            name: X[:, j]
            for j, (name, one) in enumerate(scalars.items())
            if is_numeric(one) and not one.when
        }
        table = Table(tuple(named), list(named.values()))
        X, rest = designs_in(problem._designs, table, (), "x0", row_names(None, "x0"))
        if rest.labels:
            raise LabelError(f"x0 has the variable {listed(rest.labels)}, but the problem has not")
    places = matched(problem.objectives, origin.objectives, "x0")
    in_G, in_H = sides_of(origin.constraints)
    G, H = given.G[:, : given.G.shape[1] - len(in_G)], given.H[:, : given.H.shape[1] - len(in_H)]
    return X, given.F[:, slice(None) if places is None else places], G, H


def _repaired(problem: Problem, x: Floats, row: int, checks: RuleChecks) -> Floats:
    if (design := checks.repaired(x)) is None:
        raise ValueError(f"repair makes no design of row {row} of x0: {checks.stray or 'NaN'}")
    if (listed := problem._rules.candidates) is not None:
        if (match := listed.matches(design[None])[0]) < 0:
            raise ValueError(f"row {row} of x0 is none of the candidates")
        return np.asarray(listed.X[match])
    if rule := checks.broken_rule(design):
        raise ValueError(f"row {row} of x0 breaks the rule {rule}")
    return design
