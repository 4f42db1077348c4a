"""The definition of an optimization problem."""

from __future__ import annotations

import copy
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from types import MappingProxyType
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Bools, Floats, Ints, Maximize, frozen, objective_signs
from .._base.capacity import MOST_CONSTRAINTS
from .._base.checks import as_bool, as_float, as_int
from .._base.labels import in_order
from ..errors import LabelWarning
from ..population import Population, with_extras
from ._candidates import Candidates
from ._declarations import (
    declared_limits,
    declared_objectives,
    declared_tolerances,
    declared_variables,
    require_distinct_names,
)
from ._formulas import Formulas
from ._function import Function, RowCalls
from ._known import in_rows_of, known_values
from ._linear import declared_linear
from ._outputs import Outputs
from ._program import Program
from ._rules import Rules
from ._shapes import OutputShapes
from ._table import FAILURE
from ._tables_in import encoded, rows_of
from ._values import decode
from ._variables import Variable, checked_names, is_whole


class Problem:
    """An optimization problem: a function, the bounds of its variables, and its objectives.

    A design is one value for each decision variable. The function maps a design to its objectives
    and, optionally, its constraints. To mark an evaluation as failed, the function returns NaN or
    raises `EvaluationFailed`.

    A run calls the function only with designs that obey `linear`, `repair` and `valid`, and never
    twice with the same design, unless the problem is `noisy`.

    Args:
        func: The function. It takes one design and returns its objectives. With constraints it
            returns `(objectives, G)` or `(objectives, G, H)`. Pass a `Program` to run an external
            program, or `None` if you evaluate designs yourself with `Optimizer.ask` and
            `Optimizer.tell`.
        bounds: For each variable, a finite `(lower, upper)` pair or a `Real`, `Integer`, `Binary`,
            `Categorical`, `Ordered`, `Shares` or `Permutation`. Equal bounds fix a variable. If
            this is a dict by variable name, `func` gets a dict. If it is a list, `func` gets a
            vector of floats, except that a sole `Permutation` comes as its items.
        n_obj: The number of objectives. It is not needed if `objectives` names them.
        n_ieq: The number of inequality constraints, which are met where `G <= 0`.
        n_eq: The number of equality constraints, which are met where `abs(H) <= tolerance`.
        vectorized: Whether `func` evaluates many designs in one call. It then takes a matrix with
            one row per design, or a dict of columns if the variables have names, and returns one
            row per design.
        objectives: The names of the objectives, or a dict from each name to "min" or "max". `func`
            may then return the objectives as a dict.
        maximize: Whether the objectives are maximised: one flag for all, or one for each. Leave it
            out if `objectives` is a dict.
        integer: The indices of variables that take only whole numbers.
        tolerance: How far from 0 an equality constraint may be and still count as met. It may be a
            list with a value for each column of H.
        constraints: Limits `(lower, upper)` on outputs that `func` returns by name, in the dict of
            its objectives. `None` sets no limit, and equal limits make an equality. An objective
            may have limits too. Each limit adds a column to G or H, after those of `func`.
        extras: The names of further outputs in that dict, numbers or text, which are kept with each
            solution.
        linear: A `scipy.optimize.LinearConstraint` on the columns of a design, or a list of them. A
            design that breaks one is moved to the nearest that does not.
        repair: A function that takes what `func` takes, and returns the design to evaluate in its
            place, in the same form.
        valid: A cheap function that takes what `func` takes, and says whether the design makes
            sense. It sees the design after `repair`.
        noisy: Whether the function may give other values for the same design. A result then holds
            estimated means with their standard errors. If you know the standard error of an output
            such as "cost", give it as the extra "cost_se".
        reliability: The share of a design's builds that must meet all limits, if a variable has a
            `tolerance`.
        known: Cheap formulas for some outputs, as a dict by their names. Each takes what `func`
            takes, and `func` need not return those outputs. They are never modelled, and a design
            that breaks one of their limits is never evaluated.
        candidates: The only designs that can be made: the path of a table, a DataFrame or a list of
            dicts. Each is evaluated at most once, unless the problem is noisy. Those outside the
            bounds or the rules are left out.

    Raises:
        TypeError: If `func` is not callable, or neither `n_obj` nor `objectives` is given.
        ValueError: If bounds are reversed or not finite, a name is used twice, or the arguments
            contradict each other.

    Examples:
        A can should use little tin and hold much, and be at most twice as high as it is wide:

        >>> import math
        >>> import manyfront as mf
        >>> def can(x):
        ...     radius, height = x["radius"], x["height"]
        ...     tin = 2 * math.pi * radius * (radius + height)
        ...     volume = math.pi * radius**2 * height
        ...     return {"tin": tin, "volume": volume, "slenderness": height / (2 * radius)}
        >>> variables = {"radius": (1, 10), "height": (2, 20)}
        >>> goals = {"tin": "min", "volume": "max"}
        >>> limits = {"slenderness": (None, 2)}
        >>> problem = mf.Problem(can, variables, objectives=goals, constraints=limits)
        >>> solution = problem.evaluate({"radius": 3, "height": 10})
        >>> solution.F.round(1).tolist(), solution.feasible.tolist()
        ([[245.0, 282.7]], [True])
    """

    _is_built_in: ClassVar[bool] = False  # a built-in problem is searched as the papers search it
    _made_with: Mapping[str, Any] = MappingProxyType({})  # the settings of a factory function

    def __init__(
        self,
        func: Callable[[Any], Any] | None,
        bounds: ArrayLike | Sequence[Any] | Mapping[str, Any] | Variable,
        n_obj: int | None = None,
        n_ieq: int = 0,
        n_eq: int = 0,
        *,
        vectorized: bool = False,
        objectives: Sequence[str] | Mapping[str, str] | None = None,
        maximize: Maximize = False,
        integer: Sequence[int] | None = None,
        tolerance: float | Sequence[float] = 1e-4,
        constraints: Mapping[str, tuple[float | None, float | None]] | None = None,
        extras: Sequence[str] = (),
        linear: Any = None,
        repair: Callable[[Any], Any] | None = None,
        valid: Callable[[Any], Any] | None = None,
        noisy: bool = False,
        reliability: float = 0.95,
        known: Mapping[str, Callable[[Any], Any]] | None = None,
        candidates: Any = None,
    ) -> None:
        for name, given in {"func": func, "repair": repair, "valid": valid}.items():
            if given is not None and not callable(given):
                raise TypeError(f"{name} must be a function or None, got {given!r}")
        self._func = func
        self._source = func._signature() if isinstance(func, Program) else None
        self._designs = designs = declared_variables(bounds, integer, isinstance(func, Program))
        self._bounds = designs.bounds
        if self.n_var == 2 and np.array_equal(self.lower, self.upper) and not designs.by_name:
            raise ValueError("both variables are fixed: bounds is a list of (lower, upper) pairs")

        names, maximize = declared_objectives(objectives, n_obj, maximize)
        n_ieq = as_int(n_ieq, "n_ieq", 0, MOST_CONSTRAINTS)
        own = OutputShapes(len(names), n_ieq, as_int(n_eq, "n_eq", 0, MOST_CONSTRAINTS))
        is_none = extras is None or (np.iterable(extras) and not len(extras))
        extras = [] if is_none else checked_names(extras, "extra")
        self._outputs = Outputs(names, own, declared_limits(constraints), extras)
        self._shapes, variables = self._outputs.shapes, [*designs.variables, *designs.scalars]
        kept = self._outputs.kept
        require_distinct_names({"a variable": variables, "an objective": names, "an output": kept})
        if FAILURE in kept:
            raise ValueError(
                f"an output cannot be named {FAILURE!r}: logs have their reasons there"
            )
        self._signs = frozen(objective_signs(in_order(maximize, names, "maximize"), self.n_obj))
        self._tolerance = declared_tolerances(tolerance, self.n_eq)
        self._tolerances = np.full(self.n_eq, self._tolerance)

        self._vectorized, self._noisy = as_bool(vectorized, "vectorized"), as_bool(noisy, "noisy")
        self._reliability = as_float(reliability, "reliability", -np.inf)
        if not 0 < self._reliability < 1:
            raise ValueError(f"reliability must lie between 0 and 1, like 0.99, got {reliability}")
        self._is_uncertain = self._noisy or bool(designs.tolerances.any())
        if not self._noisy:
            self._outputs.errors.clear()
        has_formulas = known is not None and known != {}
        formulas = Formulas(known, designs, self._outputs, vectorized) if has_formulas else None
        self._formulas, limited = formulas, formulas if formulas and formulas.limits else None
        if candidates is not None and repair is not None:
            raise ValueError("candidates are never changed, so they take no repair")
        listed = None if candidates is None else Candidates(candidates, designs, self._outputs)
        self._rules = Rules(declared_linear(linear, designs), repair, valid, limited, listed)
        if isinstance(func, Program):
            if vectorized:
                raise ValueError("a Program takes one design at a time, so it is not vectorized")
            func._check({**designs.variables, **designs.scalars})
            outputs = formulas.unknown if formulas else self._outputs
            func = partial(func._as_function, designs.variables, outputs)
        if formulas and func is not None:
            func = partial(formulas.call, func)
        parts = designs, self._outputs, self._tolerances
        self._function = None if func is None else Function(func, *parts)

    @property
    def bounds(self) -> Floats:
        """The lower and upper bound of each variable, with shape (n_var, 2). It is read-only."""
        return self._bounds

    @property
    def lower(self) -> Floats:
        """The lower bound of each variable."""
        return self._bounds[:, 0]

    @property
    def upper(self) -> Floats:
        """The upper bound of each variable."""
        return self._bounds[:, 1]

    @property
    def n_var(self) -> int:
        """The number of decision variables. Each share and each place in an order counts as one."""
        return len(self._bounds)

    @property
    def n_obj(self) -> int:
        """The number of objectives."""
        return self._shapes.n_obj

    @property
    def n_ieq(self) -> int:
        """The number of inequality constraints, including the limits in `constraints`."""
        return self._shapes.n_ieq

    @property
    def n_eq(self) -> int:
        """The number of equality constraints, including equal limits in `constraints`."""
        return self._shapes.n_eq

    @property
    def vectorized(self) -> bool:
        """Whether the function evaluates many designs in one call."""
        return self._vectorized

    @property
    def maximize(self) -> Bools:
        """For each objective, whether it is maximised."""
        return self._signs < 0

    @property
    def integer(self) -> Ints:
        """The indices of the integer, binary and categorical variables, and of places in orders."""
        return np.flatnonzero(list(map(is_whole, self._designs.scalars.values())))

    @property
    def tolerance(self) -> Any:
        """How far from 0 an equality constraint may be and still count as met, as it was given."""
        return self._tolerance

    @property
    def constraints(self) -> dict[str, tuple[float | None, float | None]]:
        """The lower and the upper limit of each limited output, with `None` for no limit."""
        return dict(self._outputs.limits)

    @property
    def extras(self) -> tuple[str, ...]:
        """The names of the outputs that are only kept."""
        return self._outputs.extras

    @property
    def noisy(self) -> bool:
        """Whether the function may give other values for the same design."""
        return self._noisy

    @property
    def reliability(self) -> float:
        """The share of a design's builds that must meet all limits."""
        return self._reliability

    @property
    def variables(self) -> dict[str, Variable]:
        """The variables by name. The default names are x1, x2, and so on."""
        return dict(self._designs.variables)

    @property
    def objectives(self) -> tuple[str, ...]:
        """The names of the objectives. The default names are f1, f2, and so on."""
        return self._outputs.objectives

    def decode(self, X: ArrayLike) -> list[dict[str, Any]]:
        """Convert rows of numbers to designs with named, typed values.

        Args:
            X: The designs, one per row, or a single vector.

        Returns:
            For each row, a dict from variable names to values. A value is a float, an int, a bool,
            one of the choices, an array of shares or an order of items, according to its variable.
            Inactive variables are left out.

        Raises:
            ValueError: If a row has the wrong length or lies outside the bounds.

        Examples:
            >>> import manyfront as mf
            >>> variables = {"ribs": mf.Integer(0, 6), "metal": mf.Categorical(["steel", "zinc"])}
            >>> mf.Problem(None, variables, n_obj=2).decode([[4, 1]])
            [{'ribs': 4, 'metal': 'zinc'}]
        """
        return decode(self._designs.variables, self._designs.checked(X, "X"))

    def encode(self, designs: Any) -> Floats:
        """Convert designs with named values to rows of numbers. This is the inverse of `decode`.

        Args:
            designs: A dict or a Series from variable names to values, a list of those, or a table
                such as a DataFrame. Columns are found by name, and choices by value. Rows of
                numbers without labels are passed through.

        Returns:
            A matrix with one row per design, in which a choice is represented by its index. The
            bounds are not checked.

        Raises:
            ValueError: If a variable is missing or unknown, or a value is not among its choices.

        Examples:
            >>> import manyfront as mf
            >>> variables = {"ribs": mf.Integer(0, 6), "metal": mf.Categorical(["steel", "zinc"])}
            >>> mf.Problem(None, variables, n_obj=2).encode({"ribs": 4, "metal": "zinc"}).tolist()
            [[4.0, 1.0]]
        """
        return encoded(self._designs, designs, self._outputs.names)

    def solutions(
        self, X: Any, F: Any = None, G: ArrayLike | None = None, H: ArrayLike | None = None
    ) -> Population:
        """Combine designs with values that you already know, without calling the function.

        Pass the result to `minimize` as `x0` to start from earlier evaluations at no cost.

        Args:
            X: The designs, in any form that `encode` takes.
            F: Their objectives, one row per design. It may also hold the outputs by name, including
                limited ones and extras: a dict for each design, a dict of columns or a DataFrame.
                Leave it out if `X` is a table that holds the outputs too.
            G: Their inequality constraints, if the problem has any.
            H: Their equality constraints, if the problem has any.

        Returns:
            A population with these values and their constraint violations.

        Raises:
            ValueError: If a design lies outside the bounds, or an array has the wrong shape.

        Examples:
            >>> import manyfront as mf
            >>> problem = mf.Problem(None, [(0, 1)], n_obj=2, n_ieq=1)
            >>> problem.solutions([[0], [1]], F=[[1, 4], [3, 2]], G=[[-1], [0.5]]).cv.tolist()
            [0.0, 0.5]
        """
        rows = self._designs.checked(self.encode(X), "X").copy()
        if F is None and (F := rows_of(self._designs, X)) is not None:
            F = dict(zip(*F, strict=True))
        parts = [in_rows_of(X, part, name) for part, name in zip((F, G, H), "FGH", strict=True)]
        return self._solutions(rows, parts)

    def evaluate(self, X: Any) -> Population:
        """Compute the objectives and constraints of designs.

        Exceptions of the function are passed on, including `EvaluationFailed`. A value between two
        steps is rounded. The rules `linear`, `repair` and `valid` are not applied.

        Args:
            X: The designs, in any form that `encode` takes. A single vector or dict counts as one
                design.

        Returns:
            A population with one solution per design. If `X` is an array of float64 that needs no
            rounding, the population shares its memory.

        Raises:
            ValueError: If a design lies outside the bounds, the function's output has the wrong
                shape, or the problem has no function.

        Examples:
            >>> import manyfront as mf
            >>> problem = mf.Problem(lambda x: (x[0], 1 - x[0]), [(0, 1)], n_obj=2)
            >>> problem.evaluate([[0.25], [1]]).F.tolist()
            [[0.25, 0.75], [1.0, 0.0]]
        """
        notes: set[str] = set()
        rows = self.encode(X)
        if self._function is not None:
            snapped = self._designs.snapped(self._designs.checked(rows, "X"))
            rows = rows if np.array_equal(rows, snapped) else snapped
        values = self._evaluate(rows, notes)
        warn_of(notes)
        return values

    def __repr__(self) -> str:
        name = getattr(self._func, "__name__", type(self._func).__name__)
        return f"Problem({name if self._func else None}, n_var={self.n_var}, n_obj={self.n_obj})"

    def _can_evaluate(self) -> bool:
        return self._func is not None or self._overrides_evaluate()

    def _overrides_evaluate(self) -> bool:
        return getattr(self.evaluate, "__func__", None) is not Problem.evaluate

    def _kernel(self) -> _core.Problem | None:
        """The compiled equivalent of `evaluate`, or `None` if there is none."""
        return None

    def _without_rules(self) -> Problem:
        """For workers, which need no rules, and may not be able to receive them."""
        if not self._rules.names:
            return self
        bare = copy.copy(self)
        bare._rules = Rules()
        return bare

    def _evaluate(self, X: Floats, notes: set[str]) -> Population:
        if self._function is None:
            raise ValueError("this problem has no function: use Optimizer.ask and Optimizer.tell")
        self._designs.checked(X, "X")
        if self._vectorized and len(X):
            return self._of_table(X, *self._function.of_batch(X, notes))
        calls = RowCalls(self._function, lambda error: None, notes)
        values, _, error = calls.evaluate(X, _core.Watch())
        if error is not None:
            raise error
        return values

    def _solutions(self, X: Floats, parts: list[Any]) -> Population:
        """From designs that need not lie within the bounds, and their F, G and H as given."""
        notes: set[str] = set()
        if self._formulas:
            known = self._formulas.of(X.clip(self.lower, self.upper))
            parts[0] = self._formulas.joined(parts[0], known, (len(X),))
        values = known_values(self._outputs, len(X), parts, notes)
        warn_of(notes)
        return self._of_table(X, *values)

    def _population(self, X: Floats, F: Floats, G: Floats, H: Floats) -> Population:
        return Population(X, F, G, H, _core.violations(G, H, self._tolerances))

    def _of_table(
        self, X: Floats, table: Floats, kept: Mapping[str, Any] | None = None
    ) -> Population:
        """A population from a table whose columns are F, then G, then H, and the kept outputs."""
        values = self._population(X, *map(np.ascontiguousarray, self._shapes.of_flat(table)))
        if not self._outputs.kept:
            return values
        named = {
            name: (kept or {}).get(name, gap) for name, gap in self._outputs.implied(table).items()
        }
        return with_extras(values, named, self._outputs.limited)


def warn_of(notes: Iterable[str]) -> None:
    """Issue each message as a warning."""
    for text in notes:
        warnings.warn(text, LabelWarning, stacklevel=3)
