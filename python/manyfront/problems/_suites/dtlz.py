"""DTLZ1 to DTLZ7: Deb, Thiele, Laumanns and Zitzler (2005).

`inverted=True` negates all objectives, as in Ishibuchi, Setoguchi, Masuda and Nojima (2017). The
front then lies where the distance function g is greatest.
"""

from functools import partial
from typing import ClassVar

import numpy as np

from ... import _core
from ..._base.arrays import Floats
from ..._base.capacity import MOST_OBJECTIVES
from ..._base.checks import as_bool, as_int, as_n_var
from ..._base.sequences import scattered
from .benchmark import Benchmark
from .geometry import at_shares, candidates, on_plane, on_sphere, record_lows, thinned

# The greatest of (x - 0.5)² - cos(20π (x - 0.5)) in [0, 1], to first order in its shift from 0.95.
_HIGHEST_RIPPLE = 0.95 + 0.9 / (400 * np.pi**2 - 2)


def dtlz_sizes(n_obj: int, n_var: int | None, n_distance: int) -> tuple[int, int]:
    n_obj = as_int(n_obj, "n_obj", 2, MOST_OBJECTIVES)
    return n_obj, n_obj - 1 + n_distance if n_var is None else as_n_var(n_var)


class _DTLZ(Benchmark):
    """The base of the DTLZ problems.

    Args:
        n_obj: The number of objectives, at least 2.
        n_var: The number of variables, each from 0 to 1. The default is `n_obj + 9`, but
            `n_obj + 4` for DTLZ1 and `n_obj + 19` for DTLZ7.
        inverted: Whether to negate all objectives, which inverts the front (Ishibuchi, Setoguchi,
            Masuda and Nojima 2017).

    Raises:
        ValueError: If `n_obj` is less than 2, or `n_var` is less than `n_obj`.
    """

    _number: ClassVar[int]
    _n_distance: ClassVar[int] = 10

    _farthest: ClassVar[float] = 1.0  # the value of a distance variable at which g is greatest

    def __init__(self, n_obj: int = 3, n_var: int | None = None, *, inverted: bool = False) -> None:
        sizes, inverted = dtlz_sizes(n_obj, n_var, self._n_distance), as_bool(inverted, "inverted")
        super().__init__(partial(_core.dtlz, self._number, *sizes, inverted), inverted)

    def _inverted_front(self, count: int) -> Floats:
        corner = self._farthest_from(np.zeros((1, self.n_obj - 1)))
        front = self._front(count)
        return np.asarray(front * corner.min() / self._targets(np.eye(self.n_obj)).max())

    def _farthest_from(self, positions: Floats) -> Floats:
        """The objectives of those position variables, with g at its greatest."""
        distances = np.full((len(positions), self.n_var - positions.shape[1]), self._farthest)
        return self._native.evaluate(np.hstack([positions, distances]))[0]


class _Spherical(_DTLZ):
    def _targets(self, rays: Floats) -> Floats:
        return on_sphere(rays)


class _Degenerate(_DTLZ):
    def _front(self, count: int) -> Floats:
        X = np.full((count, self.n_obj), 0.5)
        X[:, 0] = np.linspace(0, 1, count)
        return DTLZ2(self.n_obj, self.n_obj).evaluate(X).F

    def _inverted_front(self, count: int) -> Floats:
        # This front is not a curve, because the range of the angles widens as g grows.
        return thinned(self._farthest_from(candidates(count, self.n_obj - 1)), count)


class DTLZ1(_DTLZ):
    """DTLZ1: a linear front behind many local fronts.

    The objectives on the true front sum to 0.5. The problem is from Deb, Thiele, Laumanns and
    Zitzler (2005).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.DTLZ1(n_obj=2, n_var=2).evaluate([0.25, 0.5]).F.round(3).tolist()
        [[0.125, 0.375]]
    """

    name, _number, _n_distance = "dtlz1", 1, 5
    _farthest = _HIGHEST_RIPPLE

    def _targets(self, rays: Floats) -> Floats:
        return 0.5 * on_plane(rays)


