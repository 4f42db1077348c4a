"""Filling a design's values into a program's arguments and input files."""

import difflib
import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any

from .._base.checks import unknown

_LIKE_A_PLACEHOLDER = re.compile(r"\{(\w[\w .-]*(?:\[[^][{}]*\])?)\}")
_FORMAT = r"(?::([<>^]?[-+ ]?#?0?\d*(?:\.\d+)?[deEfFgGs]?))?"


def filled(text: str, values: Mapping[str, Any]) -> str:
    """With `{name}` and `{name:10.4f}` replaced. Other braces stay as they are."""
    return _pattern(tuple(values)).sub(lambda found: as_text(values[found[1]], found[2]), text)


def as_text(value: Any, form: str | None = None) -> str:
    value = int(value) if isinstance(value, bool) else value
    return format(value, form) if form else str(value)


def names_in(text: str, names: Collection[str]) -> set[str]:
    return {found[1] for found in _pattern(tuple(names)).finditer(text)}


def require_known(text: str, names: Collection[str], where: str, only_typos: bool) -> None:
    """An input file may have braces of its own, so there `only_typos` are refused."""
    for name in sorted(set(_LIKE_A_PLACEHOLDER.findall(text)) - {*names, "base"}):
        if not only_typos or difflib.get_close_matches(name, list(names), 1, 0.8):
            raise ValueError(unknown(f"variable in {where}", name, names))


@lru_cache(maxsize=8)
def _pattern(names: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile(rf"\{{({'|'.join(map(re.escape, names))}){_FORMAT}\}}")
