"""The table that a file holds."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np

from .._base.arrays import Floats, Ints, Maximize
from .._base.checks import unknown
from .._base.labels import places_of
from .._base.roles import numbers_in, violations
from ._description import Description

Columns: TypeAlias = Sequence[str | int] | str | int | None


@dataclass(frozen=True)
class Source:
    """What the commands need to know of a table's file."""

    has_header: bool = True
    typed: Mapping[str, Callable[[], list[str]]] = field(default_factory=dict)  # the other columns
    failed_rows: Sequence[int] = ()  # those that are left out, counted from 0
    description: Description | None = None
    # By how much each row breaks the constraints of a problem. It replaces any columns like g1.
    excess: Floats | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Points:
    r"""A table of points from a file, as `read_points` returns it.

    Functions that take an array of points accept it directly, and use the `values` of all rows. So
    does `np.asarray`. They follow its `maximize`, unless you give other flags. `len(points)` is the
    number of rows.

    Attributes:
        values: The objectives, one row per point.
        names: The names of the columns of `values`. Without a header they are f1, f2, and so on.
        others: The file's other columns by name, such as labels or variables. Each is a list of
            strings or an array of numbers.
        all_names: The names of all columns, in the order of the file.
        set_numbers: For each row, the number of its set, counted from 0. A file may hold several
            sets, such as the fronts of several runs.
        lines: For each row, its line in the file, counted from 1.
        notes: Messages about what the reader skipped or assumed.
        maximize: For each objective, whether it is maximised, if the file describes itself.
            Otherwise it is `False`.

    Examples:
        >>> from pathlib import Path
        >>> import manyfront as mf
        >>> _ = Path("runs.txt").write_text("1 4\n2 3\n\n3 1\n")
        >>> points = mf.read_points("runs.txt")
        >>> points
        <Points: 3 rows in 2 sets; f1, f2>
        >>> [mf.hypervolume(front, ref=5) for front in points.sets]
        [7.0, 8.0]
    """

    values: Floats
    names: tuple[str, ...]
    others: dict[str, list[str] | Floats]
    all_names: tuple[str, ...]
    set_numbers: Ints
    lines: Ints
    notes: tuple[str, ...] = ()
    maximize: Maximize = False
    _source: Source = field(default_factory=Source)

    @property
    def sets(self) -> list[Floats]:
        """The rows of `values`, split into one array per set."""
        return np.split(self.values, np.flatnonzero(np.diff(self.set_numbers)) + 1)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of `values`: the number of points and the number of objectives."""
        return self.values.shape

    def select(self, names: Sequence[str]) -> Points:
        r"""Choose other columns of the table as the objectives.

        Args:
            names: The names of the columns, in the order wanted. They may be any of `all_names`.

        Returns:
            A new table, whose `values` are those columns and whose `others` are the rest.

        Raises:
            ValueError: If a column is unknown, is named twice, or holds anything but numbers.

        Examples:
            >>> from pathlib import Path
            >>> import manyfront as mf
            >>> _ = Path("front.csv").write_text("cost,mass,life\n1,4,20\n2,3,30\n")
            >>> mf.read_points("front.csv").select(["life", "cost"]).values.tolist()
            [[20.0, 1.0], [30.0, 2.0]]
        """
        columns = self.others | dict(zip(self.names, self.values.T, strict=True))
        chosen = [self.all_names[place] for place in find_columns(names, self.all_names)]
        for name in chosen:
            if np.asarray(columns[name]).dtype.kind not in "fiu":
                raise ValueError(f"column {name!r} does not hold numbers alone")
        values = np.column_stack([columns[name] for name in chosen]).astype(float)
        taken = set(chosen)
        others = {name: columns[name] for name in self.all_names if name not in taken}
        maximize = maximized(chosen, self._source.description)
        return replace(self, values=values, names=tuple(chosen), others=others, maximize=maximize)

    @property
    def _has_header(self) -> bool:
        return self._source.has_header

    def _by_label(self) -> tuple[Sequence[str], Sequence[Any]]:
        """All columns with their labels, of which a file without a header has none."""
        columns = self.others | dict(zip(self.names, self.values.T, strict=True))
        return self.all_names * self._has_header, [columns[name] for name in self.all_names]

    @property
    def _violations(self) -> Floats | None:
        """By the columns that tell of constraints, with NaN where a value is missing."""
        own, excess, names = self._source.description, self._source.excess, list(self.others)
        cv = column_with_role("violation", "cv", names, own)
        names = [name for name in names if own is None or own.roles.get(name, "other") == "other"]
        parts = [self._numbers(cv)] if cv else []
        parts += [] if excess is None else [excess]
        with_constraints = not parts
        found = (
            violations(name, self.others[name], with_constraints, self._numbers) for name in names
        )
        parts += [part for part in found if part is not None]
        return np.max(parts, axis=0) if parts else None

    def _numbers(self, name: str) -> Floats:
        """Any column, with NaN where a value is missing."""
        if name in self.names:
            return self.values[:, self.names.index(name)]
        if not isinstance(column := self.others[name], list):
            return np.asarray(column, dtype=float)
        cells = self._source.typed[name]() if name in self._source.typed else column
        return numbers_in(cells, name, lambda row: f"line {self.lines[row]}")

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def __len__(self) -> int:
        return len(self.values)

    def __repr__(self) -> str:
        sets = f" in {len(self.sets):,} sets" if self.set_numbers.any() else ""
        return f"<Points: {len(self):,} rows{sets}; {', '.join(self.names)}>"


def maximized(names: Sequence[str], description: Description | None) -> Maximize:
    goals = description.goals if description else None
    return np.array([goals.get(name) == "max" for name in names]) if goals else False


def column_with_role(
    role: str, usual: str, names: Sequence[str], description: Description | None
) -> str | None:
    if description is not None:
        return next((name for name in names if description.roles.get(name) == role), None)
    return usual if usual in names else next((one for one in names if one.lower() == usual), None)


def find_columns(columns: Columns, names: Sequence[str]) -> list[int]:
    """The indices of the columns, which are given by index or by name."""
    wanted = [columns] if isinstance(columns, str | int) else list(columns or ())
    texts = tuple(dict.fromkeys(one for one in wanted if isinstance(one, str)))
    found, places = dict(zip(texts, places_of(texts, tuple(names)), strict=True)), []
    for column in wanted:
        if isinstance(column, int | np.integer) and not isinstance(column, bool):
            if not -len(names) <= column < len(names):
                raise ValueError(f"there are only {len(names)} columns: {', '.join(names)}")
            places.append(int(column) % len(names))
        elif (place := found.get(str(column))) is not None:
            places.append(place)
        else:
            raise ValueError(unknown("column", column, names))
    if not places or len(set(places)) < len(places):
        raise ValueError("the columns must be one or more, and each only once")
    return places
