"""The reader of files of points."""

import io
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import IO, TypeAlias

from .._base.checks import as_bool, as_int, one_of
from ._bulk import LEAST_BYTES, read_bulk, read_wide
from ._bytes import decoded, require_size, unpacked
from ._columns import Grid, Wanted, to_grid
from ._description import read_sidecar
from ._finish import to_points
from ._layout import lay_out
from ._literals import as_lines
from ._numpy import array_points, zipped_array
from ._points import Columns, Points
from ._rows import SPACES, Row, split_rows
from ._workbook import Sheet, sheet_rows

File: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

ZIP = b"PK\x03\x04"
_PACKED = (b"\x1f\x8b", b"\xfd7zXZ")
_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": SPACES, "comma": ",", "semicolon": ";"}


def read_points(
    source: File,
    *,
    columns: Columns = None,
    sets: bool | None = None,
    header: bool | None = None,
    skip: int = 0,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    skip_failed: bool = False,
) -> Points:
    r"""Read a table of points from a text, Excel or NumPy file.

    The content of the file determines its format. It may be delimited text, JSON or a printed
    array, optionally compressed with gzip or xz, or an .xlsx, .npy or .npz file, of up to 200 MB.

    The delimiter, decimal mark, encoding, header, titles and comments are detected. If the file is
    ambiguous or a row is malformed, an error names the line, and no row is dropped silently. The
    arguments below override the detection.

    Args:
        source: A path, or an open file.
        columns: The columns that hold the objectives, by name or by index from 0. A file that
            Manyfront wrote tells them itself. Otherwise the default is every numeric column except
            a row counter. Columns named x1, g1, h1 and so on, cv, rank,
            row or set are also left out, provided that two others remain.
        sets: Whether blank lines and comment lines split the rows into sets. By default they do,
            unless the file has a header.
        header: Whether the first row of the table names its columns.
        skip: The number of lines to skip at the start.
        delimiter: The separator between values: one character, "tab" or "space".
        decimal: The decimal mark, "." or ",".
        encoding: The encoding of a text file, such as "cp1251". By default UTF-8, UTF-16 and UTF-32
            are recognised, and anything else is read as Windows-1252.
        sheet: The name of the sheet to read. It is needed if several sheets of a workbook hold
            numbers.
        skip_failed: Whether to leave out the failed evaluations of a log, which `notes` then
            counts. They have NaN, a word like "failed" or no objectives, in a table that has
            other columns.

    Returns:
        The objectives, with their names, their division into sets, and the other columns.

    Raises:
        FileNotFoundError: If the file does not exist.
        ValueError: If the file is ambiguous, malformed or too large, an objective is missing or
            NaN, or a column or sheet is unknown.
        ImportError: If the file is a workbook and openpyxl is not installed.

    Examples:
        >>> from pathlib import Path
        >>> import manyfront as mf
        >>> _ = Path("front.csv").write_text("name;cost;mass\nthin;1,5;4\nthick;2,25;3\n")
        >>> points = mf.read_points("front.csv")
        >>> points.names, points.values.tolist()
        (('cost', 'mass'), [[1.5, 4.0], [2.25, 3.0]])
        >>> points.others
        {'name': ['thin', 'thick']}
    """
    reader = Reader(sets, header, skip, delimiter, decimal, encoding, sheet)
    return reader.points(source, Wanted(columns), as_bool(skip_failed, "skip_failed"))


