"""Values that a user gives for designs, in place of a call of the function."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.labels import table_of
from ._outputs import Kept, Outputs
from ._shapes import OutputError


def known_values(
    outputs: Outputs, count: int, parts: Sequence[Any], notes: set[str]
) -> tuple[Floats, Kept]:
    """A table of F, G and H for `count` designs, and their kept outputs.

    Outputs by name come with the function's own G and H. Arrays may also hold the limits' columns,
    and must if the objectives do not tell those.
    """
    F, G, H = parts
    rows = () if count == 1 else (count,)
    if table_of(F) is not None:
        output = F
        if outputs.own.n_ieq or outputs.own.n_eq:
            output = (F, *(_as_batch(part, count) for part in (G, H)))
        elif any(part is not None and np.size(part) for part in (G, H)):
            raise OutputError("G or H is given, but the problem has no such constraints")
        return outputs.read(output, (count,), notes)
    try:
        return np.atleast_2d(np.concatenate(outputs.shapes.of_parts(parts, rows), -1)), {}
    except OutputError as error:
        if outputs.limited:
            wanted = ", ".join(map(repr, (*outputs.objectives, *outputs.kept)))
            raise OutputError(f"{error}; or give F as dicts with {wanted}") from None
        if not outputs.limits:
            raise
    F, G, H = np.atleast_2d(*outputs.own.of_parts(parts, rows))
    return outputs.with_limits(F, G, H, {}), {}


def in_rows_of(X: Any, given: Any, name: str) -> Any:
    """Two pandas tables with the same row labels are joined by those, and not by position."""
    if not all(hasattr(one, "iloc") for one in (X, given)) or X.ndim != 2:
        return given
    ours, theirs = X.index, given.index
    if ours.equals(theirs) or len(ours) != len(theirs) or set(ours) != set(theirs):
        return given
    if not theirs.is_unique:
        raise ValueError(f"the rows of X and {name} have their labels in different orders")
    return given.loc[ours]


def _as_batch(part: Any, count: int) -> Any:
    is_plain = part is not None and table_of(part) is None
    return np.atleast_2d(part) if is_plain and count == 1 else part
