"""The translation between a user's problem and the space that algorithms search."""

import numpy as np

from .._base.arrays import frozen
from ..algorithms._base import REAL, Space
from ..problems import Problem


class Encoding:
    """Algorithms minimise over a box, which cpp/include/manyfront/encoding.hpp describes.

    The space of a built-in problem has no layout, so operators treat it as the papers do.

    Attributes:
        decisions: Gives the user's designs for points of the box, in a new array.
        points: Gives the points of the box for designs.
    """

    def __init__(self, problem: Problem) -> None:
        self.compiled = problem._designs.encoding
        self.decisions, self.points = self.compiled.decode, self.compiled.encode
        lower, upper, layout = self.compiled.box()
        # A layout also limits the rate of mutation, which one variable needs.
        is_needed = len(layout) == 1 or any(one[0] != REAL for one in layout)
        bounds = frozen(np.column_stack([lower, upper]))
        self.space = Space(
            bounds,
            problem._signs,
            tuple(layout) if is_needed and not problem._is_built_in else (),
            problem.tolerance,
            problem.noisy,
        )
