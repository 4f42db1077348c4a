"""Keeping the table of a long run within its memory."""

import numpy as np

from .._base.arrays import Bools, Ints
from .fronts import nondominated
from .setup import Setup
from .table import DONE, Table

LOG_BYTES, NO_LOG_BYTES = 2**28, 2**24
MOST_BYTES = 2**31  # past this even non-dominated rows are dropped, unless archive=True
_MOST_FILTERED, _CHUNK = 100_000, 4096  # rows


class MemoryLimit:
    """Drops the oldest dominated evaluations, until the table has two thirds of its limit.

    If outputs are estimated, it drops the oldest of all, since the others would be the lucky ones.

    Attributes:
        usual_rows: The number of rows that the limit allows.
        most_rows: The size past which rows are dropped. It grows if too few can go.
    """

    def __init__(self, table: Table, setup: Setup, is_estimated: bool) -> None:
        self._table, self._has_log, self._is_estimated = table, setup.log is not False, is_estimated
        self.usual_rows = (LOG_BYTES if self._has_log else NO_LOG_BYTES) // table.row_bytes
        self._needs_front = setup.archive is not False or setup.algorithm._has_archive_as_front
        self._hard_limit = np.inf if setup.archive else MOST_BYTES // table.row_bytes
        self.most_rows = 2**62 if setup.log else self.usual_rows

    def drop_rows(self, members: Ints) -> None:
        """The rows with the ids `members` stay, and so do the newest ones."""
        table = self._table
        places = table.places(members)
        is_free = table.status[: table.size] == DONE
        is_free[places] = is_free[table.size - self.usual_rows // 8 :] = False
        is_spare = is_free.copy()
        if (self._has_log or self._needs_front) and not self._is_estimated:
            is_spare &= self._is_dominated(places)
        dropped = np.flatnonzero(is_spare)[: max(table.size - 2 * self.usual_rows // 3, 0)]
        if table.size - len(dropped) > self._hard_limit:
            dropped = np.flatnonzero(is_free)[: table.size // 2]
        table.keep_only(np.delete(np.arange(table.size), dropped))
        self.most_rows = max(self.usual_rows, 3 * table.size // 2)

    def _is_dominated(self, members: Ints) -> Bools:
        """With many objectives and rows, a row is compared only with members and nearby rows."""
        table, done = self._table, self._table.with_status(DONE)
        is_quick = len(table.signs) <= 3 or len(done) <= _MOST_FILTERED
        size = len(done) if is_quick else max(_CHUNK, len(members))
        is_dominated = np.ones(table.size, bool)
        for first in range(0, len(done), max(size, 1)):
            is_dominated[nondominated(table, np.r_[done[first : first + size], members])] = False
        return is_dominated
