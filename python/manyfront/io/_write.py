"""Writing a table, with its description, as CSV or as a workbook."""

from pathlib import Path
from typing import Any

from .._base.extras import import_extra
from .._storage.files import replacing
from ._csv import csv_text
from ._description import Description, sidecar_of
from ._workbook import write_workbook


def write_table(path: Path, named: dict[str, Any], description: Description | None) -> None:
    """The file's name decides. An existing file is replaced once the new one is complete."""
    if path.suffix.lower() == ".xlsx":
        return write_workbook(path, named, description)
    write_csv(path, named, description)


def write_csv(path: Path, named: dict[str, Any], description: Description | None) -> None:
    _refuse(path, (".xlsx", ".xls", ".npy", ".npz", ".json"))
    with replacing(path) as file:
        file.write(csv_text(named).encode())
        if path.is_file():  # an old description must never stand beside the new table
            sidecar_of(path).unlink(missing_ok=True)
    if description is not None and path.is_file() and not path.is_relative_to("/dev"):
        with replacing(sidecar_of(path)) as file:
            file.write(description.as_json(named, path.name).encode())


def require_table_name(path: Path) -> None:
    """Check that a table of that name can be written, before any work is done."""
    _refuse(path, (".xls", ".npy", ".npz", ".json"))
    if path.suffix.lower() == ".xlsx":
        import_extra("openpyxl", "writing .xlsx")


def _refuse(path: Path, endings: tuple[str, ...]) -> None:
    if path.suffix.lower() in endings:
        raise ValueError(f"{path.name} would hold CSV, and not {path.suffix}; end it with .csv")
