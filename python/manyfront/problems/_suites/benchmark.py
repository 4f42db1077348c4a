"""The base class of the built-in test problems."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ... import _core
from ..._base.arrays import Floats, as_rows
from ..._base.checks import as_int
from ..._base.docstrings import inherit_arguments
from ...population import Population
from ...weights import well_spread
from .._problem import Problem


class Benchmark(Problem):
    """The base class of the built-in test problems, whose true Pareto fronts are known.

    Compiled code evaluates them. Create one from a subclass such as `DTLZ2`, or with `get`.

    Attributes:
        name: The name under which `get` finds the problem.

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.get("dtlz2", n_obj=4)
        >>> isinstance(problem, mf.problems.Benchmark), problem.name
        (True, 'dtlz2')
    """

    name: ClassVar[str]
    _is_built_in = True

    def __init_subclass__(cls) -> None:
        inherit_arguments(cls, Problem)

    def __init__(
        self, build: Callable[[], _core.Problem], inverted: bool = False, **settings: Any
    ) -> None:
        native = build()
        bounds = np.column_stack([native.lower, native.upper])
        super().__init__(None, bounds, native.n_obj, native.n_ieq, vectorized=True)
        self._build, self._native = build, native
        self._settings = {"n_obj": self.n_obj, "n_var": self.n_var, **settings}
        self._settings |= {"inverted": True} if inverted else {}

    def pareto_front(self, n_points: int = 1000) -> Floats:
        """Compute well-spread points of the true Pareto front. Every call gives the same points.

        Args:
            n_points: The number of points.

        Returns:
            The objectives of exactly `n_points` points, one per row.

        Raises:
            ValueError: If `n_points` is less than 1, or the result would exceed 10⁸ numbers.

        Examples:
            >>> import manyfront as mf
            >>> mf.problems.ZDT2().pareto_front(3).tolist()
            [[0.0, 1.0], [0.5, 0.75], [1.0, 0.0]]
        """
        count = as_int(n_points, "n_points", 1, _core.MOST_WEIGHT_VALUES // self.n_obj)
        return self._inverted_front(count) if "inverted" in self._settings else self._front(count)

    def targets(self, weights: ArrayLike) -> Floats:
        """Compute the points where rays from the origin along weight vectors meet the true front.

        These are the reference sets of Li, Deb, Zhang and Kwong (2015). They exist for DTLZ1 to
        DTLZ4, the constrained DTLZ problems, and WFG4 to WFG9.

        Args:
            weights: The directions of the rays, one per row.

        Returns:
            The objectives of one point per ray. A ray that meets no feasible part of the front, as
            happens on C2-DTLZ2, gives no point.

        Raises:
            ValueError: If the problem is inverted or is not one of those above, or if a weight
                vector has the wrong length, has a negative value, or is all zero.

        Examples:
            >>> import manyfront as mf
            >>> mf.problems.DTLZ2(n_obj=2).targets([[3, 4]]).round(6).tolist()
            [[0.6, 0.8]]
        """
        rays = as_rows(weights, "weights")
        _core.require_weights(rays, self.n_obj)
        if "inverted" in self._settings:
            raise ValueError("an inverted problem has no targets; use pareto_front")
        return self._targets(rays / rays.max(axis=1, keepdims=True))

    def __repr__(self) -> str:
        settings = ", ".join(f"{key}={value}" for key, value in self._settings.items())
        return f"{type(self).__name__}({settings})"

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_native"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _native=state["_build"]())

    def _front(self, count: int) -> Floats:
        return self._targets(well_spread(self.n_obj, count))

    def _inverted_front(self, count: int) -> Floats:
        raise NotImplementedError

    def _targets(self, rays: Floats) -> Floats:
        raise ValueError(f"{self.name} has no targets along weight vectors; use pareto_front")

    def _can_evaluate(self) -> bool:
        return True

    def _kernel(self) -> _core.Problem | None:
        return None if self._overrides_evaluate() else self._native

    def _evaluate(self, X: Floats, notes: set[str]) -> Population:
        return self._population(X, *self._native.evaluate(X), np.empty((len(X), 0)))
