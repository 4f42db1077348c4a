"""The table that a file holds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrays import Floats, Ints


@dataclass(frozen=True, eq=False, repr=False)
class Points:
    """What `read_points` gives. `np.asarray` of it, like any function that takes points, sees the
    values of all rows.

    Attributes:
        values: The numbers, a row per point.
        names: Of their columns: from the header, or f1, f2, ...
        others: The file's other columns by name, such as labels: text, or an array of numbers.
        all_names: Of both kinds of columns, in the file's order.
        set_numbers: For each row, the set that it belongs to, counted from 0.
        lines: For each row, its line in the file, counted from 1.
        notes: What was skipped or assumed.
    """

    values: Floats
    names: tuple[str, ...]
    others: dict[str, list[str] | Floats]
    all_names: tuple[str, ...]
    set_numbers: Ints
    lines: Ints
    notes: tuple[str, ...] = ()

    @property
    def sets(self) -> list[Floats]:
        """The values of each set."""
        return np.split(self.values, np.flatnonzero(np.diff(self.set_numbers)) + 1)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.values.shape

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def __len__(self) -> int:
        return len(self.values)

    def __repr__(self) -> str:
        sets = f" in {len(self.sets):,} sets" if self.set_numbers.any() else ""
        return f"<Points: {len(self):,} rows{sets}; {', '.join(self.names)}>"
