"""Array types, and the conversion of users' arrays to them.

Shapes and types are checked here. Values (NaN, bounds) are checked by the kernels.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
Maximize: TypeAlias = bool | Sequence[bool] | Bools

_FLOAT = np.dtype(np.float64)


def as_floats(values: ArrayLike, name: str) -> Floats:
    """Real numbers of any shape. The result may share memory with `values`."""
    if type(values) is np.ndarray and values.dtype is _FLOAT:
        return values
    if hasattr(values, "cv") and hasattr(values, "X") and not hasattr(values, "__array__"):
        raise TypeError(
            f"{name} must be an array, got a {type(values).__name__}: pass its .F or .X, "
            "and maximize= if any objective is maximised"
        )
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "fiubO":
            raise TypeError(f"got {'text' if array.dtype.kind in 'US' else array.dtype}")
        if array.dtype.kind == "O":
            array = np.where(np.vectorize(is_na, otypes=[bool])(array), np.nan, array)
        floats = array.astype(np.float64, copy=False)
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"{name} must be a regular array of real numbers: {error}") from None
    mask = getattr(values, "mask", None) if isinstance(values, np.ndarray) else None
    return floats if mask is None else np.where(mask, np.nan, floats)


def is_na(value: object) -> bool:
    """Whether it is pandas' missing value."""
    return type(value).__name__ == "NAType"


def as_points(values: ArrayLike, name: str, n_obj: int = 1) -> Floats:
    """A matrix with a point per row. An empty list has `n_obj` columns."""
    points = as_floats(values, name)
    if points.ndim == 2:
        return points
    if points.shape == (0,):
        return points.reshape(0, n_obj)
    raise ValueError(f"{name} must be 2-D, with a point per row, but has shape {points.shape}")


def as_finite_points(values: ArrayLike, name: str) -> Floats:
    """As `as_points`, for functions that hand them to no kernel."""
    points = as_points(values, name)
    if not points.shape[1]:
        raise ValueError(f"{name} has no objectives or variables")
    if not (finite := np.isfinite(points).all(axis=1)).all():
        raise ValueError(f"row {finite.argmin()} of {name} is not finite")
    return points


def as_given_points(values: ArrayLike, name: str, n_obj: int) -> Floats:
    """One finite point or several, as rows."""
    rows = as_finite_points(as_rows(values, name), name)
    if rows.shape[1] != n_obj or not len(rows):
        raise ValueError(f"{name} must hold points of {n_obj} values, but has shape {rows.shape}")
    return rows


def as_point(values: ArrayLike, name: str, n_obj: int) -> Floats:
    """A finite value per objective. One number stands for all."""
    point = as_vector(values, name, n_obj)
    if len(point) != n_obj:
        raise ValueError(f"{name} has {len(point)} values, but there are {n_obj} objectives")
    if not np.isfinite(point).all():
        raise ValueError(f"{name} must be finite, got {point}")
    return point


def as_rows(values: ArrayLike, name: str) -> Floats:
    """As `as_points`, but a vector counts as one row."""
    rows = as_floats(values, name)
    return rows[None, :] if rows.ndim == 1 else as_points(rows, name)


def as_vector(values: ArrayLike, name: str, size: int) -> Floats:
    """A vector. One number stands for `size` copies of it."""
    vector = as_floats(values, name)
    if vector.ndim > 1:
        raise ValueError(f"{name} must be a vector, but has shape {vector.shape}")
    return vector if vector.ndim else np.full(size, vector)


def frozen(values: Floats) -> Floats:
    """A read-only copy."""
    copy = np.array(values, order="C")
    copy.flags.writeable = False
    return copy


def objective_signs(maximize: Maximize, n_obj: int) -> Floats:
    """The factors, 1 or -1, that turn each objective into one to minimise."""
    flags = np.asarray(maximize)
    if flags.dtype != np.bool_ or flags.ndim > 1:
        raise TypeError(
            f"maximize must be True, False or one of them per objective, got {maximize!r}"
        )
    if flags.ndim == 1 and len(flags) != n_obj:
        raise ValueError(f"maximize has {len(flags)} flags, but there are {n_obj} objectives")
    return np.where(flags, -1.0, np.ones(n_obj))


def minimised(points: Floats, maximize: Maximize) -> Floats:
    """The points, with maximised objectives negated."""
    return points if maximize is False else points * objective_signs(maximize, points.shape[-1])


def in_unit_box(points: Floats) -> Floats:
    """Each column scaled to run from 0 to 1; a constant one is 0."""
    offsets = points / 2 - points.min(axis=0) / 2  # halved, so that it cannot overflow
    ranges = offsets.max(axis=0)
    return np.asarray(offsets / np.where(ranges > 0, ranges, 1))


ROUNDING = 16 * float(np.finfo(float).eps)  # relative differences up to this are rounding errors


def ranges_of(F: Floats) -> Floats:
    """The range of each column, or 0 if it is only a few rounding errors."""
    ranges = np.ptp(F, axis=0)
    return np.where(ranges > ROUNDING * np.abs(F[0]), ranges, 0)
