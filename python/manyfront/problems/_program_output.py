"""Reading the outputs of an external program from its text."""

import contextlib
import json
import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from .._base.labels import LabelError, places_of
from .._base.numerals import FLAGS
from ..errors import EvaluationFailed
from ._outputs import Outputs

_TAIL = 2**20  # bytes that are read for the last line
_MOST_READ = 2**26  # and for outputs by name
_ASSIGNMENT = re.compile(r"^([^=\n]+)=(.*)$", re.MULTILINE)
# What goes on with a number after a space, and so is no unit.
_MORE_DIGITS = re.compile(
    r"(?i)[ed]\s*[-+]?\d|(?:[-+.,x\u00d7\u00b7*/^]|\*\*)?\s*\d(?!/\D)|million|billion"
)
_OBJECT_START = re.compile(r"^[ \t]*(?=\{)", re.MULTILINE)


def last_line(path: Path) -> str:
    lines = reversed(_tail(path, _TAIL).splitlines())
    return next((line.strip() for line in lines if line.strip()), "")


def numbers_in(line: str) -> list[float]:
    try:
        return list(map(_number, _words(line)))
    except ValueError:
        reason = f"the program's last line is not numbers: {line[:80]!r}"
        hint = "; if it writes its results to a file, name that as output" * (not line)
        raise EvaluationFailed(reason + hint) from None


def program_output(path: Path, outputs: Outputs, extras: Mapping[str, Any]) -> Any:
    """What a Python function would return. `extras` are used unless the program gives its own."""
    line, names = last_line(path), outputs.numeric
    stated, wanted = _named_in(_tail(path, _MOST_READ)), (*names, *outputs.extras)
    try:
        places = zip(wanted, places_of(wanted, tuple(stated)), strict=True)
    except LabelError as error:
        raise EvaluationFailed(f"in the program's output, {error}") from None
    values = list(stated.values())
    found = {name: values[place] for name, place in places if place is not None}
    errors = (name for name in outputs.errors.values() if found.get(name) is not None)
    found |= {name: _named_number(found, name) for name in errors}
    if found.keys() & names and not _repeats(line, found, names):
        given = {name: extra_value(found[name]) for name in outputs.extras if name in found}
        numbers = [_named_number(found, name) for name in names]
        return listed_output(numbers, outputs, {**extras, **given})
    extras = {**extras, **{name: extra_value(found[name]) for name in found.keys() - names}}
    words, trailing = _words(line), [name for name in outputs.kept if name not in (*extras, *names)]
    if trailing and len(words) == len(names) + len(trailing):
        extras |= zip(trailing, map(extra_value, words[len(names) :]), strict=True)
        line = " ".join(words[: len(names)])
    return listed_output(numbers_in(line), outputs, extras)


def listed_output(numbers: Sequence[float], outputs: Outputs, extras: Mapping[str, Any]) -> Any:
    """The numbers are the objectives, G, H and the limited outputs."""
    (m, n_ieq, n_eq), end = outputs.own, sum(outputs.own)
    if len(numbers) != (expected := end + len(outputs.limited)):
        raise EvaluationFailed(f"the program gave {len(numbers)} numbers, not {expected}")
    named = {name: extras.get(name) for name in outputs.extras}
    named |= zip(
        (*outputs.objectives, *outputs.limited), [*numbers[:m], *numbers[end:]], strict=True
    )
    return (named, numbers[m : m + n_ieq], numbers[m + n_ieq : end]) if n_ieq or n_eq else named


def _repeats(line: str, found: Mapping[str, Any], names: Sequence[str]) -> bool:
    """Whether only some outputs are named, and the last line has all, with those same values."""
    with contextlib.suppress(EvaluationFailed, ValueError):
        listed = dict(zip(names, numbers_in(line), strict=True))
        stated = [name for name in names if name in found]
        pairs = ((listed[name], _named_number(found, name)) for name in stated)
        return len(stated) < len(names) and all(math.isclose(*two, rel_tol=1e-3) for two in pairs)
    return False


def _named_in(text: str) -> dict[str, Any]:
    """From `name = value` lines and from JSON objects that begin a line. The last value counts."""
    found = [(one.start(), {one[1].strip(): one[2].strip()}) for one in _ASSIGNMENT.finditer(text)]
    end, decoder = 0, json.JSONDecoder()
    for start in (one.end() for one in _OBJECT_START.finditer(text)):
        if start >= end:
            with contextlib.suppress(ValueError, RecursionError):
                values, length = decoder.raw_decode(text[start : start + _TAIL])
                found.append((end := start + length, values))
    return {
        name: value
        for _, values in sorted(found, key=lambda one: one[0])
        for name, value in values.items()
    }


def _named_number(found: Mapping[str, Any], name: str) -> float:
    """A unit may follow the number, after a space."""
    if name not in found:
        raise EvaluationFailed(f"the program gave no {name!r}")
    value = found[name]
    try:
        if isinstance(flag := extra_value(value), bool):
            return flag
        if not isinstance(value, str):
            return float(value)
        number, *rest = value.rstrip(";,").split(maxsplit=1)
        if not (rest and _MORE_DIGITS.match(rest[0])):
            return _number(number)
    except (ValueError, TypeError):
        pass
    raise EvaluationFailed(f"the program's {name!r} is not a number: {str(value)[:80]!r}")


def extra_value(value: Any) -> Any:
    """A number or a flag if it is written as one. Digits with a leading zero are a label."""
    if not isinstance(value, str):
        return json.dumps(value) if isinstance(value, list | dict) else value
    if value.lower() in FLAGS:
        return FLAGS[value.lower()]
    if re.fullmatch(r"-?(0|[1-9][0-9]{0,17})", value):
        return int(value)
    is_float = re.fullmatch(r"[-+]?[0-9]*\.?[0-9]+([eEdD][-+]?[0-9]+)?", value)
    return _number(value) if is_float and not value.isdigit() else value


def _words(line: str) -> list[str]:
    """Commas within words that something else separates may be decimal commas, so those stay."""
    line = line.strip("[]() ")
    has_others = re.search(r"\d,\d", line) and re.search(r"[^,\s]\s+[^,\s]|;|\d,\s", line)
    return re.split(r"\s*;\s*|,?\s+" if has_others else r"\s*[,;]\s*|\s+", line)


def _number(word: str) -> float:
    """Fortran writes 1.5D+3. Python alone would read 1_5 as 15."""
    return float(re.sub(r"(?<=[\d.])[dD](?=[-+\d])", "e", word).replace("_", "?"))


def _tail(path: Path, size: int) -> str:
    with path.open("rb") as file:
        mark = file.read(2)
        encoding = {b"\xff\xfe": "utf-16-le", b"\xfe\xff": "utf-16-be"}.get(mark, "utf-8")
        start = file.seek(max(path.stat().st_size - size, 0))
        text = file.read().decode(encoding, errors="replace").lstrip("\ufeff")
    return text.partition("\n")[2] if start else text  # without a line that is cut
