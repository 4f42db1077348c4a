"""Selection by hypervolume."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Floats, Ints, as_point, as_points, as_vector
from .._base.capacity import require_room
from .._base.checks import as_float, as_int
from .._base.labels import like
from ..sampling import RandomSource, compiled_stream, next_seed

_MOST_SAMPLES = 10**7


def thin_by_hypervolume(F: ArrayLike, ref: ArrayLike, count: int) -> Ints:
    """Remove a point with the least hypervolume contribution, again and again.

    This is the reduction of SMS-EMOA (Beume, Naujoks and Emmerich 2007). It is exact, so its cost
    grows exponentially with the number of objectives. `mf.hv_select` adds points instead, which is
    quicker when few of many stay.

    Args:
        F: The objectives, a row per solution.
        ref: The reference point, or one number for all objectives.
        count: How many to keep.

    Returns:
        The rows that stay, in rising order.

    Raises:
        ValueError: If a value is not finite, or there are fewer than `count` rows.

    Examples:
        >>> import manyfront as mf
        >>> mf.selection.thin_by_hypervolume([[0, 4], [1, 3.9], [2, 2], [4, 0]], 5, 3).tolist()
        [0, 2, 3]
    """
    points = as_points(F, "F")
    corner = as_point(like(F, ref, "ref"), "ref", points.shape[1])
    return _core.thin_by_hypervolume(points, corner, as_int(count, "count", 0))


def hype_fitness(
    F: ArrayLike,
    ref: ArrayLike,
    k: int,
    *,
    samples: int = 0,
    negligible: float = 1e-17,
    seed: RandomSource = None,
) -> Floats:
    """HypE's fitness (Bader and Zitzler 2011); higher is better.

    It is the hypervolume that is expected to be lost through a point, if that point and k - 1
    random others are removed.

    Args:
        F: The objectives, a row per solution.
        ref: The reference point, or one number for all objectives.
        k: The number of points that are removed. With 1, the fitness is the contribution.
        samples: The number of Monte Carlo samples. With 0 it is exact, for at most 3 objectives.
        negligible: The exact fitness leaves out volumes that are lost with less probability than
            this, which saves time. The sampled one does so below 1e-4.
        seed: A number, a NumPy generator or a `RandomStream`, for the samples.

    Returns:
        A fitness per row.

    Raises:
        ValueError: If a value is not finite, or there are fewer than `k` rows.

    Examples:
        >>> import manyfront as mf
        >>> mf.selection.hype_fitness([[0, 1], [1, 0]], ref=2, k=2).tolist()
        [1.5, 1.5]
    """
    points = as_points(F, "F")
    return _core.hype_fitness(
        points,
        as_point(like(F, ref, "ref"), "ref", points.shape[1]),
        as_int(k, "k"),
        as_int(samples, "samples", 0, _MOST_SAMPLES),
        as_float(negligible, "negligible", 0, 1),
        compiled_stream(seed),
    )


def thin_by_hype(
    F: ArrayLike, ref: ArrayLike, count: int, *, samples: int = 0, seed: RandomSource = None
) -> Ints:
    """Remove the point with the least HypE fitness, again and again (Bader and Zitzler 2011).

    Of more than 511 points, one in 256 goes at a time.

    Args:
        F: The points of one front, a row each.
        ref: The reference point, or one number for all objectives.
        count: How many to keep.
        samples: The number of Monte Carlo samples. With 0 it is exact, for at most 3 objectives.
        seed: A number, a NumPy generator or a `RandomStream`, for the samples.

    Returns:
        The rows that stay.

    Raises:
        ValueError: If a value is not finite, or there are fewer than `count` rows.

    Examples:
        >>> import manyfront as mf
        >>> sorted(mf.selection.thin_by_hype([[0, 4], [1, 3.9], [2, 2], [4, 0]], 5, 3).tolist())
        [0, 2, 3]
    """
    points = as_points(F, "F")
    sizes = as_int(count, "count", 0), as_int(samples, "samples", 0, _MOST_SAMPLES)
    corner = as_point(like(F, ref, "ref"), "ref", points.shape[1])
    return _core.thin_by_hype(points, corner, *sizes, compiled_stream(seed))


def cube_rays(n_obj: int, count: int, seed: RandomSource = None) -> Floats:
    """Rays for `RayVolume`: Sobol points on the faces of the unit cube that miss the origin.

    Args:
        n_obj: The dimension of the cube.
        count: The number of rays.
        seed: A number, a NumPy generator or a `RandomStream`, which scrambles the points.

    Returns:
        A point per row, whose greatest coordinate is 1.

    Examples:
        >>> import manyfront as mf
        >>> mf.selection.cube_rays(3, 2, seed=0).max(axis=1).tolist()
        [1.0, 1.0]
    """
    dimension, size = as_int(n_obj, "n_obj"), as_int(count, "count")
    require_room(size, dimension, "rays")
    return _core.cube_rays(dimension, size, next_seed(seed))


class RayVolume:
    """Hypervolume contributions along fixed rays, which stay current as boxes come and go.

    A solution is the box between its objectives and the reference point, so its sides are `ref -
    f`. Each ray from the reference point leaves each box after some length. A box contributes what
    it leads by on the rays on which it is the longest. Lengths have single precision, so the sides
    should be about 1. For K rays, an insertion or a removal takes O(m K) time.

    Args:
        rays: A direction per row, as `cube_rays` gives them.
        n_slots: Boxes lie in slots with numbers below this. All begin empty.
        power: Lengths are raised to this power. The number of objectives estimates the hypervolume,
            and less gives a steadier measure in many objectives.

    Raises:
        ValueError: If there is no ray. The methods raise it for NaN, and for a slot that does not
            exist.

    Examples:
        >>> import manyfront as mf
        >>> volume = mf.selection.RayVolume(mf.selection.cube_rays(2, 1000, seed=0), 2, power=2)
        >>> volume.assign([[1, 0.5], [0.5, 0.8]])
        >>> volume.contributions().round(2).tolist()
        [0.25, 0.15]
    """

    def __init__(self, rays: ArrayLike, n_slots: int, power: int) -> None:
        sizes = as_int(n_slots, "n_slots"), as_int(power, "power")
        self._compiled = _core.RayVolume(as_points(rays, "rays"), *sizes)

    def assign(self, sides: ArrayLike) -> None:
        """Replace all boxes by the rows of `sides`. A side of 0 or less leaves a slot empty."""
        self._compiled.assign(as_points(sides, "sides"))

    def insert(self, slot: int, sides: ArrayLike) -> None:
        """Put a box with those `sides` into an empty `slot`."""
        self._compiled.insert(slot, as_vector(sides, "sides", 1))

    def remove(self, slot: int) -> None:
        """Empty a `slot`."""
        self._compiled.remove(slot)

    def contributions(self) -> Floats:
        """For each slot, the volume that would be lost without its box."""
        return self._compiled.contributions()


def extreme_point_scores(Z: ArrayLike) -> Floats:
    """How well each point serves as an extreme point of the front; lower is better.

    Args:
        Z: Normalised objectives, a row per solution.

    Returns:
        A row of 2 m scores per point. Column j is objective j plus a thousandth of the sum of all,
        so its least is the best point in that objective. Column m + j is the squared distance from
        axis j divided by the reach along it, so its least is the point nearest to that axis.

    Raises:
        ValueError: If a value is not finite.

    Examples:
        >>> import manyfront as mf
        >>> Z = [[0, 1], [0.6, 0.6], [1, 0]]
        >>> mf.selection.extreme_point_scores(Z).argmin(axis=0).tolist()
        [0, 2, 2, 0]
    """
    return _core.extreme_point_scores(as_points(Z, "Z"))
