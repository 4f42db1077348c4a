"""The one rule by which labelled data is matched to names.

Labels go by name, allowing for case, spaces, underscores and a unit in brackets. If only some names
are found, that is an error. Data goes by position only if it has no labels or, with a note, if one
side has only default names, such as x1 and x2.
"""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..errors import LabelWarning
from .arrays import as_floats
from .checks import listed
from .tracebacks import warn

_UNIT = re.compile(r"(.+?)\s*(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\})\s*", re.S)
_PLAIN = frozenset({np.ndarray, list, tuple, float, int, bool, type(None)})


class LabelError(ValueError):
    """Labels and names match only in part, or in more than one way."""


class LabelledArray(np.ndarray):
    """An array with a label for each place on its last axis."""

    labels: tuple[str, ...] | None = None

    def __reduce__(self) -> Any:
        return labelled_array, (np.asarray(self), self.labels)


def labelled_array(values: Any, labels: tuple[str, ...] | None) -> LabelledArray:
    array = np.asarray(values).view(LabelledArray)
    array.labels = labels
    return array


class Table(NamedTuple):
    """Labelled data. Each column holds a value per row or, for a record, is one value."""

    labels: tuple[str, ...]
    columns: Sequence[Any]


def table_of(given: Any) -> Table | None:
    """Of a dict, a named tuple, a list of those, a Series, a DataFrame, a structured array or
    `Points`. It is `None` for data without labels."""
    kind = type(given)
    if kind is list or kind is tuple:
        return _of_records(given) if given and type(given[0]) not in _PLAIN else None
    if kind is not np.ndarray and kind in _PLAIN:
        return None
    labels: Any = ()
    columns: Any = ()
    if isinstance(given, np.ndarray | np.void):
        if isinstance(given, LabelledArray) and given.labels:
            return Table(given.labels, list(np.asarray(given).T))
        labels = given.dtype.names or ()
        columns = [given[label] for label in labels]
    elif isinstance(given, Mapping):
        labels, columns = tuple(given), list(given.values())
    elif hasattr(given, "_fields"):
        labels, columns = given._fields, list(given)
    elif hasattr(given, "iloc"):  # pandas, which allows equal labels
        labels, columns = zip(*given.items(), strict=True) if len(given.keys()) else ((), ())
    elif hasattr(type(given), "_by_label"):
        labels, columns = given._by_label()
    elif hasattr(given, "columns"):
        labels = tuple(getattr(given, "column_names", given.columns))
        columns = [given[label] for label in labels]
    if not isinstance(given, Mapping) and not any(isinstance(label, str) for label in labels):
        return None
    return Table(tuple(map(str, labels)), columns)


def labels_of(points: Any) -> tuple[str, ...] | None:
    """The names of the columns that `points` has as an array."""
    if type(points) in _PLAIN:
        return None
    if hasattr(type(points), "_shown"):  # a result, or one of its populations
        return tuple(points.objectives)
    if hasattr(type(points), "_by_label"):
        return tuple(points.names) if points._has_header else None
    table = table_of(points)
    return table and table.labels


@lru_cache(maxsize=64)
def places_of(names: tuple[str, ...], labels: tuple[str, ...]) -> tuple[int | None, ...]:
    """The place of each name among the labels. An exact match goes before a looser one."""
    found = _shifted(names, labels) or [None] * len(names)
    for key in (str, _folded, _without_unit):
        taken, free = set(found), dict[str, list[int]]()
        wanted: dict[str, list[int]] = {}
        for j in (j for j, place in enumerate(found) if place is None):
            wanted.setdefault(key(names[j]), []).append(j)
        for place in range(len(labels) if wanted else 0):
            if place not in taken:
                free.setdefault(key(labels[place]), []).append(place)
        for word in wanted.keys() & free.keys():
            ours, theirs = [names[j] for j in wanted[word]], [labels[j] for j in free[word]]
            if len(ours) > 1 or len(theirs) > 1:
                raise LabelError(f"cannot tell which of {listed(theirs)} is {listed(ours)}")
            if len({_unit(ours[0]), _unit(theirs[0])} - {""}) > 1:
                raise LabelError(f"{theirs[0]!r} is not in the unit of {ours[0]!r}")
            found[wanted[word][0]] = free[word][0]
    return tuple(found)


def count_names(labels: Sequence[str], names: tuple[str, ...]) -> int:
    """How many of the names are among the labels, whatever their units."""
    return len(_keys(names).intersection(map(_without_unit, labels)))


