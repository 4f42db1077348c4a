"""The constrained DTLZ problems of Jain and Deb (2014).

They follow equations (20) to (27) of Li, Deb, Zhang and Kwong (2015), with G = -c.
"""

from functools import partial

import numpy as np

from ... import _core
from ..._base.arrays import Bools, Floats
from ..._base.checks import as_float
from ..._base.sequences import scattered
from .benchmark import Benchmark
from .dtlz import dtlz_sizes
from .geometry import on_plane, on_sphere


class _Constrained(Benchmark):
    """The base of the constrained DTLZ problems.

    Args:
        n_obj: The number of objectives, at least 2.
        n_var: The number of variables, each from 0 to 1. The default is `n_obj + 4` if the
            problem is built on DTLZ1, and `n_obj + 9` otherwise.

    Raises:
        ValueError: If `n_obj` is less than 2, or `n_var` is less than `n_obj`.
    """


class C1DTLZ1(_Constrained):
    """C1-DTLZ1: DTLZ1, feasible only in a thin layer next to its front.

    It has one constraint, and the same true front as DTLZ1. The problem is from Jain and Deb
    (2014), in the form given by Li, Deb, Zhang and Kwong (2015).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.C1DTLZ1(n_obj=2, n_var=2)
        >>> problem.evaluate([[0.5, 0.5], [0.5, 0]]).feasible.tolist()
        [True, False]
    """

    name = "c1dtlz1"

    def __init__(self, n_obj: int = 3, n_var: int | None = None) -> None:
        super().__init__(partial(_core.c1_dtlz1, *dtlz_sizes(n_obj, n_var, 5)))

    def _targets(self, rays: Floats) -> Floats:
        return 0.5 * on_plane(rays)


class C2DTLZ2(_Constrained):
    """C2-DTLZ2: DTLZ2, feasible only near the corners and the centre of its front.

    It has one constraint. The true front consists of the feasible parts of the unit sphere. The
    problem is from Jain and Deb (2014), in the form given by Li, Deb, Zhang and Kwong (2015).

    Args:
        radius: The radius of each feasible region, above 0 and at most 1. The default is 0.4 for 3
            objectives, and 0.5 otherwise.

    Raises:
        ValueError: If `n_obj` is less than 2, `n_var` is less than `n_obj`, or `radius` is out of
            range.

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.C2DTLZ2(n_obj=2, n_var=2, radius=0.2)
        >>> problem.evaluate([[0.5, 0.5], [0.25, 0.5]]).feasible.tolist()
        [True, False]
    """

    name = "c2dtlz2"

    def __init__(
        self, n_obj: int = 3, n_var: int | None = None, radius: float | None = None
    ) -> None:
        default = 0.4 if n_obj == 3 else 0.5
        self._radius = default if radius is None else as_float(radius, "radius", 0, 1)
        build = partial(_core.c2_dtlz2, *dtlz_sizes(n_obj, n_var, 10), self._radius)
        super().__init__(build, radius=self._radius)

    def _centres(self) -> Floats:
        return on_sphere(np.vstack([np.ones(self.n_obj), np.eye(self.n_obj)]))

    def _is_feasible(self, points: Floats) -> Bools:
        return np.asarray((points @ self._centres().T).max(axis=1) >= 1 - self._radius**2 / 2)

    def _targets(self, rays: Floats) -> Floats:
        points = on_sphere(rays)
        return points[self._is_feasible(points)]

    def _front(self, count: int) -> Floats:
        # With many objectives few points of the sphere are feasible, so the others are turned
        # towards a centre until they are. The best spread of these candidates is kept.
        uniform = 1 - scattered(4 * count + 1, self.n_obj + 1)[1:]
        points = on_sphere(-np.log(uniform[:, 1:]))
        centres = self._centres()[np.arange(len(points)) % (self.n_obj + 1)]
        sideways = on_sphere(points - centres * (points * centres).sum(axis=1, keepdims=True))
        angle = 2 * np.arcsin(self._radius / 2) * uniform[:, :1] ** (1 / (self.n_obj - 1))
        turned = np.cos(angle) * centres + np.sin(angle) * sideways
        feasible = np.where(self._is_feasible(points)[:, None], points, turned)
        candidates = np.vstack([self._centres(), feasible])
        return candidates[_core.farthest_points(candidates, count)]


class C3DTLZ1(_Constrained):
    """C3-DTLZ1: DTLZ1 with linear constraints whose boundaries form the front.

    It has one constraint per objective, and the front of DTLZ1 is infeasible. The problem is from
    Jain and Deb (2014), in the form given by Li, Deb, Zhang and Kwong (2015).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.C3DTLZ1(n_obj=2, n_var=2)
        >>> problem.evaluate([[0.5, 0.5], [0.5, 0]]).feasible.tolist()
        [False, True]
    """

    name = "c3dtlz1"

    def __init__(self, n_obj: int = 3, n_var: int | None = None) -> None:
        super().__init__(partial(_core.c3_dtlz1, *dtlz_sizes(n_obj, n_var, 5)))

    def _targets(self, rays: Floats) -> Floats:
        return np.asarray(rays / (rays.sum(axis=1) + rays.min(axis=1))[:, None])  # (25), (27)


class C3DTLZ4(_Constrained):
    """C3-DTLZ4: DTLZ4 with quadratic constraints whose boundaries form the front.

    It has one constraint per objective, and the front of DTLZ4 is infeasible. The problem is from
    Jain and Deb (2014), in the form given by Li, Deb, Zhang and Kwong (2015).

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.C3DTLZ4(n_obj=2, n_var=6)
        >>> problem.evaluate([[0, 0.5, 0.5, 0.5, 0.5, 0.5], [0, 1, 1, 1, 1, 1]]).feasible.tolist()
        [False, True]
    """

    name = "c3dtlz4"

    def __init__(self, n_obj: int = 3, n_var: int | None = None) -> None:
        super().__init__(partial(_core.c3_dtlz4, *dtlz_sizes(n_obj, n_var, 10)))

    def _targets(self, rays: Floats) -> Floats:
        squares = (rays**2).sum(axis=1) - 0.75 * rays.max(axis=1) ** 2
        return np.asarray(rays / np.sqrt(squares)[:, None])  # (26), (27)
