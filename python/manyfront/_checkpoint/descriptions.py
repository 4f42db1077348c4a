"""Problems and algorithms as plain data, to store and to compare."""

import dataclasses
import enum
import hashlib
import json
import os
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from .. import algorithms, operators
from .._storage.records import Record
from ..algorithms import Algorithm
from ..problems import Benchmark, Problem, Program
from ..problems._outputs import sides_of
from ..problems._stored_variables import describe, rebuild


def describe_problem(problem: Problem) -> Record:
    """Without what a problem does not use, and without its function."""
    linear = problem._rules.linear
    optional = {
        "constraints": [[name, *limit] for name, limit in problem.constraints.items()],
        "extras": list(problem.extras),
        "noisy": problem.noisy,
        "reliability": problem._designs.tolerances.any() and problem.reliability,
        "linear": linear
        and hashlib.sha256(np.column_stack(linear).astype("<f8").tobytes()).hexdigest()[:12],
    }
    return {
        "source": repr(problem) if isinstance(problem, Benchmark) else problem._source,
        "variables": describe(problem.variables),
        "objectives": list(problem.objectives),
        "maximize": problem.maximize.tolist(),
        "n_ieq": problem.n_ieq,
        "n_eq": problem.n_eq,
        "tolerance": _plain(problem.tolerance),
    } | {key: value for key, value in optional.items() if value}


def rebuild_problem(described: Record) -> Problem:
    """A problem with the same variables and outputs, but without a function or rules."""
    limits = {name: (lower, upper) for name, lower, upper in described.get("constraints", ())}
    in_G, in_H = sides_of(limits)
    return Problem(
        None,
        rebuild(described["variables"]),
        n_ieq=described["n_ieq"] - len(in_G),
        n_eq=described["n_eq"] - len(in_H),
        objectives=described["objectives"],
        maximize=described["maximize"],
        tolerance=described["tolerance"],
        constraints=limits,
        extras=described.get("extras", ()),
        noisy=described.get("noisy", False),
        reliability=described.get("reliability", 0.95),
    )


def model_settings(problem: Problem) -> dict[str, str]:
    """The values that were given to a factory, to `functools.partial` or to a program's command."""
    settings = dict(problem._made_with)
    for func in filter(None, (problem._func, problem._rules.repair, problem._rules.valid)):
        while isinstance(func, partial):
            bound = {f"argument {j + 1}": one for j, one in enumerate(func.args)} | func.keywords
            settings |= {key: one for key, one in bound.items() if not isinstance(one, list | set)}
            func = func.func
        if isinstance(func, Program):
            settings |= func._settings()
    return _as_data(settings)


def problem_difference(described: Record, problem: Problem) -> str | None:
    """A run may go on with `noisy` or `reliability` changed, since its evaluations stay true."""
    given, free = describe_problem(problem), {"noisy": None, "reliability": None}
    return first_difference(dict.fromkeys(given) | described | free, given | free)


def settings_difference(old: dict[str, str], problem: Problem) -> str | None:
    """A setting that only one side has is a difference only if it was given as --param."""
    new = model_settings(problem)
    keys = (key for key in old | new if key.startswith("--param") or (key in old and key in new))
    return first_difference({key: old.get(key) for key in keys}, new)


def algorithm_difference(stored: Record, algorithm: Algorithm) -> str | None:
    given = describe_algorithm(algorithm)
    return first_difference(stored | {"data": given["data"]}, given) or first_difference(
        stored.get("data", {}), given["data"]
    )


def describe_algorithm(algorithm: Algorithm) -> Record:
    """`data` has the settings that JSON cannot hold, such as paths, or that it holds in part."""
    others = (key for key, value in _fields(algorithm).items() if '"function"' in json.dumps(value))
    return {
        "data": _as_data({key: getattr(algorithm, key) for key in others}),
        "name": algorithm.name,
        "built_in": is_built_in(algorithm),
        "settings": {
            key: value for key, value in _fields(algorithm).items() if key != "accelerate"
        },
    }


def is_built_in(algorithm: Algorithm) -> bool:
    return type(algorithm).__module__.startswith(algorithms.__name__ + ".")


def changed_settings(algorithm: Algorithm) -> Record:
    """Those that differ from their defaults."""
    defaults = {
        field.name: field.default_factory() if callable(field.default_factory) else field.default
        for field in dataclasses.fields(algorithm)
    }
    return {
        key: value
        for key, value in _fields(algorithm).items()
        if value == {"function": True} or value != _plain(defaults[key])
    }


def rebuild_algorithm(description: Record) -> Algorithm:
    settings = dict(description["settings"])
    functions = [key for key, value in settings.items() if value == {"function": True}]
    if functions or not description["built_in"]:
        part = f"its {functions[0]} function" if functions else "an algorithm of your own"
        raise ValueError(f"the checkpoint cannot hold {part}: pass the same algorithm again")
    for key, value in settings.items():
        if isinstance(value, dict) and value.get("operator") in operators.__all__:
            settings[key] = getattr(operators, value["operator"])(**value["settings"])
    return algorithms.get(description["name"], **settings)


def first_difference(stored: Record, given: Record) -> str | None:
    """Keys that only `given` has are settings that were added since."""
    for key, old in stored.items():
        new = given.get(key)
        if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
            old, new = next(((a, b) for a, b in zip(old, new, strict=True) if a != b), (0, 0))
        if isinstance(old, dict) and isinstance(new, dict) and key == "settings":
            if difference := first_difference(old, new):
                return difference
        elif old != new:
            return f"{key}: {_brief(old)} there, {_brief(new)} here"
    return None


def _brief(value: object) -> str:
    text = repr(value)
    return f"{len(value)} items" if isinstance(value, list) and len(text) > 90 else text


def _fields(settings: Any) -> Record:
    names = (field.name for field in dataclasses.fields(settings) if field.name[0] != "_")
    return {name: _plain(getattr(settings, name)) for name in names}


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if type(value).__module__.startswith(operators.__name__ + "."):
        return {"operator": type(value).__name__, "settings": _fields(value)}
    return {"function": True}


def _as_data(settings: Mapping[str, Any]) -> dict[str, str]:
    """The text of each setting that is data, such as a number, a path or a dict."""
    texts = {key: _text(value) for key, value in settings.items() if value is not None}
    return {
        key: text if len(text) < 80 else _digest(text.encode(errors="replace"))
        for key, text in texts.items()
        if text
    }


def _text(value: Any, depth: int = 0) -> str:
    """It is empty for a value that is no data."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, np.ndarray):
        return "" if value.dtype.hasobject else _digest(value.tobytes())
    if isinstance(value, os.PathLike):
        return repr(os.fspath(value))
    if value is None or isinstance(value, str | bytes | int | float | complex | range | enum.Enum):
        return repr(value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if depth > 8 or not isinstance(value, Mapping | list | tuple | set | frozenset):
        return ""
    parts = [
        _text(one, depth + 1) for one in (value.items() if isinstance(value, Mapping) else value)
    ]
    return f"[{', '.join(parts if isinstance(value, list | tuple) else sorted(parts))}]"


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
