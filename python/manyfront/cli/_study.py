"""`manyfront study`."""

import argparse
import os
import sys
from pathlib import Path

from .._base.extras import MissingExtra
from ..study import Study, StudyResult
from ._options import dask_client, given
from ._output import note

_MOST_FAILURES_SHOWN = 5


def add_parser(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_study)
    parser.description = (
        "Run problems x algorithms x seeds, and compare them. The same command resumes a study, "
        "and runs only what is new in a plan that has grown. The exit code is 1 if a run failed."
    )
    add = parser.add_argument
    add("plan", type=Path, metavar="PLAN.toml", help="the plan of the study")
    add("--out", type=Path, metavar="DIR", help="the study's folder")
    add("--preset", metavar="NAME", help="apply the plan's table [presets.NAME]")
    add("--seeds", type=int, metavar="N", help="the number of seeds, in place of the plan's")
    add("--problems", nargs="+", metavar="LABEL", help="run only these problems")
    add(
        "--objectives",
        nargs="+",
        type=int,
        metavar="M",
        help="run only the problems with these numbers of objectives",
    )
    add("--algorithms", nargs="+", metavar="LABEL", help="run only these algorithms")
    add("--check", action="store_true", help="check the plan, and run nothing")
    add("--workers", type=int, metavar="N", help="worker processes; default: one per CPU")
    add("--dask", metavar="ADDRESS", help="run on the workers of that Dask scheduler")
    add(
        "--same-model",
        action="store_true",
        help="keep the stored runs though your code has changed",
    )
    add("--no-plots", action="store_true", help="draw no convergence curves and box plots")
    add("--no-progress", action="store_true", help="show no progress bar on a terminal")


def _study(arguments: argparse.Namespace) -> int:
    if arguments.out is None and not arguments.check:
        raise ValueError("give the study's folder with --out DIR")
    only = given(
        problems=arguments.problems, n_obj=arguments.objectives, algorithms=arguments.algorithms
    )
    changes = given(seeds=arguments.seeds, only=only or None)
    study = Study.from_toml(arguments.plan, arguments.preset, **changes)
    if arguments.check:
        print(f"{arguments.plan} is in order: {len(study):,} runs")
        return 0
    workers = arguments.workers
    if workers is None and arguments.dask is None:
        workers = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    with dask_client(arguments.dask) as client:
        progress = False if arguments.no_progress else None
        result = study.run(
            arguments.out,
            workers=workers,
            executor=client,
            progress=progress,
            same_model=arguments.same_model,
        )
    for indicator in result.indicators:
        print(result.compare(indicator))
    print(f"{len(result.runs):,} runs, {result.n_new:,} of them new, in {arguments.out}")
    if not arguments.no_plots:
        try:
            result.save_plots()
        except MissingExtra as error:
            note(f"no plots, as {error}")
    _report_failures(result)
    return int(bool(result.failures))


def _report_failures(result: StudyResult) -> None:
    for run in result.failures[:_MOST_FAILURES_SHOWN]:
        where = f"{run.algorithm} on {run.problem} with {run.n_obj} objectives, seed {run.seed}"
        print(f"manyfront: failed: {where}: {run.error}", file=sys.stderr)
    if count := len(result.failures):
        print(f"manyfront: {count:,} failed, and are listed in failures.csv", file=sys.stderr)
