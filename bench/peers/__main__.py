"""Times Manyfront beside its peers, one thread each, and prints the ratios as Markdown.

python bench/peers [GROUP ...] [--match TEXT]
"""

import argparse
import importlib

import manyfront as mf
from timing import Outcome, duration, measure

GROUPS = [
    "hypervolumes",
    "estimates",
    "ranking",
    "distances",
    "problems",
    "threads",
    "runs",
    "overhead",
]


def row(outcome: Outcome) -> str:
    target = outcome.case.target
    peers = sorted(outcome.peers.items(), key=lambda item: item[1])
    cells = [
        f"{outcome.case.work}, {outcome.case.variant}",
        duration(outcome.ours),
        "; ".join(f"{name} {duration(seconds)}" for name, seconds in peers),
        f"{outcome.ratio:.3g}",
        "" if target is None else f"{target:g}" + (" **missed**" if outcome.ratio < target else ""),
        outcome.remark,
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", default=GROUPS, help=", ".join(GROUPS))
    parser.add_argument("--match", default="", help="only work whose name holds this text")
    arguments = parser.parse_args()
    if unknown := set(arguments.groups) - set(GROUPS):
        parser.error(f"unknown groups: {', '.join(unknown)}")
    mf.set_threads(1)
    print(mf.build_info())
    for group in arguments.groups:
        module = importlib.import_module(group)
        print(f"\n{module.__doc__}\n")
        print("| work | Manyfront | peers, fastest first | ratio | target | |\n" + "|---" * 6 + "|")
        for case in module.cases():
            if arguments.match in f"{case.work}, {case.variant}":
                print(row(measure(case)), flush=True)


main()
