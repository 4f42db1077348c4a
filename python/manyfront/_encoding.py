"""The translation between a user's problem and the space that algorithms search."""

from dataclasses import replace

import numpy as np

from . import _core
from ._base.arrays import Floats, frozen
from .algorithms._base import REAL, Space
from .problems import Problem, Real
from .problems._variables import spans


class Encoding:
    """Algorithms minimise over a box, which cpp/include/manyfront/encoding.hpp describes.

    The space of a built-in problem has no layout, so operators treat it as the papers do.

    Attributes:
        whole: The space of all designs.
        space: That of the designs whose builds lie within the bounds, which algorithms search.
        decisions: Gives the user's designs for points of the box, in a new array.
        points: Gives the points of the box for designs.
    """

    def __init__(self, problem: Problem) -> None:
        self._designs, self.compiled = problem._designs, problem._designs.encoding
        self.decisions, self.points = self.compiled.decode, self.compiled.encode
        lower, upper, layout = self.compiled.box()
        # A layout also limits the rate of mutation, which one variable needs.
        is_needed = len(layout) == 1 or any(one[0] != REAL for one in layout)
        bounds = frozen(np.column_stack([lower, upper]))
        self.space = self.whole = Space(
            bounds,
            problem._signs,
            tuple(layout) if is_needed and not problem._is_built_in else (),
            problem.tolerance,
            problem.noisy,
        )
        if problem._designs.tolerances.any():
            self.space = replace(self.whole, bounds=frozen(_buildable(problem, bounds.copy())))

    def extended(self, X: Floats) -> tuple[Floats, Floats]:
        """For rows that may lie outside the bounds or between steps: the points of the nearest
        designs, and how far each number lies from that design's, in units of its range."""
        designs = self._designs
        near = designs.snapped(designs.encoding.deactivate(X.clip(*designs.bounds.T)))
        is_log = [bool(getattr(one, "log", False)) for one in designs.scalars.values()]
        with np.errstate(all="ignore"):
            given, nearest, ends = (
                np.where(is_log, np.log(one), one / 2) for one in (X, near, designs.bounds.T)
            )
            offsets = np.where(near == X, 0, (given - nearest) / (ends[1] - ends[0]))
        for (_, _, span), domain in zip(spans(designs.variables), designs.domains, strict=True):
            width, levels = domain.most - domain.least, np.array(domain.levels)
            if len(levels) > 1:  # which lie evenly in the box
                gaps = np.searchsorted(levels, X[:, span]).clip(1, len(levels) - 1)
                offsets[:, span] *= domain.step / (levels[gaps] - levels[gaps - 1])
            if domain.step and not domain.log:  # the box has half a step more at each end
                offsets[:, span] *= width / (width + domain.step) if width else 1
        return self.points(near), offsets

    def inside(self, X: Floats) -> Floats:
        """The nearest points of the `space` for designs."""
        return np.asarray(self.points(X.clip(*self._designs.bounds.T)).clip(*self.space.bounds.T))


def _buildable(problem: Problem, bounds: Floats) -> Floats:
    designs = problem._designs
    for (_, one, span), domain in zip(spans(designs.variables), designs.domains, strict=True):
        if isinstance(one, Real) and one.tolerance:
            gaps = np.array([one.tolerance, one.upper - one.lower - one.tolerance])
            if one.step:
                gaps = one.step * np.r_[np.ceil(gaps[0] / one.step), gaps[1] // one.step]
            ends = np.sort(one.lower + gaps).clip(domain.least, domain.most)
            bounds[span] = _core.Encoding([domain], []).encode(ends[:, None]).T
    return bounds
