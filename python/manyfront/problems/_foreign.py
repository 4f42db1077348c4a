"""Adapters for problems of pymoo and pygmo.

They are recognised by their attributes, so neither library needs to be imported.
"""

import numbers
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.labelled import unused_name
from ._problem import Problem
from ._variables import Binary, Categorical, Integer, Permutation, Real, Variable

# These declare integers, and leave it to the operators to keep them a permutation.
_PYMOO_ORDERS = {"TravelingSalesman", "FlowshopScheduling"}


def as_problem(problem: Any) -> Problem:
    if isinstance(problem, Problem):
        return problem
    if not isinstance(problem, type):
        if hasattr(problem, "n_ieq_constr") and hasattr(problem, "evaluate"):
            return _from(problem, _from_pymoo)
        if hasattr(problem, "fitness") and hasattr(problem, "get_bounds"):
            return _from(problem, _from_pygmo)
        if type(problem).__module__.startswith("pygmo"):
            return _from(sys.modules["pygmo"].problem(problem), _from_pygmo)
    raise TypeError(
        f"problem must be an mf.Problem, come from mf.problems.get, or be a problem of pymoo or "
        f"pygmo, got {problem!r}"
    )


def is_foreign(problem: Problem) -> bool:
    """Whether the problem was converted from one of pymoo or pygmo."""
    return isinstance(problem._func, partial) and problem._func.func.__module__ == __name__


def with_real_variables(problem: Problem) -> Problem:
    """A problem of pymoo without regard to its `vtype`. Any other problem stays as it is."""
    func = problem._func
    if isinstance(func, partial) and func.func is _pymoo_values:
        return _from(func.args[0], partial(_from_pymoo, vtype=float))
    return problem


def _from(problem: Any, convert: Callable[[Any], Problem]) -> Problem:
    ours = convert(problem)
    ours._source = problem.get_name() if hasattr(problem, "get_name") else type(problem).__name__
    return ours


def _from_pymoo(problem: Any, vtype: Any = None) -> Problem:
    sizes = problem.n_obj, problem.n_ieq_constr, problem.n_eq_constr
    # A runner of the user's own spreads a batch over its pool.
    runner = type(getattr(problem, "elementwise_runner", None)).__name__
    vectorized = not problem.elementwise or runner not in (
        "LoopedElementwiseEvaluation",
        "NoneType",
    )
    if (mixed := getattr(problem, "vars", None)) is not None:
        variables: dict[str, Variable] = {}
        for key, one in mixed.items():
            variables[unused_name(str(key) or "_", variables)] = _pymoo_variable(one)
        names = [unused_name(f"f{j + 1}", variables) for j in range(problem.n_obj)]
        call = _PymooCall(_pymoo_batch if vectorized else _pymoo_values, problem, None)
        return Problem(call, variables, *sizes, vectorized=vectorized, objectives=names)
    dtype = _pymoo_dtype(
        vtype or getattr(problem, "vtype", None) or getattr(problem, "data", {}).get("type_var")
    )
    call = _PymooCall(_pymoo_values, problem, dtype)
    if _class_names(problem) & _PYMOO_ORDERS:
        return Problem(call, Permutation(problem.n_var), *sizes, vectorized=vectorized)
    if dtype is bool and problem.xl is None and problem.xu is None:
        return Problem(call, [Binary()] * problem.n_var, *sizes, vectorized=vectorized)
    if problem.xl is None or problem.xu is None:
        raise ValueError("the pymoo problem has no bounds: give it xl and xu")
    bounds = np.column_stack(np.broadcast_arrays(problem.xl, problem.xu)).astype(float)
    integer = None if dtype is float else list(range(len(bounds)))
    return Problem(call, bounds, *sizes, vectorized=vectorized, integer=integer)


