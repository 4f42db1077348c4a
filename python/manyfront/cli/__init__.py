"""The `manyfront` command."""

from __future__ import annotations

import argparse
import signal
import sys
import traceback
from collections.abc import Sequence
from pathlib import Path

from ..errors import EvaluationError
from ..runtime import build_info
from . import _run, _study


def console() -> int:
    """As `main`, in a process of its own, which a batch system may ask to end."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    return main()


def main(argv: Sequence[str] | None = None) -> int:
    """Exit codes: 0 on success, 2 for bad input, 130 after Ctrl-C. An exception in a user's model
    keeps its traceback."""
    parser = argparse.ArgumentParser(
        prog="manyfront", description="Find and measure the trade-offs of many objectives."
    )
    parser.add_argument("--version", action="store_true", help="show the version and the SIMD path")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    _run.add_parser(commands.add_parser("run", help="optimise a problem"))
    _study.add_parser(commands.add_parser("study", help="compare algorithms on problems"))
    arguments = parser.parse_args(argv)
    try:
        if arguments.version:
            print("manyfront {version} ({compiler}, {simd})".format(**build_info()))
        elif "command" in arguments:
            return int(arguments.command(arguments) or 0)
        else:
            parser.error("give a command, such as: manyfront run dtlz2 --objectives 5")
    except (ValueError, TypeError, OSError, EvaluationError) as error:
        if not _raised_by_manyfront(error):
            raise
        print(
            "; ".join([f"manyfront: error: {error}", *getattr(error, "__notes__", ())]),
            file=sys.stderr,
        )
        return 2
    except KeyboardInterrupt:
        print("manyfront: interrupted", file=sys.stderr)
        return 130
    return 0


def _raised_by_manyfront(error: Exception) -> bool:
    package = Path(__file__).parent.parent
    frames = traceback.extract_tb(error.__traceback__)
    files = [
        Path(frame.filename) for frame in frames if frame.filename != "<string>"
    ]  # dataclasses
    return all(file.is_relative_to(package) for file in files)
