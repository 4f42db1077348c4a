"""Conversion of solutions to named columns."""

from collections.abc import Mapping, Sequence
from typing import Any

from .._base.labelled import unused_name
from ..population import Population
from ._outputs import Limit, sides_of
from ._values import columns
from ._variables import Variables, flattened


def table(
    solutions: Population,
    variables: Variables,
    objectives: Sequence[str],
    limits: Mapping[str, Limit],
) -> dict[str, Any]:
    """The variables, the objectives, the kept outputs and, with constraints, g1.., h1.. and cv.

    A limit has no column of its own, since its output has.
    """
    named = columns(flattened(variables), solutions.X)
    named |= dict(zip(objectives, solutions.F.T, strict=True))
    more = solutions.extras.copy()
    for letter, part, sides in zip("gh", (solutions.G, solutions.H), sides_of(limits), strict=True):
        for j in range(part.shape[1] - len(sides)):
            more[unused_name(f"{letter}{j + 1}", more)] = part[:, j]
    if solutions.G.shape[1] or solutions.H.shape[1]:
        more[unused_name("cv", more)] = solutions.cv
    for name, values in more.items():
        named[unused_name(name, named)] = values
    return named
