"""Problems and algorithms as plain data, to store and to compare."""

import dataclasses
import hashlib
import json
from typing import Any

import numpy as np

from .. import algorithms, operators
from .._storage.records import Record
from ..algorithms import Algorithm
from ..problems import Benchmark, Problem
from ..problems._stored_variables import describe
from .fingerprints import as_data, fingerprint


def describe_problem(problem: Problem) -> Record:
    """Without what a problem does not use, and without its function."""
    linear = problem._rules.linear
    optional = {
        "constraints": [[name, *limit] for name, limit in problem.constraints.items()],
        "extras": list(problem.extras),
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


def problem_difference(header: Record, problem: Problem) -> str | None:
    """How a problem differs from that of a checkpoint."""
    given = describe_problem(problem)
    stored = dict.fromkeys(given) | header["problem"]
    if (
        not header.get("tailored") and problem._is_from_pygmo
    ):  # release 0.1.0 took another tolerance
        del stored["tolerance"]
    old = header.get("fingerprint", {}).get("settings", {})
    new = fingerprint(problem)["settings"] if "fingerprint" in header else {}
    kept = {key: text for key, text in old.items() if key in new or key.startswith("--param")}
    added = dict.fromkeys(key for key in new if key.startswith("--param"))
    return first_difference(stored, given) or first_difference(added | kept, new)


def algorithm_difference(stored: Record, algorithm: Algorithm) -> str | None:
    given = describe_algorithm(algorithm)
    return first_difference(stored | {"data": given["data"]}, given) or first_difference(
        stored.get("data", {}), given["data"]
    )


def describe_algorithm(algorithm: Algorithm) -> Record:
    """`data` has the settings that JSON cannot hold, such as paths, or that it holds in part."""
    others = (key for key, value in _fields(algorithm).items() if '"function"' in json.dumps(value))
    return {
        "data": as_data({key: getattr(algorithm, key) for key in others}),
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
    names = (field.name for field in dataclasses.fields(settings) if field.name != "_counted")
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
