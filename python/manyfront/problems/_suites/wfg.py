"""WFG1 to WFG9: Huband, Hingston, Barone and While (2006).

Each has `k` position variables, a multiple of n_obj - 1, and n_var - k distance variables. The
defaults are k = 2 (n_obj - 1) and 20 distance variables. Variable i, counted from 1, lies in
[0, 2i], and so does objective i on the front.

`inverted=True` negates all objectives, as in Ishibuchi, Setoguchi, Masuda and Nojima (2017). The
front then lies where the distance is greatest, at 1.
"""

from functools import partial
from typing import ClassVar

import numpy as np

from ... import _core
from ..._base.arrays import Floats
from ..._base.capacity import MOST_OBJECTIVES
from ..._base.checks import as_bool, as_int, as_n_var, one_of
from ...weights import well_spread
from .benchmark import Benchmark
from .geometry import candidates, on_sphere, record_lows, thinned


class _WFG(Benchmark):
    """The base of the WFG problems.

    Args:
        n_obj: The number of objectives, at least 2.
        n_var: The number of variables. Variable i, counted from 1, runs from 0 to 2i. The default
            is `k + 20`.
        k: The number of position variables, which must be a multiple of `n_obj - 1`. The default is
            `2 * (n_obj - 1)`. The others are distance variables.
        inverted: Whether to negate all objectives, which inverts the front (Ishibuchi, Setoguchi,
            Masuda and Nojima 2017).
        precision: With "single", the scaled variables, the linear shift and the flat region are
            rounded to 32-bit floats. That makes WFG1 much easier, and hardly changes the others.

    Raises:
        ValueError: If `n_obj` is less than 2, `k` is not a multiple of `n_obj - 1`, or `n_var` does
            not exceed `k`.
    """

    _number: ClassVar[int]

    def __init__(
        self,
        n_obj: int = 3,
        n_var: int | None = None,
        k: int | None = None,
        *,
        inverted: bool = False,
        precision: str = "double",
    ) -> None:
        n_obj = as_int(n_obj, "n_obj", 2, MOST_OBJECTIVES)
        k = 2 * (n_obj - 1) if k is None else as_n_var(k, "k")
        n_var = k + 20 if n_var is None else as_n_var(n_var)
        inverted = as_bool(inverted, "inverted")
        is_single = one_of(precision, "precision", ("double", "single")) == "single"
        build = partial(_core.wfg, self._number, n_obj, n_var, k, inverted, is_single)
        super().__init__(build, inverted, k=k, **({"precision": precision} if is_single else {}))
        self._scales: Floats = np.arange(2, 2 * n_obj + 1, 2, dtype=np.float64)

    @property
    def k(self) -> int:
        """The number of position variables."""
        return int(self._settings["k"])

    def _inverted_front(self, count: int) -> Floats:
        return -1 - self._front(count)


class _Convex(_WFG):
    def _last_objective(self, x: Floats) -> Floats:
        raise NotImplementedError

    def _front(self, count: int) -> Floats:
        rays = well_spread(self.n_obj, count)
        # The size S of the convex shape through each ray's first objectives. Adding an objective w
        # to a shape of size s gives (S - s)² + (S - w)² = S².
        size = rays[:, 0]
        for weight in rays.T[1:-1]:
            size = size + weight + np.sqrt(2 * size * weight)

        # The first position variable turns the point from the last axis towards the others. The
        # rays' angles are spread over those that its non-dominated pieces cover.
        x = record_lows(self._last_objective, count)
        others, last = 1 - np.cos(x * np.pi / 2), self._last_objective(x)
        in_one_piece = np.diff(x) < 1.5 * np.diff(x).min()
        covered = np.append(0, np.cumsum(np.diff(np.arctan2(others, last)) * in_one_piece))
        shares = np.arctan2(size, rays[:, -1]) / (np.pi / 2)
        chosen = np.searchsorted(covered / covered[-1], shares)

        factor = others[chosen] / np.where(size > 0, size, 1)
        return np.column_stack([rays[:, :-1] * factor[:, None], last[chosen]]) * self._scales


class _Concave(_WFG):
    def _front(self, count: int) -> Floats:
        return on_sphere(well_spread(self.n_obj, count)) * self._scales

    def _targets(self, rays: Floats) -> Floats:
        return on_sphere(rays / self._scales) * self._scales


class WFG1(_Convex):
    """WFG1: a convex and mixed front, with flat regions and a strong bias.

    It is separable and unimodal. On the true front, objective i runs from 0 to 2i. The problem is
    from Huband, Hingston, Barone and While (2006).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.WFG1(n_obj=5)
        >>> problem.n_var, problem.k, problem.pareto_front(70).shape
        (28, 8, (70, 5))
    """

    name, _number = "wfg1", 1

    def _last_objective(self, x: Floats) -> Floats:
        return np.maximum(1 - x + np.sin(10 * np.pi * x) / (10 * np.pi), 0)


