"""The `manyfront` command."""

import argparse
import importlib
import io
import os
import re
import signal
import sys
import warnings
from collections.abc import Sequence
from functools import partial
from typing import Any, NoReturn

from .._base.extras import MissingExtra
from .._base.processes import ENDING_SIGNALS
from .._base.tracebacks import is_from_manyfront, is_warning
from ..errors import EvaluationError, LabelWarning
from ..runtime import build_info

# For each command: its module, the function there that adds its options, and its purpose.
_COMMANDS = {
    "run": ("_run", "add_parser", "optimise a problem, and print a summary"),
    "suggest": ("_suggest", "add_parser", "add the next experiments to a spreadsheet"),
    "explain": ("_explain", "add_parser", "rank the variables, and predict untried designs"),
    "study": ("_study", "add_parser", "compare algorithms on problems"),
    "hv": ("_measure", "add_hv", "print the hypervolume of each set in a file"),
    "igd": ("_measure", "add_igd", "print the IGD of each set in a file"),
    "rank": ("_choose", "add_rank", "add each row's non-domination level within its set, from 0"),
    "pick": ("_choose", "add_pick", "choose rows of a front"),
    "estimate": ("_estimate", "add_parser", "fill in a front by Pareto estimation"),
    "plot": ("_show", "add_plot", "draw a front"),
    "report": ("_show", "add_report", "write an offline HTML page for a decision maker"),
    "list": ("_list", "add_parser", "list the algorithms and problems"),
}


def console() -> int:
    """Run `main` as a program, in which SIGTERM and SIGHUP act like Ctrl-C."""
    for number in ENDING_SIGNALS:
        if signal.getsignal(number) == signal.SIG_DFL:  # nohup has SIGHUP ignored
            signal.signal(number, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # escape characters that its encoding lacks
            stream.reconfigure(errors="backslashreplace")
    return main()


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit code.

    The code is 0 on success, 1 if a run of a study or every new evaluation failed, 2 for bad input,
    130 after Ctrl-C, and 141 if the output pipe was closed. An exception in a user's model is
    raised with its traceback.
    """
    words = sys.argv[1:] if argv is None else argv
    parser = _parser(words)
    arguments = parser.parse_args(words)
    try:
        if arguments.version:
            print("manyfront {version} ({compiler}, {simd})".format(**build_info()))
            return 0
        if "command" not in arguments:
            parser.error("give a command, such as: manyfront run dtlz2 --objectives 5")
        with warnings.catch_warnings(action="default", category=LabelWarning):
            warnings.showwarning = partial(_show_warning, warnings.showwarning)
            code = int(arguments.command(arguments) or 0)
        sys.stdout.flush()
    except (ValueError, TypeError, OSError, MemoryError, EvaluationError, MissingExtra) as error:
        if not is_from_manyfront(error):
            raise
        if isinstance(error, BrokenPipeError):  # as after `| head`
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 141
        cause = f"not enough memory ({error})" if isinstance(error, MemoryError) else error
        text = "; ".join([f"manyfront: error: {cause}", *getattr(error, "__notes__", ())])
        print(text, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("manyfront: interrupted", file=sys.stderr)
        return 130
    return code


def _show_warning(usual: Any, message: Any, category: type[Warning], *where: Any) -> None:
    """Manyfront's own warnings are notes, without a place in its source."""
    if category.__module__ != LabelWarning.__module__ and not is_warning():
        return usual(message, category, *where)  # type: ignore[no-any-return]
    print(f"manyfront: note: {message}", file=sys.stderr)


def _parser(words: Sequence[str]) -> argparse.ArgumentParser:
    """Build the parser. Only the commands named in `words` are imported and get their options."""
    parser = _Parser(
        prog="manyfront", description="Find and measure the trade-offs of many objectives."
    )
    parser.add_argument("--version", action="store_true", help="show the version and the SIMD path")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, (module, add, purpose) in _COMMANDS.items():
        description = f"{purpose[0].upper()}{purpose[1:]}."
        command = commands.add_parser(name, help=purpose, description=description)
        if name in words:
            getattr(importlib.import_module(f".{module}", __name__), add)(command)
    return parser


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)  # new options would break abbreviations
        self._negative_number_matcher = re.compile(r"-\.?\d")  # so that --ref -1,2 is a value

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"manyfront: error: {message}; see {self.prog} --help\n")
