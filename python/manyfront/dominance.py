"""Non-dominated sorting, from scratch and incrementally.

A point dominates another if it is nowhere worse and somewhere better. Infinities are ordinary
values; NaN is an error. `maximize` is one flag, or one per objective.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._base.arrays import (
    Bools,
    Floats,
    Ints,
    Maximize,
    as_points,
    as_vector,
    minimised,
    objective_signs,
)
from ._base.checks import MOST_ROWS, as_int
from ._base.labels import directions


def pareto_rank(F: ArrayLike, maximize: Maximize = False, *, enough: int | None = None) -> Ints:
    """Non-dominated sorting: the level of each point, where the first front has the level 0.

    A point dominates another if it is nowhere worse and somewhere better, so equal points share a
    level. Sweeps take O(n log n) time for two objectives and O(n log² n) for three. For more, bit
    sets take O(m n² / 512), and a k-d tree finds very large fronts sooner. Memory is O(m n).

    Args:
        F: The objectives, a row per point. Infinities are ordinary values.
        maximize: Whether objectives are maximised: one flag, or one per objective.
        enough: Stop at the first levels that together hold this many rows. All other rows then get
            the next rank.

    Returns:
        A rank per row.

    Raises:
        ValueError: If a value is NaN.

    Examples:
        >>> import manyfront as mf
        >>> mf.pareto_rank([[1, 3], [3, 1], [3, 3], [4, 4]]).tolist()
        [0, 0, 1, 2]
    """
    points = _minimised(F, maximize)
    return _core.pareto_rank(points, MOST_ROWS if enough is None else as_int(enough, "enough"))


def is_nondominated(F: ArrayLike, maximize: Maximize = False) -> Bools:
    """Whether no other row dominates each row. Every copy of such a row counts.

    In a large set, a few strong rows discard most of the dominated ones before any sort.

    Args:
        F: The objectives, a row per point. Infinities are ordinary values.
        maximize: Whether objectives are maximised: one flag, or one per objective.

    Returns:
        A flag per row.

    Raises:
        ValueError: If a value is NaN.

    Examples:
        >>> import manyfront as mf
        >>> mf.is_nondominated([[1, 3], [3, 1], [3, 3]]).tolist()
        [True, True, False]
    """
    return _core.is_nondominated(_minimised(F, maximize))


class NonDominatedLevels:
    """Non-domination levels that stay current as points come and go.

    Each point has an id that never changes and is never used again: the rows of `F` are 0, 1, ...,
    and `insert` returns the next. `ids`, `F` and `ranks` list the present points in that order.

    This is the efficient level update (ENLU) of Li, Deb, Zhang and Kwong. An update costs O(m n) if
    no other point changes level, and O(m n²) at worst. Memory is O(m n).

    Args:
        F: The first points, a row each. Give `np.empty((0, n_obj))` for none.
        maximize: Whether objectives are maximised: one flag, or one per objective.

    Raises:
        ValueError: If a value is NaN. The methods raise `KeyError` for an unknown id.

    Examples:
        >>> import manyfront as mf
        >>> levels = mf.NonDominatedLevels([[1, 3], [3, 1]])
        >>> levels.insert([0, 2]), levels.ranks.tolist()
        (2, [1, 0, 0])
    """

    def __init__(self, F: ArrayLike, maximize: Maximize = False) -> None:
        points, maximize = as_points(F, "F"), directions(F, maximize)
        self._n_obj = points.shape[1]
        self._signs = None if maximize is False else objective_signs(maximize, self._n_obj)
        self._levels = _core.NonDominatedLevels(self._signed(points))
        self._slots = {row: row for row in range(len(points))}
        self._next_id = len(points)

    def insert(self, point: ArrayLike) -> int:
        """Add a `point` and return its id."""
        vector = as_vector(point, "point", 1)
        if len(vector) != self._n_obj:
            raise ValueError(
                f"point has {len(vector)} values, but the levels have {self._n_obj} objectives"
            )
        self._slots[self._next_id] = self._levels.insert(self._signed(vector))
        self._next_id += 1
        return self._next_id - 1

    def remove(self, id: int) -> None:
        """Remove the point with this `id`."""
        self._levels.remove(self._slot(id))
        del self._slots[id]

    def rank(self, id: int) -> int:
        """The level of the point with this `id`, in constant time."""
        return self._levels.rank(self._slot(id))

    @property
    def ids(self) -> Ints:
        """The id of each present point."""
        return np.fromiter(self._slots, np.int64, len(self))

    @property
    def ranks(self) -> Ints:
        """The level of each present point."""
        return self._levels.ranks()[self._present_slots()]

    @property
    def F(self) -> Floats:
        """The present points, a row each."""
        return self._signed(self._levels.points()[self._present_slots()])

    @property
    def n_levels(self) -> int:
        """The number of levels."""
        return self._levels.n_levels()

    def __len__(self) -> int:
        return len(self._slots)

    def __repr__(self) -> str:
        return f"<NonDominatedLevels: {len(self)} points in {self.n_levels} levels>"

    def __getstate__(self) -> dict[str, Any]:
        points = self._levels.points()[self._present_slots()]
        return vars(self) | {
            "_levels": points,
            "_slots": {id: row for row, id in enumerate(self._slots)},
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _levels=_core.NonDominatedLevels(state["_levels"]))

    def _signed(self, values: Floats) -> Floats:
        return values if self._signs is None else values * self._signs

    def _present_slots(self) -> Ints:
        return np.fromiter(self._slots.values(), np.int64, len(self))

    def _slot(self, id: int) -> int:
        try:
            return self._slots[id]
        except KeyError:
            raise KeyError(f"no point has the id {id!r}") from None


def _minimised(F: ArrayLike, maximize: Maximize) -> Floats:
    return minimised(as_points(F, "F"), directions(F, maximize))
