"""All that a problem's function returns: objectives, constraints, limited outputs and extras."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._base.arrays import Floats
from .._base.checks import is_list
from ._shapes import OutputError, OutputShapes, as_column

Limit: TypeAlias = tuple[float | None, float | None]
Kept: TypeAlias = dict[str, Sequence[Any]]  # for each kept output, a value per design


class LimitColumn(NamedTuple):
    """In a row of F, G and H, the `column` holds sign * (the output `name` - bound)."""

    name: str
    column: int
    sign: float
    bound: float


class Outputs:
    """The limits on named outputs follow the function's own constraints in G and in H.

    Attributes:
        own: The numbers of objectives, and of the constraints that the function gives as G and H.
        shapes: The same with the limits.
        limited: The outputs that have limits and are no objectives.
        kept: Those and the extras, whose values stay with each solution.
    """

    def __init__(
        self,
        objectives: tuple[str, ...],
        own: OutputShapes,
        limits: Mapping[str, Limit],
        extras: Sequence[str],
    ) -> None:
        self.objectives, self.own = objectives, own
        self.limits, self.extras = dict(limits), tuple(extras)
        self.limited = tuple(name for name in limits if name not in objectives)
        self.kept = tuple(dict.fromkeys([*self.limited, *extras]))
        in_G, in_H = sides_of(limits)
        self.shapes = OutputShapes(own.n_obj, own.n_ieq + len(in_G), own.n_eq + len(in_H))
        ends = own.n_obj + self.shapes.n_ieq, sum(self.shapes)
        self.limit_columns = tuple(
            LimitColumn(name, column, sign, bound)
            for sides, end in zip((in_G, in_H), ends, strict=True)
            for column, (name, sign, bound) in enumerate(sides, end - len(sides))
        )

    def read(self, output: Any, rows: tuple[int, ...], doubts: set[str]) -> tuple[Floats, Kept]:
        """F, G and H side by side, and the kept outputs. `rows` is as in `OutputShapes`."""
        F, G, H = self.own.of_output(output, self.objectives, rows, doubts)
        if not (self.limits or self.extras):
            return np.concatenate([F, G, H], axis=-1), {}
        has_failed = ~np.isfinite(F).all(axis=-1)
        named = output if isinstance(output, float | np.floating) else self.own.split(output)[0]
        kept = self._kept_in(named if isinstance(named, Mapping) else {}, rows, has_failed.all())
        return self.with_limits(F, G, H, kept), kept

    def with_limits(self, F: Floats, G: Floats, H: Floats, kept: Mapping[str, Any]) -> Floats:
        """F, G and H side by side, from the function's own and the limited outputs."""
        table = np.empty((*F.shape[:-1], sum(self.shapes)))
        for part, given in zip(self.shapes.of_flat(table), (F, G, H), strict=True):
            part[..., : given.shape[-1]] = given
        for name, column, sign, bound in self.limit_columns:
            own = kept[name] if name in self.limited else F[..., self.objectives.index(name)]
            table[..., column] = sign * (np.reshape(own, F.shape[:-1]) - bound)
        return table

    def implied(self, table: Floats) -> Kept:
        """The limited outputs that give such a table. Nothing tells the extras."""
        kept: Kept = {name: [None] * len(table) for name in self.kept}
        for name, column, sign, bound in self.limit_columns:
            if name in kept:
                kept[name] = (bound + sign * table[:, column]).tolist()
        return kept

    def _kept_in(self, named: Mapping[str, Any], rows: tuple[int, ...], has_failed: Any) -> Kept:
        kept: Kept = {}
        for name in self.kept:
            if named.get(name) is None and has_failed:
                kept[name] = [np.nan if name in self.limited else None] * (rows or (1,))[0]
            elif name not in named:
                wanted = ", ".join(map(repr, (*self.objectives, *self.kept)))
                raise OutputError(f"the output has no {name!r}; it must be a dict with {wanted}")
            elif name in self.limited:
                kept[name] = as_column(named[name], f"output {name!r}", rows).ravel().tolist()
            else:
                kept[name] = _extra_values(named[name], name, rows)
        return kept


def sides_of(limits: Mapping[str, Limit]) -> tuple[list[Any], list[Any]]:
    """The name, sign and bound of each inequality that the limits set, and of each equality."""
    in_G, in_H = [], []
    for name, (lower, upper) in limits.items():
        if lower == upper:
            in_H.append((name, 1.0, upper))
        else:
            sides = (name, -1.0, lower), (name, 1.0, upper)
            in_G += [side for side in sides if side[2] is not None]
    return in_G, in_H


def _extra_values(given: Any, name: str, rows: tuple[int, ...]) -> list[Any]:
    is_column = rows and is_list(given)
    values = list(given) if is_column else [given] * (rows or (1,))[0]
    if rows and len(values) != rows[0]:
        raise OutputError(f"the extra {name!r} must have {rows[0]} values, got {len(values)}")
    return [_plain(value, name) for value in values]


def _plain(value: Any, name: str) -> Any:
    if isinstance(value, np.generic | np.ndarray) and value.size == 1:
        value = value.item()
    value = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not (value is None or isinstance(value, str | int | float)):
        raise OutputError(f"the extra {name!r} must be a number or text, got {value!r}")
    return value