@dataclass
class Reader:
    """The arguments of `read_points` that describe a file's format."""

    sets: bool | None = None
    header: bool | None = None
    skip: int = 0
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        self.sets = None if self.sets is None else as_bool(self.sets, "sets")
        self.header = None if self.header is None else as_bool(self.header, "header")
        self.skip, self.delimiter = as_int(self.skip, "skip", 0), _checked_delimiter(self.delimiter)
        if self.decimal is not None:
            one_of(self.decimal, "decimal mark", (".", ","))

    def points(self, source: File, wanted: Wanted, skip_failed: bool) -> Points:
        notes: list[str] = []
        with opened(source) as (file, encoding):
            start = file.read(6)
            size = file.seek(0, os.SEEK_END)
            file.seek(0)
            if start.startswith((ZIP, b"\x93NUMPY")):
                data = file.read()
                if array := zipped_array(data) if start.startswith(ZIP) else data:
                    return array_points(array, wanted.columns, self.sets)
                grid = self._of_sheet(sheet_rows(data, self.sheet), wanted, notes)
            else:
                if isinstance(source, str | os.PathLike):
                    wanted = wanted._replace(description=read_sidecar(Path(source), notes))
                grid = replace(self, encoding=encoding or self.encoding)._of_text(
                    file, size, wanted, notes
                )
            return to_points(grid, self.sets, skip_failed, notes)

    def rows(self, text: str, delimiter: str | None = None) -> tuple[list[Row], str]:
        if self.skip:
            text = "\n" * self.skip + "".join(text.split("\n", self.skip)[self.skip :])
        delimiter = delimiter or self.delimiter
        if self.decimal == "," and not (delimiter or any(mark in text for mark in ';\t|"')):
            delimiter = SPACES
        return split_rows(as_lines(text), delimiter)

    def _of_sheet(self, sheet: Sheet, wanted: Wanted, notes: list[str]) -> Grid:
        """Formulas may lack their values only in columns that were not asked for."""
        wanted = wanted._replace(description=sheet.description)
        try:
            grid = self._grid(wanted, sheet.rows[self.skip :], "", notes)
        except ValueError:
            sheet.require_values()
            raise
        is_told = wanted.columns is not None or wanted.expected
        others = zip(grid.places, grid.names, strict=True) if is_told else ()
        sheet.require_values({place for place, name in others if name in grid.others})
        return grid

    def _of_text(self, file: IO[bytes], size: int, wanted: Wanted, notes: list[str]) -> Grid:
        parse = partial(self._grid, wanted)
        if size >= LEAST_BYTES:
            if self == Reader() and wanted.columns is None and (grid := read_wide(file)):
                return grid
            if grid := read_bulk(file, self.encoding, self.skip, self.rows, parse, notes):
                return grid
            file.seek(0)
        return parse(*self.rows(decoded(file.read(), self.encoding, notes)), notes)

    def _grid(self, wanted: Wanted, rows: list[Row], delimiter: str, notes: list[str]) -> Grid:
        layout = lay_out(rows, self.header, notes, wanted.description is not None)
        return to_grid(layout, wanted, self.decimal or usual_marks(delimiter), self.sets, notes)


def usual_marks(delimiter: str) -> dict[str, str]:
    """The argument of `decimal_mark`. A workbook has no delimiter."""
    return {";": {",": ","}, "": {}}.get(delimiter, {".": "."})


@contextmanager
def opened(source: File) -> Iterator[tuple[IO[bytes], str | None]]:
    """The unpacked bytes, and their encoding if it is known. Errors get the file's name."""
    is_path = isinstance(source, str | os.PathLike)
    try:
        with ExitStack() as stack:
            file, encoding = _seekable(source, stack)
            start = file.read(10)
            require_size(file.seek(0, os.SEEK_END))
            file.seek(0)
            if start.startswith(b"\xd0\xcf\x11\xe0"):
                raise ValueError("it is an .xls file, or has a password; save it as .xlsx or .csv")
            if start == b"Manyfront ":
                raise ValueError(
                    "it is a saved result or a checkpoint; see Result.load and Optimizer.load"
                )
            yield file, encoding
    except (ValueError, TypeError) as error:
        name = source if is_path else getattr(source, "name", "the file")
        raise ValueError(f"{name}: {error}") from None


def _checked_delimiter(delimiter: str | None) -> str | None:
    if delimiter is None:
        return None
    mark = _DELIMITERS.get(delimiter, delimiter)
    if not isinstance(mark, str) or len(mark) != 1 or mark.isalnum() or mark in '"\r\n.+-':
        raise ValueError(f"delimiter must be one character, 'tab' or 'space', got {delimiter!r}")
    return mark


def _seekable(source: File, stack: ExitStack) -> tuple[IO[bytes], str | None]:
    if isinstance(source, str | os.PathLike):
        if os.path.isdir(source):
            raise IsADirectoryError(f"{source} is a folder")
        if not os.path.exists(source):
            raise FileNotFoundError(f"there is no file {source}")
        file = stack.enter_context(open(source, "rb"))  # noqa: SIM115
        if os.path.isfile(source) and not file.peek(6).startswith(_PACKED):
            return file, None
        data = unpacked(file)
    elif hasattr(source, "read"):
        data = unpacked(source)
    else:
        raise TypeError("source must be a path or an open file")
    if isinstance(data, str):
        return io.BytesIO(data.encode(errors="replace")), "utf-8"
    return io.BytesIO(data), None
