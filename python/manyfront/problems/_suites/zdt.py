"""The real-valued two-objective problems of Zitzler, Deb and Thiele (2000)."""

from functools import partial
from typing import ClassVar

import numpy as np

from ... import _core
from ..._base.arrays import Floats
from ..._base.checks import as_n_var
from .._declarations import require_objectives
from .benchmark import Benchmark
from .geometry import at_shares, record_lows


class _ZDT(Benchmark):
    """The base of the ZDT problems.

    Args:
        n_obj: The number of objectives. It is always 2, so this is only checked.
        n_var: The number of variables, each from 0 to 1. The default is 30.

    Raises:
        ValueError: If `n_obj` is not 2, or `n_var` is less than 2.
    """

    _number: ClassVar[int]
    _default_n_var: ClassVar[int] = 30

    def __init__(self, n_obj: int | None = None, n_var: int | None = None) -> None:
        require_objectives(self.name, 2, n_obj)
        n_var = self._default_n_var if n_var is None else as_n_var(n_var)
        super().__init__(partial(_core.zdt, self._number, n_var))

    def _first_objective(self, count: int) -> Floats:
        return np.linspace(0, 1, count)

    def _second_objective(self, f1: Floats) -> Floats:
        return 1 - np.sqrt(f1)

    def _front(self, count: int) -> Floats:
        f1 = self._first_objective(count)
        return np.column_stack([f1, self._second_objective(f1)])


class ZDT1(_ZDT):
    """ZDT1: two objectives with a convex front.

    The true front is f2 = 1 - √f1. The problem is from Zitzler, Deb and Thiele (2000).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.ZDT1(n_var=2).evaluate([0.2, 0]).F.round(3).tolist()
        [[0.2, 0.553]]
    """

    name, _number = "zdt1", 1


class ZDT2(_ZDT):
    """ZDT2: two objectives with a concave front.

    The true front is f2 = 1 - f1². The problem is from Zitzler, Deb and Thiele (2000).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.ZDT2(n_var=2).evaluate([0.2, 0]).F.round(3).tolist()
        [[0.2, 0.96]]
    """

    name, _number = "zdt2", 2

    def _second_objective(self, f1: Floats) -> Floats:
        return 1 - f1**2


class ZDT3(_ZDT):
    """ZDT3: two objectives with a disconnected front.

    The true front consists of five pieces of the curve f2 = 1 - √f1 - f1 sin(10π f1). The problem
    is from Zitzler, Deb and Thiele (2000).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.ZDT3(n_var=2).evaluate([0.25, 0]).F.round(3).tolist()
        [[0.25, 0.25]]
    """

    name, _number = "zdt3", 3

    def _first_objective(self, count: int) -> Floats:
        return at_shares(record_lows(self._second_objective, count), np.linspace(0, 1, count))

    def _second_objective(self, f1: Floats) -> Floats:
        return np.asarray(1 - np.sqrt(f1) - f1 * np.sin(10 * np.pi * f1))


class ZDT4(_ZDT):
    """ZDT4: two objectives with a convex front behind many local fronts.

    The true front is f2 = 1 - √f1, as for ZDT1. The problem is from Zitzler, Deb and Thiele (2000).

    Args:
        n_var: The number of variables. The first runs from 0 to 1, and the others from -5 to 5. The
            default is 10.

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.ZDT4(n_var=2).evaluate([0.2, 0]).F.round(3).tolist()
        [[0.2, 0.553]]
    """

    name, _number, _default_n_var = "zdt4", 4, 10


class ZDT6(_ZDT):
    """ZDT6: two objectives with a concave front and a biased density of solutions.

    The true front is f2 = 1 - f1², from f1 = 0.28 to 1. Few designs come near it. The problem is
    from Zitzler, Deb and Thiele (2000).

    Args:
        n_var: The number of variables, each from 0 to 1. The default is 10.

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.ZDT6(n_var=2).evaluate([0.2, 0]).F.round(3).tolist()
        [[0.981, 0.037]]
    """

    name, _number, _default_n_var = "zdt6", 6, 10

    def _first_objective(self, count: int) -> Floats:
        angle = np.arctan(9 * np.pi)  # of the first peak of exp(-4x) sin(6 pi x)^6
        least = float(1 - np.exp(-4 * angle / (6 * np.pi)) * np.sin(angle) ** 6)
        return np.linspace(least, 1, count)

    def _second_objective(self, f1: Floats) -> Floats:
        return 1 - f1**2
