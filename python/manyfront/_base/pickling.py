"""Sending the user's code to other processes."""

import io
import marshal
from types import CodeType
from typing import Any

import cloudpickle


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, obj: object) -> Any:
        if isinstance(obj, CodeType):  # cloudpickle drops the file name, which tracebacks need
            return marshal.loads, (marshal.dumps(obj),)
        return super().reducer_override(obj)


def by_value(task: object) -> bytes:
    """A pickle in which functions of scripts and of model files need no import."""
    _Pickler(file := io.BytesIO()).dump(task)
    return file.getvalue()