class WFG2(_Convex):
    """WFG2: a convex, disconnected front, with non-separable variables.

    On the true front, objective i runs from 0 to 2i. The problem is from Huband, Hingston, Barone
    and While (2006).

    Raises:
        ValueError: If `n_obj` is less than 2, `k` is not a multiple of `n_obj - 1`, or `n_var - k`
            is not a positive even number.

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.WFG2(n_obj=5)
        >>> problem.n_var, problem.k, problem.pareto_front(70).shape
        (28, 8, (70, 5))
    """

    name, _number = "wfg2", 2

    def _last_objective(self, x: Floats) -> Floats:
        return np.asarray(1 - x * np.cos(5 * np.pi * x) ** 2)

    def _inverted_front(self, count: int) -> Floats:
        # The last objective is at its greatest when the first variable is 0.9, and below
        # that all the others are less.
        smallest = WFG2(self.n_obj, self.n_obj + 1, self.n_obj - 1, inverted=True)
        shares = np.column_stack([candidates(count, self.n_obj - 1), np.zeros((8 * count, 2))])
        shares[:, 0], shares[:, -1] = 0.9 + shares[:, 0] / 10, 0.35
        return thinned(smallest.evaluate(shares * smallest.upper).F, count)


class WFG3(_WFG):
    """WFG3: a degenerate front, which is a line, with non-separable variables.

    With 3 or more objectives some points off the line are non-dominated too, but `pareto_front`
    gives only the line. The problem is from Huband, Hingston, Barone and While (2006).

    Raises:
        ValueError: If `n_obj` is less than 2, `k` is not a multiple of `n_obj - 1`, or `n_var - k`
            is not a positive even number.

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.WFG3(n_obj=5)
        >>> problem.n_var, problem.k, problem.pareto_front(70).shape
        (28, 8, (70, 5))
    """

    name, _number = "wfg3", 3

    def _front(self, count: int) -> Floats:
        x = np.linspace(0, 1, count)
        halvings = np.minimum(np.arange(self.n_obj - 1, 0, -1), self.n_obj - 2)
        return np.asarray(np.column_stack([np.outer(x, 0.5**halvings), 1 - x]) * self._scales)

    def _inverted_front(self, count: int) -> Floats:
        # At the greatest distance the front is a whole plane, and not a line.
        return -1 - well_spread(self.n_obj, count) * self._scales


class WFG4(_Concave):
    """WFG4: a concave front behind many local fronts.

    The true front is part of an ellipsoid, on which objective i runs from 0 to 2i. The problem is
    from Huband, Hingston, Barone and While (2006).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.WFG4(n_obj=5)
        >>> problem.n_var, problem.k, problem.pareto_front(70).shape
        (28, 8, (70, 5))
    """

    name, _number = "wfg4", 4


class WFG5(_Concave):
    """WFG5: a concave front, with deceptive local optima.

    The true front is part of an ellipsoid, on which objective i runs from 0 to 2i. The problem is
    from Huband, Hingston, Barone and While (2006).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.WFG5(n_obj=5)
        >>> problem.n_var, problem.k, problem.pareto_front(70).shape
        (28, 8, (70, 5))
    """

    name, _number = "wfg5", 5


class WFG6(_Concave):
    """WFG6: a concave front, with non-separable variables.

    The true front is part of an ellipsoid, on which objective i runs from 0 to 2i. The problem is
    from Huband, Hingston, Barone and While (2006).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.WFG6(n_obj=5)
        >>> problem.n_var, problem.k, problem.pareto_front(70).shape
        (28, 8, (70, 5))
    """

    name, _number = "wfg6", 6


class WFG7(_Concave):
    """WFG7: a concave front, with position variables biased by the variables after them.

    The true front is part of an ellipsoid, on which objective i runs from 0 to 2i. The problem is
    from Huband, Hingston, Barone and While (2006).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.WFG7(n_obj=5)
        >>> problem.n_var, problem.k, problem.pareto_front(70).shape
        (28, 8, (70, 5))
    """

    name, _number = "wfg7", 7


class WFG8(_Concave):
    """WFG8: a concave front, with distance variables biased by the variables before them.

    That bias makes it non-separable. The true front is part of an ellipsoid, on which objective i
    runs from 0 to 2i. The problem is from Huband, Hingston, Barone and While (2006).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.WFG8(n_obj=5)
        >>> problem.n_var, problem.k, problem.pareto_front(70).shape
        (28, 8, (70, 5))
    """

    name, _number = "wfg8", 8


class WFG9(_Concave):
    """WFG9: a concave front, with biased, multimodal, deceptive and non-separable variables.

    The true front is part of an ellipsoid, on which objective i runs from 0 to 2i. The problem is
    from Huband, Hingston, Barone and While (2006).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.WFG9(n_obj=5)
        >>> problem.n_var, problem.k, problem.pareto_front(70).shape
        (28, 8, (70, 5))
    """

    name, _number = "wfg9", 9
