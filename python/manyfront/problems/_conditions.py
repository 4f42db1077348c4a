"""Conditional variables, which are active only while others have certain values."""

import graphlib
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Bools, Floats
from .._base.checks import unknown
from ._choices import choice_index
from ._variables import Binary, Integer, Ordered, Real, Variable, Variables, choices_of, spans


class Condition(NamedTuple):
    """The fields of `Condition` in cpp/include/manyfront/encoding.hpp.

    The `variable` is active only if the `parent` is, and its `column` has one of the `values`.
    """

    variable: int
    parent: int
    column: int
    values: list[float]


def conditions_of(variables: Variables) -> list[Condition]:
    """Those of a parent come before those that name it."""
    parents = {name: one.when for name, one in variables.items() if one.when}
    if not parents:
        return []
    places = {name: (place, span.start) for place, (name, _, span) in enumerate(spans(variables))}
    try:
        order = list(graphlib.TopologicalSorter(parents).static_order())
    except graphlib.CycleError as error:
        circle = " and ".join(map(repr, error.args[1][1:]))
        raise ValueError(f"the conditions of {circle} depend on themselves") from None
    conditions = []
    for name in order:
        for parent, values in parents.get(name, {}).items():
            if parent not in variables:
                raise ValueError(unknown(f"variable in when of {name!r}", parent, variables))
            try:
                numbers = sorted({_number(parent, variables[parent], one) for one in values})
            except ValueError as error:
                raise ValueError(f"in when of {name!r}: {error}") from None
            conditions.append(Condition(places[name][0], *places[parent], numbers))
    return conditions


def activity(variables: Variables, X: Floats) -> dict[str, Bools]:
    """For each conditional variable, the rows of `X` in which it is active."""
    active: dict[int, Bools] = {}
    for variable, parent, column, values in conditions_of(variables):
        holds = np.isin(X[:, column], values) & active.get(parent, True)
        active[variable] = holds & active.get(variable, True)
    names = list(variables)
    return {names[place]: rows for place, rows in active.items()}


def _number(name: str, parent: Variable, value: Any) -> float:
    """What the parent's column holds for that value."""
    if choices := (False, True) if isinstance(parent, Binary) else choices_of(parent):
        return float(choice_index(name, choices, value))
    if isinstance(parent, Ordered):
        return float(parent.levels[choice_index(name, parent.levels, value)])
    if not (isinstance(parent, Integer) or (isinstance(parent, Real) and parent.step)):
        raise ValueError(f"{name!r} must be a choice, a flag, a level or a number with steps")
    if isinstance(value, int | float) and parent.lower <= value <= parent.upper:
        first = np.ceil(parent.lower) if isinstance(parent, Integer) else parent.lower
        if abs((steps := (value - first) / (parent.step or 1)) - round(steps)) < 1e-9:
            return float(value)
    raise ValueError(f"{name!r} is never {value!r}")
