"""Filling a design's values into a program's arguments and input files."""

import difflib
import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any

from .._base.checks import unknown

_LIKE_A_PLACEHOLDER = re.compile(
    r"(?<!\$)\{( *\w[\w .-]*(?:\[[^][{}]*\])? *)([:!][^{}\n]{0,12})?\}"
)
_FORMAT = r"(?::([<>^]?[-+ ]?#?0?\d*(?:\.\d+)?[deEfFgGs]?))?"
_CODE = re.compile(r"[;&|$`<>(){}\[\]'\"\\*?#!~\n\r]")  # what gives a text a meaning in a script
_CODE_FOLLOWS = re.compile(r"(?i)-[a-z]*c|-e|--eval|-command|-batch|/c")


def filled(text: str, values: Mapping[str, Any]) -> str:
    """With `{name}` and `{name:10.4f}` replaced. Other braces stay as they are."""
    return _pattern(tuple(values)).sub(lambda found: as_text(values[found[1]], found[2]), text)


def as_text(value: Any, form: str | None = None) -> str:
    value = int(value) if isinstance(value, bool) else value
    return format(value, form) if form and value != "" else str(value)


def names_in(text: str, names: Collection[str]) -> set[str]:
    return {found[1] for found in _pattern(tuple(names)).finditer(text)}


def require_known(text: str, names: Collection[str], where: str, only_typos: bool) -> None:
    """An input file or a script may have braces of its own, so there `only_typos` are refused."""
    folded = [name.casefold() for name in names]
    for found in _LIKE_A_PLACEHOLDER.finditer(_pattern((*names, "base")).sub("", text)):
        if found[1] in names:
            raise ValueError(f"{found[0]} in {where} has an unknown format; write one like :10.4f")
        if not only_typos or difflib.get_close_matches(found[1].strip().casefold(), folded, 1, 0.8):
            raise ValueError(unknown(f"variable in {where}", found[1], names))


def check_argument(argument: str, before: str, texts: Mapping[str, Collection[str]]) -> None:
    """Refuse unknown placeholders, and a choice that would not stay one text if this is a script.

    `texts` has the choices of each variable. `before` is the argument before this one.
    """
    rest = _LIKE_A_PLACEHOLDER.sub("", _pattern(tuple(texts)).sub("", argument))
    has_words = bool(
        re.search(r"\s", rest) or _CODE.search(rest) or _CODE_FOLLOWS.fullmatch(before)
    )
    require_known(argument, texts, "command", only_typos=has_words)
    is_alone = not has_words and re.fullmatch(r"(-[\w.-]*=?)?", rest) is not None
    for name in () if is_alone else sorted(names_in(argument, texts)):
        for text in texts[name]:
            if _CODE.search(text) or (has_words and re.search(r"\s", text)):
                raise ValueError(
                    f"{argument!r} would make the value {text!r} code; "
                    f"pass {{{name}}} as its own argument"
                )


@lru_cache(maxsize=8)
def _pattern(names: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile(rf"\{{({'|'.join(map(re.escape, names))}){_FORMAT}\}}")