class DTLZ2(_Spherical):
    """DTLZ2: a concave front on the unit sphere.

    The squares of the objectives on the true front sum to 1. The problem is from Deb, Thiele,
    Laumanns and Zitzler (2005).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.DTLZ2(n_obj=2, n_var=2).evaluate([0.25, 0.5]).F.round(3).tolist()
        [[0.924, 0.383]]
    """

    name, _number = "dtlz2", 2


class DTLZ3(_Spherical):
    """DTLZ3: a front on the unit sphere, behind many local fronts.

    It combines the front of DTLZ2 with the multimodal distance function of DTLZ1. The problem is
    from Deb, Thiele, Laumanns and Zitzler (2005).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.DTLZ3(n_obj=2, n_var=2).evaluate([0.25, 0.5]).F.round(3).tolist()
        [[0.924, 0.383]]
    """

    name, _number = "dtlz3", 3
    _farthest = _HIGHEST_RIPPLE


class DTLZ4(_Spherical):
    """DTLZ4: a front on the unit sphere, with a strongly biased density of solutions.

    It is DTLZ2 with the position variables raised to the power 100, which maps most designs close
    to the edges of the front. The problem is from Deb, Thiele, Laumanns and Zitzler (2005).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.DTLZ4(n_obj=2, n_var=2).evaluate([0.99, 0.5]).F.round(3).tolist()
        [[0.839, 0.544]]
    """

    name, _number = "dtlz4", 4


class DTLZ5(_Degenerate):
    """DTLZ5: a degenerate front, which is a curve on the unit sphere.

    With 4 or more objectives some points off the curve are non-dominated too, but `pareto_front`
    gives only the curve. The problem is from Deb, Thiele, Laumanns and Zitzler (2005).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.DTLZ5(n_obj=2, n_var=2).evaluate([0.25, 0.5]).F.round(3).tolist()
        [[0.924, 0.383]]
    """

    name, _number = "dtlz5", 5


class DTLZ6(_Degenerate):
    """DTLZ6: the degenerate front of DTLZ5, with a much harder distance function.

    With 4 or more objectives some points off the curve are non-dominated too, but `pareto_front`
    gives only the curve. The problem is from Deb, Thiele, Laumanns and Zitzler (2005).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.DTLZ6(n_obj=2, n_var=2).evaluate([0.25, 0]).F.round(3).tolist()
        [[0.924, 0.383]]
    """

    name, _number = "dtlz6", 6


class DTLZ7(_DTLZ):
    """DTLZ7: a disconnected front.

    The true front consists of 2^(n_obj - 1) separate regions. The problem is from Deb, Thiele,
    Laumanns and Zitzler (2005).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.DTLZ7(n_obj=2, n_var=2).evaluate([0.25, 0]).F.round(3).tolist()
        [[0.25, 3.573]]
    """

    name, _number, _n_distance = "dtlz7", 7, 20

    def _front(self, count: int) -> Floats:
        # The last objective is a sum of one term per other objective, so their pieces multiply.
        pieces = record_lows(lambda f: -_ripple(f), count)
        shares = np.column_stack([np.linspace(0, 1, count), scattered(count, self.n_obj - 2)])
        X = np.column_stack([at_shares(pieces, shares), np.zeros(count)])
        return DTLZ7(self.n_obj, self.n_obj).evaluate(X).F

    def _inverted_front(self, count: int) -> Floats:
        # On this front each position variable lies in one interval or equals 1. A fraction of the
        # candidates is set to 1.
        piece = 1 - record_lows(lambda gap: _ripple(1 - gap), count)
        shares = np.maximum(1.1 * candidates(count, self.n_obj - 1) - 0.1, 0)
        return thinned(self._farthest_from(at_shares(piece, shares)), count)


def _ripple(f: Floats) -> Floats:
    return np.asarray(f * (1 + np.sin(3 * np.pi * f)))
