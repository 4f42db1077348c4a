"""A list of the only designs that can be made."""

import os
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from .._base.arrays import Bools, Floats, Ints, as_rows
from .._base.nearest import Nearest
from ._designs import Designs
from ._outputs import Outputs
from ._rounding import stand_for
from ._tables_in import designs_in, row_names, rows_of

_MOST_COMPARED = 2500  # numbers in a list that is quicker to scan than SciPy is to import


class Candidates:
    """Those outside the bounds are left out, so that narrower bounds select from a catalogue."""

    def __init__(self, given: Any, designs: Designs, outputs: Outputs) -> None:
        table, row_name = None, row_names(given, "candidates")
        if isinstance(given, str | os.PathLike):
            from ._sheet import read_sheet  # here, so that other problems need no `io`

            table, row_name = (sheet := read_sheet(designs, outputs, given)).table, sheet.row_name
        if table is None and (table := rows_of(designs, given)) is None:
            X = as_rows(given, "candidates") if np.size(given) else designs.bounds.T[:0]
        else:
            X = designs_in(designs, table, outputs.names, "candidates", row_name)[0]
        if X.shape[1] != len(designs.bounds) or np.isnan(X).any():
            raise ValueError(f"each of the candidates needs {len(designs.bounds)} numbers")
        X = designs.onto_bounds(X)
        if not len(rows := np.flatnonzero(designs.is_within(X))):
            raise ValueError("candidates has no design within the bounds")
        designs.scale_shares(X := X[rows], 0.0101)
        self.X = designs.snapped(designs.checked(X, "candidates", lambda i: row_name(rows[i])))
        moved = np.flatnonzero((X != self.X).any(axis=1))
        for row in moved[~stand_for(designs, X[moved], self.X[moved])][:1]:
            gaps = abs(X[row] - self.X[row]) / (designs.widths + 1e-300)
            name = list(designs.scalars)[gaps.argmax()]
            raise ValueError(f"{row_name(rows[row])} has a number between the steps of {name!r}")
        self._designs = designs
        self._units = np.where(designs.is_numeric & (designs.widths > 0), designs.widths, 1)

    def nearest(self, X: Floats, count: int) -> Ints:
        """For each design, the nearest candidates. Another choice counts as a whole range."""
        if self.X.size > _MOST_COMPARED:
            return self._index.rows(X / self._units, min(count, len(self.X)))[1]
        gaps = np.zeros((len(X), len(self.X)))
        for given, own, unit in zip(X.T, self.X.T, self._units, strict=True):
            gaps += np.square((given[:, None] - own) / unit)
        return np.asarray(gaps.argsort(axis=1, kind="stable")[:, :count])

    def matches(self, X: Floats) -> Ints:
        """The candidate for which each design stands, but for rounding; -1 if there is none."""
        near = self.nearest(X, 4)
        fits = stand_for(self._designs, X[:, None], self.X[near])
        return np.where(fits.any(axis=1), near[np.arange(len(X)), fits.argmax(axis=1)], -1)

    @cached_property
    def _index(self) -> Nearest:
        return Nearest(self.X / self._units)


class UnusedCandidates:
    """The candidates that a run has not used yet. Those that break a rule count as used."""

    def __init__(
        self, listed: Candidates, obeys: Callable[[Floats], bool], allows_repeats: bool, seed: int
    ) -> None:
        self._listed, self._obeys, self._allows_repeats = listed, obeys, allows_repeats
        self._is_free: Bools = np.ones(len(listed.X), bool)
        self._rng, self._is_empty = np.random.default_rng(seed), False

    def use(self, X: Floats) -> None:
        if len(X) and not self._allows_repeats:
            rows = self._listed.matches(X)
            self._is_free[rows[rows >= 0]] = False

    def take(self, x: Floats) -> Floats | None:
        """The nearest one that is free, or `None` if none is left."""
        count = 8
        while not self._is_empty:
            rows = self._listed.nearest(x[None], count)[0]
            for row in rows[self._is_free[rows]].tolist():
                is_sound = self._obeys(self._listed.X[row])
                self._is_free[row] = is_sound and self._allows_repeats
                if is_sound:
                    return np.array(self._listed.X[row])
            self._is_empty, count = count >= len(self._is_free), 4 * count
        return None

    def around(self, X: Floats) -> Floats:
        """Free ones near these designs, and as many at random. They stay free."""
        near = self._listed.nearest(X, 3)
        near = near[np.arange(len(X)), self._is_free[near].argmax(axis=1)]
        free = np.flatnonzero(self._is_free)
        drawn = self._rng.choice(free, min(len(X), len(free)), replace=False, shuffle=False)
        rows = list(dict.fromkeys([*near[self._is_free[near]].tolist(), *drawn.tolist()]))
        return self._listed.X[[row for row in rows if self._obeys(self._listed.X[row])]]
