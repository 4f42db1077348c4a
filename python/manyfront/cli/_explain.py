"""`manyfront explain`, which ranks the variables and predicts untried designs."""

import argparse
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from .._base.labels import Table
from .._base.numerals import number_in
from .._base.roles import likely_variables
from .._loop.given_rows import of_table
from ..campaign import result_of_rows
from ..io._points import find_columns
from ..problems import Categorical, Problem, Real
from ..problems._sheet import read_sheet
from ..problems._stored_variables import rebuild
from ..problems._tables_in import designs_in
from ..problems._values import columns
from ..result import Result
from ._front import Front
from ._input import add_input, column_list, read_input
from ._output import add_csv_output, note, output_path, print_json, print_table


def add_parser(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_explain)
    add_input(parser)
    add = parser.add_argument
    add(
        "--variables",
        metavar="A,B,...",
        help="a plain table's variables; default: its other columns",
    )
    add(
        "--predict",
        dest="reference",
        type=Path,
        metavar="FILE",
        help="predict the designs in this table",
    )
    add_csv_output(parser)


def _explain(arguments: argparse.Namespace) -> None:
    if arguments.out and not arguments.reference:
        raise ValueError("--out takes the predictions, so it needs --predict")
    found = read_input(arguments, as_result=True)
    model = (found.result or _result_of(found, arguments.variables)).surrogate()
    if not (arguments.reference or arguments.json):
        return print(model)
    if not arguments.reference:
        with warnings.catch_warnings(action="ignore"):  # the empty rankings show it
            return print_json({"accuracy": model.accuracy(), "importance": model.importance()})
    designs, outputs = model._problem._designs, model._problem._outputs
    sheet = read_sheet(designs, outputs, arguments.reference)
    X = designs_in(designs, sheet.table, outputs.names, str(arguments.reference), sheet.row_name)[0]
    prediction, named = model.predict(X), columns(designs.scalars, X)
    for name, accuracy in model.accuracy().items():
        own = prediction[name]
        named |= {name: own.mean, f"{name}_low": own.low, f"{name}_high": own.high}
        note(f"the model of {name} has a cross-validated R squared of {accuracy:.2f}")
    print_table(named, output_path(arguments, found.problem), arguments.json, None)


def _result_of(found: Front, wanted: str | None) -> Result:
    """The variables are those of the problem or the description, or else the other columns."""
    named, description, problem = found.columns(), found.description, found.problem
    if problem is None:
        variables: dict[str, Any] = rebuild(description.variables) if description else {}
        if wanted is not None or not variables:
            labels = found.points.all_names
            others = [name for name in labels if name not in found.points.names]
            names = (
                [labels[j] for j in find_columns(column_list(wanted), labels)]
                if wanted
                else likely_variables(others)
            )
            kinds = {name: _variable(named[name]) for name in names}
            variables = {name: one for name, one in kinds.items() if one is not None}
            if not variables:
                raise ValueError(f"{found.name} has no variables; give --columns or --problem")
            note(f"the variables are {', '.join(variables)}; else give --variables or --problem")
        problem = Problem(None, variables, objectives=found.points.names, maximize=found.maximize)
    row_name = lambda row: f"{found.name}: line {found.points.lines[row]}"  # noqa: E731
    rows = of_table(problem, Table(tuple(named), list(named.values())), found.name, row_name, True)
    return result_of_rows(problem, rows, found.name, row_name)


def _variable(column: Any) -> Real | Categorical | None:
    """A column of text is a variable if its words recur, and otherwise a label."""
    numbers = np.array([number_in(one) if isinstance(one, str) else one for one in column], float)
    if np.isfinite(numbers).all():
        return Real(float(numbers.min()), float(numbers.max()))
    words = sorted(set(map(str, column)))
    return Categorical(words) if 2 * len(words) <= len(column) and all(words) else None
