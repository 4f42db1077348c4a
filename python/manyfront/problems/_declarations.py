"""Checks of how a problem declares its variables and outputs."""

import math
import numbers
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._base.arrays import Floats, Maximize, frozen
from .._base.bounds import as_bounds
from .._base.capacity import MOST_OBJECTIVES, MOST_VARIABLES
from .._base.checks import as_float, as_int, is_list, one_of
from ._designs import Designs
from ._outputs import Limit
from ._variables import (
    Integer,
    Real,
    Shares,
    Variable,
    as_variable,
    checked_names,
    n_columns,
    scalars_of,
)


def declared_variables(given: Any, integer: Sequence[int] | None, by_name: bool) -> Designs:
    given = [given] if isinstance(given, Variable) else given
    if isinstance(given, list | tuple | Mapping) or np.ndim(given):
        as_int(len(given), "the number of variables", 0, MOST_VARIABLES)
    if isinstance(given, Mapping):
        checked_names(given, "variable")
        kinds = [as_variable(one, repr(name)) for name, one in given.items()]
    elif isinstance(given, list | tuple) and any(isinstance(one, Variable) for one in given):
        kinds = [as_variable(one, str(i)) for i, one in enumerate(given)]
    else:
        kinds = [Real(*pair) for pair in as_bounds(given).tolist()]
    sizes = list(map(n_columns, kinds))
    as_int(sum(sizes), "the number of variables", 0, MOST_VARIABLES)
    if integer is not None:
        _make_integer(kinds, np.repeat(np.arange(len(kinds)), sizes).tolist(), integer)

    is_named = isinstance(given, Mapping)
    variables = dict(zip(given if is_named else _numbered("x", len(kinds)), kinds, strict=True))
    labels: list[Any] = list(range(sum(sizes)))
    if is_named:
        flat = [label for name, one in variables.items() for label, _ in scalars_of(name, one)]
        labels = checked_names(flat, "variable")
    designs = Designs(variables, by_name or is_named, labels)
    for label, kind in zip(labels, designs.scalars.values(), strict=True):
        if isinstance(kind, Integer) and math.ceil(kind.lower) > kind.upper:
            raise ValueError(
                f"variable {label!r} has no whole number within its bounds "
                f"({kind.lower:g}, {kind.upper:g})"
            )
    return designs


def declared_objectives(
    given: Sequence[str] | Mapping[str, str] | None, n_obj: int | None, maximize: Maximize
) -> tuple[tuple[str, ...], Maximize]:
    """The names of the objectives, and which of them are maximised."""
    if given is None:
        if n_obj is None:
            raise TypeError("a problem needs n_obj, or the names of its objectives")
        return _numbered("f", as_int(n_obj, "n_obj", 1, MOST_OBJECTIVES)), maximize
    names = tuple(checked_names(given, "objective"))
    if n_obj is not None and as_int(n_obj, "n_obj") != len(names):
        raise ValueError(f"n_obj is {n_obj}, but objectives has {len(names)} names")
    if not isinstance(given, Mapping):
        return names, maximize
    if maximize is not False:
        raise ValueError("objectives already says which to maximize")
    return names, [_is_maximized(goal) for goal in given.values()]


def _is_maximized(goal: Any) -> bool:
    word = re.fullmatch(r"\s*(min|max)(imi[sz]e|imum)?\s*", str(goal), re.IGNORECASE)
    return one_of(word[1].lower() if word else goal, "goal", ("min", "max")) == "max"


def declared_limits(given: Mapping[str, Any] | None) -> dict[str, Limit]:
    if given is not None and not isinstance(given, Mapping):
        raise TypeError(f"constraints must be a dict like {{'stress': (None, 250)}}, got {given!r}")
    names = checked_names(given, "constraint") if given else []
    return {name: _limit(name, given[name]) for name in names} if given else {}


def declared_tolerances(given: Any, n_eq: int) -> float | Floats:
    if not is_list(given):
        return as_float(given, "tolerance")
    if len(given) != n_eq:
        raise ValueError(f"tolerance has {len(given)} values, but there are {n_eq} equalities")
    return frozen(np.array([as_float(one, "tolerance") for one in given]))


def require_distinct_names(roles: Mapping[str, Any]) -> None:
    """`roles` lists the names of each kind of thing, such as "a variable"."""
    owners: dict[str, str] = {}
    for role, names in roles.items():
        for name in names:
            if owners.setdefault(name, role) != role:
                raise ValueError(f"{name!r} names both {owners[name]} and {role}")


def require_objectives(name: str, n_obj: int, given: int | None) -> None:
    """Check `n_obj` for a problem whose number of objectives is fixed.

    Such problems accept the argument so that every built-in problem can be created in the same way.
    """
    if given is not None and as_int(given, "n_obj") != n_obj:
        raise ValueError(f"{name} has {n_obj} objectives, got n_obj={given}")


def _numbered(letter: str, count: int) -> tuple[str, ...]:
    return tuple(f"{letter}{i + 1}" for i in range(count))


def _make_integer(kinds: list[Variable], owners: list[int], integer: Sequence[int]) -> None:
    """`owners` has the variable of each column."""
    if np.ndim(integer) != 1:
        raise TypeError(f"integer must be a list of variable indices, got {integer!r}")
    for one in integer:
        index = owners[as_int(one, "an index in integer", 0, len(owners) - 1)]
        if isinstance(kind := kinds[index], Shares):
            raise ValueError(f"integer names column {one}, which is a share")
        if isinstance(kind, Real) and kind.tolerance:
            raise ValueError(f"integer names column {one}, which has a tolerance")
        if isinstance(kind, Real):
            step = None if kind.step is None else as_int(kind.step, "the step of an integer")
            kinds[index] = Integer(kind.lower, kind.upper, log=kind.log, step=step, when=kind.when)


def _limit(name: str, given: Any) -> Limit:
    pair = list(given) if isinstance(given, tuple | list | np.ndarray) else []
    if len(pair) != 2 or not all(one is None or isinstance(one, numbers.Real) for one in pair):
        raise ValueError(
            f"the limits of {name!r} must be (lower, upper), with None for no limit, got {given!r}"
        )
    lower = -math.inf if pair[0] is None else float(pair[0])
    upper = math.inf if pair[1] is None else float(pair[1])
    if not lower <= upper or not (math.isfinite(lower) or math.isfinite(upper)):
        raise ValueError(f"the limits of {name!r} are reversed or set no limit: {given!r}")
    return lower if lower > -math.inf else None, upper if upper < math.inf else None
