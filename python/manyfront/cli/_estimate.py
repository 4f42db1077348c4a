"""`manyfront estimate`."""

import argparse
import sys
from contextlib import redirect_stdout
from typing import Any

import numpy as np

from .._base.arrays import Floats
from ..estimation import ParetoEstimator
from ..io._points import find_columns
from ..problems import Problem
from ..problems._table import table
from ..problems._values import columns as typed_columns
from ..problems._variables import Categorical
from ._front import Front
from ._input import add_input, column_list, read_input
from ._options import point
from ._output import add_csv_output, note, output_path, print_table


def add_parser(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_estimate)
    add_input(parser)
    add = parser.add_argument
    add(
        "--variable-columns",
        metavar="A,B,...",
        help="the columns of the variables; default: the problem's, or all other numeric columns",
    )
    add(
        "--points", type=int, default=1000, metavar="N", help="the number of designs; default: 1000"
    )
    add("--near", metavar="F1,F2,...", help="estimate only around this point of the front")
    add(
        "--radius",
        type=float,
        default=0.1,
        metavar="R",
        help="the distance from --near, as a fraction of the front's range; default: 0.1",
    )
    add("--seed", type=int, default=0, help="the random seed; default: 0")
    add_csv_output(parser)


def _estimate(arguments: argparse.Namespace) -> None:
    found = read_input(arguments, with_variables=True)
    path, problem = output_path(arguments), found.problem
    if problem is None and found.result is not None and arguments.variable_columns is None:
        problem = Problem(
            None, found.result.variables, objectives=found.points.names, maximize=found.maximize
        )
    names = _variable_names(arguments.variable_columns, found, problem)
    found.require_finite()
    X = _designs(found, names, problem)
    estimator = ParetoEstimator(problem) if problem else ParetoEstimator(maximize=found.maximize)
    near = None if arguments.near is None else point(arguments.near, "--near", len(found.maximize))
    estimator.fit(X[found.feasible], found.F[found.feasible])
    with redirect_stdout(sys.stderr):  # what the model prints is no part of the table
        sample = estimator.sample(
            arguments.points, near=near, radius=arguments.radius, seed=arguments.seed
        )

    if problem is None or sample.population is None:
        remark = "the estimates are not evaluated; --problem does that"
        if problem is None:
            columns = dict(zip(names, sample.X.T, strict=True))
            remark = f"{', '.join(names)} are taken for real variables, and {remark}"
        else:
            columns = typed_columns(problem._designs.scalars, sample.X)
        aims = (f"target {name}" for name in found.points.names)
        columns |= dict(zip(aims, sample.targets.T, strict=True))
    else:
        columns = table(
            sample.population, problem.variables, problem.objectives, problem.constraints
        )
        status = np.full(len(sample), "non-dominated")
        for fault in ("failed", "infeasible", "dominated"):
            status[getattr(sample, fault)] = fault
        columns |= {"status": status}
        remark = (
            f"{len(sample.front):,} of {len(sample):,} estimates are feasible and non-dominated"
        )
    note(remark)
    print_table(columns, path, arguments.json)


def _variable_names(given: str | None, found: Front, problem: Problem | None) -> list[str]:
    others = found.points.others
    if given is not None:
        wanted = column_list(given) or []
        if not all(isinstance(column, str) for column in wanted):
            wanted = [
                found.points.all_names[j] for j in find_columns(wanted, found.points.all_names)
            ]
        return [list(others)[j] for j in find_columns(wanted, list(others))]
    if problem is not None and set(problem._designs.scalars) <= set(others):
        return list(problem._designs.scalars)
    names = [name for name in found.numbered("x") if name in others] or [
        name for name, column in others.items() if not isinstance(column, list) and name != "cv"
    ]
    if not names:
        raise ValueError(
            f"{found.name} has no columns left for the variables; name the objectives by --columns"
        )
    return names


def _designs(found: Front, names: list[str], problem: Problem | None) -> Floats:
    if problem is not None and len(names) != problem.n_var:
        raise ValueError(
            f"the problem has {problem.n_var} variables, but {found.name} has {len(names)}"
        )
    kinds = list(problem._designs.scalars.values()) if problem else [None] * len(names)
    return np.column_stack(
        [_numbers(found, name, kind) for name, kind in zip(names, kinds, strict=True)]
    )


def _numbers(found: Front, name: str, kind: object) -> Floats:
    """The column of a variable as numbers. A categorical choice becomes its index."""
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
