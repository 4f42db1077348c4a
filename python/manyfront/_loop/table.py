"""The table of a run's evaluations."""

import copy
from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np

from .. import _core
from .._base.arrays import Bools, Floats, Ints
from ..population import GIVEN, Population, with_extras
from ..problems import Problem
from .failures import NOT_FINITE

# The status of a row. One that is done or was given as a start point may have failed.
# A hint lacks outputs or breaks the problem's rules, so it only teaches the models.
DONE, PENDING, START_POINT, HINT = range(4)


class Table:
    """A row for each design that a run was given or has proposed, in that order.

    A row's id counts the rows from 0 and never changes. Its place is its index in the arrays, which
    differs from the id only after older rows have been dropped.

    Attributes:
        X: The designs, as the problem gets them. Each array has free rows past `size`.
        values: F in the problem's own signs, G, H and the violation, side by side.
        status: DONE, PENDING, START_POINT or HINT.
        kept: An array of objects for each limited output and each extra.
        reasons: Why evaluations have failed, by id, where that is known.
    """

    def __init__(self, problem: Problem) -> None:
        self.shapes, self.signs = problem._shapes, problem._signs
        self._limited = problem._outputs.limited
        self.X, self.values = np.empty((0, problem.n_var)), np.empty((0, sum(self.shapes) + 1))
        self.status = np.zeros(0, np.uint8)
        self.kept = {name: np.empty(0, object) for name in problem._outputs.kept}
        self.reasons: dict[int, str] = {}
        self.size = self.n_dropped = 0
        self._is_shared = False  # with a snapshot
        self._early_ids = np.empty(0, np.int64)  # of the rows that were left by the last drop

    @property
    def next_id(self) -> int:
        return self.size + self.n_dropped

    @property
    def row_bytes(self) -> int:
        return 8 * (self.X.shape[1] + self.values.shape[1]) + 64 * len(self.kept) + 1

    def reserve(self, count: int) -> None:
        """Make sure that there are `count` free rows."""
        if self.size + count > len(self.X):
            self._move(np.arange(self.size), max(self.size + count, 3 * self.size))

    def append(self, X: Floats) -> Ints:
        """Add pending designs, and return their ids."""
        self.reserve(len(X))
        places = slice(self.size, self.size + len(X))
        self.X[places], self.status[places] = X, PENDING
        self.size += len(X)
        return np.arange(self.next_id - len(X), self.next_id)

    def fill(
        self, ids: Ints, values: Population, reasons: Sequence[str] = (), status: Any = DONE
    ) -> None:
        """Give rows their values."""
        places = self.places(ids)
        parts = values.F, values.G, values.H, values.cv[:, None]
        self.values[places], self.status[places] = np.concatenate(parts, axis=1), status
        if self.kept or reasons:
            self.annotate(ids, values.extras, reasons)

    def annotate(self, ids: Ints, kept: Mapping[str, Any], reasons: Sequence[str]) -> None:
        """Give rows their kept outputs, and the reasons of those that have failed."""
        for name, column in self.kept.items():
            column[self.places(ids)] = np.asarray(kept.get(name), object)
        self.reasons |= {int(ids[row]): reason for row, reason in enumerate(reasons) if reason}

    def extend(self, source: "Table", places: Ints) -> None:
        """Add copies of some rows of another table."""
        ids, status = self.append(source.X[places]), source.status[places]
        self.fill(ids, source.solutions(places), source.reasons_of(places), status)

    def keep_only(self, places: Ints) -> None:
        """Drop all other rows. The `places` are in rising order."""
        self._early_ids, self.n_dropped = self.ids(places), self.next_id - len(places)
        ids = np.fromiter(self.reasons, np.int64)
        ids = ids[np.isin(ids, self._early_ids, kind="table")].tolist()
        self.reasons = {one: self.reasons[one] for one in ids}
        self._move(places, len(self.X))

    def ids(self, places: Ints) -> Ints:
        ids, is_early = places + self.n_dropped, places < len(self._early_ids)
        ids[is_early] = self._early_ids[places[is_early]]
        return ids

    def places(self, ids: Ints) -> Ints:
        """The places of the rows with these ids, which must not have been dropped."""
        if not self.n_dropped:
            return ids
        return np.maximum(ids - self.n_dropped, np.searchsorted(self._early_ids, ids))

    def has(self, ids: Ints) -> Bools:
        """Whether each id is that of a row which has not been dropped."""
        return np.equal(self.ids(self.places(ids.clip(0, max(self.next_id - 1, 0)))), ids)

    def with_status(self, *wanted: int) -> Ints:
        """The places of the rows that have one of these statuses."""
        status = self.status[: self.size]
        return np.flatnonzero(np.logical_or.reduce([status == one for one in wanted]))

    def succeeded(self, places: Ints | slice) -> Bools:
        """Whether each of some finished rows has finite objectives, and no NaN in a constraint."""
        values = self.values[places]
        return _core.succeeded(values[:, : self.shapes.n_obj], values[:, -1])

    def reasons_of(self, places: Ints) -> list[str]:
        """The reason of each row that has failed, and an empty text for the others."""
        reasons = [""] * len(places)
        failed = np.flatnonzero(
            ~self.succeeded(places) & np.isin(self.status[places], (DONE, START_POINT))
        )
        for row, one in zip(failed.tolist(), self.ids(places[failed]).tolist(), strict=True):
            reasons[row] = self.reasons.get(one, NOT_FINITE)
        return reasons

    def solutions(self, places: Ints) -> Population:
        """Copies of some rows. A hidden extra marks the start points, if there are any."""
        values = self.values.take(places, axis=0)
        parts = (part.copy() for part in (*self.shapes.of_flat(values[:, :-1]), values[:, -1]))
        extras = {name: column[places] for name, column in self.kept.items()}
        if (is_given := self.status[places] == START_POINT).any():
            extras[GIVEN] = is_given
        return with_extras(Population(self.X.take(places, axis=0), *parts), extras, self._limited)

    def find(self, X: Floats, F: Floats, among: Ints) -> Ints:
        """For each design, the place among some that has it but for rounding, or else -1.

        Of several such rows it is the one whose objectives are nearest to `F`.
        """
        weights = np.sqrt(np.arange(2, X.shape[1] + 2))
        keys, own, slack = self.X[among] @ weights, X @ weights, 1e-9 * np.abs(X) @ weights
        order = np.argsort(keys)
        starts = np.searchsorted(keys, own - slack, "left", order)
        ends = np.searchsorted(keys, own + slack, "right", order)
        places = np.full(len(X), -1)
        for i in np.flatnonzero(ends > starts):
            near = among[order[starts[i] : ends[i]]]
            gaps = abs(self.values[near, : F.shape[1]] - F[i]), abs(self.X[near] - X[i])
            places[i] = near[np.lexsort([one.sum(axis=1) for one in gaps])[0]]
        return places

    def snapshot(self) -> Self:
        """The table as it is now. It shares the finished rows, which never change."""
        self._is_shared = True
        frozen = copy.copy(self)
        frozen.X, frozen.values = self.X[: self.size], self.values[: self.size]
        frozen.kept = {name: column[: self.size] for name, column in self.kept.items()}
        frozen.status = self.status[: self.size].copy()
        return frozen

    def _move(self, places: Ints, capacity: int) -> None:
        """Move the rows in some rising places to the start of arrays with that `capacity`."""
        stays = capacity == len(self.X) and not self._is_shared

        def moved(old: Any, allocate: Any = np.empty) -> Any:
            new = (
                old if stays and old.ndim == 2 else allocate((capacity, *old.shape[1:]), old.dtype)
            )
            if old.ndim == 2:
                _core.take_rows(old, places, new)
            else:
                new[: len(places)] = old[places]
            return new

        self.X, self.values, self._is_shared = moved(self.X), moved(self.values), False
        self.status, self.size = moved(self.status, np.zeros), len(places)
        self.kept = {name: moved(column) for name, column in self.kept.items()}
