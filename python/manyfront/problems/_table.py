"""Conversion of solutions to named columns."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arrays import Bools
from .._base.labelled import unused_name
from ..population import ESTIMATED, GIVEN, Population, named_of
from ._outputs import Limit, sides_of
from ._stored_variables import describe
from ._values import columns
from ._variables import Variables, flattened

if TYPE_CHECKING:
    from ..io._description import Description

FAILURE = "failure"  # the extra in which a log has the reason of each failed evaluation


def table(
    solutions: Population,
    variables: Variables,
    objectives: Sequence[str],
    limits: Mapping[str, Limit],
) -> tuple[dict[str, Any], dict[str, str]]:
    """The variables, the objectives, the kept outputs and, with constraints, g1.., h1.. and cv.

    A limit has no column of its own, since its output has. The second dict has the roles.
    """
    named = columns(flattened(variables), solutions.X)
    named |= dict(zip(objectives, solutions.F.T, strict=True))
    roles = dict.fromkeys(flattened(variables), "variable") | dict.fromkeys(objectives, "objective")

    def add(name: str, role: str, values: Any) -> None:
        name = unused_name(name, named)
        named[name], roles[name] = values, role

    extras = solutions.extras
    reasons = extras.pop(FAILURE, None)
    for name, values in extras.items():
        add(name, "output", values)
    for letter, part, sides in zip("gh", (solutions.G, solutions.H), sides_of(limits), strict=True):
        for j in range(part.shape[1] - len(sides)):
            add(f"{letter}{j + 1}", "constraint", part[:, j])
    if solutions.G.shape[1] or solutions.H.shape[1]:
        add("cv", "violation", solutions.cv)
    if (marks := named_of(solutions)).keys() & {GIVEN, ESTIMATED}:
        status = np.where(marks.get(GIVEN, False), "given", "done")
        status = np.where(marks.get(ESTIMATED, False), "estimated", status)
        add("status", "other", status.astype(object))
    if reasons is not None:
        add(FAILURE, "failure", reasons)
    return named, roles


def description_of(
    roles: dict[str, str], variables: Variables, objectives: Sequence[str], maximize: Bools
) -> "Description":
    from ..io._description import Description  # here, so that a run need not import `io`

    goals = {name: "max" if up else "min" for name, up in zip(objectives, maximize, strict=True)}
    return Description(roles, goals, describe(variables))
