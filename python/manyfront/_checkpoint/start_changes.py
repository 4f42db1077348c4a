"""Start points that have changed since a checkpoint was begun."""

import dataclasses
from pathlib import Path

import numpy as np

from .._base.arrays import Ints
from .._loop.fronts import as_keys
from .._loop.start_points import StartPoints
from .._loop.table import DONE, HINT, PENDING, START_POINT, Table
from ..problems import Problem
from .stored import Stored


def with_start_points(path: Path, stored: Stored, start: StartPoints) -> Stored:
    """The stored run with today's start points. If they differ, its steps no longer count.

    Rows that are added or corrected are used. It is an error if a row is missing, or contradicts an
    evaluation that the run has made itself.
    """
    problem, table, new = stored.problem, stored.table, start.table
    old, own = table.with_status(START_POINT, HINT), table.with_status(DONE, PENDING)
    known = np.vstack([stored.header["x0"], table.X[own]])
    is_asked = np.isin(as_keys(start.designs), as_keys(known)).all()
    places = np.arange(new.size)
    if is_asked and _are_equal(table, old, new, places):
        return stored
    places = _without_own_rows(path, problem, new, table)
    if is_asked and _are_equal(table, old, new, places):
        return stored
    designs = as_keys(np.vstack([start.designs, new.X[: new.size]]))
    given = as_keys(table.X[table.with_status(START_POINT)])
    if count := int(np.count_nonzero(~np.isin(given, designs))):
        raise ValueError(
            f"{path} was begun with {count:,} start point{'s' * (count > 1)} that x0 lacks now; "
            "leave out x0 to go on with those, or choose another file"
        )
    is_answered = np.isin(as_keys(table.X[own]), as_keys(new.X[places[new.status[places] != HINT]]))
    merged = Table(problem)
    merged.extend(new, places)
    merged.extend(table, own[~is_answered | (table.status[own] == DONE)])
    nobody = stored.standing.members[:0]
    standing = dataclasses.replace(stored.standing, members=nobody, unaccepted=nobody)
    header = stored.header | {"x0": start.designs}
    return stored._replace(header=header, table=merged, standing=standing, tally=None)


def _are_equal(first: Table, places: Ints, second: Table, others: Ints) -> bool:
    a, b = first.solutions(places), second.solutions(others)
    arrays = zip(a._arrays(), b._arrays(), strict=True)
    texts = [[repr(column.tolist()) for column in one.extras.values()] for one in (a, b)]
    return all(np.array_equal(*pair, equal_nan=True) for pair in arrays) and texts[0] == texts[1]


def _without_own_rows(path: Path, problem: Problem, new: Table, table: Table) -> Ints:
    """The places of the new rows, without those that repeat an evaluation of the run."""
    done = table.with_status(DONE)
    own = dict(zip(as_keys(table.X[done]).tolist(), done.tolist(), strict=True))
    twins = np.array([own.get(key, -1) for key in as_keys(new.X[: new.size]).tolist()], np.int64)
    pairs = np.flatnonzero((twins >= 0) & (new.status[: new.size] != HINT))
    values = new.values[pairs], table.values[twins[pairs]]
    is_same = np.isclose(*values, 1e-9, 0).all(axis=1)
    is_same |= ~new.succeeded(pairs) & ~table.succeeded(twins[pairs])
    if not (problem.noisy or is_same.all()):
        raise ValueError(
            f"x0 has other values for {problem._designs.shown(new.X[pairs[~is_same][0]])} than "
            f"the run in {path} has found; leave out that row, or choose another file"
        )
    return np.delete(np.arange(new.size), pairs[is_same])
