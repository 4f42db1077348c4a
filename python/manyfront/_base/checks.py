"""Checks of arguments. Each `as_` function returns the value in its plain Python type."""

import inspect
import math
import numbers
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np

from .capacity import MOST_VARIABLES

MOST_ROWS = 2**31 - 1


def as_int(value: object, name: str, least: int = 1, most: int = MOST_ROWS) -> int:
    """A whole number; 1e5 counts as one."""
    if isinstance(value, bool) or not isinstance(value, int | numbers.Real):
        raise TypeError(f"{name} must be a whole number, got {value!r}")
    if isinstance(value, int | numbers.Integral):
        number = int(value)
    elif float(value).is_integer():
        number = int(float(value))
    else:
        raise ValueError(f"{name} must be a whole number, got {value!r}")
    if not least <= number <= most:
        limit = f"at least {least}" if number < least else f"at most {most:,}"
        raise ValueError(f"{name} must be {limit}, got {number}")
    return number


def as_float(value: object, name: str, least: float = 0.0, most: float = math.inf) -> float:
    """A finite number from `least` to `most`."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, got {value!r}")
    number = float(value)
    if not (least <= number <= most and math.isfinite(number)):
        limits = f"between {least:g} and {most:g}"
        expected = f"finite and at least {least:g}" if most == math.inf else limits
        raise ValueError(f"{name} must be {expected}, got {number:g}")
    return number


def as_bool(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, got {value!r}")
    return bool(value)


def as_n_var(value: object, name: str = "n_var") -> int:
    return as_int(value, name, 1, MOST_VARIABLES)


def is_list(value: Any) -> bool:
    """Whether it has a length and items, as a list or an array has, and is no text or dict."""
    has_items = np.iterable(value) and hasattr(value, "__len__")
    return has_items and not isinstance(value, str | bytes | dict)


def one_of(value: object, kind: str, known: Collection[str]) -> str:
    if not isinstance(value, str) or value not in known:
        raise ValueError(unknown(kind, value, known))
    return value


def as_table(
    given: Any, where: str, needed: Collection[str], optional: Collection[str]
) -> dict[str, Any]:
    """A table with those keys and no others."""
    if not isinstance(given, dict):
        raise ValueError(f"{where} must be a table")
    if strange := [key for key in given if key not in (*needed, *optional)]:
        raise ValueError(f"in {where}, {unknown('key', strange[0], [*needed, *optional])}")
    if missing := [key for key in needed if key not in given]:
        raise ValueError(f"{where} needs {missing[0]!r}")
    return given


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    """The message for a name that is not among `known`."""
    import difflib

    choices = list(known)
    close = difflib.get_close_matches(str(name).lower(), choices, n=1)
    hint = f"did you mean {close[0]!r}? " if close else ""
    return f"unknown {kind} {name!r}; {hint}choose from: {', '.join(choices)}"


def listed(names: Sequence[object], most: int = 8) -> str:
    """Names for a message, with the middle of a long list left out."""
    shown = list(map(repr, names if len(names) <= most else [*names[: most - 2], names[-1]]))
    return ", ".join(shown if len(names) <= most else [*shown[:-1], "...", shown[-1]])


def call_with_settings(function: Any, name: str, /, *arguments: Any, **settings: Any) -> Any:
    require_settings(function, name, *arguments, **settings)
    return function(*arguments, **settings)


def require_settings(function: Any, name: str, /, *arguments: Any, **settings: Any) -> None:
    """Refuses a call that the function's signature does not allow."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # compiled code may have none
        return
    accepted = signature.parameters
    if not any(one.kind is one.VAR_KEYWORD for one in accepted.values()):
        for keyword in settings.keys() - accepted.keys():
            raise TypeError(
                unknown(f"{name} setting", keyword, (a for a in accepted if a[0] != "_"))
            )
    try:
        signature.bind(*arguments, **settings)
    except TypeError as error:
        raise TypeError(f"{name}{signature} cannot be called: {error}") from None
