"""`manyfront plot` and `manyfront report`, which draw a front into a file."""

import argparse
import sys
import time
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from .. import plot
from .._base.checks import one_of
from .._base.extras import import_extra
from .._base.labelled import labelled
from .._storage.files import replacing
from ..plot._fronts import TRUE_FRONT_POINTS
from ..report import save_report
from ._front import Front
from ._input import add_input, read_input
from ._measure import add_true_front, true_front
from ._output import note, output_path, print_json

_KINDS = ("auto", "front", "parallel", "matrix", "density", "convergence")
_RELOAD = 10  # seconds, after which a watched page loads itself again


def add_plot(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_plot)
    add_input(parser)
    add = parser.add_argument
    add(
        "--kind",
        choices=_KINDS,
        default="auto",
        help="the kind of plot; convergence needs a saved result",
    )
    add_true_front(parser)
    add("--title", help="the title of the plot")
    add("--out", type=Path, metavar="FILE", help="the .png, .svg or .pdf file; default: front.png")


def add_report(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_report)
    add_input(parser)
    parser.add_argument("--title", default="Trade-offs", help="the heading of the page")
    parser.add_argument(
        "--out", type=Path, metavar="FILE.html", help="the file to write; default: report.html"
    )
    parser.add_argument(
        "--watch",
        action="store_true",
        help="write the page again whenever FILE changes, until Ctrl-C",
    )


def _plot(arguments: argparse.Namespace) -> None:
    found = read_input(arguments)
    found.require_finite()
    path = output_path(arguments, found.problem, "front.png")
    assert path is not None
    ending = one_of(
        path.suffix.lower(), "ending of --out", (".png", ".svg", ".pdf", ".jpg", ".eps")
    )
    import_extra("matplotlib", "plotting").use("agg")
    truth = true_front(arguments, found, TRUE_FRONT_POINTS)
    figure = np.ravel(_drawn(arguments.kind, found, truth))[0].figure
    if arguments.title:
        figure.suptitle(arguments.title, parse_math=False)
    with replacing(path) as file:
        figure.savefig(file, format=ending[1:], dpi=150)
    import_extra("matplotlib.pyplot", "plotting").close(figure)
    _announce(path, found, arguments.json)


def _drawn(kind: str, found: Front, truth: Any) -> Any:
    points, sets = found.points, found.points.sets
    if kind == "convergence":
        if found.result is None:
            raise ValueError("convergence needs a result that manyfront run --save has written")
        return plot.convergence(found.result)
    if kind == "density":
        return plot.density(points, maximize=found.maximize)
    if kind == "matrix":
        return plot.scatter_matrix(points, truth, maximize=found.maximize)
    if kind == "parallel" or (kind == "auto" and len(points.names) not in (2, 3)):
        color = points.set_numbers if len(sets) > 1 else None
        return plot.parallel(points, truth, maximize=found.maximize, color=color)
    axes = None
    cv = points._violations
    for number, F in enumerate(sets, start=1):
        label = f"set {number}" if 1 < len(sets) <= 10 else None
        axes = plot.front(
            SimpleNamespace(F=F, cv=None if cv is None else cv[points.set_numbers == number - 1]),
            truth if axes is None else None,
            names=points.names,
            maximize=found.maximize,
            label=label,
            ax=axes,
        )
    return axes


def _report(arguments: argparse.Namespace) -> None:
    if not arguments.watch:
        return _write_report(arguments, 0)
    if arguments.file in (None, "-"):
        raise ValueError("--watch needs a FILE, such as the checkpoint of a run")
    source, seen, complaint = Path(arguments.file), None, ""
    with suppress(KeyboardInterrupt):
        while True:
            began = time.perf_counter()
            try:
                if (stamp := source.stat().st_mtime_ns) != seen:
                    _write_report(arguments, _RELOAD)
                    sys.stdout.flush()
                    seen, complaint = stamp, ""
            except (OSError, ValueError) as error:  # a run may not have written anything yet
                if str(error) != complaint:
                    note(f"waiting, since {(complaint := str(error))}")
            time.sleep(1 + 3 * (time.perf_counter() - began))  # which leaves the run its time


def _write_report(arguments: argparse.Namespace, reload: float) -> None:
    found = read_input(arguments, as_result=True)
    found.require_finite()
    found.refuse_lucky_draws()
    path = output_path(arguments, found.problem, "report.html")
    assert path is not None
    others = {
        name: column
        for name, column in found.columns(as_values=True).items()
        if name not in found.points.names
    }
    is_whole_result = found.result is not None and found.result.objectives == found.points.names
    source = found.result if is_whole_result else found.points
    save_report(
        source, path, arguments.title, labelled(source, None, found.maximize), others, reload
    )
    _announce(path, found, arguments.json)


def _announce(path: Path, found: Front, as_json: bool) -> None:
    if as_json:
        print_json({"saved": path, "points": len(found.F), "objectives": found.points.names})
    else:
        print(f"saved {path}")
