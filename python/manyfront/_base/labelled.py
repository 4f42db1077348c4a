"""Fronts with the names and directions of their objectives, from whatever holds them."""

from collections.abc import Container, Sequence
from typing import Any, NamedTuple

import numpy as np

from .arrays import Bools, Floats, Ints, Maximize, as_finite_points, objective_signs
from .labels import in_order, labels_of, note


class Labelled(NamedTuple):
    F: Floats
    names: list[str]
    maximize: Bools
    feasible: Bools
    rows: Ints  # of the source, which may also have failed rows
    has_names: bool
    errors: Floats  # the standard errors of F

    @property
    def titles(self) -> list[str]:
        return [
            name + " (max)" * bool(up) for name, up in zip(self.names, self.maximize, strict=True)
        ]


def labelled(source: Any, names: Sequence[str] | None, maximize: Maximize | None) -> Labelled:
    """Of an array, a DataFrame, `Points`, a `Population` or a `Result`."""
    is_frame = hasattr(source, "columns")
    own = labels_of(source)
    rows = None
    if not is_frame and not (succeeded := getattr(source, "succeeded", np.True_)).all():
        note(f"left out {np.count_nonzero(~succeeded):,} failed rows")
        source = source[rows := np.flatnonzero(succeeded)]
    F = as_finite_points(source if is_frame else getattr(source, "F", source), "F")
    if not len(F):
        raise ValueError("F has no points")
    has_names = names is not None or own is not None
    if names is None:
        names = [f"f{j}" for j in range(1, F.shape[1] + 1)] if own is None else own
    if isinstance(names, str) or len(names) != F.shape[1]:
        raise ValueError(f"names must be a list of {F.shape[1]}, got {names!r}")
    names = list(map(str, names))
    if maximize is None:
        maximize = False if is_frame else getattr(source, "maximize", False)
    signs = objective_signs(in_order(maximize, own or names, "maximize"), F.shape[1])
    cv = None if is_frame else getattr(source, "_violations", getattr(source, "cv", None))
    feasible = np.ones(len(F), dtype=bool) if cv is None else cv <= 0
    errors = np.zeros(F.shape) if is_frame else getattr(source, "standard_errors", 0 * F)
    rows = np.arange(len(F)) if rows is None else rows
    return Labelled(F, names, signs < 0, feasible, rows, has_names, errors)


def unused_name(name: str, taken: Container[str]) -> str:
    """With as many underscores appended as it takes."""
    while name in taken:
        name += "_"
    return name
