"""Decision making: choosing a few solutions from a front.

Each function takes an array of objectives, a `Result` or a `Population`, and returns row indices.
A result and its populations have methods of the same names, which return the solutions themselves.

Dominated rows are never chosen, and neither are failed solutions, or infeasible ones if any is
feasible. Each objective is normalised by its range among the non-dominated rows, so its unit does
not matter.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._base.arrays import (
    Floats,
    Ints,
    Maximize,
    as_finite_points,
    as_point,
    in_unit_box,
    minimised,
    ranges_of,
)
from ._base.checks import as_bool, as_float, as_int
from ._base.labels import directions, like
from ._base.nearest import Nearest
from .dominance import is_nondominated
from .population import Population

__all__ = ["by_weights", "knees", "nearest", "representatives"]

_MOST_ROUNDS = 50  # iterations of k-means


def nearest(F: Any, point: ArrayLike, maximize: Maximize = False, *, normalize: bool = True) -> int:
    """Choose the non-dominated row that is nearest to a reference point.

    Args:
        F: The objectives, one row per solution.
        point: The desired value of each objective, in the same units as `F`, or one number for all.
            It need not be attainable.
        maximize: Whether the objectives are maximised: one flag for all, or one for each.
        normalize: Whether to divide each objective by its range among the non-dominated rows before
            measuring the Euclidean distance.

    Returns:
        The index of the row in `F`.

    Raises:
        ValueError: If `F` is empty or not finite, or `point` has the wrong length or is not finite.

    Examples:
        >>> import manyfront as mf
        >>> mf.pick.nearest([[0, 100], [4, 30], [10, 0]], point=[5, 20])
        1
    """
    rows, front = _front(F, maximize)
    point, maximize = like(F, point, "point"), directions(F, maximize)
    offsets = front / 2 - minimised(as_point(point, "point", front.shape[1]), maximize) / 2
    if as_bool(normalize, "normalize"):
        ranges = ranges_of(front / 2)
        offsets /= np.where(ranges > 0, ranges, np.inf)
    return int(rows[np.hypot.reduce(np.abs(offsets), axis=1).argmin()])


def by_weights(F: Any, weights: ArrayLike, maximize: Maximize = False) -> int:
    """Choose the best non-dominated row for given weights of the objectives.

    Each objective is normalised to run from 0, its best value, to 1. The chosen row has the least
    weighted Chebyshev value, which is the greatest of its weighted objectives. Ties go to the least
    weighted sum. Unlike a weighted sum alone, this also finds compromises on a concave front.

    Args:
        F: The objectives, one row per solution.
        weights: The importance of each objective. Only their ratios matter.
        maximize: Whether the objectives are maximised: one flag for all, or one for each.

    Returns:
        The index of the row in `F`.

    Raises:
        ValueError: If `F` is empty or not finite, or `weights` has the wrong length, has a negative
            value, or is all zero.

    Examples:
        >>> import manyfront as mf
        >>> F = [[0, 100], [4, 30], [10, 0]]
        >>> mf.pick.by_weights(F, [1, 1]), mf.pick.by_weights(F, [9, 1])
        (1, 0)
    """
    rows, front = _front(F, maximize)
    shares = as_point(like(F, weights, "weights"), "weights", front.shape[1])
    _core.require_weights(shares[None], front.shape[1])
    losses = in_unit_box(front) * (shares / shares.max())
    return int(rows[np.lexsort([losses.sum(axis=1), losses.max(axis=1)])[0]])


def knees(F: Any, count: int = 1, maximize: Maximize = False, *, radius: float = 0.2) -> Ints:
    """Choose knee points, where the front bulges most towards the ideal point (Das 1999).

    Each objective is normalised to run from 0, its best value, to 1. A row is a knee if its sum of
    objectives is the least among all rows within `radius` and among its 2 * n_obj nearest
    neighbours. Moving away from a knee therefore loses more than it gains. A concave front has its
    knees at its ends.

    Args:
        F: The objectives, one row per solution.
        count: The greatest number of knees to return.
        maximize: Whether the objectives are maximised: one flag for all, or one for each.
        radius: The least distance between knees, in normalised objectives.

    Returns:
        The indices of up to `count` rows of `F`, with the most pronounced knee first.

    Raises:
        ValueError: If `F` is empty or not finite, `count` is less than 1, or `radius` is negative.

    Examples:
        >>> import manyfront as mf
        >>> mf.pick.knees([[0, 10], [1, 6], [2, 2], [6, 1], [10, 0]]).tolist()
        [2]
    """
    rows, front = _front(F, maximize)
    Z, count, reach = in_unit_box(front), as_int(count, "count"), as_float(radius, "radius")
    order = np.argsort(Z.sum(axis=1), kind="stable")
    tree, found = Nearest(Z[order]), []
    closest = tree.rows(tree.points, min(2 * Z.shape[1] + 1, len(Z)))[1]
    for place in range(len(order)):
        if min(*tree.within(tree.points[place], reach), *closest[place]) == place:
            found.append(place)
            if len(found) == count:
                break
    return rows[order[found]]


def representatives(F: Any, count: int, maximize: Maximize = False) -> Ints:
    """Choose a few non-dominated rows that represent the whole front.

    The normalised rows are clustered by k-means, and the row nearest to the centre of each cluster
    is chosen. The first centres are rows that lie far apart, so no randomness is involved.

    Args:
        F: The objectives, one row per solution.
        count: The number of rows to choose.
        maximize: Whether the objectives are maximised: one flag for all, or one for each.

    Returns:
        The indices of `count` rows of `F`, in ascending order. There are fewer if `F` has fewer
        distinct non-dominated rows.

    Raises:
        ValueError: If `F` is empty or not finite, or `count` is less than 1.

    Examples:
        >>> import manyfront as mf
        >>> F = [[0, 10], [1, 9], [2, 8], [8, 2], [9, 1], [10, 0]]
        >>> mf.pick.representatives(F, 2).tolist()
        [1, 4]
    """
    rows, front = _front(F, maximize)
    Z, first = np.unique(in_unit_box(front), axis=0, return_index=True)
    count = min(as_int(count, "count"), len(Z))
    labels = Nearest(Z[_core.farthest_points(Z, count)]).row(Z)
    for _ in range(_MOST_ROUNDS):
        sums = [np.bincount(labels, column, count) for column in Z.T]
        centres = np.column_stack(sums) / np.bincount(labels)[:, None]
        moved = Nearest(centres).row(Z)
        if np.array_equal(moved, labels) or len(np.unique(moved)) < count:
            break
        labels = moved
    order = np.lexsort([np.linalg.norm(Z - centres[labels], axis=1), labels])
    return np.sort(rows[first[order[np.unique(labels[order], return_index=True)[1]]]])


def _front(F: Any, maximize: Maximize) -> tuple[Ints, Floats]:
    """The indices of the non-dominated rows, and their objectives converted to minimisation."""
    points, maximize, among = F, directions(F, maximize), None
    if isinstance(solutions := getattr(F, "_shown", F), Population):
        among = np.flatnonzero(solutions.succeeded)
        among = among[solutions.cv[among] == solutions.cv[among].min(initial=np.inf)]
        points = solutions.F[among]
    points = minimised(as_finite_points(points, "F"), maximize)
    if not len(points):
        raise ValueError("F has no rows to choose from")
    points = np.where(ranges_of(points / 2) > 0, points, points[0])
    rows = np.flatnonzero(is_nondominated(points))
    return rows if among is None else among[rows], points[rows]
