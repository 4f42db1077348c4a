"""`manyfront estimate`."""

from __future__ import annotations

import argparse
from typing import Any

import numpy as np

from .._arrays import Floats
from .._tables import table
from .._user_code import UserCode
from ..estimation import ParetoEstimator
from ..io._points import find_columns
from ..problems import Problem
from ..problems._variables import Categorical
from ._input import Input, add_input, column_list, named_problem, read_input
from ._options import add_problem_settings, point
from ._output import add_csv_output, note, output_path, print_table


def add_parser(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_estimate)
    add_input(parser)
    add = parser.add_argument
    add(
        "--variable-columns",
        metavar="A,B,...",
        help="default: the problem's variables, or all other numbers",
    )
    add(
        "--problem",
        metavar="NAME",
        help="built in, FILE.py:NAME or FILE.toml; it evaluates the estimates",
    )
    add_problem_settings(parser)
    add("--points", type=int, default=1000, metavar="N", help="how many to estimate; default: 1000")
    add("--near", metavar="F1,F2,...", help="only around that point of the front")
    add("--radius", type=float, default=0.1, metavar="R", help="as a share of the front's extent")
    add("--seed", type=int, default=0)
    add_csv_output(parser)


def _estimate(arguments: argparse.Namespace) -> None:
    problem, settings = None, dict(arguments.param or ())
    found = read_input(arguments)
    path = output_path(arguments)
    if arguments.problem is not None:
        found, problem = _with_problem(arguments, found, settings)
    names = _variable_names(arguments.variable_columns, found, problem)
    found.require_finite()
    X = _designs(found, names, problem)
    feasible = found.feasible
    estimator = ParetoEstimator(problem) if problem else ParetoEstimator(maximize=found.maximize)
    near = None if arguments.near is None else point(arguments.near, "--near", len(found.maximize))
    estimator.fit(X[feasible], found.F[feasible])
    sample = estimator.sample(
        arguments.points, near=near, radius=arguments.radius, seed=arguments.seed
    )

    if problem is None or sample.population is None:
        aims = (f"target {name}" for name in found.points.names)
        columns = dict(zip([*names, *aims], [*sample.X.T, *sample.targets.T], strict=True))
        remark = "the estimates are not evaluated; --problem does that"
    else:
        columns = table(sample.population, problem.variables, problem.objectives)
        status = np.full(len(sample), "non-dominated")
        for flag in ("failed", "infeasible", "dominated"):
            status[getattr(sample, flag)] = flag
        columns |= {"status": status}
        remark = (
            f"{len(sample.front):,} of {len(sample):,} estimates are feasible and non-dominated"
        )
    note(remark)
    print_table(columns, path, arguments.json)


def _with_problem(
    arguments: argparse.Namespace, found: Input, settings: dict[str, Any]
) -> tuple[Input, Problem]:
    """The problem says which columns are objectives, unless the command does."""
    n_obj = found.F.shape[1]
    counted = _counted(found)
    is_clear = arguments.columns is not None or counted
    sizes = (
        {"n_var": len(counted)} if counted and not UserCode.names_a_file(arguments.problem) else {}
    )
    problem = named_problem(arguments.problem, n_obj if is_clear else None, sizes | settings)
    if arguments.columns is None and set(problem.objectives) <= set(found.columns()):
        found = Input(
            found.name,
            found.points.select(problem.objectives),
            problem.maximize if arguments.maximize is None else found.maximize,
            found.result,
        )
    if arguments.maximize is not None and not np.array_equal(found.maximize, problem.maximize):
        raise ValueError("--maximize differs from what the problem says")
    return found, problem


def _variable_names(given: str | None, found: Input, problem: Problem | None) -> list[str]:
    others = found.points.others
    if given is not None:
        wanted = column_list(given) or []
        if not all(isinstance(column, str) for column in wanted):
            wanted = [
                found.points.all_names[j] for j in find_columns(wanted, found.points.all_names)
            ]
        return [list(others)[j] for j in find_columns(wanted, list(others))]
    known = problem.variables if problem else found.result.variables if found.result else None
    if known is not None and set(known) <= set(others):
        return list(known)
    names = _counted(found) or [
        name for name, column in others.items() if not isinstance(column, list) and name != "cv"
    ]
    if not names:
        raise ValueError(
            f"{found.name} has no columns left for the variables; name the objectives by --columns"
        )
    return names


def _counted(found: Input) -> list[str]:
    """The columns x1, x2, ..."""
    return [name for name in found.points.others if name[:1] == "x" and name[1:].isdigit()]


def _designs(found: Input, names: list[str], problem: Problem | None) -> Floats:
    if problem is not None and len(names) != problem.n_var:
        raise ValueError(
            f"the problem has {problem.n_var} variables, but {found.name} has {len(names)}"
        )
    kinds = list(problem.variables.values()) if problem else [None] * len(names)
    return np.column_stack(
        [_numbers(found, name, kind) for name, kind in zip(names, kinds, strict=True)]
    )


def _numbers(found: Input, name: str, kind: object) -> Floats:
    """A choice becomes its index."""
    column = list(found.points.others[name])
    codes: dict[Any, float] = {"True": 1, "False": 0} if kind is not None else {}
    if isinstance(kind, Categorical):
        codes = {str(choice): place for place, choice in enumerate(kind.choices)}
        codes |= {str(float(c)): place for place, c in enumerate(kind.choices) if type(c) is int}
    values = []
    for line, value in zip(found.points.lines, column, strict=True):
        try:
            values.append(
                codes[str(value)]
                if str(value) in codes or isinstance(kind, Categorical)
                else float(value)
            )
        except (KeyError, ValueError):
            raise ValueError(
                f"{found.name}: line {line}: the variable {name!r} cannot be {str(value)!r}"
            ) from None
    return np.array(values)
