"""The rows of a table that make up a search's population."""

import numpy as np

from .._base.arrays import Ints
from .._encoding import Encoding
from ..population import Population, ids_of
from .fronts import front
from .table import DONE, START_POINT, Table

_MOST_KNOWN = 5000  # rows that a new search gets, unless its population is large
_N_RECENT = 20  # populations of rows, among which a member is looked for first


def known_rows(table: Table, members: Ints, pop_size: int) -> tuple[Ints, Ints]:
    """The places of the solutions that a new search starts from, and of the failures.

    The `members` of an earlier population come first. Of very many rows, the search gets those that
    cover the front, and the newest.
    """
    finished, most = table.with_status(DONE, START_POINT), max(_MOST_KNOWN, 2 * pop_size)
    succeeded = table.succeeded(finished)
    rows, failed = finished[succeeded], finished[~succeeded][-most:]
    if not len(members) and len(rows) <= pop_size:
        return rows, failed
    if not len(members):
        members = front(table, rows, pop_size)
    ranked = np.r_[members, front(table, rows, most // 2), rows[::-1][:most]]
    return ranked[np.sort(np.unique(ranked, return_index=True)[1])][:most], failed


def ids_of_members(population: Population, table: Table, encoding: Encoding) -> Ints:
    """The ids of a search's solutions. One that is not in the table is left out.

    A user's search may build its population from plain arrays, or overwrite them, so that an id is
    missing or out of date. Only then is the solution looked up by its design.
    """
    ids, F = ids_of(population).copy(), population.F * table.signs
    is_known = table.has(ids)
    stored = table.values[table.places(ids[is_known])]
    is_same = np.isclose(stored[:, : F.shape[1]], F[is_known], 1e-12, 0).all(axis=1)
    is_known[is_known] = is_same & (stored[:, -1] == population.cv[is_known])
    for n_rows in (_N_RECENT * len(ids), table.size):
        if len(lost := np.flatnonzero(~is_known)):
            among = table.with_status(DONE, START_POINT)[-n_rows:]
            X = encoding.decisions(population.X[lost].clip(*encoding.space.bounds.T))
            places = table.find(X, F[lost], among[table.succeeded(among)])
            is_known[lost] = is_found = places >= 0
            ids[lost[is_found]] = table.ids(places[is_found])
    return ids[is_known]