class _PymooCall(partial[Any]):
    """A pool cannot be pickled, so on a worker a plain loop replaces the problem's runner."""

    def __reduce__(self) -> Any:
        problem, dtype = self.args
        if getattr(problem, "elementwise_runner", None) is not None:
            problem = object.__new__(type(problem))
            looped = sys.modules["pymoo.core.problem"].LoopedElementwiseEvaluation()
            vars(problem).update(vars(self.args[0]), elementwise_runner=looped)
        return partial, (self.func, problem, dtype)


def _class_names(instance: Any) -> set[str]:
    """Of those of pymoo's classes to which it belongs."""
    classes = type(instance).__mro__
    return {one.__name__ for one in classes if one.__module__.partition(".")[0] == "pymoo"}


def _pymoo_dtype(vtype: Any) -> type:
    """pymoo takes any value as a hint. Before its version 0.6 the argument was `type_var`."""
    vtype = getattr(vtype, "vtype", vtype)  # one of its classes of variables
    if vtype in (np.integer, np.signedinteger, np.unsignedinteger, numbers.Integral, "integer"):
        return int
    try:
        return {"b": bool, "i": int, "u": int}.get(np.dtype(vtype).kind, float)
    except TypeError:
        return float


def _pymoo_variable(variable: Any) -> Variable:
    if "Choice" in _class_names(variable):
        return Categorical(list(variable.options))
    if (dtype := _pymoo_dtype(variable)) is bool:
        return Binary()
    return (Integer if dtype is int else Real)(*variable.bounds)


def _pymoo_values(problem: Any, dtype: type | None, X: Any, is_batch: bool = False) -> Any:
    """Without `dtype`, X is a dict. Wrappers may need G and H from within, and then drop them."""
    is_single = dtype is None and not is_batch
    if dtype is None:
        rows = (
            [X.values()] if is_single else zip(*(one.tolist() for one in X.values()), strict=True)
        )
        given = np.array([dict(zip(problem.vars, row, strict=True)) for row in rows])
    else:
        given = X.astype(dtype, copy=False)
    out = problem.evaluate(given, return_values_of=["F", "G", "H"], return_as_dictionary=True)
    sizes = {"F": problem.n_obj, "G": problem.n_ieq_constr, "H": problem.n_eq_constr}
    F, G, H = (out[key][0 if is_single else ...] if n else None for key, n in sizes.items())
    return (F, G, H) if problem.n_ieq_constr or problem.n_eq_constr else F


def _pymoo_batch(problem: Any, dtype: None, X: Any) -> Any:
    return _pymoo_values(problem, dtype, X, is_batch=True)


def _from_pygmo(problem: Any) -> Problem:
    """pygmo has a tolerance for each constraint, 0 by default. That of an inequality is subtracted
    from it, so that G <= 0 means what pygmo calls feasible."""

    def size(name: str, default: int = 0) -> int:
        return int(getattr(problem, f"get_{name}", lambda: default)())

    bounds = np.column_stack(problem.get_bounds())
    n_obj, n_eq, n_ieq = size("nobj", 1), size("nec"), size("nic")
    integer = list(range(len(bounds) - size("nix"), len(bounds)))
    of_H, of_G = np.split(np.full(n_eq + n_ieq, getattr(problem, "c_tol", 0.0), float), [n_eq])
    call = partial(_pygmo_values, problem, n_obj, n_eq, of_G)
    tolerance: dict[str, Any] = (
        {"tolerance": of_H[0] if len(set(of_H)) == 1 else of_H} if n_eq else {}
    )
    return Problem(call, bounds, n_obj, n_ieq, n_eq, integer=integer, **tolerance)


def _pygmo_values(problem: Any, n_obj: int, n_eq: int, allowed: Floats, x: Floats) -> Any:
    values = problem.fitness(x)
    if not (n_eq or len(allowed)):
        return values
    F, H, G = np.split(np.asarray(values, dtype=float), [n_obj, n_obj + n_eq])
    return F, G - allowed if G.shape == allowed.shape else G, H
