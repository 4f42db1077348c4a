"""Finding the pending rows that a user's designs stand for, and telling their values."""

from collections import Counter, deque

import numpy as np

from .._base.arrays import Bools, Floats, Ints
from ..population import Population
from ..problems._rounding import stand_for
from .core import Run
from .fronts import as_keys
from .given_rows import GivenRows
from .table import DONE, HINT, START_POINT


class PendingDesigns:
    """`ask` gives a user designs and no ids, so this keeps an index from the one to the other."""

    def __init__(self, run: Run) -> None:
        self._run, self._n_indexed = run, 0
        self._ids: dict[bytes, deque[int]] = {}

    def all(self) -> tuple[Ints, Floats]:
        table, ids = self._run.table, np.array(list(self._run.pending), np.int64)
        return ids, table.X.take(table.places(ids), axis=0)

    def tell(self, rows: GivenRows) -> None:
        """A row that was never asked for is added, unless it has been told before."""
        run, is_new = self._run, ~rows.is_blank
        ids = np.full(len(is_new), -1)
        ids[is_new] = self.ids_of(rows.values.X[is_new])
        if len(strange := np.flatnonzero(is_new & (ids < 0))):
            is_told = self._are_told(unasked := rows.values[strange])
            self._refuse_corrections(unasked, is_told)
            for row in strange:
                ids[row] = self._rounded(rows.values.X[row], ids)
            is_new[strange[is_told & (ids[strange] < 0)]] = False
            added = is_new & (ids < 0)
            ids[added] = run.add(rows.values.X[added]) if added.any() else ()
        is_hint = is_new & rows.is_hint
        if is_hint.any():
            run.hint(ids[is_hint], rows.values[is_hint])
        if (is_new := is_new & ~is_hint).any():
            run.tell(ids[is_new], rows.values[is_new])

    def ids_of(self, X: Floats) -> Ints:
        """Of equal designs, the one that was asked for first is told first. -1 stands for none."""
        if len(X) == len(self._run.pending):
            ids, designs = self.all()
            if np.array_equal(X, designs):
                return ids
        self._update()
        found, n_taken = [], Counter[bytes]()
        for key in as_keys(X).tolist():
            waiting = self._ids.get(key, deque())
            while waiting and waiting[0] not in self._run.pending:
                waiting.popleft()
            found.append(waiting[n_taken[key]] if n_taken[key] < len(waiting) else -1)
            n_taken[key] += 1
        return np.array(found, np.int64)

    def _rounded(self, x: Floats, taken: Ints) -> int:
        """The pending design for which `x` stands. If they really differ, `x` replaces it."""
        (ids, X), designs = self.all(), self._run.problem._designs
        rows = np.flatnonzero(stand_for(designs, x, X) & ~np.isin(ids, taken))
        if not len(rows):
            return -1
        row = rows[(np.abs(X[rows] - x) / (designs.widths + 1e-300)).sum(axis=1).argmin()]
        is_same = np.allclose(X[row], x, 1e-9, 0)
        return int(ids[row]) if is_same else self._run.adopt(x, int(ids[row]))

    def _are_told(self, rows: Population) -> Bools:
        """Whether the table has the same design with the same outputs, as when a sheet grows."""
        table = self._run.table
        return _are_among(
            _numbers(rows), _numbers(table.solutions(table.with_status(DONE, START_POINT, HINT)))
        )

    def _refuse_corrections(self, rows: Population, is_told: Bools) -> None:
        """In a table that is told again, other outputs in place of a row's are no repeat."""
        table, new = self._run.table, rows[~is_told & rows.succeeded]
        if not len(new) or 2 * is_told.sum() < max(len(table.with_status(DONE)), 1):
            return
        old = table.solutions(table.with_status(DONE, START_POINT))
        old = old[old.succeeded & _are_among(old.X, new.X)]
        for x in old.X[~_are_among(_numbers(old), _numbers(rows), 1e-3)][:1]:
            design = self._run.problem._designs.shown(x)
            raise ValueError(
                f"the table changes the outputs that were told for {design}; "
                "to correct them, start a new Optimizer with the table as x0"
            )

    def _update(self) -> None:
        """Index the rows that are new. Once most entries are out of date, it begins anew."""
        table, pending = self._run.table, self._run.pending
        new = range(self._n_indexed, table.next_id)
        if max(len(self._ids), len(new)) > 2 * len(pending):
            self._ids, ids = {}, list(pending)
        else:
            ids = [one for one in new if one in pending]
        keys = as_keys(table.X[table.places(np.array(ids, np.int64))]).tolist() if ids else []
        for key, one in zip(keys, ids, strict=True):
            self._ids.setdefault(key, deque()).append(one)
        self._n_indexed = table.next_id


def _numbers(rows: Population) -> Floats:
    return np.hstack(rows._arrays()[:4])


def _are_among(rows: Floats, others: Floats, rounding: float = 1e-9) -> Bools:
    alike = (others[np.isclose(others[:, 0], row[0], rounding, 0)] for row in rows)
    pairs = zip(alike, rows, strict=True)
    return np.array([np.isclose(a, b, rounding, 0, True).all(axis=1).any() for a, b in pairs], bool)
