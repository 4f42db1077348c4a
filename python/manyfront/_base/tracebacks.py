"""Where an exception or a warning comes from, also if that is another process."""

import os
import sys
import traceback
import warnings
from itertools import takewhile
from pathlib import Path

import numpy as np

_PACKAGE = Path(__file__).parent.parent
_INNER = f"{_PACKAGE}{os.sep}", "<frozen "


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
    return not foreign_frames(error)


def foreign_frames(error: BaseException) -> list[traceback.FrameSummary]:
    """Those of its traceback that are outside Manyfront, NumPy and the standard library."""

    def is_foreign(file: Path) -> bool:
        is_standard = file.is_relative_to(Path(os.__file__).parent)
        return not (
            any(map(file.is_relative_to, (_PACKAGE, Path(np.__file__).parent)))
            or (is_standard and "site-packages" not in file.parts)
        )

    frames = traceback.extract_tb(error.__traceback__)
    return [one for one in frames if one.filename[:1] != "<" and is_foreign(Path(one.filename))]


def warn(text: str, category: type[Warning] = UserWarning) -> None:
    """Issue a warning at the line that has called Manyfront."""
    files = (frame.f_code.co_filename for frame, _ in traceback.walk_stack(sys._getframe()))
    depth = sum(1 for _ in takewhile(lambda file: file.startswith(_INNER), files))
    warnings.warn(text, category, stacklevel=depth + 1)


def is_warning() -> bool:
    """Whether `warn` is at work, for a function that shows warnings."""
    return any(frame.f_code is warn.__code__ for frame, _ in traceback.walk_stack(sys._getframe()))
