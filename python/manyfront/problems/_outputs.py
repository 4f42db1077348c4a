"""All that a problem's function returns: objectives, constraints, limited outputs and extras."""

import itertools
import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._base.arrays import Floats, is_na
from .._base.checks import is_list, listed
from .._base.labels import LabelError, Table, matched, places_of, table_of
from ._shapes import OutputError, OutputShapes, as_column, refuse_conditions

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
        errors: The extra that holds an output's standard error, by the output's place in `numeric`.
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
        stated = ((j, f"{name}_se") for j, name in enumerate(self.numeric)) if extras else ()
        self.errors = {j: name for j, name in stated if name in self.extras}

    @cached_property
    def numeric(self) -> list[str]:
        """The names of the numbers that a function gives, in the order in which they are listed."""
        return [*self.objectives, *itertools.chain(*self.own.constraint_names()), *self.limited]

    @cached_property
    def names(self) -> tuple[str, ...]:
        """All that a table may call a column of outputs."""
        return tuple(dict.fromkeys([*self.numeric, *self.extras, "cv"]))

    def read(self, output: Any, rows: tuple[int, ...], notes: set[str]) -> tuple[Floats, Kept]:
        """F, G and H side by side, and the kept outputs. `rows` is as in `OutputShapes`."""
        try:
            output, named = self._in_order(output, rows, notes)
        except LabelError as error:
            raise OutputError(str(error)) from None
        F, G, H = self.own.of_output(output, rows)
        if not (self.limits or self.extras):
            return np.concatenate([F, G, H], axis=-1), {}
        kept = self._kept_in(named, rows, (~np.isfinite(F).all(axis=-1)).all())
        return self.with_limits(F, G, H, kept), kept

    def _in_order(
        self, output: Any, rows: tuple[int, ...], notes: set[str]
    ) -> tuple[Any, dict[str, Any]]:
        """The output with its labelled parts as arrays, and what it holds by name."""
        if isinstance(output, float | np.floating) or is_na(output):
            return output, {}
        is_constrained = self.own.n_ieq or self.own.n_eq
        is_whole = not isinstance(output, tuple | list) or not is_constrained
        F, G, H = (output, None, None) if is_whole else self.own.split(output)
        # A list of dicts is a batch. For one design, it is a mistake that `own` explains.
        table = None if type(F) in (tuple, list) and not rows else _table_of(F)
        named: dict[str, Any] = {}
        if table is not None:
            places = zip(self.names, places_of(self.names, table.labels), strict=True)
            named = {name: table.columns[place] for name, place in places if place is not None}
            F = _side_by_side(self._objectives_in(table, named, notes), rows, "objective")
        elif is_whole:
            return output, named
        parts = [F]
        for part, names in zip((G, H), self.own.constraint_names(), strict=True):
            own = _table_of(part) or (table if part is None else None)
            places_in = places_of(tuple(names), own.labels) if own and names else (None,)
            if own and None not in places_in:
                found = (own.columns[place or 0] for place in places_in)
                part = _side_by_side(dict(zip(names, found, strict=True)), rows)
            elif names and is_whole:
                raise OutputError(
                    "a function with constraints must return "
                    f"(objectives, G{', H' * bool(self.own.n_eq)}), "
                    f"or have {listed(names)} among its names"
                )
            elif own and part is not None:
                part = _side_by_side(dict(zip(*own, strict=True)), rows)
            parts.append(part)
        return tuple(parts) if is_constrained else F, named

    def _objectives_in(
        self, table: Table, named: dict[str, Any], notes: set[str]
    ) -> dict[str, Any]:
        if all(name in named for name in self.objectives):
            return {name: named[name] for name in self.objectives}
        if not any(name in named for name in self.objectives):
            taken = places_of(self.names, table.labels)
            free = [place for place in range(len(table.labels)) if place not in taken]
            if len(free) == len(self.objectives):
                matched(self.objectives, [table.labels[j] for j in free], "the output", notes)
                return {
                    name: table.columns[j] for name, j in zip(self.objectives, free, strict=True)
                }
        missing = [name for name in self.objectives if name not in named]
        raise OutputError(
            f"the output has no objective {listed(missing)}; its names are {listed(table.labels)}"
        )

    def with_limits(self, F: Floats, G: Floats, H: Floats, kept: Mapping[str, Any]) -> Floats:
        """F, G and H side by side, from the function's own and the limited outputs."""
        table = np.empty((*F.shape[:-1], sum(self.shapes)))
        for part, given in zip(self.shapes.of_flat(table), (F, G, H), strict=True):
            part[..., : given.shape[-1]] = given
        for name, column, sign, bound in self.limit_columns:
            own = kept[name] if name in self.limited else F[..., self.objectives.index(name)]
            table[..., column] = sign * (np.reshape(own, F.shape[:-1]) - bound)
        return table

    def numbers_in(self, table: Floats) -> Floats:
        """The outputs `numeric`, from rows of F, G and H. They are cut to keep squares finite."""
        table = table.clip(-1e100, 1e100)
        F, G, H = self.shapes.of_flat(table[:, : sum(self.shapes)])
        limited = {name: at + sign * table[:, j] for name, j, sign, at in self.limit_columns}
        own = F, G[:, : self.own.n_ieq], H[:, : self.own.n_eq]
        return np.column_stack([*own, *(limited[name] for name in self.limited)])

    def table_of(self, numbers: Floats) -> Floats:
        """The inverse of `numbers_in`."""
        own, limited = np.split(numbers, [sum(self.own)], axis=-1)
        kept = {name: limited[..., j] for j, name in enumerate(self.limited)}
        return self.with_limits(*self.own.of_flat(own), kept)

    def excess(self, numbers: Floats, tolerances: Floats) -> Floats:
        """G, and each equality as two more inequalities, from the outputs `numeric`."""
        _, G, H = self.shapes.of_flat(self.table_of(numbers))
        return np.concatenate([G, H - tolerances, -H - tolerances], axis=-1)

    def errors_of_excess(self, errors: Floats) -> Floats:
        """From the errors of the outputs `numeric`."""
        none = np.zeros(self.shapes.n_eq)
        return np.abs(self.excess(errors, none) - self.excess(0 * errors, none))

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
        for name in self.errors.values():
            for value in kept[name]:
                if value is not None and (isinstance(value, str) or value < 0 or value == np.inf):
                    raise OutputError(f"the error {name!r} must be 0 or more, got {value!r}")
        return kept


def _table_of(given: Any) -> Table | None:
    """`None` also for a list of which only some items have names."""
    try:
        return table_of(given)
    except ValueError:
        return None


def _side_by_side(named: Mapping[str, Any], rows: tuple[int, ...], kind: str = "constraint") -> Any:
    if not rows:
        for name, one in named.items():
            if is_list(one):
                as_column(one, f"{kind} {name!r}", rows)  # which checks it
        return list(named.values())
    columns = [as_column(one, f"{kind} {name!r}", rows) for name, one in named.items()]
    for name, values in named.items() if kind == "constraint" else ():
        refuse_conditions(values, name)
    return np.hstack(columns)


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
    value = None if is_na(value) else value
    value = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not (value is None or isinstance(value, str | int | float)):
        raise OutputError(f"the extra {name!r} must be a number or text, got {value!r}")
    return value
