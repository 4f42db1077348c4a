"""Problems in TOML files, whose function is an external program or an experiment."""

from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from .._base.checks import as_float, as_table, one_of
from ..io._toml import read_toml
from ._problem import Problem
from ._program import Program
from ._variables import (
    Binary,
    Categorical,
    Integer,
    Ordered,
    Permutation,
    Real,
    Shares,
    Variables,
    as_variable,
    flattened,
)

# The class of each type, its needed keys, and its optional ones.
_TYPES: dict[str, tuple[Any, tuple[str, ...], tuple[str, ...]]] = {
    "real": (Real, ("lower", "upper"), ("log", "step", "tolerance")),
    "integer": (Integer, ("lower", "upper"), ("log", "step")),
    "binary": (Binary, (), ()),
    "categorical": (Categorical, ("choices",), ()),
    "ordered": (Ordered, ("levels",), ()),
    "shares": (Shares, ("parts",), ("total",)),
    "permutation": (Permutation, ("items",), ()),
}
_IMPLIED_TYPES = {
    "choices": "categorical",
    "levels": "ordered",
    "parts": "shares",
    "items": "permutation",
}
_SETTINGS = ("n_ieq", "n_eq", "tolerance")


def read_problem(path: Path, find: Callable[[str, str], Any]) -> Problem:
    """`find` loads the function that FILE.py:NAME names; see `UserCode.find`."""
    file = read_toml(path)
    try:
        return _problem(file, path.parent, find)
    except (ValueError, TypeError, OSError) as error:
        raise ValueError(f"{path}: {error}") from None


def _problem(file: dict[str, Any], base: Path, find: Callable[[str, str], Any]) -> Problem:
    plain = "extras", "noisy", "reliability"
    optional = ("constraints", *plain, "linear", "valid", "repair", "known")
    as_table(file, "the file", ("variables", "objectives"), ("program", "candidates", *optional))
    for name in ("variables", "constraints", "known"):
        _refuse_misplaced_keys(file.get(name), name)
    program = None
    if "program" in file:
        keys = "timeout", "output", "folder", "keep", "templates"
        program = Program(**as_table(file["program"], "[program]", ["command"], keys), base=base)
    variables, objectives = file["variables"], file["objectives"]
    if not isinstance(variables, dict) or not isinstance(objectives, dict):
        raise ValueError("[variables] and [objectives] must be tables, with a line for each")
    kinds = {name: _variable(given, name) for name, given in variables.items()}
    options = _constraints(file.get("constraints", {}))
    options |= {key: file[key] for key in plain if key in file}
    options |= {key: find(str(file[key]), key) for key in ("valid", "repair") if key in file}
    if not isinstance(formulas := file.get("known", {}), dict):
        raise ValueError('[known] must be a table, with lines like cost = "formulas.py:cost"')
    options["known"] = {name: find(str(where), "known") for name, where in formulas.items()}
    listed = file.get("linear", [])
    linear = [_linear(rule, kinds) for rule in (listed if isinstance(listed, list) else [listed])]
    if isinstance(candidates := file.get("candidates"), str):
        candidates = base / candidates
    return Problem(
        program, kinds, objectives=objectives, linear=linear, candidates=candidates, **options
    )


def _refuse_misplaced_keys(table: Any, name: str) -> None:
    """In TOML, a key that is meant for the whole file belongs to any table above it."""
    if not isinstance(table, dict):
        return
    for key in ("noisy", "reliability", "candidates"):
        value = table.get(key)
        if isinstance(value, str | int | float) and ".py" not in str(value):
            raise ValueError(f"{key} stands in [{name}]; move it above the first table")


def _variable(given: Any, name: str) -> Any:
    if not isinstance(given, dict):
        if not isinstance(given, list) or len(given) != 2 or str in map(type, given):
            forms = "[lower, upper], { levels = [...] } or { choices = [...] }"
            raise ValueError(
                f"variable {name!r} must be a table or a pair, as in {forms}; got {given!r}"
            )
        return as_variable(given, repr(name))
    implied = next((kind for key, kind in _IMPLIED_TYPES.items() if key in given), "real")
    kind, needed, optional = _TYPES[one_of(str(given.get("type", implied)).lower(), "type", _TYPES)]
    as_table(given, f"variable {name!r}", needed, ("type", "when", *optional))
    try:
        return kind(**{key: value for key, value in given.items() if key != "type"})
    except (ValueError, TypeError) as error:
        raise ValueError(f"variable {name!r}: {error}") from None


def _constraints(table: Any) -> dict[str, Any]:
    """A key with a table or a pair limits the output of that name."""
    entries = table.items() if isinstance(table, dict) else ()
    named = [key for key, one in entries if isinstance(one, dict | list) and key not in _SETTINGS]
    for key, one in entries:
        if (
            key not in _SETTINGS
            and isinstance(one, int | float)
            and not key.startswith(("n_", "tol"))
        ):
            raise ValueError(
                f"the limit of {key!r} needs a side, as in {key} = {{ upper = {one} }}"
            )
    as_table(table, "[constraints]", (), (*_SETTINGS, *named))
    limits = {name: table[name] for name in named}
    for name, given in limits.items():
        if isinstance(given, dict):
            as_table(given, f"constraint {name!r}", (), ("lower", "upper"))
            limits[name] = given.get("lower"), given.get("upper")
    return {key: table[key] for key in _SETTINGS if key in table} | {"constraints": limits}


def _linear(rule: Any, variables: Variables) -> SimpleNamespace:
    as_table(rule, "[[linear]]", ["weights"], ("lower", "upper"))
    if not isinstance(rule["weights"], dict) or len(rule) == 1:
        raise ValueError("[[linear]] needs a table of weights by variable, and lower or upper")
    weights: dict[str, Any] = {}
    for name, given in rule["weights"].items():  # TOML reads blend.sand as a table in a table
        parts = given.items() if isinstance(given, dict) else ()
        weights |= {f"{name}.{part}": weight for part, weight in parts} or {name: given}
    names = flattened(variables)
    as_table(weights, "the weights of [[linear]]", (), names)
    row = [as_float(weights.get(name, 0), f"the weight of {name!r}", -np.inf) for name in names]
    return SimpleNamespace(A=[row], lb=rule.get("lower", -np.inf), ub=rule.get("upper", np.inf))
