"""Choosing the best rows of a table."""

import numpy as np

from .. import _core
from .._base.arrays import Floats, Ints
from ..dominance import is_nondominated
from .rounding import Rounding
from .table import DONE, START_POINT, Table

MOST_IN_FRONT = 1000  # designs in a front that is chosen from all evaluations
_MOST_MEASURED = 20_000  # rows along each ray
_FIRST_ROWS = 30  # which show whether an objective is constant but for rounding


def nondominated(table: Table, places: Ints) -> Ints:
    """The finished rows that are non-dominated among those with the least violation."""
    F, _, _, cv = _core.minimised(table.values, places, table.signs, 0)
    succeeded = _core.succeeded(F, cv)
    if not (is_least := succeeded & (cv == cv.min(where=succeeded, initial=np.inf))).all():
        places, F = places[is_least], F[is_least]
    if (rounding := _rounding(table)).is_needed:
        is_best = is_nondominated(rounding.hidden(F))
        places, F = places[is_best], F[is_best]
    return np.compress(is_nondominated(F), places)


def front(table: Table, places: Ints | None = None, most: int | None = None) -> Ints:
    """The distinct non-dominated rows among some or all, in rising order of their objectives.

    If there are more than `most`, it has those that cover the others best.
    """
    places = nondominated(table, table.with_status(DONE, START_POINT) if places is None else places)
    if most is not None:  # a copy of a design would be the last choice
        places = places[np.sort(covering(_minimised(table, places), most))]
    places = places[distinct(table.X[places])]
    return places[np.lexsort(table.values[places, : len(table.signs)].T[::-1])]


def covering(F: Floats, count: int) -> Ints:
    """At most `count` rows of minimised objectives that cover all rows, with each one's best."""
    if len(F) <= count:
        return np.arange(len(F))
    least = F.min(axis=0) / 2
    # A few rows that are far worse in one objective do not set its scale.
    spans = np.quantile(F[:: -(-len(F) // 5000)], 0.99, axis=0) / 2 - least
    spans = np.where(spans > 0, spans, F.max(axis=0) / 2 - least)
    with np.errstate(over="ignore"):
        Z = np.minimum((F / 2 - least) / np.where(spans > 0, spans, 1), 1e15)
    first = F.argmin(axis=0)
    if count >= MOST_IN_FRONT and F.shape[1] > 2:
        first = np.r_[first, _farthest_along_rays(Z, count // 2)]
    return _core.covering_rows(Z, np.unique(first)[:count], count)


def spread_rows(U: Floats, count: int) -> Ints:
    """At most `count` rows that cover all, with the first."""
    return np.arange(len(U)) if len(U) <= count else _core.covering_rows(U, np.zeros(1, int), count)


def _farthest_along_rays(Z: Floats, n_rays: int) -> Ints:
    """The rows that span the hypervolume, of which an even cover loses more as the front grows."""
    rows = np.arange(len(Z))[:: -(-len(Z) // _MOST_MEASURED)]
    sides = np.ascontiguousarray((1.1 - Z[rows]).T, np.float32)
    slopes = 1 / _core.cube_rays(Z.shape[1], min(n_rays, MOST_IN_FRONT), 0).astype(np.float32)
    return rows[[(sides * one[:, None]).min(axis=0).argmax() for one in slopes]]


def distinct(rows: Floats) -> Ints:
    """The index of the first of each group of equal rows, in rising order."""
    with np.errstate(all="ignore"):  # rows whose weighted sums differ need no closer look
        sums = np.sort(np.abs(rows) @ np.sqrt(np.arange(2, rows.shape[1] + 2)))
        if (np.diff(sums) > 1e-12 * sums[1:]).all():
            return np.arange(len(rows))
    return np.sort(np.unique(as_keys(rows), return_index=True)[1])


def as_keys(rows: Floats) -> np.ndarray:
    """The bytes of each row as one item, so that rows can be sorted and compared as wholes."""
    return np.ascontiguousarray(rows + 0.0).view(f"V{8 * rows.shape[1]}").ravel()


def _minimised(table: Table, places: Ints) -> Floats:
    return table.values.take(places, axis=0)[:, : len(table.signs)] * table.signs


def _rounding(table: Table) -> Rounding:
    first = np.flatnonzero(np.isin(table.status[: min(table.size, 1000)], (DONE, START_POINT)))
    first = first[table.succeeded(first)][:_FIRST_ROWS]
    return Rounding(table.X[first], _minimised(table, first))
