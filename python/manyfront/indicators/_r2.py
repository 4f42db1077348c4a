"""The R2 indicator."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Maximize, as_point, as_points, as_rows, minimised
from .._base.labels import directions, like


def r2(
    F: ArrayLike, ideal: ArrayLike, weights: ArrayLike | None = None, maximize: Maximize = False
) -> float:
    """The R2 indicator: how far the best point is from the ideal, on average over all preferences.

    Lower is better. A preference is a weight vector, and under it a point's distance is the
    greatest weighted amount by which an objective is worse than in `ideal` (Hansen and Jaszkiewicz
    1998). Give the objectives similar ranges first.

    Args:
        F: The set to judge, one row per point.
        ideal: The best value of each objective, or one number for all.
        weights: The weight vectors, one per row, such as `mf.weights.well_spread(n_obj, 500)`. With
            two objectives they may be left out. The mean is then the exact integral over all
            weights that sum to one (Schäpermeier and Kerschke 2024).
        maximize: Whether objectives are maximised: one flag, or one for each.

    Returns:
        The mean, over the weight vectors, of the least distance of any point.

    Raises:
        ValueError: If `F` is empty or not finite, or has other than two objectives and no weights.

    Examples:
        >>> import manyfront as mf
        >>> mf.r2([[1, 1]], ideal=0)
        0.75
        >>> mf.r2([[0, 2], [4, 0]], ideal=0, weights=[[1, 0], [0.5, 0.5]])
        0.5
    """
    ideal, weights = like(F, ideal, "ideal"), like(F, weights, "weights")
    maximize = directions(F, maximize)
    points = minimised(as_points(F, "F", 2), maximize)
    best = minimised(as_point(ideal, "ideal", points.shape[1]), maximize)
    if weights is not None:
        return _core.r2(points, best, as_rows(weights, "weights"))
    if (n_obj := points.shape[1]) != 2:
        raise ValueError(
            f"R2 is exact only for 2 objectives; for {n_obj}, give weights, "
            f"such as weights=mf.weights.well_spread({n_obj}, 500)"
        )
    return _core.r2_exact(points, best)
