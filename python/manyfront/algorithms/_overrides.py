"""Telling which steps of a search are overridden, and which were only meant to be."""

import difflib
from inspect import isfunction
from typing import Any

_AS_DEFINED: dict[type, dict[str, Any]] = {}


def remember_steps(cls: type) -> None:
    if cls.__module__.startswith(f"{__package__}."):
        _AS_DEFINED[cls] = {
            name: dict(v) if type(v) is dict else v for name, v in _steps(cls).items()
        }


def is_unchanged(steps: object, mirrored: type | None) -> bool:
    """Neither a subclass, nor a class whose attributes were replaced, as a monkey patch does."""
    if mirrored is None or steps is not mirrored:
        return False
    return all(_steps(cls) == _AS_DEFINED[cls] for cls in mirrored.__mro__ if cls in _AS_DEFINED)


def _steps(cls: type) -> dict[str, Any]:
    return {name: v for name, v in vars(cls).items() if name[0] != "_" or name == "__init__"}


def refuse_misspelt_steps(search: type) -> None:
    """A new method that resembles a step, which its class does not override, was meant to be it."""
    for name in _new_methods(search):
        steps = {step for cls in search.__mro__ if cls in _AS_DEFINED for step in _methods(cls)}
        for step in set(difflib.get_close_matches(name, steps, 1, 0.85)) - set(vars(search)):
            raise TypeError(
                f"{search.__name__}.{name} overrides no step; did you mean {step}? "
                "If it is a helper, begin its name with _"
            )


def refuse_misplaced_steps(algorithm: type, search: type | None) -> None:
    """The steps belong to the search, so one that the settings define never runs."""
    for name in [] if "start" in vars(algorithm) else _new_methods(algorithm):
        if search in _AS_DEFINED and search and callable(getattr(search, name, None)):
            raise TypeError(
                f"{algorithm.__name__}.{name} overrides no step; define it in a subclass of "
                f"{search.__name__}, and make that the search_type"
            )


def _methods(cls: type) -> list[str]:
    return [name for name, one in vars(cls).items() if name[0] != "_" and isfunction(one)]


def _new_methods(cls: type) -> list[str]:
    """The public methods of a user's class that override nothing, and that it never calls."""
    if cls.__module__.startswith(f"{__package__}."):
        return []
    inherited = {name for base in cls.__bases__ for name in dir(base)}
    called = {
        n for k in vars(cls) if isfunction(f := vars(cls)[k]) for n in {*f.__code__.co_names} - {k}
    }
    return [name for name in _methods(cls) if name not in inherited | called]
