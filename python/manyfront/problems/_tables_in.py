"""Designs from labelled data: variables by name, and choices by value."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .._base.arrays import Floats, as_floats, as_rows, is_na
from .._base.checks import is_list, listed, unknown
from .._base.labels import LabelError, Table, matched, places_of, table_of
from .._base.numerals import number_in
from ._choices import is_nothing
from ._designs import Designs
from ._values import numbers_of
from ._variables import Permutation, Shares, Variable, choices_of, is_numeric, scalars_of

RowName = Callable[[int], str]


def encoded(designs: Designs, given: Any, outputs: Sequence[str]) -> Floats:
    """A row for each design. Beside its variables, a dict may hold only the `outputs`."""
    if (table := rows_of(designs, given)) is None:
        return designs.completed(as_rows(given, "X"), row_names(given, "X"))
    X, rest = designs_in(designs, table, outputs, "the design", row_names(given, "X"))
    if isinstance(given[0] if isinstance(given, list | tuple) else given, Mapping):
        used = places_of(tuple(outputs), rest.labels)
        if strange := [label for j, label in enumerate(rest.labels) if j not in used]:
            raise ValueError(unknown("variable", strange[0], designs.variables))
    return X


def rows_of(designs: Designs, given: Any) -> Table | None:
    """Labelled designs, with a value per row in each column."""
    is_listed = isinstance(given, list | tuple) and len(given)
    if is_listed and all(isinstance(one, Mapping) for one in given):  # each may lack other names
        blanks = {key: None for one in given for key in one}
        given = [one if len(one) == len(blanks) else blanks | dict(one) for one in given]
    if (table := table_of(given)) is None:
        return None
    if isinstance(given, Mapping):
        numeric = [name for name, one in designs.scalars.items() if not choices_of(one)]
        places = [j for j in places_of(tuple(numeric), table.labels) if j is not None]
        is_record = not (places and all(is_list(table.columns[j]) for j in places))
    else:
        table_ndim = 2 if hasattr(given, "iloc") else 1  # a DataFrame, or a structured array
        is_record = hasattr(given, "_fields") or getattr(given, "ndim", 2) < table_ndim
    return table._replace(columns=[[one] for one in table.columns]) if is_record else table


def row_names(given: Any, what: str) -> RowName:
    """How messages call the rows of a table."""
    if hasattr(given, "lines"):
        return lambda row: f"line {given.lines[row]}"
    if hasattr(given, "iloc") and given.ndim == 2:
        return lambda row: f"row {given.index[row]} of {what}"
    return lambda row: f"row {row} of {what}"


def designs_in(
    designs: Designs, table: Table, outputs: Sequence[str], what: str, row_name: RowName
) -> tuple[Floats, Table]:
    """The designs, and the other columns. Shares and orders may fill one column or several."""
    if designs.compound:
        table = _with_full_names(table, part_names(designs, outputs))
    if designs.conditions and table.columns:
        table = _with_blank_columns(designs, table)
    whole = places_of(tuple(designs.variables), table.labels)
    kinds: dict[str, Variable] = {}
    for (name, variable), place in zip(designs.variables.items(), whole, strict=True):
        kinds |= scalars_of(name, variable) if place is None else {name: variable}
    known = places_of((*kinds, *outputs), table.labels)
    if any(place is not None for place in known[: len(kinds)]):
        places = matched(list(kinds), table.labels, what) or []
    else:
        places = sorted(set(range(len(table.labels))) - set(known))
        if len(places) != len(kinds):
            raise LabelError(
                f"{what} has no {listed(list(kinds))}; its names are {listed(table.labels)}"
            )
        matched(list(kinds), [table.labels[place] for place in places], what)
    blocks = [
        _block(name, kind, table.columns[place], row_name)
        for (name, kind), place in zip(kinds.items(), places, strict=True)
    ]
    if len(set(map(len, blocks))) > 1:
        raise ValueError(f"the columns of {what} must have the same length")
    rest = sorted(set(range(len(table.labels))) - set(places))
    others = Table(tuple(table.labels[j] for j in rest), [table.columns[j] for j in rest])
    return _with_equal_items_apart(designs, designs.completed(np.hstack(blocks), row_name)), others


def part_names(designs: Designs, outputs: Sequence[str]) -> dict[str, str]:
    """Such as "blend.sand" for "sand", if no other share, variable or output has that name."""
    pairs = [
        (part, f"{name}.{part}")
        for name, one, _ in designs.compound
        if isinstance(one, Shares) and not isinstance(one.parts, int)
        for part in one.parts
    ]
    counts = Counter([*(part for part, _ in pairs), *designs.variables, *outputs])
    return {part: full for part, full in pairs if counts[part] == 1}


def _with_blank_columns(designs: Designs, table: Table) -> Table:
    """A table may lack a conditional variable that none of its rows needs."""
    lacking = []
    for name, one in designs.variables.items():
        labels = dict.fromkeys([name, *(label for label, _ in scalars_of(name, one))])
        if one.when and set(places_of(tuple(labels), table.labels)) == {None}:
            lacking.append(name)
    blanks = [[None] * len(table.columns[0])] * len(lacking)
    return Table((*table.labels, *lacking), [*table.columns, *blanks])


def _with_full_names(table: Table, full_names: dict[str, str]) -> Table:
    places = places_of(tuple(full_names.values()), table.labels)
    lacking = tuple(part for part, place in zip(full_names, places, strict=True) if place is None)
    found = dict(zip(places_of(lacking, table.labels), lacking, strict=True))
    labels = (full_names[found[j]] if j in found else one for j, one in enumerate(table.labels))
    return table._replace(labels=tuple(labels))


def _block(name: str, kind: Variable, column: Any, row_name: RowName) -> Floats:
    is_number = is_numeric(kind)
    if is_number and hasattr(column, "dtype") and np.asarray(column).dtype.kind in "fiub":
        return as_floats(column, name).reshape(len(column), 1)
    rows, seen = [], dict[str, list[Any]]()
    for row, value in enumerate(column):
        if isinstance(value, str) and (found := seen.get(value)):
            rows.append(found)
            continue
        try:
            if is_number and not isinstance(value, int | float):
                rows.append(numbers_of(name, kind, _stated_number(name, value, bool(kind.when))))
            else:
                rows.append(numbers_of(name, kind, value))
            if isinstance(value, str):
                seen[value] = rows[-1]
        except ValueError as error:
            is_worth = len(column) > 1 or "line" in row_name(row)
            raise ValueError(f"{row_name(row)}: " * is_worth + str(error)) from None
    return as_floats(rows, name).reshape(len(rows), -1 if rows else len(scalars_of(name, kind)))


def _stated_number(name: str, value: Any, may_lack: bool) -> Any:
    if value is None or is_na(value) or (isinstance(value, str) and is_nothing(value)):
        if may_lack:
            return np.nan
        raise ValueError(f"the design has no value for {name!r}")
    if isinstance(value, str) and np.isnan(number_in(value)):
        raise ValueError(f"{name!r} is {value!r}, which is no number")
    return number_in(value) if isinstance(value, str) else value


def _with_equal_items_apart(designs: Designs, X: Floats) -> Floats:
    """In an order that was read place by place, equal items have all got the first one's index."""
    for _, variable, span in designs.compound:
        if isinstance(variable, Permutation) and not isinstance(variable.items, int):
            texts = list(map(repr, variable.items))
            firsts = np.array([texts.index(text) for text in texts])
            for order in X[:, span] if len(set(texts)) < len(texts) else ():
                if np.array_equal(np.sort(order), np.sort(firsts)):
                    order[np.argsort(order, kind="stable")] = np.argsort(firsts, kind="stable")
    return X
