"""Finding a choice by its value, also after a file has turned that into text."""

import math
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._base.checks import unknown
from .._base.numerals import number_in

_FLAGS = {"yes": 1, "y": 1, "on": 1, "no": 0, "n": 0, "off": 0}
_NOTHING = ("", "none", "nan", "na", "n/a", "null", "<na>")  # pandas reads each of them as NaN


def choice_index(name: str, choices: Sequence[Any], value: Any) -> int:
    """The first spelling that fits decides. A loose one must fit a single choice."""
    for place, choice in enumerate(choices):
        if choice is value or (type(choice) is type(value) and _equal(choice, value)):
            return place
    spellings: tuple[Callable[[Any], Any], ...] = (_itself, _stored_text, str, _number, _folded)
    for spelled in spellings:
        wanted = spelled(value)
        fits = [j for j, one in enumerate(choices) if _equal(spelled(one), wanted)]
        if fits and (len(fits) == 1 or spelled is _itself):
            return fits[0]
        if fits:
            raise ValueError(f"{name} is {value!r}, which may mean several of its choices")
    raise ValueError(unknown(name, value, map(str, choices)))


def is_nothing(text: str) -> bool:
    return not _folded(text)


def stored_form(choice: Any) -> Any:
    """A choice that is neither text nor a number is stored as its name, repr or type."""
    choice = choice.item() if isinstance(choice, np.generic) else choice
    if isinstance(choice, float) and not math.isfinite(choice):
        return str(choice)
    if choice is None or isinstance(choice, str | int | float):
        return choice
    text = getattr(choice, "__name__", None) or repr(choice)
    return type(choice).__name__ if " at 0x" in text else text


def _equal(a: Any, b: Any) -> bool:
    try:
        return np.shape(same := a == b) == () and bool(same)
    except (ValueError, TypeError):
        return False


def _itself(value: Any) -> Any:
    return value


def _stored_text(value: Any) -> str:
    return str(stored_form(value))


def _number(value: Any) -> float:
    """NaN, which equals nothing, if it is none."""
    if isinstance(value, str):
        return _FLAGS.get(value.strip().casefold(), number_in(value))
    return float(value) if isinstance(value, int | float | np.number | np.bool_) else math.nan


def _folded(value: Any) -> str:
    text = " ".join(unicodedata.normalize("NFKC", str(value)).split()).casefold()
    return "" if text in _NOTHING else text
