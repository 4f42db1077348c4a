"""`manyfront rank` and `manyfront pick`, which print rows of a file."""

import argparse
from pathlib import Path

import numpy as np

from .. import pick
from .._base.arrays import Ints
from ..dominance import pareto_rank
from ._front import Front, with_column
from ._input import add_input, read_input
from ._options import point
from ._output import add_csv_output, output_path, print_table


def add_rank(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_rank)
    add_input(parser)
    parser.add_argument("--front", action="store_true", help="print only the rows of rank 0")
    add_csv_output(parser)


def add_pick(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_pick)
    add_input(parser)
    add = parser.add_mutually_exclusive_group().add_argument
    add(
        "--weights",
        metavar="W1,W2,...",
        help="the best row for these weights, as in 2,1 or cost=2,mass=1; default: equal ones",
    )
    add("--near", metavar="F1,F2,...", help="choose the row nearest to this point")
    add("--knees", type=int, metavar="N", help="choose up to N knee points of the front")
    add("--representatives", type=int, metavar="N", help="choose N rows that represent the front")
    add_csv_output(parser)


def _rank(arguments: argparse.Namespace) -> None:
    found = read_input(arguments, as_result=arguments.front)
    if arguments.front:
        found.refuse_lucky_draws()
    path = output_path(arguments, found.problem)
    kept = np.flatnonzero(found.feasible)
    ranks = np.concatenate([pareto_rank(F, found.maximize) for F in found.fronts()])
    rows = ranks == 0 if arguments.front else slice(None)
    _print(found, kept[rows], "rank", ranks[rows], path, arguments.json)


def _pick(arguments: argparse.Namespace) -> None:
    found = read_input(arguments, as_result=True)
    found.require_finite()
    found.refuse_lucky_draws()
    kept = np.flatnonzero(found.feasible)
    path, F, maximize = output_path(arguments, found.problem), found.F[kept], found.maximize
    names = found.points.names
    if arguments.knees is not None:
        rows = pick.knees(F, arguments.knees, maximize)
    elif arguments.representatives is not None:
        rows = pick.representatives(F, arguments.representatives, maximize)
    elif arguments.near is not None:
        rows = np.array([pick.nearest(F, point(arguments.near, "--near", names), maximize)])
    else:
        weights = point("1" if arguments.weights is None else arguments.weights, "--weights", names)
        rows = np.array([pick.by_weights(F, weights, maximize)])
    _print(found, kept[rows], "row", found.row_numbers[kept[rows]], path, arguments.json)


def _print(
    found: Front, rows: Ints, name: str, added: Ints, path: Path | None, as_json: bool
) -> None:
    if path is not None or not as_json:
        print_table(with_column(found.columns(rows), name, added), path, False, found.description)
    if as_json:
        print_table(with_column(found.columns(rows, as_values=True), name, added), None, True, None)
