"""Indicators that are based on distances between points.

Sets of n and r points with m objectives take O(m n r) time at most. Large sets are searched with a
k-d tree.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Floats, Maximize, as_finite_points, as_point, as_points, minimised
from .._base.checks import as_float
from .._base.labels import directions, like


def igd(F: ArrayLike, reference: ArrayLike) -> float:
    """Inverted generational distance (IGD): how far, on average, the true front is from a set.

    Lower is better. It measures both convergence and spread (Coello Coello and Reyes Sierra 2004).
    The objectives are not normalised, so give them similar ranges first.

    Args:
        F: The set to judge, one row per point.
        reference: Points of the true front, with the same objectives.

    Returns:
        The mean Euclidean distance from each reference point to its nearest point of `F`.

    Raises:
        ValueError: If a set is empty or not finite, or the sets have different numbers of
            objectives.

    Examples:
        >>> import manyfront as mf
        >>> mf.igd([[0, 1]], reference=[[0, 1], [0, 3]])
        1.0
    """
    return _core.igd(*_pair(F, reference))


def igd_plus(F: ArrayLike, reference: ArrayLike, maximize: Maximize = False) -> float:
    """IGD+: the inverted generational distance, counting only the objectives that are worse.

    Lower is better. Unlike `igd`, it never rates a set worse than one that it dominates (Ishibuchi,
    Masuda, Tanigaki and Nojima 2015).

    Args:
        F: The set to judge, one row per point.
        reference: Points of the true front, with the same objectives.
        maximize: Whether the objectives are maximised: one flag for all, or one for each.

    Returns:
        The mean distance from each reference point to its nearest point of `F`, where a distance
        includes only the objectives in which that point is worse than the reference point.

    Raises:
        ValueError: If a set is empty or not finite, or the sets have different numbers of
            objectives.

    Examples:
        >>> import manyfront as mf
        >>> mf.igd_plus([[0, 5]], reference=[[4, 2]]), mf.igd([[0, 5]], reference=[[4, 2]])
        (3.0, 5.0)
    """
    return _core.igd_plus(*_pair(F, reference, maximize))


def igd_within(F: ArrayLike, reference: ArrayLike, point: ArrayLike, radius: float) -> float:
    """The inverted generational distance within a preferred region of the front.

    Lower is better. The region is a ball around the row of `reference` that is nearest to `point`.
    Points of either set that lie outside it are ignored (Mohammadi, Omidvar, Li and Deb 2014).

    Args:
        F: The set to judge, one row per point.
        reference: Points of the true front, with the same objectives.
        point: The decision maker's preferred point, which need not lie on the front.
        radius: The radius of the region, in the units of the objectives.

    Returns:
        The `igd` of the points inside the region, or infinity if no point of `F` lies inside.

    Raises:
        ValueError: If `reference` is empty, a value is not finite, the numbers of objectives
            differ, or `radius` is negative.

    Examples:
        >>> import manyfront as mf
        >>> reference = [[0, 4], [2, 2], [4, 0]]
        >>> mf.igd_within([[2, 2.5]], reference, point=[1, 1], radius=1)
        0.5
    """
    reference, point = like(F, reference, "reference"), like(F, point, "point")
    targets = as_finite_points(reference, "reference")
    points = as_finite_points(as_points(F, "F", targets.shape[1]), "F")
    gd(points if len(points) else targets, targets[:1])  # checks that the objectives match
    aim, reach = as_point(point, "point", targets.shape[1]), as_float(radius, "radius")
    centre = targets[np.linalg.norm(targets - aim, axis=1).argmin()]
    inside, wanted = (A[np.linalg.norm(A - centre, axis=1) <= reach] for A in (points, targets))
    return igd(inside, wanted) if len(inside) else math.inf


def gd(F: ArrayLike, reference: ArrayLike) -> float:
    """Generational distance (GD): how far, on average, a set is from the true front.

    Lower is better. It measures convergence but not spread, so a single point on the true front has
    the best value. This is the arithmetic mean of the distances; some papers divide the root of
    their sum of squares by the number of points instead.

    Args:
        F: The set to judge, one row per point.
        reference: Points of the true front, with the same objectives.

    Returns:
        The mean Euclidean distance from each point of `F` to its nearest reference point.

    Raises:
        ValueError: If a set is empty or not finite, or the sets have different numbers of
            objectives.

    Examples:
        >>> import manyfront as mf
        >>> mf.gd([[0, 1], [0, 4]], reference=[[0, 1]])
        1.5
    """
    return _core.gd(*_pair(F, reference))


def averaged_hausdorff(F: ArrayLike, reference: ArrayLike, p: float = 1.0) -> float:
    """The averaged Hausdorff distance: the worse of `gd` and `igd`, taken as power means.

    Lower is better. It is small only if every point is near the true front and every part of the
    true front is near a point (Schütze, Esquivel, Lara and Coello Coello 2012).

    Args:
        F: The set to judge, one row per point.
        reference: Points of the true front, with the same objectives.
        p: The order of the means. A larger one gives outliers more weight, and `math.inf` gives
            the Hausdorff distance itself.

    Returns:
        The greater of the two power means of the distances to the nearest point of the other set.

    Raises:
        ValueError: If a set is empty or not finite, or `p` is not positive.

    Examples:
        >>> import manyfront as mf
        >>> mf.averaged_hausdorff([[0, 1]], [[0, 1], [0, 3]])
        1.0
    """
    order = p if p == math.inf else as_float(p, "p")
    return _core.averaged_hausdorff(*_pair(F, reference), order)


def additive_epsilon(F: ArrayLike, reference: ArrayLike, maximize: Maximize = False) -> float:
    """The additive epsilon indicator: how far a set must shift to cover the true front.

    Lower is better (Zitzler et al. 2003).

    Args:
        F: The set to judge, one row per point.
        reference: Points of the true front, with the same objectives.
        maximize: Whether the objectives are maximised: one flag for all, or one for each.

    Returns:
        The least amount by which all objectives of `F` must improve so that every reference point
        is weakly dominated by some point of `F`. It is negative if `F` could get worse and still do
        so.

    Raises:
        ValueError: If a set is empty or not finite, or the sets have different numbers of
            objectives.

    Examples:
        >>> import manyfront as mf
        >>> mf.additive_epsilon([[1, 3], [3, 1]], reference=[[1, 1]])
        2.0
    """
    return _core.additive_epsilon(*_pair(F, reference, maximize))


def coverage(A: ArrayLike, B: ArrayLike, maximize: Maximize = False) -> float:
    """The set coverage, or C-metric: the fraction of one set that another weakly dominates.

    It is not symmetric, and `coverage(B, A)` does not follow from `coverage(A, B)`. So compute both
    to compare two sets (Zitzler and Thiele 1999).

    Args:
        A: The covering set, one row per point.
        B: The covered set, with the same objectives.
        maximize: Whether the objectives are maximised: one flag for all, or one for each.

    Returns:
        The fraction, from 0 to 1, of the points of `B` that some point of `A` dominates or equals.

    Raises:
        ValueError: If a set is empty or not finite, or the sets have different numbers of
            objectives.

    Examples:
        >>> import manyfront as mf
        >>> A, B = [[1, 1]], [[2, 2], [0, 3]]
        >>> mf.coverage(A, B), mf.coverage(B, A)
        (0.5, 0.0)
    """
    return _core.coverage(*_pair(A, B, maximize, ("A", "B")))


def mean_neighbor_distance(F: ArrayLike) -> float:
    """The mean distance from each point of a set to its nearest neighbour.

    Among sets of the same size on the same front, a higher value means less clustering.

    Args:
        F: The set to judge, one row per point.

    Returns:
        The mean Euclidean distance from each row to the nearest other row.

    Raises:
        ValueError: If `F` has fewer than 2 points or is not finite.

    Examples:
        >>> import manyfront as mf
        >>> mf.mean_neighbor_distance([[0, 0], [0, 1], [0, 5]])
        2.0
    """
    return _core.mean_neighbor_distance(as_points(F, "F"))


def riesz_energy(F: ArrayLike, s: float = 2.0) -> float:
    """The Riesz s-energy, which measures how evenly the points of a set are spread.

    Among sets of the same size on the same front, lower is more even. It takes O(m n²) time for n
    points with m objectives.

    Args:
        F: The set to judge, one row per point.
        s: The exponent. A larger one gives the closest pairs more weight.

    Returns:
        The sum of 1 / distance^s over all unordered pairs of rows. Duplicate rows make it infinite.

    Raises:
        ValueError: If `F` is not finite, or `s` is not positive.

    Examples:
        >>> import manyfront as mf
        >>> round(mf.riesz_energy([[0, 0], [0, 1], [0, 2]]), 6)
        2.25
    """
    return _core.riesz_energy(as_points(F, "F"), as_float(s, "s"))


def _pair(
    F: ArrayLike,
    other: ArrayLike,
    maximize: Maximize = False,
    names: tuple[str, str] = ("F", "reference"),
) -> tuple[Floats, Floats]:
    """Two sets with their columns in the same order, and minimised."""
    pair = as_points(F, names[0]), as_points(like(F, other, names[1]), names[1])
    if (flags := directions(F, maximize)) is False:
        return pair
    return minimised(pair[0], flags), minimised(pair[1], flags)
