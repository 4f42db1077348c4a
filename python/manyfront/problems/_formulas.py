"""Outputs that are known by a cheap formula, and so need no evaluation."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .. import _core
from .._base.arrays import Floats, is_na
from .._base.checks import is_list, listed, unknown
from .._base.labels import places_of, table_of
from ._designs import Designs
from ._outputs import Outputs
from ._shapes import OutputError, as_column


class Formulas:
    """The functions of a problem's `known`, which get what its model gets.

    Attributes:
        unknown: The outputs that are left to the model.
        columns: For each column of F, G and H that is known: its output, a sign and an offset.
        limits: The least and the greatest value of each known output with an inequality.
    """

    def __init__(self, given: Any, designs: Designs, outputs: Outputs, vectorized: bool) -> None:
        if not isinstance(given, Mapping) or not all(map(callable, given.values())):
            raise TypeError(f"known must be a dict like {{'cost': function}}, got {given!r}")
        for name in given:
            if name not in (names := (*outputs.objectives, *outputs.kept)):
                raise ValueError(unknown("output in known", name, names))
        self.functions: dict[str, Callable[[Any], Any]] = dict(given)
        self._designs, self._outputs, self._vectorized = designs, outputs, vectorized
        objectives = tuple(name for name in outputs.objectives if name not in given)
        self.unknown = Outputs(
            objectives,
            outputs.own._replace(n_obj=len(objectives)),
            {name: limit for name, limit in outputs.limits.items() if name not in given},
            [name for name in outputs.extras if name not in given],
        )
        sides = [(name, j, 1.0, 0.0) for j, name in enumerate(outputs.objectives)]
        sides += outputs.limit_columns
        self.columns = {j: (name, sign, at) for name, j, sign, at in sides if name in given}
        self.limits = {
            name: (-np.inf if lower is None else lower, np.inf if upper is None else upper)
            for name, (lower, upper) in outputs.limits.items()
            if name in given and lower != upper
        }

    def of(self, X: Floats, names: Sequence[str] | None = None) -> dict[str, Any]:
        """A value for each design, of some or all of the known outputs."""
        names, designs = list(self.functions) if names is None else names, self._designs
        if self._vectorized and len(X):
            return {name: self._value(name, designs.batch(X), (len(X),)) for name in names}
        argument_for = _core.DesignMaker(designs.form)
        return {name: [self._value(name, argument_for(x), ()) for x in X] for name in names}

    def table(self, X: Floats) -> Floats:
        """The known `columns` for each design."""
        values = self.of(X, list(dict.fromkeys(name for name, *_ in self.columns.values())))
        parts = (sign * (np.array(values[name]) - at) for name, sign, at in self.columns.values())
        return np.column_stack(list(parts))

    def meets_limits(self, x: Floats) -> bool:
        values = self.of(x[None], list(self.limits))
        return all(low <= values[name][0] <= high for name, (low, high) in self.limits.items())

    def call(self, func: Callable[[Any], Any], argument: Any) -> Any:
        """What `func` returns, with the known outputs. It may change its argument, so they lead."""
        first = next(iter(argument.values())) if isinstance(argument, dict) else argument
        rows = (len(first),) if self._vectorized else ()
        values = {name: self._value(name, argument.copy(), rows) for name in self.functions}
        output = func(argument)
        if not (self._outputs.own.n_ieq or self._outputs.own.n_eq) or not _is_listed(output):
            return self.joined(output, values, rows)
        F, G, H = self._outputs.own.split(output)
        return self.joined(F, values, rows), G, H

    def joined(self, F: Any, values: dict[str, Any], rows: tuple[int, ...]) -> Any:
        """Outputs by name. `F` may have the known ones too, but their formulas decide."""
        if (table := table_of(F)) is not None:
            taken = places_of(tuple(values), table.labels)
            pairs = enumerate(zip(*table, strict=True))
            return {label: column for j, (label, column) in pairs if j not in taken} | values
        if not rows and not is_list(F) and (is_na(F) or F != F):
            return F  # a failed evaluation
        block = np.asarray([] if F is None else F, dtype=object)
        for names in self.unknown.objectives, self._outputs.objectives:
            if block.size == len(names) * (rows or (1,))[0] and block.shape[:-1] in (rows, ()):
                return dict(zip(names, block.reshape(*rows, len(names)).T, strict=True)) | values
        wanted = listed(self.unknown.objectives)
        raise OutputError(f"the output must hold {wanted}, but has the shape {block.shape}")

    def _value(self, name: str, argument: Any, rows: tuple[int, ...]) -> Any:
        try:
            value = self.functions[name](argument)
        except Exception as error:
            error.add_note(f"in the formula of {name!r}")
            raise
        if name not in self._outputs.numeric or (type(value) is float and not rows):
            return value
        if np.asarray(value).dtype == np.bool_:
            raise OutputError(f"the formula of {name!r} must give a number, not True or False")
        column = as_column(value, f"the formula of {name!r}", rows)
        return column[:, 0] if rows else column.item()


def _is_listed(output: Any) -> bool:
    return isinstance(output, tuple | list) and table_of(output) is None
