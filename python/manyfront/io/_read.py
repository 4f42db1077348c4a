"""The reader of files of points."""

import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import IO, TypeAlias

import numpy as np

from .._base.arrays import Ints
from .._base.checks import as_bool, as_int, one_of
from .._storage.records import SQLITE
from ._bytes import content_of, decoded
from ._columns import Cells, Column, Wanted, loses_digits, to_points
from ._delimiters import likely_delimiter
from ._description import Description, read_sidecar
from ._layout import Known, Layout, lay_out, without_late_comments
from ._literals import as_lines, json_rows
from ._numpy import array_cells, zipped_array
from ._points import Columns, Points
from ._text import SPACES, Row, split_rows
from ._workbook import Place, sheet_rows

File: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_ZIP = b"PK\x03\x04"
_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": SPACES, "comma": ",", "semicolon": ";"}
_FIRST_LINES, _FIRST_CELLS = 300, 30_000  # that show the layout of a large file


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
            Manyfront wrote tells them itself. Otherwise the default is every numeric column whose
            name is not that of a counter, a variable, a constraint or a status, such as trial, x1,
            g1 or cv. If the names leave it open, the error asks for this argument.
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
            counts. They have NaN, a word like "failed", no objectives or such a status, in a table
            that has other columns.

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
    content: bytes | None = None  # that stands in for the file's

    def __post_init__(self) -> None:
        self.sets = None if self.sets is None else as_bool(self.sets, "sets")
        self.header = None if self.header is None else as_bool(self.header, "header")
        self.skip, self.delimiter = as_int(self.skip, "skip", 0), _checked_delimiter(self.delimiter)
        if self.decimal is not None:
            one_of(self.decimal, "decimal mark", (".", ","))

    def points(self, source: File, wanted: Wanted, skip_failed: bool) -> Points:
        given = [wanted.columns] if isinstance(wanted.columns, str | int) else wanted.columns or ()
        names = [one for one in given if isinstance(one, str) and not re.fullmatch(r"f\d+", one)]
        with errors_named(source):
            cells, fields = self.cells(source, Known((*names, *wanted.expected)))
            if fields and wanted.columns is not None:
                wanted = Wanted([one for key in given for one in fields.get(str(key), [key])])
            return to_points(cells, wanted, self.sets, skip_failed)

    def cells(self, source: File, known: Known) -> tuple[Cells, dict[str, list[str]]]:
        """The columns of a file and, for NumPy's records, the names of those of each field."""
        if isinstance(data := self.content or content_of(source), str):
            return self._of_text(data, known, None), {}
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise ValueError("it is an .xls file, or has a password; save it as .xlsx or .csv")
        if re.match(rb"Manyfront (result|checkpoint)\n\0", data) or data.startswith(SQLITE):
            raise ValueError("it is a result or a checkpoint; see Result.load and Optimizer.load")
        if data.startswith((_ZIP, b"\x93NUMPY")):
            if array := zipped_array(data) if data.startswith(_ZIP) else data:
                return array_cells(array, self.sets)
            rows, own, place = sheet_rows(data, self.sheet, known.names)
            return self._of_rows([r for r in rows if r.line > self.skip], "", known, own, place), {}
        own = read_sidecar(Path(source)) if isinstance(source, str | os.PathLike) else None
        if own is not None and own.checksum == zlib.crc32(data):  # it is as it was written
            as_written = Reader(self.sets, True, 0, ",", ".")
            return as_written._of_lines(_lines_of(data.decode()), ",", known, own), {}
        text, data = decoded(data, self.encoding), b""
        return self._of_text(text, known, own), {}

    def _of_text(self, text: str, known: Known, own: Description | None) -> Cells:
        text = text.replace("\ufeff", "").rstrip("\x1a")  # byte order marks, and DOS's end of file
        if (place := text.find("\0")) >= 0:
            line = text.count("\n", 0, place) + 1
            raise ValueError(f"line {line} has the control character NUL; is it a text file?")
        if self.skip:
            text = "\n" * self.skip + "".join(_lines_of(text)[self.skip :])
        if (rows := json_rows(text)) is not None:
            return self._of_rows(rows, ",", known, own)
        lines, delimiter = _lines_of(as_lines(text)) or [""], self.delimiter
        if stated := re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.I):  # as Excel reads it
            lines[0], delimiter = "\n", delimiter or stated[1]
        names = (*known.names, *(own.roles if own else ()))
        delimiter = delimiter or likely_delimiter(lines, names, self.decimal)
        return self._of_lines(lines, delimiter, known, own)

    def _of_lines(
        self, lines: list[str], delimiter: str, known: Known, own: Description | None
    ) -> Cells:
        """If a large file begins with plain numbers, `np.loadtxt` tries to read its rows."""

        def general(count: int | None = None) -> Cells:
            rows = list(split_rows(lines[:count], delimiter))
            return self._of_rows(
                rows if own else without_late_comments(rows), delimiter, known, own
            )

        count = min(_FIRST_LINES, _FIRST_CELLS // (lines[-1].count(delimiter) + 1) + 10)
        if len(lines) < 2 * count or known.is_described:
            return general()
        try:
            head = general(count)
            mark, first = head.decimal_mark(head.columns), int(head.lines[0])
            rows = lines[first - 1 :]
            while not rows[-1].strip():
                rows.pop()
            if mark == ",":
                rows = [row.replace(".", "?").replace(",", ".") for row in rows]
            spaced = None if delimiter == SPACES else delimiter
            numbers = np.loadtxt(rows, delimiter=spaced, comments=None, ndmin=2)
        except ValueError:
            return general()
        has_labels = any(loses_digits(cell) for column in head.columns for cell in column)
        if numbers.shape != (len(rows), len(head.columns)) or has_labels or (own and own.texts):
            return general()
        head.columns, head.lines = list(numbers.T), np.arange(first, first + len(rows))
        head.set_numbers, head.decimal = np.zeros(len(rows), np.int64), mark
        head.as_typed = cache(lambda: general().columns)
        return head

    def _of_rows(
        self,
        rows: list[Row],
        delimiter: str,
        known: Known,
        own: Description | None,
        sheet: Place | None = None,
    ) -> Cells:
        """A workbook has no delimiter."""
        notes: list[str] = []
        if own is not None and not known.is_described:
            texts = {name for name in own.roles if name not in own.goals}
            firsts = {
                row.cells[0] for row in rows if row.cells and own.texts[:1] == (*own.roles,)[:1]
            }
            known = Known(tuple(own.roles), texts, firsts, True)
        layout = lay_out(rows, self.header, known, notes)
        header = layout.header
        columns = list(zip(*(row.cells for row in layout.rows), strict=True))
        columns = columns or [() for _ in header or ()]
        places = [j for j, column in enumerate(columns) if any(column) or (header and header[j])]
        header = header and [header[j] for j in places]
        if own is not None and (own := own.for_names(header or [])) is None:
            notes.append("it has other columns now, so its metadata is not used")
        usual = {";": {",": ","}, "": {}}.get(delimiter, {".": "."})
        lines = np.array([row.line for row in layout.rows], np.int64)
        set_numbers = self._set_numbers(layout, notes)
        kept: list[Column] = [columns[j] for j in places]
        if sheet is not None:
            places = [sheet.columns[j] for j in places]
            sheet = sheet._replace(header_line=layout.header_line)
        cells = Cells(header, kept, lines, set_numbers, self.decimal or usual, own, notes)
        return replace(cells, places=places, width=len(columns), delimiter=delimiter, sheet=sheet)

    def _set_numbers(self, layout: Layout, notes: list[str]) -> Ints:
        count, sets = len(layout.rows), self.sets
        inner = {row for row in layout.breaks if 0 < row < count}
        inner = set() if not sets and len(inner) == count - 1 > 1 else inner  # double spacing
        starts = set() if sets is False else {row for row in layout.restarts if 0 < row < count}
        if sets or (sets is None and (layout.header is None or layout.is_commented)):
            starts |= inner
        elif sets is None and inner - starts:
            notes.append("blank or comment lines do not split a table, unless you ask for sets")
        return np.cumsum(np.bincount(np.array(list(starts), np.int64), minlength=count))


@contextmanager
def errors_named(source: File) -> Iterator[None]:
    try:
        yield
    except (ValueError, TypeError) as error:
        is_path = isinstance(source, str | os.PathLike)
        name = source if is_path else getattr(source, "name", "the file")
        raise ValueError(f"{name}: {error}") from None


def _lines_of(text: str) -> list[str]:
    """Unlike `splitlines`, it ends a line only where `csv` does."""
    if any(character in text for character in "\x0b\x0c\x1c\x1d\x1e\x85\u2028\u2029"):
        return list(io.StringIO(text, newline=""))
    return text.splitlines(keepends=True)


def _checked_delimiter(delimiter: str | None) -> str | None:
    if delimiter is None:
        return None
    mark = _DELIMITERS.get(delimiter, delimiter)
    if not isinstance(mark, str) or len(mark) != 1 or mark.isalnum() or mark in '"\r\n.+-':
        raise ValueError(f"delimiter must be one character, 'tab' or 'space', got {delimiter!r}")
    return mark
