"""What the commands on files print."""

import argparse
import json
import math
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np

from .._base.numerals import Cell, is_number
from ..io._description import Description
from ..io._write import csv_text, require_table_name, with_blanks, write_table
from ..problems import Problem
from ._options import is_input, writable


def note(text: str) -> None:
    erase = "\r\x1b[K" * sys.stderr.isatty()  # a progress bar may hold the line
    print(f"{erase}manyfront: note: {text}", file=sys.stderr)


def print_json(value: Any) -> None:
    print(json.dumps(_plain(value), allow_nan=False))


def add_csv_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        help="the .csv or .xlsx file to write; default: standard output",
    )


def output_path(
    arguments: argparse.Namespace, problem: Problem | None, default: str | None = None
) -> Path | None:
    """The path of --out, checked to be writable and to differ from the input files."""
    path = arguments.out or (default and Path(default))
    if not path:
        return None
    if is_input(path, arguments, problem):
        raise ValueError(f"--out names the input, {path}")
    if default is None:
        require_table_name(path)
    return writable(path, "--out")


def print_table(
    columns: dict[str, Any], path: Path | None, as_json: bool, description: Description | None
) -> None:
    """Write the columns as CSV to the file or standard output, or print them as rows of JSON."""
    if path is not None:
        write_table(path, columns, description)
    if as_json:
        rows = zip(*map(_plain, columns.values()), strict=True)
        print_json([dict(zip(columns, row, strict=True)) for row in rows])
    elif path is None:
        sys.stdout.flush()
        text = csv_text(with_blanks(columns, description))
        sys.stdout.buffer.write(text.encode())  # UTF-8 on every terminal


def as_numbers(column: Any) -> Any:
    """A column of typed text as numbers, if each is written in its shortest form or all alike."""
    if not len(column) or not isinstance(column[0], Cell):
        return column
    cells = list(column)
    if all(re.fullmatch(r"-?(0|[1-9][0-9]{0,14})", cell) for cell in cells):
        return list(map(int, cells))
    if not all(
        re.fullmatch(r"[-+]?(0|[1-9][0-9]{0,14})?(\.[0-9]*)?([eE][-+]?[0-9]+)?", cell)
        and is_number(cell)
        for cell in cells
    ):
        return cells
    is_shortest = all(repr(float(cell)) in (cell, f"{cell}.0") for cell in cells)
    decimals = {len(re.split("[eE]", cell)[0].partition(".")[2]) for cell in cells}
    return list(map(float, cells)) if is_shortest or len(decimals) == 1 else cells


def _plain(value: Any) -> Any:
    """Convert a value to types that JSON has. Infinity and NaN become text."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value if value is None or isinstance(value, str | int | float) else str(value)
