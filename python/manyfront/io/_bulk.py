"""Large text files.

The first lines tell the dialect, and compiled code reads the plain rows that follow. The general
reader then gets the first lines, all that are not plain, and their neighbours, so it finds the same
titles, sets and faults as in the whole file. In any doubt, it gets the whole file instead.
"""

import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import IO, NamedTuple

import numpy as np

from .. import _core
from .._base.arrays import Floats, Ints
from ._bytes import marked_encoding
from ._columns import Grid, Other
from ._finish import other_numbers
from ._literals import as_lines
from ._rows import Row

LEAST_BYTES = 2**15
_HEAD_LINES, _HEAD_SIZE, _CHUNK = 100, 2**14, 2**19  # sizes in characters
_NOTHING, _NUMBER, _ANYTHING = range(3)  # `Content` in cpp/bindings/rows.cpp
_UNUSUAL = re.compile("[\ufeff\x85\u2028\u2029]")

Split = Callable[[str, str | None], tuple[list[Row], str]]  # text and delimiter to rows
Parse = Callable[[list[Row], str, list[str]], Grid]  # rows, delimiter and notes to a grid


class _Chunk(NamedTuple):
    values: Floats
    lines: Ints
    texts: dict[int, str]


class _Doubt(Exception):
    pass


def read_bulk(
    file: IO[bytes], encoding: str | None, skip: int, split: Split, parse: Parse, notes: list[str]
) -> Grid | None:
    """`None` if the general reader must read the whole file."""
    start = file.read(4000)
    file.seek(0)
    try:
        if b"\r\r" in start:
            raise _Doubt
        text = io.TextIOWrapper(file, encoding or marked_encoding(start) or "utf-8")
        try:
            lines = _head(text, skip)
            rows, delimiter = split(_checked(_joined(lines)), None)
            sample = parse(rows, delimiter, [])
            if not delimiter.isascii() or (
                delimiter == ";" and sample.mark == "." and (sample.values % 1 == 0).all()
            ):
                raise _Doubt  # the decimal mark is not known yet
            numbers = list(range(1, len(lines) + 1))
            chunks = list(_scanned(text, sample, delimiter, rows, lines, numbers))
        finally:
            text.detach()
        rows = split(_joined(lines), delimiter)[0]
    except (_Doubt, ValueError, LookupError):
        return None
    own_notes: list[str] = []
    grid = parse([row._replace(line=numbers[row.line - 1]) for row in rows], delimiter, own_notes)
    if any(
        getattr(grid, key) != getattr(sample, key) for key in ("names", "places", "chosen", "mark")
    ):
        return None
    notes += own_notes
    return _merged(grid, chunks)


def read_wide(file: IO[bytes]) -> Grid | None:
    """A matrix of plain numbers whose lines are so long that even a sample would be slow."""
    start = file.readline(_HEAD_SIZE)
    file.seek(0)
    if len(start) < _HEAD_SIZE or b"." not in start or re.search(rb"[^-+.\deE, \t]", start):
        return None
    delimiter = "," if b"," in start else " "
    parts: list[Floats] = []
    with suppress(UnicodeDecodeError):
        while chunk := (file.read(_CHUNK) + file.readline()).decode("ascii"):
            chunk = chunk.replace("\r\n", "\n") if "\r" in chunk else chunk
            if not parts:
                line = chunk.partition("\n")[0]
                width = line.count(",") + 1 if delimiter == "," else len(line.split())
            values, _, _, odd = _core.scan_rows(
                chunk, delimiter, ".", bytes([_NUMBER]) * width, False
            )
            if odd:
                break
            parts.append(values)
        else:
            values, places = np.concatenate(parts), range(width)
            lines, names = np.arange(1, len(values) + 1), [f"f{j}" for j in range(1, width + 1)]
            return Grid(names, places, places, values, {}, {}, lines, 0 * lines, ".", False, None)
    file.seek(0)
    return None


def _head(text: IO[str], skip: int) -> list[str]:
    lines, count, size = [], 0, 0
    while (count < 5 or (count < _HEAD_LINES and size < _HEAD_SIZE)) and (line := text.readline()):
        lines.append(line.removesuffix("\n"))
        if len(lines) > skip and line.lstrip()[:1] not in "#%!":
            count, size = count + 1, size + len(line)
    return lines


def _joined(lines: list[str]) -> str:
    if as_lines(text := "\n".join(lines)) != text:
        raise _Doubt  # its rows need not be its lines
    return text


def _checked(text: str) -> str:
    if _core.has_control_characters(text) or (not text.isascii() and _UNUSUAL.search(text)):
        raise _Doubt
    return text


def _scanned(
    text: IO[str],
    sample: Grid,
    delimiter: str,
    rows: list[Row],
    lines: list[str],
    numbers: list[int],
) -> Iterator[_Chunk]:
    """Adds the lines that are not plain to `lines`, and their line numbers to `numbers`."""
    kinds = np.full(next(len(row.cells) for row in rows if row.line == sample.lines[-1]), _NOTHING)
    if len(kinds) <= sample.places[-1]:
        raise _Doubt
    kinds[sample.places] = _ANYTHING
    kinds[np.array(sample.places)[sample.chosen]] = _NUMBER
    first = len(lines) + 1
    while chunk := text.read(_CHUNK) + text.readline():
        values, indices, texts, odd = _core.scan_rows(
            _checked(chunk), delimiter, sample.mark, bytes(kinds.tolist()), True
        )
        if any(line.count('"') % 2 for line in odd.values()):  # a cell of several lines
            raise _Doubt
        lines += odd.values()
        numbers += (first + index for index in odd)
        yield _Chunk(values, indices + first, texts)
        first += len(indices) + len(odd)


def _merged(grid: Grid, chunks: list[_Chunk]) -> Grid:
    """A plain row is in the set of the row before it. Each chunk is freed once it is copied."""
    count = len(grid.lines) + sum(len(chunk.lines) for chunk in chunks)
    lines = np.concatenate([grid.lines, *(chunk.lines for chunk in chunks)])
    lines.sort(kind="stable")
    own = np.searchsorted(lines, grid.lines)
    place_of = dict(zip(grid.names, grid.places, strict=True))
    numbers, others = np.empty((len(grid.others), count)), {}
    for (name, column), known in zip(grid.others.items(), numbers, strict=True):
        known[own] = other_numbers(cells := column.cells(), grid.mark)
        texts = [chunk.texts.get(place_of[name], "") for chunk in chunks]
        others[name] = Other(partial(_cells, texts, own, cells), known)
    values = np.empty((count, len(grid.chosen)))
    values[own] = grid.values
    objectives, rest = [grid.places[j] for j in grid.chosen], [place_of[name] for name in others]
    while chunks:
        chunk = chunks.pop()
        rows = np.searchsorted(lines, chunk.lines)
        values[rows], numbers[:, rows] = chunk.values[:, objectives], chunk.values[:, rest].T
    set_numbers = np.zeros(count, dtype=np.int64)
    if grid.set_numbers.any():
        set_numbers = np.repeat(grid.set_numbers, np.diff(own, append=count))
    grid.values, grid.others, grid.lines, grid.set_numbers = values, others, lines, set_numbers
    return grid


def _cells(texts: list[str], own: Ints, own_cells: Sequence[str]) -> list[str]:
    plain = "".join(texts).split("\n")[:-1]
    cells: list[str] = []
    for count, (row, cell) in enumerate(zip(own.tolist(), own_cells, strict=True)):
        cells += map(str.strip, plain[len(cells) - count : row - count])
        cells.append(cell)
    return cells
