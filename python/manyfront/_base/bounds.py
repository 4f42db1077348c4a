"""The box of a decision space."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Protocol, TypeAlias, cast, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .arrays import Floats, as_floats, frozen


@runtime_checkable
class HasBox(Protocol):
    """An algorithm's `Space`."""

    @property
    def bounds(self) -> Floats: ...
    @property
    def _compiled(self) -> _core.Bounds: ...


Box: TypeAlias = ArrayLike | HasBox


def as_bounds(bounds: ArrayLike, labels: Sequence[object] = ()) -> Floats:
    """A read-only (n_var, 2) array of finite (lower, upper) pairs."""
    pairs = as_floats(bounds, "bounds")
    if pairs.ndim != 2 or pairs.shape[1] != 2 or len(pairs) == 0:
        raise ValueError(
            f"bounds must hold one (lower, upper) pair per variable, but has shape {pairs.shape}"
        )
    with np.errstate(all="ignore"):
        widths = pairs[:, 1] - pairs[:, 0]
    valid = np.isfinite(widths) & (widths >= 0)
    if not valid.all():
        index = int(np.argmin(valid))
        fault = "reversed" if widths[index] < 0 else "not finite"
        lower, upper = pairs[index]
        label = labels[index] if labels else index
        raise ValueError(f"the bounds of variable {label!r} are {fault}: ({lower:g}, {upper:g})")
    return frozen(pairs)


def compiled_bounds(bounds: Any) -> _core.Bounds:
    """Operators get the same bounds for child after child, so the checked form is remembered."""
    if (compiled := getattr(bounds, "_compiled", None)) is not None:
        return cast("_core.Bounds", compiled)
    pairs = as_floats(bounds, "bounds")
    return _compiled_bounds(pairs.tobytes(), pairs.shape)


@lru_cache(maxsize=4)
def _compiled_bounds(values: bytes, shape: tuple[int, ...]) -> _core.Bounds:
    return _core.Bounds(*as_bounds(np.frombuffer(values).reshape(shape)).T)


def in_widths(X: Floats, bounds: Floats) -> Floats:
    """Each variable measured from its lower bound, in widths of its bounds; a fixed one is 0."""
    widths = bounds[:, 1] - bounds[:, 0]
    return np.asarray((X - bounds[:, 0]) / np.where(widths > 0, widths, 1))
