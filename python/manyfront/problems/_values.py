"""The conversion between a variable's value and its columns of numbers.

A choice is its index, and a permutation holds the index of the item in each place.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from .._base.arrays import Floats, as_floats
from .._base.checks import is_list, unknown
from .._base.labels import matched
from ._choices import choice_index
from ._variables import (
    Binary,
    Categorical,
    Integer,
    Permutation,
    Real,
    Shares,
    Variable,
    Variables,
    n_columns,
)


def spans(variables: Variables) -> Iterator[tuple[str, Variable, slice]]:
    """The name, the kind and the columns of each variable."""
    end = 0
    for name, variable in variables.items():
        yield name, variable, slice(end, end := end + n_columns(variable))


def columns(variables: Variables, X: Floats) -> dict[str, Any]:
    """The values in `X` by variable name, as typed arrays with a row per design."""
    return {name: _typed(one, X[:, span]) for name, one, span in spans(variables)}


def decode(variables: Variables, X: Floats) -> list[dict[str, Any]]:
    values = (
        list(typed) if typed.ndim == 2 and typed.dtype != object else typed.tolist()
        for typed in columns(variables, X).values()
    )
    return [dict(zip(variables, row, strict=True)) for row in zip(*values, strict=True)]


def encode(variables: Variables, design: Mapping[str, Any]) -> Floats:
    """For a dict with the exact names. _tables_in.py reads tables."""
    if strange := [name for name in design if name not in variables]:
        raise ValueError(unknown("variable", strange[0], variables))
    if missing := [name for name in variables if name not in design]:
        raise ValueError(f"the design has no value for {missing[0]!r}")
    row = [x for name, one in variables.items() for x in numbers_of(name, one, design[name])]
    return as_floats(row, "the design")


def python_kind(variable: Variable) -> Any:
    """How C++ makes the variable's value; see DesignMaker in cpp/bindings/designs.hpp."""
    if isinstance(variable, Real | Integer):
        return float if isinstance(variable, Real) else int
    if isinstance(variable, Shares):
        return [float, n_columns(variable)]
    if isinstance(variable, Permutation):
        return [int if isinstance(variable.items, int) else variable.items, n_columns(variable)]
    return (False, True) if isinstance(variable, Binary) else tuple(variable.choices)


def _typed(variable: Variable, block: Floats) -> Any:
    x = block if isinstance(variable, Shares | Permutation) else block[:, 0]
    if isinstance(variable, Real | Shares):
        return x.copy()
    if isinstance(variable, Integer):
        x = x.clip(np.ceil(variable.lower), np.floor(variable.upper))
    rounded = np.rint(x).astype(np.int64)
    if isinstance(variable, Categorical):
        return np.fromiter(variable.choices, dtype=object)[rounded]
    if isinstance(variable, Permutation) and not isinstance(variable.items, int):
        return np.fromiter(variable.items, dtype=object)[rounded]
    return rounded.astype(bool) if isinstance(variable, Binary) else rounded


def numbers_of(name: str, variable: Variable, value: Any) -> list[Any]:
    if isinstance(variable, Categorical):
        return [choice_index(name, variable.choices, value)]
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
