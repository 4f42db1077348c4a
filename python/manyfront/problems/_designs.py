"""A problem's variables: which rows of numbers are designs, and how a model gets them."""

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Bools, Floats, as_floats, as_rows
from .._base.bounds import as_bounds, compiled_bounds
from ._conditions import activity, conditions_of
from ._values import columns, decode, encode, python_kind
from ._variables import (
    Integer,
    Ordered,
    Permutation,
    Real,
    Shares,
    Variable,
    bounds_of,
    flattened,
    is_numeric,
    n_columns,
    spans,
)

NUMBER, CHOICE, SHARES, PERMUTATION = range(4)
_SUM_TOLERANCE = 1e-6  # of the total of shares, so that they may have been stored as float32


class Domain(NamedTuple):
    """The fields of `Domain` in cpp/include/manyfront/encoding.hpp."""

    kind: int
    size: int
    least: float
    most: float
    step: float = 0.0
    log: bool = False
    decimal_scale: float = 0.0
    levels: tuple[float, ...] = ()


class Designs:
    """A model gets a dict if it takes its variables `by_name`, the value of the variable if that is
    a sole `Shares` or `Permutation`, and otherwise a vector of floats."""

    def __init__(self, variables: dict[str, Variable], by_name: bool, labels: list[Any]) -> None:
        self.variables, self.by_name, self.scalars = variables, by_name, flattened(variables)
        self.bounds = as_bounds([bounds_of(one) for one in self.scalars.values()], labels)
        self.compound = [
            part for part in spans(variables) if isinstance(part[1], Shares | Permutation)
        ]
        self.tolerances = np.array(
            [getattr(one, "tolerance", 0.0) for one in self.scalars.values()]
        )
        self.is_numeric = np.array(list(map(is_numeric, self.scalars.values())))
        self.widths = 2 * (self.bounds[:, 1] / 2 - self.bounds[:, 0] / 2).clip(max=8e307)
        self.conditions = conditions_of(variables)
        if self.conditions and not by_name:
            raise ValueError("when needs variables with names: give them as a dict")
        is_sole = not by_name and len(variables) == len(self.compound) == 1
        self._sole = next(iter(variables)) if is_sole else None

    @cached_property
    def domains(self) -> list[Domain]:
        return [_domain(variable) for variable in self.variables.values()]

    @cached_property
    def encoding(self) -> _core.Encoding:
        return _core.Encoding(self.domains, self.conditions)

    @cached_property
    def form(self) -> Any:
        """What a `_core.DesignMaker` needs to make the argument for one design."""
        if self._sole is not None:
            return python_kind(self.variables[self._sole])
        kinds = {name: python_kind(one) for name, one in self.variables.items()}
        return (kinds, self.conditions) if self.by_name else None

    def batch(self, X: Floats) -> Any:
        """The argument of a vectorized function."""
        if self._sole is not None:
            return columns(self.variables, X)[self._sole]
        return columns(self.variables, X, as_numbers=True) if self.by_name else X.copy()

    def is_within(self, X: Floats) -> Bools:
        return np.asarray(((self.bounds[:, 0] <= X) & (self.bounds[:, 1] >= X)).all(axis=1))

    def is_buildable(self, X: Floats) -> Bools:
        """Whether all builds of each design lie within the bounds."""
        room = np.minimum(X - self.bounds[:, 0], self.bounds[:, 1] - X)
        fits = room >= self.tolerances - 1e-12 * np.abs(X) - 1e-9 * self.tolerances
        for name, is_active in activity(self.scalars, X).items():
            fits[~is_active, list(self.scalars).index(name)] = True
        return np.asarray(fits.all(axis=1))

    def shown(self, x: Floats) -> Any:
        """A design as messages show it."""
        return decode(self.variables, x[None])[0] if self.by_name else x.tolist()

    def row_of(self, argument: Any) -> Floats:
        """The numbers of a design that has the form of a function's argument."""
        argument = dict(argument) if self.by_name and hasattr(argument, "iloc") else argument
        if self.by_name and not isinstance(argument, Mapping):
            raise ValueError(f"expected a dict by variable name, got {argument!r}")
        if self.by_name or self._sole is not None:
            row = encode(self.variables, {self._sole: argument} if self._sole else argument)
            return np.asarray(self.completed(row[None], lambda _: "the design")[0])
        row = as_floats(argument, "the design")
        if row.shape != (len(self.bounds),):
            raise ValueError(f"expected {len(self.bounds)} numbers, got the shape {row.shape}")
        return row

    def completed(self, X: Floats, row_name: Callable[[Any], str]) -> Floats:
        """With the one value that stands for each inactive variable. Only those may be NaN."""
        if not self.conditions or X.shape[1] != len(self.bounds):
            return X
        active = activity(self.variables, X)
        for name, variable, span in spans(self.variables):
            if variable.when and (lacks := active[name] & np.isnan(X[:, span]).any(axis=1)).any():
                raise ValueError(f"{row_name(lacks.argmax())} has no value for {name!r}")
        return self.encoding.deactivate(X)

    def checked(
        self, X: ArrayLike, name: str, row_name: Callable[[Any], str] | None = None
    ) -> Floats:
        """The rows of `X`, which must be designs, apart from lying between steps."""
        rows = self.completed(as_rows(X, name), row_name or (lambda row: f"row {row} of {name}"))
        try:
            _core.require_within(rows, bounds := compiled_bounds(self.bounds), name)
        except ValueError:
            rows = self.onto_bounds(rows)
            is_named = self.by_name and rows.shape[1] == len(self.bounds)
            for i, j in np.argwhere(rows != rows.clip(*self.bounds.T))[:1] if is_named else ():
                fault = f"is {rows[i, j]:.15g}, outside its bounds {tuple(self.bounds[j].tolist())}"
                raise ValueError(
                    f"{list(self.scalars)[j]!r} in row {i} of {name} {fault}"
                ) from None
            _core.require_within(rows, bounds, name)
        for label, variable, span in self.compound:
            if isinstance(variable, Shares):
                fault = f"add up to {variable.total:g}"
                is_right = abs(rows[:, span].sum(axis=1) / variable.total - 1) <= _SUM_TOLERANCE
            else:
                fault = f"hold each of 0 to {n_columns(variable) - 1} once"
                is_right = (np.sort(rows[:, span]) == np.arange(n_columns(variable))).all(axis=1)
            if not is_right.all():
                row = is_right.argmin()
                where = row_name(row) if row_name else f"row {row} of {name}"
                shown = np.array2string(rows[row, span], separator=", ", threshold=12)
                total = f", whose sum is {rows[row, span].sum():.9g}" * isinstance(variable, Shares)
                raise ValueError(f"in {where}, {label!r} must {fault}, got {shown}{total}")
        return rows

    def onto_bounds(self, X: Floats) -> Floats:
        """A copy, in which a value that rounding has put just past a bound is on it.

        That is the bound to three or more digits, or to single precision.
        """
        rows, (lower, upper) = X.copy(), self.bounds.T
        is_outside = (lower > X) | (upper < X) if X.shape[1] == len(lower) else []
        for i, j in np.argwhere(is_outside)[:100_000].tolist():
            bound, width = np.clip(X[i, j], lower[j], upper[j]), upper[j] / 2 - lower[j] / 2
            is_rounded = any(float(f"{bound:.{n}g}") == X[i, j] for n in range(3, 17))
            most = 0.01 * width if is_rounded else min(1e-7 * max(abs(bound), width), 0.01 * width)
            if abs(X[i, j] - bound) > (most if width else 1e-7 * abs(bound)):
                continue
            rows[i, j] = bound
        return rows

    def snapped(self, X: Floats) -> Floats:
        """Checked rows with each number at its nearest value, and shares scaled to their total."""
        rows = self.encoding.snap(X)
        self.scale_shares(rows)
        return rows

    def scale_shares(self, rows: Floats, most_error: float = np.inf) -> None:
        """Scale shares to their total in place, if their sum misses it by less than that part."""
        for _, variable, span in self.compound:
            if isinstance(variable, Shares):
                ratios = rows[:, span].sum(axis=1, keepdims=True) / variable.total
                errors = abs(ratios - 1)
                divisors = np.where((errors > 1e-13) & (errors < most_error), ratios, 1)
                rows[:, span] = np.minimum(rows[:, span] / divisors, variable.total)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "encoding"}


