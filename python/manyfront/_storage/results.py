"""The file of a result: one record, with a key for each of its fields."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from ..history import History
from ..population import Population
from . import records
from .files import replacing
from .populations import restored_population, stored_population

T = TypeVar("T")
POPULATIONS = "front", "population", "archive", "log", "_start_points", "_hints"


def write_result(fields: records.Record, path: str | os.PathLike[str]) -> None:
    tables = {"history": vars(fields["history"])} | {
        key: stored_population(one) for key, one in fields.items() if isinstance(one, Population)
    }
    with replacing(Path(path)) as file:
        file.write(records.file_of("result", fields | tables))


def read_result(
    path: str | os.PathLike[str], make: Callable[..., T], variables_from: Callable[[Any], Any]
) -> T:
    with open(path, "rb") as file:
        fields = next(records.read(file, "result", path), {})
    try:
        for key in fields.keys() & POPULATIONS:
            fields[key] = fields[key] and restored_population(fields[key])
        fields["history"] = History(**fields["history"])
        fields["variables"] = variables_from(fields["variables"])
        limits = fields.get("constraints", {})
        fields["constraints"] = {name: tuple(pair) for name, pair in limits.items()}
        return make(**fields | {"objectives": tuple(fields["objectives"])})
    except (KeyError, TypeError) as error:
        raise records.damaged(path, f"it holds no whole result ({error!r})") from None
