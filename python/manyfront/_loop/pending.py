"""Finding the pending rows that a user's designs stand for."""

from collections import Counter, deque

import numpy as np

from .._base.arrays import Floats, Ints
from .core import Run
from .fronts import as_keys


class PendingDesigns:
    """`ask` gives a user designs and no ids, so this keeps an index from the one to the other."""

    def __init__(self, run: Run) -> None:
        self._run, self._n_indexed = run, 0
        self._ids: dict[bytes, deque[int]] = {}

    def all(self) -> tuple[Ints, Floats]:
        table, ids = self._run.table, np.array(list(self._run.pending), np.int64)
        return ids, table.X.take(table.places(ids), axis=0)

    def ids_of(self, X: Floats) -> Ints:
        """Of equal designs, the one that was asked for first is told first."""
        if len(X) == len(self._run.pending):
            ids, designs = self.all()
            if np.array_equal(X, designs):
                return ids
        self._update()
        found, n_taken = [], Counter[bytes]()
        for row, key in enumerate(as_keys(X).tolist()):
            waiting = self._ids.get(key, deque())
            while waiting and waiting[0] not in self._run.pending:
                waiting.popleft()
            if n_taken[key] >= len(waiting):
                raise ValueError(
                    f"row {row} of X is not a design that awaits its values; "
                    "keep all digits of what ask gave, or take it from the optimizer's `pending`"
                )
            found.append(waiting[n_taken[key]])
            n_taken[key] += 1
        return np.array(found, np.int64)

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
