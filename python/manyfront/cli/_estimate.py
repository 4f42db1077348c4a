"""`manyfront estimate`."""

import argparse
import sys
from contextlib import redirect_stdout

import numpy as np

from .._base.arrays import Floats
from .._base.labels import Table, places_of
from ..estimation import ParetoEstimator
from ..io._points import find_columns
from ..problems import Problem
from ..problems._designs import Designs
from ..problems._stored_variables import rebuild
from ..problems._table import description_of, table
from ..problems._tables_in import designs_in, row_names
from ..problems._values import columns as typed_columns
from ..problems._variables import Real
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
    path, problem = output_path(arguments, found.problem), found.problem
    stored = found.description.variables if found.description else None
    if problem is None and stored and arguments.variable_columns is None:
        problem = Problem(
            None, rebuild(stored), objectives=found.points.names, maximize=found.maximize
        )
    names = _variable_names(arguments.variable_columns, found, problem)
    found.require_finite()
    X = _designs(found, names, problem)
    estimator = ParetoEstimator(problem) if problem else ParetoEstimator(maximize=found.maximize)
    near = None if arguments.near is None else point(arguments.near, "--near", found.points.names)
    estimator.fit(X[found.feasible], found.F[found.feasible])
    with redirect_stdout(sys.stderr):  # what the model prints is no part of the table
        sample = estimator.sample(
            arguments.points, near=near, radius=arguments.radius, seed=arguments.seed
        )

    description = None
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
        columns, roles = table(
            sample.population, problem.variables, problem.objectives, problem.constraints
        )
        description = description_of(roles, problem.variables, problem.objectives, problem.maximize)
        status = np.full(len(sample), "non-dominated")
        for fault in ("failed", "infeasible", "dominated"):
            status[getattr(sample, fault)] = fault
        columns |= {"status": status}
        remark = (
            f"{len(sample.front):,} of {len(sample):,} estimates are feasible and non-dominated"
        )
    note(remark)
    print_table(columns, path, arguments.json, description)


def _variable_names(given: str | None, found: Front, problem: Problem | None) -> list[str]:
    others = found.points.others
    if given is not None:
        wanted = column_list(given) or []
        if not all(isinstance(column, str) for column in wanted):
            wanted = [
                found.points.all_names[j] for j in find_columns(wanted, found.points.all_names)
            ]
        return [list(others)[j] for j in find_columns(wanted, list(others))]
    own = tuple(problem._designs.scalars) if problem else ()
    if any(place is not None for place in places_of(own, tuple(others))):
        return list(others)
    names = [name for name in found.numbered("x") if name in others] or [
        name
        for name, column in others.items()
        if not isinstance(column, list) and name.lower() != "cv"
    ]
    if not names:
        raise ValueError(
            f"{found.name} has no columns left for the variables; name the objectives by --columns"
        )
    return names


def _designs(found: Front, names: list[str], problem: Problem | None) -> Floats:
    """Without a problem, the columns hold real variables."""
    designs = (
        problem._designs if problem else Designs(dict.fromkeys(names, Real(0, 1)), True, names)
    )
    columns = found.columns()
    given = Table(tuple(names), [columns[name] for name in names])
    try:
        return designs_in(designs, given, (), "the table", row_names(found.points, ""))[0]
    except ValueError as error:
        raise ValueError(f"{found.name}: {error}") from None
