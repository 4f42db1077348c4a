"""`manyfront run`."""

import argparse
import sys
import warnings
from pathlib import Path

from .. import algorithms
from .._loop.limits import DEFAULT_GENERATIONS
from .._loop.setup import DEFAULT_ALGORITHM
from ..errors import InfeasibleWarning
from ..io._description import sidecar_of
from ..io._write import require_table_name, write_table
from ..problems._user_code import UserCode
from ..result import Result
from ..run import minimize
from ._options import SETTINGS, dask_client, given, is_input, point, writable
from ._summary import summary

_OUTPUTS = ("out", "archive", "log", "save")


def add_parser(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_run)
    parser.epilog = "manyfront list names the problems and algorithms."
    parser.add_argument(
        "problem", help="a built-in problem, FILE.py:NAME for one in Python, or FILE.toml"
    )

    add = parser.add_argument_group("built-in problems").add_argument
    add("--objectives", type=int, metavar="M", help="the number of objectives")
    add("--variables", type=int, metavar="N", help="the number of variables")
    add("--param", **SETTINGS, help="another setting of the problem, such as k=8")

    add = parser.add_argument_group("search").add_argument
    add("--algorithm", metavar="NAME", help=f"the algorithm; default: {DEFAULT_ALGORITHM}")
    add("--pop-size", type=int, metavar="N", help="the size of the population")
    add("--set", **SETTINGS, help="another setting of the algorithm, such as normalize=false")
    add("--seed", type=int, help="the random seed; the same seed repeats a run")
    add(
        "--start",
        type=Path,
        metavar="FILE",
        help="start from a saved result or a checkpoint, or from the rows of a .csv or .xlsx file",
    )

    add = parser.add_argument_group("slow evaluations").add_argument
    add("--workers", type=int, metavar="N", help="evaluate in that many processes")
    add("--dask", metavar="ADDRESS", help="evaluate on the workers of that Dask scheduler")
    add(
        "--asynchronous",
        action="store_true",
        help="give an idle worker a new design at once; the seed then no longer determines the run",
    )
    add("--timeout", type=float, metavar="SECONDS", help="count a slower evaluation as failed")
    add(
        "--on-error",
        choices=["raise", "skip"],
        default="raise",
        help="whether an exception in the model stops the run (raise, the default) or counts as a "
        "failed evaluation (skip)",
    )
    add("--checkpoint", type=Path, metavar="FILE", help="keep each evaluation, and resume from it")
    add(
        "--same-model",
        action="store_true",
        help="resume without checking that a changed model still gives the stored values",
    )

    limits = f"The first one reached ends the run. Default: {DEFAULT_GENERATIONS} generations."
    add = parser.add_argument_group("limits", limits).add_argument
    add("--max-evals", type=float, metavar="N", help="evaluations in all")
    add("--generations", type=int, metavar="N", help="generations after the first population")
    add("--max-time", type=float, metavar="SECONDS", help="time after which no evaluation begins")
    add("--stagnation", type=int, metavar="N", help="generations without progress")

    add = parser.add_argument_group(
        "output", "A table is CSV, or a workbook if its name ends with .xlsx."
    ).add_argument
    add("--out", type=Path, metavar="FILE", help="write the non-dominated solutions")
    add("--archive", type=Path, metavar="FILE", help="write all non-dominated solutions seen")
    add("--log", type=Path, metavar="FILE", help="write all evaluations")
    add("--save", type=Path, metavar="FILE", help="write the whole result, for mf.Result.load")
    add("--ref", metavar="R1,R2,...", help="the hypervolume's reference point")
    add("--no-progress", action="store_true", help="show no progress bar on a terminal")


def _run(arguments: argparse.Namespace) -> int:
    named = given(**{key: getattr(arguments, key) for key in (*_OUTPUTS, "checkpoint")})
    paths = {key: writable(path, f"--{key}") for key, path in named.items()}
    sidecars = [sidecar_of(path) for path in paths.values()]
    if len({path.resolve() for path in [*paths.values(), *sidecars]}) < 2 * len(paths):
        raise ValueError(f"{', '.join(f'--{key}' for key in paths)} must name different files")
    checkpoint = paths.pop("checkpoint", None)
    for key in paths.keys() - {"save"}:
        require_table_name(paths[key])
    sizes = given(n_obj=arguments.objectives, n_var=arguments.variables)
    problem = UserCode().problem(arguments.problem, sizes | dict(arguments.param or ()))
    for key in (key for key, path in paths.items() if is_input(path, arguments, problem)):
        raise ValueError(f"--{key} names an input, {named[key]}; choose another file")
    settings = given(pop_size=arguments.pop_size) | dict(arguments.set or ())
    chosen = arguments.algorithm or (DEFAULT_ALGORITHM if settings else None)
    algorithm = chosen and algorithms.get(chosen, **settings)
    ref = None if arguments.ref is None else point(arguments.ref, "--ref", problem.objectives)

    def report(result: Result, files: dict[str, Path]) -> bool:
        """Say whether all files could be written. One that cannot does not stop the others."""
        written = []
        for key, path in files.items():
            solutions = result.front if key == "out" else getattr(result, key, None)
            try:
                if key == "save":
                    result.save(path)
                else:
                    write_table(path, *result._described(solutions))
                written.append(str(path))
            except (OSError, ValueError) as error:
                print(f"manyfront: error: --{key} was not written: {error}", file=sys.stderr)
        saved = ", ".join(written) or None
        for label, text in (summary(problem, result, ref) | given(saved=saved)).items():
            print(f"{label:<13}{text}")
        return len(written) == len(files)

    def partial_path(path: Path) -> Path:
        """Another name, so that it cannot replace the file of a finished run, nor an input."""
        path = path.with_stem(f"{path.stem}.partial")
        is_taken = is_input(path, arguments, problem) or path in (checkpoint, *paths.values())
        return partial_path(path) if is_taken else path

    try:
        # The warning is not needed, because the summary says if nothing is feasible.
        with (
            warnings.catch_warnings(action="ignore", category=InfeasibleWarning),
            dask_client(arguments.dask) as client,
        ):
            result = minimize(
                problem,
                algorithm,
                max_evals=arguments.max_evals,
                generations=arguments.generations,
                max_time=arguments.max_time,
                stagnation=arguments.stagnation,
                seed=arguments.seed,
                x0=arguments.start,
                workers=arguments.workers,
                executor=client,
                asynchronous=arguments.asynchronous,
                timeout=arguments.timeout,
                on_error=arguments.on_error,
                checkpoint=checkpoint,
                same_model=arguments.same_model,
                archive="archive" in paths or None,
                log="log" in paths or None,
                progress=False if arguments.no_progress else None,
            )
    except (Exception, KeyboardInterrupt) as error:
        if partial := getattr(error, "partial_result", None):
            report(partial, {key: partial_path(path) for key, path in paths.items()})
        raise
    if not report(result, paths):
        return 2
    if result._has_only_failed:
        print("manyfront: error: every new evaluation has failed", file=sys.stderr)
    return int(result._has_only_failed)
