"""Times Manyfront beside its peers, one thread each, and prints the ratios as Markdown.

python bench/peers [GROUP ...] [--match PATTERN] [--rounds N]
"""

import argparse
import importlib
import re
import sys

from threadpoolctl import threadpool_limits

import manyfront as mf
import report
from timing import measure

GROUPS = [
    "kernels",
    "estimates",
    "levels",
    "floors",
    "problems",
    "models",
    "estimation",
    "runs",
    "functions",
    "overhead",
    "steps",
    "accelerators",
    "threads",
    "reading",
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", default=GROUPS, help=", ".join(GROUPS))
    parser.add_argument("--match", default="", help="only work whose name matches this")
    parser.add_argument("--rounds", type=int, default=5, help="a time is the median of so many")
    arguments = parser.parse_args()
    if unknown := set(arguments.groups) - set(GROUPS):
        parser.error(f"unknown groups: {', '.join(unknown)}")
    mf.set_threads(1)
    print(mf.build_info(), file=sys.stderr)
    for group in arguments.groups:
        module = importlib.import_module(group)
        threadpool_limits(1)  # after the import, which may load a BLAS
        outcomes = []
        for case in module.cases():
            if re.search(arguments.match, f"{case.work}, {case.variant}"):
                outcomes.append(measure(case, arguments.rounds))
                print(report.long_row(outcomes[-1]), file=sys.stderr)
        if outcomes:
            print(
                f"### {group.capitalize()}\n\n{module.__doc__}\n\n{report.table(outcomes)}\n",
                flush=True,
            )


main()
