"""The rows of a run's table as rows of SQL, by the problem's own names.

The columns are the id, the status, the variables, the objectives, the kept outputs, the
constraints, the violation, the reason of a failure, and `rest`. That last one is JSON, with the
cells that SQLite cannot hold as they are, by their index from the first variable on.
"""

import json
import zlib
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._loop.table import DONE, HINT, PENDING, START_POINT, Table
from .._storage.database import MOST_COLUMNS
from ..problems import Problem
from ..problems._choices import stored_form
from ..problems._conditions import activity
from ..problems._variables import Scalar, choices_of, is_whole

_STATUSES = {"done": DONE, "pending": PENDING, "given": START_POINT, "hint": HINT, "failed": DONE}
_WORDS, _FAILED = np.array(list(_STATUSES), object), 4  # a status is the index of its word
_MOST_CELLS = 2**18  # that are converted at once


class Columns:
    def __init__(self, problem: Problem) -> None:
        scalars, outputs = problem._designs.scalars, problem._outputs
        self._n_var, self._n_obj, self._limited = problem.n_var, problem.n_obj, outputs.limited
        self._labels = {j: _labels(one) for j, one in enumerate(scalars.values())}
        self._whole = [j for j, one in enumerate(scalars.values()) if is_whole(one)]
        self._designs = problem._designs
        own = [*scalars, *problem.objectives, *outputs.kept]
        self._places = {name: j for j, name in enumerate(scalars)}
        self._n_own = len(own)
        counts = {"g": problem.n_ieq, "h": problem.n_eq}
        ours = [f"{letter}{j + 1}" for letter, count in counts.items() for j in range(count)]
        *cells, key, status, rest = _distinct(
            [*own, *ours, "cv", "failure", "id", "status", "rest"]
        )
        excess = max(len(cells) + 3 - MOST_COLUMNS, 0)  # the last variables make room
        self._hidden = slice(first := max(self._n_var - excess, 0), first + excess)
        self._texts = [j for j, name in enumerate(own) if name in outputs.extras] + [len(cells) - 1]
        self.rows_at_once = _MOST_CELLS // len(cells) + 1
        del cells[self._hidden]
        self.names = [key, status, *cells, rest]

    def rows(self, table: Table, places: Ints) -> Iterator[tuple[Any, ...]]:
        X, values, status = table.X[places], table.values[places], table.status[places]
        values[status == PENDING] = np.nan  # which SQLite stores as NULL
        words = _WORDS[np.where((status == DONE) & ~table.succeeded(places), _FAILED, status)]
        kept = [column[places].tolist() for column in table.kept.values()]
        numbers, reasons = values.T.tolist(), [one or None for one in table.reasons_of(places)]
        cells: list[Any] = [*X.T.tolist(), *numbers[: self._n_obj], *kept]
        cells += [*numbers[self._n_obj :], reasons]
        for j in self._whole:
            labels = self._labels[j]
            cells[j] = [x if x % 1 else labels[int(x)] if labels else int(x) for x in cells[j]]
        for name, is_active in activity(self._designs.scalars, X).items():
            for row in np.flatnonzero(~is_active).tolist():
                cells[self._places[name]][row] = None
        rest: dict[int, dict[int, Any]] = {}
        for j in range(len(cells))[self._hidden]:
            for row, value in enumerate(cells[j]):
                rest.setdefault(row, {})[j] = value
        for j in self._texts:
            for row, value in enumerate(cells[j]):
                if value is not None and not _is_native(value):
                    rest.setdefault(row, {})[j] = value
                    cells[j][row] = value if isinstance(value, bool | float) else ascii(value)
        del cells[self._hidden]
        texts = (json.dumps(rest[row]) if row in rest else None for row in range(len(X)))
        return zip(table.ids(places).tolist(), words.tolist(), *cells, texts, strict=True)

    def read(self, rows: Sequence[tuple[Any, ...]], table: Table) -> None:
        """Add rows of SQL to a table."""
        ids, words, *columns, texts = zip(*rows, strict=True)
        cells: list[Any] = list(map(list, columns)) if any(texts) else columns
        hidden = range(self._hidden.start, self._hidden.stop)
        cells[hidden.start : hidden.start] = [[None] * len(rows) for _ in hidden]
        for row, text in enumerate(texts):
            for j, value in json.loads(text).items() if text else ():
                cells[int(j)][row] = value
        for j in filter(self._labels.get, self._whole):
            indices = {None: np.nan} | {label: i for i, label in enumerate(self._labels[j])}
            cells[j] = [indices[label] for label in cells[j]]
        places = table.append(self._designs.completed(np.array(cells[: self._n_var], float).T, str))
        if ids != tuple(places.tolist()):
            raise ValueError("the ids have a gap")
        end = self._n_var + self._n_obj
        numbers = cells[self._n_var : end] + cells[self._n_own : -1]
        table.values[places] = np.array(numbers, float).T
        table.status[places] = [_STATUSES[word] for word in words]
        table.annotate(places, dict(zip(table.kept, cells[end:], strict=False)), cells[-1])

    def checksum(self, table: Table, places: Ints) -> int:
        """A sum over some rows, so that it can be kept up as rows are added and finish."""
        finished = places[table.status[places] != PENDING]
        limited = (table.kept[name][finished].astype(float) for name in self._limited)
        outcomes = table.status[finished], table.values[finished], *limited
        total = _crc_sum(table.ids(places), table.X[places])
        total += _crc_sum(table.ids(finished), *outcomes)
        extras = [column for name, column in table.kept.items() if name not in self._limited]
        places = finished if extras else finished[~table.succeeded(finished)]
        texts = table.reasons_of(places), *(column[places] for column in extras)
        rows = zip(table.ids(places).tolist(), *texts, strict=True)
        return total + sum(zlib.crc32(json.dumps(row).encode()) for row in rows)


def _crc_sum(*columns: Any) -> int:
    numbers: Floats = np.column_stack(columns) + 0.0
    numbers[np.isnan(numbers)] = np.nan  # SQLite keeps none of a NaN's bits
    return sum(map(zlib.crc32, numbers.astype("<f8", order="C", copy=False)))


def _labels(variable: Scalar) -> list[Any]:
    """What stands for each choice. It is empty if they are stored as their indices."""
    choices = map(stored_form, choices_of(variable))
    labels = [one if _is_native(one) or isinstance(one, bool) else ascii(one) for one in choices]
    return labels if len(set(labels)) == len(labels) else []


def _is_native(value: Any) -> bool:
    """Whether SQLite gives a value back as it was."""
    if isinstance(value, str):
        return value.isascii() or value.encode(errors="replace").decode() == value
    if isinstance(value, float):
        return bool(value == value)
    return type(value) is int and abs(value) < 2**63


def _distinct(names: list[str]) -> list[str]:
    """SQL ignores the case of ASCII letters. A name that is taken gets underscores appended."""
    taken: dict[bytes, str] = {}
    for name in names:
        text = name.replace("\0", " ").encode(errors="replace")
        while text.lower() in taken:
            text += b"_"
        taken[text.lower()] = text.decode()
    return list(taken.values())
