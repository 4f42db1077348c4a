"""`manyfront suggest`, which adds experiments to a spreadsheet."""

import argparse
from pathlib import Path

from .._base.checks import as_int
from ..campaign import suggested
from ..problems._user_code import UserCode
from ._options import add_problem_settings
from ._output import print_json


def add_parser(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=_suggest)
    add = parser.add_argument
    add("problem", help="FILE.toml, which needs no program, or FILE.py:NAME")
    add("sheet", type=Path, help="the .csv or .xlsx file; it is created if there is none")
    add("-n", type=int, default=5, help="the number of new designs; default: 5")
    add("--seed", type=int, help="the same seed and the same sheet give the same designs")
    add_problem_settings(parser)
    add("--json", action="store_true", help="print JSON")


def _suggest(arguments: argparse.Namespace) -> None:
    if UserCode.names_a_file(str(arguments.sheet)):
        raise ValueError(
            f"give the problem first, as in: suggest {arguments.sheet} {arguments.problem}"
        )
    problem = UserCode().problem(arguments.problem, dict(arguments.param or ()))
    count = as_int(arguments.n, "-n", 1, 100_000)
    designs, path = suggested(problem, arguments.sheet, count, arguments.seed)
    if arguments.json:
        return print_json({"saved": path, "designs": designs})
    for design in designs:
        print(", ".join(f"{name} = {value}" for name, value in design.items()))
    print(f"added {len(designs)} design{'s' * (len(designs) != 1)} to {path}")
