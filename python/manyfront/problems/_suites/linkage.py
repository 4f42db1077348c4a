"""F1 to F10 of Zhang, Zhou and Jin (2008), whose optimal variables are linked to the first."""

from functools import partial
from typing import ClassVar

from ... import _core
from ..._base.arrays import Floats
from ..._base.checks import as_n_var
from .._declarations import require_objectives
from .benchmark import Benchmark
from .dtlz import DTLZ2
from .zdt import ZDT1, ZDT2, ZDT6


class _Linkage(Benchmark):
    """The base of F1 to F10.

    Args:
        n_obj: The number of objectives. It is always 2, so this is only checked.
        n_var: The number of variables, each from 0 to 1.

    Raises:
        ValueError: If `n_obj` is not 2, or `n_var` is less than 2.
    """

    _number: ClassVar[int]
    _same_front: ClassVar[type[ZDT1 | ZDT2 | ZDT6 | DTLZ2]]

    def __init__(self, n_obj: int | None = None, n_var: int = 30) -> None:
        super().__init__(partial(_core.linkage, self._number, as_n_var(n_var)))
        require_objectives(self.name, self.n_obj, n_obj)

    def _front(self, count: int) -> Floats:
        return self._same_front().pareto_front(count)


class F1(_Linkage):
    """F1: a convex front and linear variable linkage.

    The true front is that of ZDT1. In a Pareto optimal design, each other variable equals the
    first. The problem is from the RM-MEDA paper of Zhang, Zhou and Jin (2008).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.F1(n_var=2).evaluate([0.36, 0.36]).F.round(3).tolist()
        [[0.36, 0.4]]
    """

    name, _number, _same_front = "rmmeda-f1", 1, ZDT1


class F2(_Linkage):
    """F2: a concave front and linear variable linkage.

    The true front is that of ZDT2. In a Pareto optimal design, each other variable equals the
    first. The problem is from the RM-MEDA paper of Zhang, Zhou and Jin (2008).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.F2(n_var=2).evaluate([0.36, 0.36]).F.round(3).tolist()
        [[0.36, 0.87]]
    """

    name, _number, _same_front = "rmmeda-f2", 2, ZDT2


class F3(_Linkage):
    """F3: a concave front, a biased density of solutions, and linear variable linkage.

    The true front is that of ZDT6. In a Pareto optimal design, each other variable equals the
    first. The problem is from the RM-MEDA paper of Zhang, Zhou and Jin (2008).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.F3(n_var=2).evaluate([0.25, 0.25]).F.round(3).tolist()
        [[0.632, 0.6]]
    """

    name, _number, _same_front = "rmmeda-f3", 3, ZDT6


class F4(_Linkage):
    """F4: three objectives, a spherical front, and linear variable linkage.

    The true front is that of DTLZ2. In a Pareto optimal design, each variable after the second
    equals the first. The problem is from the RM-MEDA paper of Zhang, Zhou and Jin (2008).

    Args:
        n_obj: The number of objectives. It is always 3, so this is only checked.

    Raises:
        ValueError: If `n_obj` is not 3, or `n_var` is less than 3.

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.F4(n_var=3).evaluate([0.36, 0.5, 0.36]).F.round(3).tolist()
        [[0.597, 0.597, 0.536]]
    """

    name, _number, _same_front = "rmmeda-f4", 4, DTLZ2


class F5(_Linkage):
    """F5: a convex front and nonlinear variable linkage.

    The true front is that of ZDT1. In a Pareto optimal design, each other variable equals the
    square root of the first. The problem is from the RM-MEDA paper of Zhang, Zhou and Jin (2008).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.F5(n_var=2).evaluate([0.36, 0.6]).F.round(3).tolist()
        [[0.36, 0.4]]
    """

    name, _number, _same_front = "rmmeda-f5", 5, ZDT1


class F6(_Linkage):
    """F6: a concave front and nonlinear variable linkage.

    The true front is that of ZDT2. In a Pareto optimal design, each other variable equals the
    square root of the first. The problem is from the RM-MEDA paper of Zhang, Zhou and Jin (2008).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.F6(n_var=2).evaluate([0.36, 0.6]).F.round(3).tolist()
        [[0.6, 0.64]]
    """

    name, _number, _same_front = "rmmeda-f6", 6, ZDT2


class F7(_Linkage):
    """F7: a concave front, a biased density of solutions, and nonlinear variable linkage.

    The true front is that of ZDT6. In a Pareto optimal design, each other variable equals the
    square root of the first. The problem is from the RM-MEDA paper of Zhang, Zhou and Jin (2008).

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.F7(n_var=2).evaluate([0.25, 0.5]).F.round(3).tolist()
        [[0.632, 0.6]]
    """

    name, _number, _same_front = "rmmeda-f7", 7, ZDT6


class F8(_Linkage):
    """F8: three objectives, a spherical front, and nonlinear variable linkage.

    The true front is that of DTLZ2. In a Pareto optimal design, each variable after the second
    equals the square root of the first. The problem is from the RM-MEDA paper of Zhang, Zhou and
    Jin (2008).

    Args:
        n_obj: The number of objectives. It is always 3, so this is only checked.

    Raises:
        ValueError: If `n_obj` is not 3, or `n_var` is less than 3.

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.F8(n_var=3).evaluate([0.36, 0.5, 0.6]).F.round(3).tolist()
        [[0.597, 0.597, 0.536]]
    """

    name, _number, _same_front = "rmmeda-f8", 8, DTLZ2


class F9(_Linkage):
    """F9: a convex front, Griewank's local optima, and nonlinear variable linkage.

    The true front is that of ZDT1. In a Pareto optimal design, each other variable equals the
    square root of the first. The problem is from the RM-MEDA paper of Zhang, Zhou and Jin (2008).

    Args:
        n_var: The number of variables. The first runs from 0 to 1, and the others from 0 to 10.

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.F9(n_var=2).evaluate([0.36, 0.6]).F.round(3).tolist()
        [[0.36, 0.4]]
    """

    name, _number, _same_front = "rmmeda-f9", 9, ZDT1


class F10(_Linkage):
    """F10: a convex front, Rastrigin's local optima, and nonlinear variable linkage.

    The true front is that of ZDT1. In a Pareto optimal design, each other variable equals the
    square root of the first. The problem is from the RM-MEDA paper of Zhang, Zhou and Jin (2008).

    Args:
        n_var: The number of variables. The first runs from 0 to 1, and the others from 0 to 10.

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.F10(n_var=2).evaluate([0.36, 0.6]).F.round(3).tolist()
        [[0.36, 0.4]]
    """

    name, _number, _same_front = "rmmeda-f10", 10, ZDT1