def _domain(variable: Variable) -> Domain:
    if isinstance(variable, Shares):
        return Domain(SHARES, n_columns(variable), 0, variable.total)
    if isinstance(variable, Permutation):
        return Domain(PERMUTATION, n_columns(variable), 0, n_columns(variable) - 1)
    least, most = map(float, bounds_of(variable))
    if isinstance(variable, Ordered):
        levels = sorted(variable.levels) if is_numeric(variable) else range(len(variable.levels))
        step = (most - least) / (len(levels) - 1) if most > least else 1
        return Domain(NUMBER, 1, least, most, step, levels=tuple(map(float, levels)))
    if not isinstance(variable, Real | Integer):
        return Domain(CHOICE, 1, least, most, 1)
    if isinstance(variable, Integer):
        first, step = math.ceil(least), int(variable.step or 1)
        last = math.floor(most) - (math.floor(most) - first) % step
        return Domain(NUMBER, 1, first, last, step, bool(variable.log))
    if variable.step is None:
        return Domain(NUMBER, 1, least, most, 0, bool(variable.log))
    return _stepped(least, most, float(variable.step), bool(variable.log))


def _stepped(least: float, most: float, step: float, log: bool) -> Domain:
    """In decimal arithmetic, so that the values are those that a person would write."""
    first, stride = Decimal(repr(least)), Decimal(repr(step))
    last = float(first + math.floor((most - least) / step + 1e-9) * stride)
    digits = -min(int(first.as_tuple().exponent), int(stride.as_tuple().exponent), 0)
    is_exact = digits <= 22 and max(abs(least), abs(most)) * 10.0**digits < 2**50
    return Domain(NUMBER, 1, least, min(last, most), step, log, 10.0**digits if is_exact else 0)
