"""Where an exception comes from, also if that is another process."""

import os
import traceback
from pathlib import Path

import numpy as np


class WorkerTraceback(Exception):
    """The cause of an exception from a worker: its traceback there."""

    is_from_manyfront = False

    @classmethod
    def of(cls, error: BaseException) -> "WorkerTraceback":
        cause = cls("\n" + "".join(traceback.format_exception(error)).rstrip())
        cause.is_from_manyfront = is_from_manyfront(error)
        return cause


def is_from_manyfront(error: BaseException) -> bool:
    """Whether the traceback passes only through Manyfront, NumPy and the standard library."""
    if isinstance(error.__cause__, WorkerTraceback):
        return error.__cause__.is_from_manyfront
    ours, standard = (
        [Path(__file__).parent.parent, Path(np.__file__).parent],
        Path(os.__file__).parent,
    )
    frames = traceback.extract_tb(error.__traceback__)
    files = [Path(frame.filename) for frame in frames if not frame.filename.startswith("<")]
    return all(
        any(map(file.is_relative_to, ours))
        or (file.is_relative_to(standard) and "site-packages" not in file.parts)
        for file in files
    )