def matched(
    names: Sequence[str], labels: Sequence[str], what: str, notes: set[str] | None = None
) -> list[int] | None:
    """The place of each name, or `None` if `what` goes by position. The note about that is added
    to `notes`, or else issued as a warning."""
    places = places_of(tuple(names), tuple(labels))
    missing = [name for name, place in zip(names, places, strict=True) if place is None]
    if not missing:
        return [place for place in places if place is not None]
    has_own_names = len(labels) == len(names) and not (_are_default(names) or _are_default(labels))
    if len(missing) < len(names) or has_own_names:
        remedy = "; rename them, or leave the names out to go by position" * has_own_names
        raise LabelError(f"{what} has no {listed(missing)}; its names are {listed(labels)}{remedy}")
    if len(labels) == len(names):
        note(f"{what} is taken by position: {listed(labels)} as {listed(names)}", notes)
    return None


def note(text: str, notes: set[str] | None = None) -> None:
    if notes is None:
        warn(text, LabelWarning)
    else:
        notes.add(text)


def in_order(given: Any, names: Sequence[str] | None, what: str) -> Any:
    """Labelled numbers as an array whose last axis follows `names`, and anything else as it is."""
    if names is None or (table := table_of(given)) is None:
        return given
    places = matched(names, table.labels, what)
    if places is not None:
        return stacked([table.columns[place] for place in places], what)
    if hasattr(type(given), "_by_label"):
        return given
    if len(table.labels) != len(names):
        raise LabelError(f"{what} has no {listed(names)}; its names are {listed(table.labels)}")
    return stacked(table.columns, what)


def like(points: Any, given: Any, what: str) -> Any:
    """`given` in the order of the columns of `points`, if both have labels."""
    return given if type(points) is np.ndarray else in_order(given, labels_of(points), what)


def directions(points: Any, maximize: Any) -> Any:
    """The flags `maximize` for the columns of `points`, or those of the file that they are from."""
    if type(points) is np.ndarray:
        return maximize
    if maximize is False and any(hasattr(type(points), one) for one in ("_by_label", "_shown")):
        return points.maximize if np.any(points.maximize) else False
    return like(points, maximize, "maximize")


def stacked(columns: Sequence[Any], what: str) -> Any:
    """Side by side, as floats unless all are flags."""
    arrays = [np.asarray(column) for column in columns]
    if len({array.shape for array in arrays}) != 1:
        raise ValueError(f"the columns of {what} must have the same length")
    if not all(array.dtype == np.bool_ for array in arrays):
        arrays = [as_floats(array, what) for array in arrays]
    return np.stack(arrays, axis=-1)


def _are_default(names: Sequence[str]) -> bool:
    """Whether they only count the columns, in their order."""
    parts = [re.fullmatch(r"(?i)([xf]?)_?(\d+)", name) for name in names]
    counted = [(one[1], int(one[2]) - j) for j, one in enumerate(parts) if one]
    return len(counted) == len(names) and len(set(counted)) == 1 and counted[0][1] in (0, 1)


def _of_records(records: Sequence[Any]) -> Table | None:
    """Records may spell their names differently, and a value that one lacks is `None`."""
    if (first := table_of(records[0])) is None:
        return None
    labels, columns = list(first.labels), [list[Any]() for _ in first.labels]
    for row, record in enumerate(records):
        if (table := table_of(record)) is None:
            raise ValueError(f"item {row} has no names, but the first item has")
        places = places_of(table.labels, tuple(labels))
        for label, value, place in zip(table.labels, table.columns, places, strict=True):
            if place is None:
                labels.append(label)
                columns.append([None] * row)
            columns[-1 if place is None else place].append(value)
        for column in columns:
            column.extend([None] * (row + 1 - len(column)))
    return Table(tuple(labels), columns)


@lru_cache(maxsize=8)
def _keys(names: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(_without_unit, names))


def _folded(label: str) -> str:
    return re.sub(r"[\s_]+", "", label).casefold()


def _without_unit(label: str) -> str:
    return _folded(label if _unit(label) == "" else re.sub(_UNIT, r"\1", label, count=1))


def _unit(label: str) -> str:
    """An index, as in x[2], is no unit."""
    parts = _UNIT.fullmatch(label) if label.rstrip()[-1:] in "])}" else None
    unit = _folded("".join(filter(None, parts.groups()[1:]))) if parts else ""
    return "" if unit.isdigit() else unit


def _shifted(names: tuple[str, ...], labels: tuple[str, ...]) -> list[int | None]:
    """The default names x1 to xn are also found as x0 to x(n - 1), and likewise f1 to fn."""
    letter, count = names[0][:1] if names else "", len(names)
    if letter not in ("x", "f") or names != tuple(f"{letter}{j + 1}" for j in range(count)):
        return []
    places = {_folded(label): place for place, label in enumerate(labels)}
    found = [places.get(f"{letter}{j}") for j in range(count)]
    return [] if None in found or names[-1] in places else found
