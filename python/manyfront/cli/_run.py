"""`manyfront run`."""

from __future__ import annotations

import argparse
import ast
import os
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from .. import algorithms, problems
from .._arrays import Floats
from .._csv import write_csv
from ..optimizer import DEFAULT_ALGORITHM
from ..result import InfeasibleWarning, Result
from ..run import DEFAULT_GENERATIONS, minimize
from ._problems import find_problem
from ._summary import summary


def add_parser(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_run)
    parser.description = "Optimise a problem and print a summary."
    parser.epilog = (
        f"Problems: {', '.join(problems.names())}. Algorithms: {', '.join(algorithms.names())}."
    )
    parser.add_argument("problem", help="a built-in problem, or FILE.py:NAME for an mf.Problem")
    settings: dict[str, Any] = {"type": _setting, "action": "append", "metavar": "KEY=VALUE"}

    add = parser.add_argument_group("built-in problems").add_argument
    add("--objectives", type=int, metavar="M", help="the number of objectives")
    add("--variables", type=int, metavar="N", help="the number of variables")
    add("--param", **settings, help="another setting of the problem, such as k=8")

    add = parser.add_argument_group("search").add_argument
    add("--algorithm", default=DEFAULT_ALGORITHM, metavar="NAME", help="default: %(default)s")
    add("--pop-size", type=int, metavar="N", help="the size of the population")
    add("--set", **settings, help="another setting of the algorithm, such as normalize=false")
    add("--seed", type=int, help="repeats a run")

    limits = f"The first one reached ends the run. Default: {DEFAULT_GENERATIONS} generations."
    add = parser.add_argument_group("limits", limits).add_argument
    add("--max-evals", type=float, metavar="N")
    add("--generations", type=int, metavar="N")
    add("--max-time", type=float, metavar="SECONDS")

    add = parser.add_argument_group("output").add_argument
    add("--out", type=Path, metavar="FILE.csv", help="write the non-dominated solutions")
    add(
        "--ref",
        metavar="R1,R2,...",
        help="the hypervolume's reference point; --ref=-1,2 if it starts with a minus",
    )
    add("--no-progress", action="store_true", help="show no progress bar on a terminal")


def _run(arguments: argparse.Namespace) -> None:
    out = None if arguments.out is None else _writable(arguments.out)
    sizes = _given(n_obj=arguments.objectives, n_var=arguments.variables)
    problem = find_problem(arguments.problem, sizes | dict(arguments.param or ()))
    settings = _given(pop_size=arguments.pop_size) | dict(arguments.set or ())
    algorithm = algorithms.get(arguments.algorithm, **settings)
    ref = None if arguments.ref is None else _reference_point(arguments.ref, problem.n_obj)

    def report(result: Result, path: Path | None) -> None:
        if path is not None:
            write_csv(result.front, path)
        for label, text in (summary(problem, result, ref) | _given(saved=path)).items():
            print(f"{label:<13}{text}")

    try:
        # The summary tells if nothing is feasible.
        with warnings.catch_warnings(action="ignore", category=InfeasibleWarning):
            result = minimize(
                problem,
                algorithm,
                max_evals=arguments.max_evals,
                generations=arguments.generations,
                max_time=arguments.max_time,
                seed=arguments.seed,
                progress=False if arguments.no_progress else None,
            )
    except (Exception, KeyboardInterrupt) as error:
        if partial := getattr(error, "partial_result", None):
            # Under another name, so that it cannot replace the file of a finished run.
            report(partial, out and out.with_stem(f"{out.stem}.partial"))
        raise
    report(result, out)


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _setting(text: str) -> tuple[str, Any]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected KEY=VALUE, got {text!r}")
    literal = value.capitalize() if value.lower() in ("true", "false", "none") else value
    try:
        return key.replace("-", "_"), ast.literal_eval(literal)
    except (ValueError, SyntaxError):
        return key.replace("-", "_"), value


def _reference_point(text: str, n_obj: int) -> Floats:
    try:
        values = np.array([float(part) for part in text.split(",")])
    except ValueError:
        values = np.array([])
    if len(values) not in (1, n_obj) or not np.isfinite(values).all():
        raise ValueError(f"--ref must be 1 or {n_obj} numbers with commas between, got {text!r}")
    return np.resize(values, n_obj)


def _writable(path: Path) -> Path:
    """Checked before the run, and absolute, as a model may change the working folder."""
    if path.suffix == ".py":
        raise ValueError(f"--out names a Python file: {path}")
    if path.is_dir():
        raise IsADirectoryError(f"--out names a folder: {path}")
    if not path.parent.is_dir():
        raise FileNotFoundError(f"--out needs the folder {path.parent}, which does not exist")
    replaced = path.is_file() or not path.exists()
    needed = [path] * path.exists() + [path.resolve().parent] * replaced
    if not all(os.access(place, os.W_OK) for place in needed):
        raise PermissionError(f"--out cannot write to {path}")
    return path.absolute()
