"""Digests that tell whether a stored run or indicator value belongs to a plan."""

import dataclasses
import hashlib
import inspect
import json
import os
from functools import partial
from types import CellType

import numpy as np

_LENGTH = 12


def digest(value: object) -> str:
    text = json.dumps(value, sort_keys=True, default=_plain)
    return hashlib.sha256(text.encode()).hexdigest()[:_LENGTH]


def source_digest(code: object) -> str:
    """The digest of the source code of a function or class, or "" if it is not available."""
    while isinstance(code, partial):
        code = code.func
    named = code if inspect.isroutine(code) or inspect.isclass(code) else type(code)
    try:
        return digest(inspect.getsource(named))
    except (OSError, TypeError):  # a notebook keeps the source of functions, but not of classes
        members = vars(named).values() if inspect.isclass(named) else ()
        methods = "".join(map(source_digest, filter(inspect.isfunction, members)))
        return methods and digest(methods)


def has_changed(before: str, now: str) -> bool:
    """Of joined digests. A part whose source was not available before does not count."""
    return any(
        before[start : start + _LENGTH] not in now for start in range(0, len(before), _LENGTH)
    )


def bound_values(function: object) -> list[object]:
    """The arguments of a partial, and the numbers and texts that a closure holds."""
    if isinstance(function, partial):
        return [function.args, function.keywords, *bound_values(function.func)]
    cells = getattr(function, "__closure__", None) or ()
    values = (cell.cell_contents for cell in cells if _is_set(cell))
    return [value for value in values if isinstance(value, str | int | float | np.generic)]


def _is_set(cell: CellType) -> bool:
    try:
        return cell.cell_contents is not None
    except ValueError:
        return False


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray):
        return hashlib.sha256(value.tobytes()).hexdigest()
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, set | frozenset | range):
        return sorted(map(digest, value))
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        fields = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
        return [type(value).__name__, fields]
    named = value.func if isinstance(value, partial) else value
    return [getattr(named, "__name__", type(named).__name__), bound_values(value)]
