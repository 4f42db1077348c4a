"""Problems: your own function, the standard test problems, and engineering design problems.

Create a built-in problem from its class, or by name with `get`. All built-in problems minimise all
of their objectives.
"""

from typing import Any

from .._base.registry import Registry
from ._problem import Problem
from ._program import Program
from ._suites.benchmark import Benchmark
from ._suites.constrained import C1DTLZ1, C2DTLZ2, C3DTLZ1, C3DTLZ4
from ._suites.dtlz import DTLZ1, DTLZ2, DTLZ3, DTLZ4, DTLZ5, DTLZ6, DTLZ7
from ._suites.engineering import (
    CarSideImpact,
    DiscBrake,
    EngineeringProblem,
    FourBarTruss,
    VehicleCrashworthiness,
    WaterResourcePlanning,
    WeldedBeam,
)
from ._suites.linkage import F1, F2, F3, F4, F5, F6, F7, F8, F9, F10
from ._suites.wfg import WFG1, WFG2, WFG3, WFG4, WFG5, WFG6, WFG7, WFG8, WFG9
from ._suites.zdt import ZDT1, ZDT2, ZDT3, ZDT4, ZDT6
from ._variables import Binary, Categorical, Integer, Ordered, Permutation, Real, Shares

__all__ = [
    "Problem",
    "Real",
    "Integer",
    "Binary",
    "Categorical",
    "Ordered",
    "Shares",
    "Permutation",
    "Program",
]
__all__ += ["get", "names", "Benchmark", "EngineeringProblem"]
__all__ += ["DTLZ1", "DTLZ2", "DTLZ3", "DTLZ4", "DTLZ5", "DTLZ6", "DTLZ7"]
__all__ += ["WFG1", "WFG2", "WFG3", "WFG4", "WFG5", "WFG6", "WFG7", "WFG8", "WFG9"]
__all__ += ["ZDT1", "ZDT2", "ZDT3", "ZDT4", "ZDT6"]
__all__ += ["C1DTLZ1", "C2DTLZ2", "C3DTLZ1", "C3DTLZ4"]
__all__ += ["F1", "F2", "F3", "F4", "F5", "F6", "F7", "F8", "F9", "F10"]
__all__ += ["FourBarTruss", "WeldedBeam", "DiscBrake"]
__all__ += ["CarSideImpact", "VehicleCrashworthiness", "WaterResourcePlanning"]

_REGISTRY: Registry[Benchmark | EngineeringProblem] = Registry(
    "problem",
    [
        *(DTLZ1, DTLZ2, DTLZ3, DTLZ4, DTLZ5, DTLZ6, DTLZ7),
        *(WFG1, WFG2, WFG3, WFG4, WFG5, WFG6, WFG7, WFG8, WFG9),
        *(ZDT1, ZDT2, ZDT3, ZDT4, ZDT6),
        *(C1DTLZ1, C2DTLZ2, C3DTLZ1, C3DTLZ4),
        *(F1, F2, F3, F4, F5, F6, F7, F8, F9, F10),
        *(FourBarTruss, WeldedBeam, DiscBrake),
        *(CarSideImpact, VehicleCrashworthiness, WaterResourcePlanning),
    ],
)


def get(name: str, /, **settings: Any) -> Benchmark | EngineeringProblem:
    """Create a built-in problem by name.

    Args:
        name: One of `names()`. Case, hyphens, underscores, slashes and spaces are ignored.
        **settings: Arguments for the problem's class, such as `n_obj` and `n_var`.

    Returns:
        A new instance of the problem.

    Raises:
        ValueError: If the name is unknown, or a setting is out of range.
        TypeError: If the problem has no such setting.

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.get("wfg4", n_obj=5)
        WFG4(n_obj=5, n_var=28, k=8)
    """
    return _REGISTRY.build(name, settings)


def names() -> list[str]:
    """List the built-in problems.

    Returns:
        The names that `get` accepts.

    Examples:
        >>> import manyfront as mf
        >>> mf.problems.names()[:3]
        ['dtlz1', 'dtlz2', 'dtlz3']
    """
    return _REGISTRY.names()
