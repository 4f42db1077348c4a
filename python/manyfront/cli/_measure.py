"""`manyfront hv` and `manyfront igd`: a number for each set of a file."""

import argparse
import threading
from typing import Any

import numpy as np

from .._base.arrays import Floats, minimised
from .._base.labels import in_order
from ..indicators import hypervolume, hypervolume_estimate, igd, igd_plus
from ..indicators._defaults import FRONT_POINTS, beyond
from ..io._columns import Wanted
from ..io._read import Reader
from ._front import Front
from ._input import add_input, read_file, read_input
from ._options import point
from ._output import note, print_json


def add_hv(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_hv)
    add_input(parser)
    add = parser.add_argument
    add(
        "--ref",
        metavar="R1,R2,...",
        help="the reference point; default: a tenth of the range past the worst values",
    )
    add(
        "--estimate",
        action="store_true",
        help="estimate by sampling, which is advisable beyond about 12 objectives",
    )
    add("--samples", type=float, metavar="N", help="the number of samples; implies --estimate")
    add("--seed", type=int, default=0, help="the random seed of the estimate; default: 0")


def add_igd(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_igd)
    add_input(parser)
    add_true_front(parser)
    parser.add_argument("--plus", action="store_true", help="compute IGD+ instead")


def add_true_front(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--reference", metavar="FILE", help="points of the true front; default: that of --problem"
    )


def true_front(arguments: argparse.Namespace, found: Front, count: int) -> Any:
    """The true front from --reference or --problem, or `None` if neither gives one."""
    names = found.points.names
    if arguments.reference is None:
        compute = getattr(found.problem, "pareto_front", None)
        return compute and compute(count)
    if arguments.reference == "-" == (arguments.file or "-"):
        raise ValueError("only one of the two files can be standard input")
    has_names = found.points._has_header or found.problem is not None
    names = names if found.points._has_header or not found.problem else found.problem.objectives
    reference = read_file(
        arguments.reference, Wanted(expected=names if has_names else ()), Reader()
    )
    reference.require_finite()
    points = np.asarray(in_order(reference.points, names if has_names else None, reference.name))
    points = points[reference.feasible]
    if points.shape[1] != len(names):
        raise ValueError(
            f"{reference.name} has {points.shape[1]} objectives, but {found.name} has {len(names)}"
        )
    return points


def _hv(arguments: argparse.Namespace) -> None:
    found = read_input(arguments)
    sets = found.fronts()
    everything = np.vstack(sets)
    if arguments.ref is None:
        found.require_finite()
        ref = beyond(everything, found.maximize)
        note(f"no --ref, so the reference point is {','.join(map(repr, ref.tolist()))}")
    else:
        ref = point(arguments.ref, "--ref", found.points.names)
    inside = (minimised(everything, found.maximize) < minimised(ref, found.maximize)).all(axis=1)
    if not inside.all():
        note(f"{(~inside).sum():,} of {len(everything):,} points lie past --ref, and add nothing")
    figures: dict[str, list[float]]
    if arguments.estimate or arguments.samples is not None:
        sampling = arguments.samples, arguments.seed
        estimates = [hypervolume_estimate(F, ref, *sampling, maximize=found.maximize) for F in sets]
        figures = {
            "hypervolume": [one.value for one in estimates],
            "stderr": [one.stderr for one in estimates],
        }
    else:
        hint = "the exact hypervolume may take very long; --estimate is quick at any size"
        (timer := threading.Timer(2, note, [hint])).start()
        try:
            figures = {"hypervolume": [hypervolume(F, ref, found.maximize) for F in sets]}
        finally:
            timer.cancel()
    _print(figures, found, sets, arguments.json, ref=ref)


def _igd(arguments: argparse.Namespace) -> None:
    if arguments.reference is None and arguments.problem is None:
        raise ValueError("give the true front by --reference FILE or --problem NAME")
    found = read_input(arguments)
    found.require_finite()
    reference, sets = true_front(arguments, found, FRONT_POINTS), found.fronts()
    if reference is None:
        raise ValueError(f"the true front of {arguments.problem} is not known; give --reference")
    if arguments.plus:
        figures = {
            "igd_plus": [igd_plus(F, reference, found.maximize) if len(F) else np.inf for F in sets]
        }
    else:
        figures = {"igd": [igd(F, reference) if len(F) else np.inf for F in sets]}
    _print(figures, found, sets, arguments.json, reference_points=len(reference))


def _print(
    figures: dict[str, list[float]], found: Front, fronts: list[Floats], as_json: bool, **facts: Any
) -> None:
    rows = [dict(zip(figures, row, strict=True)) for row in zip(*figures.values(), strict=True)]
    if as_json:
        sets = [row | {"points": len(F)} for row, F in zip(rows, fronts, strict=True)]
        columns = {"objectives": found.points.names, "maximize": found.maximize}
        print_json((rows[0] if len(rows) == 1 else {}) | {"sets": sets} | columns | facts)
        return
    for row in rows:
        print(" +/- ".join(f"{value:.15g}" for value in row.values()))
