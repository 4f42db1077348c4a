"""Validation of the objectives and constraints that a user's function returns.

Every unambiguous form is accepted, and any other gets an error that explains it.
cpp/bindings/outputs.hpp is a faster path for the most common forms.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._base.arrays import Floats, as_floats, is_na

Parts: TypeAlias = tuple[Floats, Floats, Floats]  # F, G and H


class OutputError(ValueError):
    """A function has returned the wrong number of values."""


class OutputShapes(NamedTuple):
    """The numbers of columns of F, G and H.

    In the methods, `rows` is () for one design and (N,) for a batch.
    """

    n_obj: int
    n_ieq: int
    n_eq: int

    def of_flat(self, values: Floats) -> Parts:
        """Views of values whose last axis holds F, then G, then H."""
        m, end = self.n_obj, self.n_obj + self.n_ieq
        return values[..., :m], values[..., m:end], values[..., end : end + self.n_eq]

    def of_output(self, output: Any, rows: tuple[int, ...]) -> Parts:
        """For an output whose objectives are in order."""
        if not rows and (
            is_na(output) or (isinstance(output, float | np.floating) and np.isnan(output))
        ):
            return self.of_flat(np.full(sum(self), np.nan))  # a failed evaluation
        try:
            return self.of_parts(self.split(output), rows)
        except OutputError as error:
            if self.n_ieq or self.n_eq or not self._suggests_constraints(output, rows):
                raise
            raise OutputError(
                f"{error}; if the function also returns constraints, declare their number with "
                "n_ieq (or n_eq), and return (objectives, G)"
            ) from None

    def constraint_names(self) -> tuple[list[str], list[str]]:
        """Those of the columns of G and of H in tables."""
        return [f"g{j + 1}" for j in range(self.n_ieq)], [f"h{j + 1}" for j in range(self.n_eq)]

    def of_parts(self, parts: Sequence[Any], rows: tuple[int, ...]) -> Parts:
        """Check and copy F, G and H. A function may return the same buffer at every call."""
        named = zip(parts, ("the objectives", "G", "H"), self, strict=True)
        F, G, H = (shaped(part, name, (*rows, width)) for part, name, width in named)
        refuse_conditions(parts[1], "G")
        refuse_conditions(parts[2], "H")
        return F, G, H

    def split(self, output: Any) -> tuple[Any, Any, Any]:
        if not (self.n_ieq or self.n_eq):
            return output, None, None
        size = len(output) if isinstance(output, tuple | list) else None
        if size == 3 and (self.n_eq or output[2] is None or np.size(output[2]) == 0):
            return output[0], output[1], output[2]
        if size == 2 and not (self.n_ieq and self.n_eq):
            return (output[0], output[1], None) if self.n_ieq else (output[0], None, output[1])
        expected = "(objectives, G, H)" if self.n_eq else "(objectives, G)"
        got = type(output).__name__ + ("" if size is None else f" of {size} items")
        raise OutputError(f"a function with constraints must return {expected}, got a {got}")

    def _suggests_constraints(self, output: Any, rows: tuple[int, ...]) -> bool:
        """Whether there are items beyond the objectives, or the first item holds all of those."""
        if not isinstance(output, tuple | list) or len(output) < 2:
            return False
        try:
            shaped(output[0], "", (*rows, self.n_obj))
        except (OutputError, TypeError):
            return isinstance(output[0], Mapping) or (not rows and len(output) > self.n_obj)
        return True


def as_column(values: Any, name: str, rows: tuple[int, ...]) -> Floats:
    """With the shape (*rows, 1). One number stands for a constant column."""
    is_constant = rows and values is not None and np.shape(values) in ((), (1,))
    return shaped(np.full(rows, values) if is_constant else values, name, (*rows, 1))


def shaped(values: Any, name: str, shape: tuple[int, ...]) -> Floats:
    if values is None and shape[-1] == 0:
        return np.empty(shape)
    array = None if values is None else _regular(values, name, is_one_design=len(shape) == 1)
    if array is None:
        got = "None" if values is None else "items of different shapes"
        raise OutputError(f"{name} must have shape {shape}, got {got}")
    is_vector = len(shape) == 1 and array.size == shape[0] == max(array.shape, default=1)
    is_column = shape[-1] == 1 and array.shape == shape[:-1]
    if array.shape == shape or is_vector or is_column or shape[-1] == array.size == 0:
        return array.reshape(shape).copy()
    hint = "; give a row per solution, for example with np.column_stack"
    raise OutputError(
        f"{name} must have shape {shape}, got {array.shape}{hint * (array.shape == shape[::-1])}"
    )


def _regular(values: Any, name: str, is_one_design: bool) -> Floats | None:
    """Convert values to an array, or return `None` if the items differ in shape.

    For a single design, each item may also be an array that holds one number.
    """
    is_listed = isinstance(values, tuple | list)
    if is_listed and any(isinstance(item, Mapping) for item in values):
        return None
    try:
        return as_floats(values, name)
    except ValueError:
        if not (is_listed and is_one_design):
            return None
    try:
        return np.array([as_floats(item, name).item() for item in values])
    except ValueError:
        return None


def refuse_conditions(values: Any, name: str) -> None:
    """True would count as 1, and so as violated exactly where the condition holds."""
    if _holds_conditions(values):
        rule = (
            "0 when it is met: for x == 5"
            if name[0] in "hH"
            else "at most 0 when it is met: for x < 5"
        )
        raise OutputError(
            f"{name} holds True or False, but a constraint is a number that is {rule}, return x - 5"
        )


def _holds_conditions(values: Any) -> bool:
    if isinstance(values, tuple | list):
        return any(map(_holds_conditions, values))
    array = np.asarray(values)
    if array.dtype == object:
        return any(isinstance(one, bool | np.bool_) for one in array.flat)
    return bool(array.size and array.dtype == np.bool_)
