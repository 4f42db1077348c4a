"""The checks of `x0`."""

from __future__ import annotations

import os
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import Floats, as_rows
from .._base.checks import listed
from .._base.labels import LabelError, Table, matched, note
from ..population import Origin, Population, origin_of
from ..problems import Problem
from ..problems._choices import stored_form
from ..problems._conditions import activity
from ..problems._outputs import sides_of
from ..problems._rules import RuleChecks
from ..problems._stored_variables import describe
from ..problems._tables_in import designs_in, row_names, rows_of
from ..problems._values import columns
from ..problems._variables import bounds_of, choices_of, flattened, is_numeric
from ..result import Result
from . import table as rows
from .fronts import as_keys, distinct

Start: TypeAlias = ArrayLike | Population | Result | os.PathLike[str] | Any


class StartPoints(NamedTuple):
    """The designs to evaluate, and a table of those that come with their values."""

    designs: Floats
    table: rows.Table


def start_points(problem: Problem, x0: Start) -> StartPoints:
    designs = np.empty((0, problem.n_var))
    known = problem._of_table(designs, np.empty((0, sum(problem._shapes))))
    row_name = row_names(x0, "x0")
    if isinstance(x0, Population | Result):
        known = _known(problem, x0 if isinstance(x0, Population) else _all_rows(problem, x0))
    elif isinstance(x0, str | os.PathLike):
        from .start_tables import of_table, start_file  # here, so that other runs need no `io`

        columns, row_name = start_file(problem, x0)
        designs, known = of_table(problem, columns, str(x0), row_name)
    elif (table := rows_of(problem._designs, x0)) is not None:
        from .start_tables import of_table

        designs, known = of_table(problem, table, "x0", row_name)
    elif x0 is not None:
        designs = as_rows(x0, "x0")
    checks = RuleChecks(problem._rules, problem._designs, problem.vectorized)
    designs, known = _designs(problem, designs), _obeying(known, problem, checks)
    if problem._rules.names:
        repaired = [_repaired(x, row, checks) for row, x in enumerate(designs)]
        designs = np.array(repaired).reshape(designs.shape)
    if len(designs) and not (problem.noisy or problem._is_built_in):
        firsts = np.unique(np.vstack([known.X, designs]) + 0.0, axis=0, return_index=True)[1]
        designs = designs[np.sort(firsts[firsts >= len(known)]) - len(known)]
    given = rows.Table(problem)
    given.fill(given.append(known.X), known, status=rows.START_POINT)
    return StartPoints(designs, given)


def _all_rows(problem: Problem, result: Result) -> Population:
    """Every row of a result, with the newest last.

    Rows outside today's bounds are left out, unless they are on the front, where they are an error.
    """
    parts = [result._start_points, result.log, result.archive, result.front, result.population]
    if result.log is not None and result.standard_errors.any():
        parts = parts[:2]  # the others hold estimates, not measurements
    solutions = Population.joined([part for part in parts if part is not None])
    n_listed = sum(len(part or ()) for part in parts[:2])  # these may hold true repeats
    firsts = distinct(np.hstack([solutions.X, solutions.F]))
    solutions = solutions[np.union1d(np.arange(n_listed), firsts)]
    return solutions[_is_within(problem, result, solutions.X)]


def _is_within(problem: Problem, result: Result, X: Floats) -> Any:
    """Whether each design is within the problem's bounds and choices, or on the result's front."""
    old, new = flattened(result.variables), problem._designs.scalars
    is_within, active = np.ones(len(X), bool), activity(old, X)
    for (name, one), x in zip(old.items(), X.T, strict=True):
        if (now := new.get(name)) and is_numeric(now) and is_numeric(one):
            fits = (bounds_of(now)[0] <= x) & (x <= bounds_of(now)[1])
        elif now and choices_of(now) and choices_of(one):
            choices = list(map(stored_form, choices_of(now)))
            fits = np.array([stored_form(c) in choices for c in choices_of(one)])[x.astype(int)]
        else:
            continue
        is_within &= fits | ~active.get(name, np.True_)
    return is_within if is_within.all() else is_within | np.isin(as_keys(X), as_keys(result.X))


def _designs(problem: Problem, X: Floats) -> Floats:
    X = problem._designs.checked(X, "x0")
    return X.copy() if problem._is_built_in else problem._designs.snapped(X)


def _known(problem: Problem, given: Population) -> Population:
    """Limits may have changed since, so they are applied again if the outputs are at hand."""
    outputs, origin = problem._outputs, origin_of(given)
    X, F, G, H = (
        (given.X, given.F, given.G, given.H) if origin is None else _matched(problem, given, origin)
    )
    X, missing = (
        _designs(problem, X),
        [name for name in outputs.limited if name not in given.extras],
    )
    if missing and origin and origin.constraints:
        raise LabelError(f"x0 has no {listed(missing)}, which the problem limits")
    if outputs.limits and F.shape[1] == problem.n_obj and not missing:
        parts = F, G[:, : outputs.own.n_ieq], H[:, : outputs.own.n_eq]
        own = outputs.own.of_parts(parts, (len(X),))
        return problem._of_table(X, outputs.with_limits(*own, given.extras), given.extras)
    values = problem.solutions(X, F, G, H)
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


def _obeying(known: Population, problem: Problem, checks: RuleChecks) -> Population:
    if not problem._rules.names:
        return known
    broken = [checks.broken_rule(x) for x in known.X]
    if rules := sorted(set(filter(None, broken))):
        count = len(broken) - broken.count(None)
        message = f"{count} of the {len(known)} solutions in x0 break {' or '.join(rules)}"
        note(f"{message}, and are left out")
    return known[np.array([rule is None for rule in broken], dtype=bool)]


def _repaired(x: Floats, row: int, checks: RuleChecks) -> Floats:
    if (design := checks.repaired(x)) is None:
        raise ValueError(f"repair makes no design of row {row} of x0: {checks.stray or 'NaN'}")
    if rule := checks.broken_rule(design):
        raise ValueError(f"row {row} of x0 breaks the rule {rule}")
    return design
