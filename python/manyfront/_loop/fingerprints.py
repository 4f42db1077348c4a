"""What tells that a model or its settings have changed between two calls."""

import dataclasses
import dis
import enum
import hashlib
import os
import sys
from collections.abc import Mapping
from functools import partial
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from .._storage.records import Record
from ..problems import Problem, Program

_PYTHON = sys.implementation.cache_tag  # whose bytecode it is
_MUTATING = {"append", "extend", "add", "update", "pop", "setdefault"}


def fingerprint(problem: Problem) -> Record:
    """A change of `settings` is certain to be meant. One of `code` or `files` may be harmless."""
    settings, code, files = dict(problem._made_with), dict[str, str](), dict[str, str]()
    for func in filter(None, (problem._func, problem._rules.repair, problem._rules.valid)):
        while isinstance(func, partial):
            bound = {f"argument {j + 1}": one for j, one in enumerate(func.args)} | func.keywords
            settings |= {key: one for key, one in bound.items() if not isinstance(one, list | set)}
            func = func.func
        if isinstance(func, Program):
            own, files = func._fingerprint()
            settings |= own
        else:
            _add_function(func, code, "the function")
    if problem._overrides_evaluate() and not problem._is_built_in:
        _add_function(problem.evaluate, code, "the function")
    return {"settings": as_data(settings), "python": _PYTHON, "code": code, "files": files}


def changed_code(old: Record, new: Record) -> str | None:
    kinds = ["files"] * bool(old) + ["code"] * (old.get("python") == new["python"])
    pairs = (
        (name, digest, new[kind].get(name)) for kind in kinds for name, digest in old[kind].items()
    )
    return next((name for name, before, now in pairs if now not in (None, before)), None)


def as_data(settings: Mapping[str, Any]) -> dict[str, str]:
    """The text of each setting that is data, such as a number, a path or a dict."""
    texts = {key: _text(value) for key, value in settings.items() if value is not None}
    return {key: text if len(text) < 80 else _digest(text) for key, text in texts.items() if text}


def _text(value: Any, depth: int = 0) -> str:
    """Empty for what is no data."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, np.ndarray):
        return "" if value.dtype.hasobject else hashlib.sha256(value.tobytes()).hexdigest()[:16]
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


def _add_function(func: Any, found: dict[str, str], title: str) -> None:
    """With the functions of its module that it calls, and the constants that they use. Counters,
    flags and containers that it changes are its state, and no settings."""
    owner = getattr(func, "__self__", None if isinstance(func, FunctionType) else func)
    func = getattr(func, "__func__", func if owner is None else type(func).__call__)
    if not isinstance(func, FunctionType) or str(func.__module__).startswith("manyfront."):
        return
    codes = _nested(func.__code__)
    text = _digest(repr([_logic(one, func.__doc__) for one in codes]))
    found[title] = _digest(found.get(title, "") + text) if title == "the function" else text
    names = {name for one in codes for name in one.co_names}
    steps = [step for one in codes for step in dis.get_instructions(one)]
    assigned = {
        step.argval
        for step in steps
        if step.opname.startswith("STORE_") and isinstance(step.argval, str)
    }
    mutates = names & _MUTATING or any(step.opname == "STORE_SUBSCR" for step in steps)
    cells = zip(func.__code__.co_freevars, func.__closure__ or (), strict=True)
    near = {name: cell.cell_contents for name, cell in cells if _is_filled(cell)}
    near |= {key: one for key, one in getattr(owner, "__dict__", {}).items() if key in names}
    used: dict[str, Any] = {
        name: one for name, one in near.items() if isinstance(one, float | str | dict | np.ndarray)
    }
    used |= {name: func.__globals__[name] for name in sorted(names & func.__globals__.keys())}
    used["its defaults"] = (func.__defaults__, func.__kwdefaults__)
    for name, value in used.items():
        if isinstance(value, FunctionType):
            if value.__globals__ is func.__globals__ and f"the function {name}" not in found:
                _add_function(value, found, f"the function {name}")
        elif name not in assigned and not (mutates and not isinstance(value, str | int | float)):
            found.setdefault(f"the value of {name}", _digest(_text(value)))


def _is_filled(cell: Any) -> bool:
    return bool(cell != type(cell)())


def _nested(code: CodeType) -> list[CodeType]:
    inner = (one for one in code.co_consts if isinstance(one, CodeType))
    return [code, *(each for one in inner for each in _nested(one))]


def _logic(code: CodeType, docstring: str | None) -> tuple[Any, ...]:
    """Without lines, comments and the docstring."""
    return (
        code.co_code,
        code.co_names,
        [_text(one) for one in code.co_consts if one is not docstring],
    )


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]
