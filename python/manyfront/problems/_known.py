"""Values that a user gives for designs, in place of a call of the function."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._base.arrays import Floats
from ._outputs import Kept, Outputs
from ._shapes import OutputError


def known_values(
    outputs: Outputs, count: int, parts: Sequence[Any], doubts: set[str]
) -> tuple[Floats, Kept]:
    """A table of F, G and H for `count` designs, and their kept outputs.

    Outputs by name come with the function's own G and H. Arrays may also hold the limits' columns,
    and must if the objectives do not tell those.
    """
    F, G, H = parts
    rows = () if count == 1 else (count,)
    if isinstance(F, list | tuple) and any(isinstance(one, Mapping) for one in F):
        F = _as_columns(outputs, F, count)
    if isinstance(F, Mapping):
        _, G, H = outputs.own.of_parts((np.zeros((*rows, outputs.own.n_obj)), G, H), rows, doubts)
        output = (F, *np.atleast_2d(G, H)) if outputs.own.n_ieq or outputs.own.n_eq else F
        return outputs.read(output, (count,), doubts)
    try:
        return np.atleast_2d(np.concatenate(outputs.shapes.of_parts(parts, rows, doubts), -1)), {}
    except OutputError as error:
        if outputs.limited:
            wanted = ", ".join(map(repr, (*outputs.objectives, *outputs.kept)))
            raise OutputError(f"{error}; or give F as dicts with {wanted}") from None
        if not outputs.limits:
            raise
    F, G, H = np.atleast_2d(*outputs.own.of_parts(parts, rows, doubts))
    return outputs.with_limits(F, G, H, {}), {}


def _as_columns(outputs: Outputs, listed: Sequence[Any], count: int) -> dict[str, Any]:
    if len(listed) != count:
        raise OutputError(f"F has {len(listed)} items, but there are {count} designs")
    alone = Outputs(
        outputs.objectives, outputs.own._replace(n_ieq=0, n_eq=0), outputs.limits, outputs.extras
    )
    tables, kept = zip(*(alone.read(one, (), set()) for one in listed), strict=True)
    named = {name: [one[name][0] for one in kept] for name in outputs.kept}
    return dict(zip(outputs.objectives, np.array(tables).T, strict=False)) | named
