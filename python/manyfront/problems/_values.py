"""The conversion between a variable's value and its columns of numbers.

A choice is its index, and a permutation holds the index of the item in each place.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.arrays import Floats, as_floats, is_na
from .._base.checks import is_list, unknown
from .._base.labels import matched
from ._choices import choice_index, is_nothing
from ._conditions import activity
from ._variables import (
    Binary,
    Integer,
    Permutation,
    Shares,
    Variable,
    Variables,
    choices_of,
    is_numeric,
    is_whole,
    n_columns,
    spans,
)


def columns(variables: Variables, X: Floats, as_numbers: bool = False) -> dict[str, Any]:
    """The values in `X` by variable name, as typed arrays with a row per design.

    An inactive value is `None`. It is NaN in a column of reals or, `as_numbers`, of any numbers.
    """
    named = {name: _typed(one, X[:, span]) for name, one, span in spans(variables)}
    for name, is_active in activity(variables, X).items():
        is_real = named[name].dtype.kind in ("fib" if as_numbers else "f")
        named[name] = named[name].astype(float if is_real else object)
        named[name][~is_active] = np.nan if is_real else None
    return named


def decode(variables: Variables, X: Floats) -> list[dict[str, Any]]:
    values = (
        list(typed) if typed.ndim == 2 and typed.dtype != object else typed.tolist()
        for typed in (_typed(one, X[:, span]) for _, one, span in spans(variables))
    )
    designs = [dict(zip(variables, row, strict=True)) for row in zip(*values, strict=True)]
    for name, is_active in activity(variables, X).items():
        for row in np.flatnonzero(~is_active):
            del designs[row][name]
    return designs


def encode(variables: Variables, design: Mapping[str, Any]) -> Floats:
    """For a dict with the exact names. A conditional variable that it lacks is NaN."""
    if strange := [name for name in design if name not in variables]:
        raise ValueError(unknown("variable", strange[0], variables))
    row = []
    for name, one in variables.items():
        if name not in design and not one.when:
            raise ValueError(f"the design has no value for {name!r}")
        row += numbers_of(name, one, design.get(name))
    return as_floats(row, "the design")


def python_kind(variable: Variable) -> Any:
    """How C++ makes the variable's value; see DesignMaker in cpp/bindings/designs.hpp."""
    if is_numeric(variable):
        return int if is_whole(variable) else float
    if isinstance(variable, Shares):
        return [float, n_columns(variable)]
    if isinstance(variable, Permutation):
        return [int if isinstance(variable.items, int) else variable.items, n_columns(variable)]
    return (False, True) if isinstance(variable, Binary) else tuple(choices_of(variable))


def _typed(variable: Variable, block: Floats) -> Any:
    x = block if isinstance(variable, Shares | Permutation) else block[:, 0]
    if not is_whole(variable):
        return x.copy()
    if isinstance(variable, Integer):
        x = x.clip(np.ceil(variable.lower), np.floor(variable.upper))
    rounded = np.rint(x).astype(np.int64)
    if choices := choices_of(variable):
        return np.fromiter(choices, dtype=object)[rounded]
    if isinstance(variable, Permutation) and not isinstance(variable.items, int):
        return np.fromiter(variable.items, dtype=object)[rounded]
    return rounded.astype(bool) if isinstance(variable, Binary) else rounded


def numbers_of(name: str, variable: Variable, value: Any) -> list[Any]:
    if variable.when and _is_blank(value) and not any(map(_is_blank, choices_of(variable))):
        return [np.nan] * n_columns(variable)
    if choices := choices_of(variable):
        return [choice_index(name, choices, value)]
    if isinstance(variable, Binary) and isinstance(value, str):
        return [choice_index(name, (False, True), value)]
    if not isinstance(variable, Shares | Permutation):
        return [value]
    if isinstance(variable, Shares) and hasattr(value, "keys"):
        value = _shares_by_name(name, variable, value)
    if not is_list(value) or len(value) != n_columns(variable):
        raise ValueError(f"{name!r} must hold {n_columns(variable)} values, got {value!r}")
    if isinstance(variable, Permutation) and not isinstance(variable.items, int):
        return _item_indices(name, variable.items, value)
    return list(value)


def _is_blank(value: Any) -> bool:
    if isinstance(value, str):
        return is_nothing(value)
    if is_list(value):
        return len(value) > 0 and all(map(_is_blank, value))
    return value is None or is_na(value) or (isinstance(value, float) and value != value)


def _shares_by_name(name: str, shares: Shares, given: Any) -> list[Any]:
    parts = range(shares.parts) if isinstance(shares.parts, int) else shares.parts
    keys = list(given.keys())
    places = matched(list(map(str, parts)), list(map(str, keys)), repr(name))
    if len(keys) != len(parts):
        raise ValueError(f"the parts of {name!r} are {list(parts)}, got {keys}")
    return [given[keys[place]] for place in places or range(len(keys))]


def _item_indices(name: str, items: Any, order: Any) -> list[int]:
    """Items may be equal, or have no hash. The very objects of `items` are found at once."""
    places: dict[int, list[int]] = {}
    for index, item in reversed(list(enumerate(items))):
        places.setdefault(id(item), []).append(index)
    indices = []
    for item in order:
        equals = (free for free in places.values() if free and np.array_equal(items[free[0]], item))
        if not (found := places.get(id(item)) or next(equals, None)):
            raise ValueError(f"{name!r} must hold each of its items once, but has {item!r} too")
        indices.append(found.pop())
    return indices
