"""The translation between a user's problem and the space that algorithms search."""

import numpy as np

from .._base.arrays import Floats, frozen
from ..algorithms._base import CHOICE, REAL, Space
from ..population import Population
from ..problems import Problem
from ..problems._designs import SHARES


class Encoding:
    """Algorithms minimise over a box, which cpp/include/manyfront/encoding.hpp describes.

    Unless it is `tailored`, the space has no layout, so operators take all variables for reals.

    Attributes:
        decisions: Gives the user's designs for points of the box, in a new array.
        points: The reverse.
        is_exact: Whether that gives every design back without rounding errors.
        choices: The columns whose values have no order.
    """

    def __init__(self, problem: Problem, tailored: bool = True) -> None:
        designs = problem._designs
        self.compiled = designs.encoding
        self.decisions, self.points = self.compiled.decode, self.compiled.encode
        self.is_exact = not any(one.log or one.kind == SHARES for one in designs.domains)
        lower, upper, layout = self.compiled.box()
        self.choices = [first for kind, first, _, _ in layout if kind == CHOICE]
        # A layout also limits the rate of mutation, which one variable needs.
        is_needed = tailored and (len(layout) == 1 or any(one[0] != REAL for one in layout))
        bounds = frozen(np.column_stack([lower, upper]))
        self.space = Space(
            bounds,
            problem._signs,
            tuple(layout) if is_needed else (),
            problem.tolerance,
            problem.noisy,
        )

    def for_algorithm(self, proposals: Floats, values: Population) -> Population:
        return Population(proposals, values.F * self.space.signs, values.G, values.H, values.cv)

    def for_user(self, population: Population) -> Population:
        return self.for_algorithm(self.decisions(population.X), population)  # signs change back
