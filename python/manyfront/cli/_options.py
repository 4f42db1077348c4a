"""The options that several commands share."""

import argparse
import ast
import os
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from itertools import accumulate, product
from pathlib import Path
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.capacity import MOST_NESTING, too_deep
from .._base.extras import import_extra
from .._base.labels import in_order, labelled_array
from .._storage.files import require_writable
from ..problems import Problem, Program


def _setting(text: str) -> tuple[str, Any]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected KEY=VALUE, got {text!r}")
    literal = value.capitalize() if value.lower() in ("true", "false", "none") else value
    try:
        parsed = ast.literal_eval(literal)
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        parsed = value
    if max(accumulate((c in "[({") - (c in "])}") for c in value), default=0) > MOST_NESTING:
        raise argparse.ArgumentTypeError(str(too_deep(key)))
    return key.replace("-", "_"), parsed


SETTINGS: dict[str, Any] = {"type": _setting, "action": "append", "metavar": "KEY=VALUE"}


def add_problem_settings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--param", **SETTINGS, help="a setting of the problem, such as k=8")


def dask_client(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    distributed = import_extra("distributed", "--dask")
    try:
        client: AbstractContextManager[Any] = distributed.Client(address)
    except (OSError, ValueError, RuntimeError) as error:
        raise ConnectionError(f"--dask found no scheduler at {address}: {error}") from None
    return client


def given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def point(text: str, option: str, names: Sequence[str]) -> Floats:
    """From numbers in the order of the objectives, or from pairs such as cost=2."""
    labels, _, numbers = zip(*(part.rpartition("=") for part in text.split(",")), strict=True)
    try:
        values = np.array(list(map(float, numbers)))
    except ValueError:
        values = np.array([])
    n_obj = len(names)
    if any(labels) and len(values):
        if not all(labels) or len(labels) > n_obj:
            raise ValueError(f"{option} must name each of {', '.join(names)} once, got {text!r}")
        values = in_order(labelled_array(values, tuple(map(str.strip, labels))), names, option)
    if len(values) not in (1, n_obj) or not np.isfinite(values).all():
        raise ValueError(f"{option} must be 1 or {n_obj} numbers with commas between, got {text!r}")
    return np.resize(values, n_obj)


def is_input(path: Path, arguments: argparse.Namespace, problem: Problem | None) -> bool:
    """Whether writing a table to the path would replace a file that the command reads."""
    given = (getattr(arguments, key, None) for key in ("file", "reference", "start"))
    inputs: list[Any] = [0] if "file" in arguments and arguments.file in (None, "-") else []
    inputs += [one for file in given if file for one in (file, f"{file}-metadata.json")]
    if problem is not None and isinstance(problem._func, Program):
        inputs += problem._func._files()
    for output, read in product((path, f"{path}-metadata.json"), inputs):
        with suppress(OSError):  # 0 is standard input
            if os.path.isfile(output) and os.path.samefile(output, read):
                return True
    return False


def writable(path: Path, option: str) -> Path:
    """Check that an output file can be written, before any work is done.

    The returned path is absolute, because a model may change the working folder.
    """
    if path.suffix.lower() in (".py", ".toml"):
        raise ValueError(
            f"{option} names a {'Python' if path.suffix == '.py' else 'problem'} file: {path}"
        )
    if path.is_dir():
        raise IsADirectoryError(f"{option} names a folder: {path}")
    if not path.parent.is_dir():
        raise FileNotFoundError(f"{option} needs the folder {path.parent}, which does not exist")
    require_writable(path)
    replaced = path.is_file() or not path.exists()
    needed = [path] * path.exists() + [path.resolve().parent] * replaced
    if not all(os.access(place, os.W_OK) for place in needed):
        raise PermissionError(f"{option} cannot write to {path}")
    return path.absolute()
