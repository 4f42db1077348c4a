"""Checkpoints of formats 1 and 2, which list the events of a run. They are only read.

Both begin with a record that describes the run. In format 1 each event is a further record. In
format 2 it is an entry: a tag of one byte, the fields below, a tail of bytes after its length, and
the CRC-32 of all that. Counts are LEB128, and all other numbers are little-endian doubles.

| tag | event | fields | tail |
| P | a batch is proposed | rows; the count that the search made; the proposals | |
| V | rows are recorded | the open batch, from the last; first row; rows; F, G and H | a note |
| E | both, for one design | the proposal; F, G and H | a note |
| R | held values are released | | |
| T | the clock | | the seconds |
| J | any other | | the body of a record |

The tags p and e have the designs after the proposals, where those do not give them. A note is JSON:
a list with [reason, kept outputs] for each row. Zeros may follow the last entry.
"""

import io
import json
import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

import numpy as np

from .. import _core
from .._base.arrays import Floats
from .._loop.first_population import suffices
from .._loop.fronts import as_keys
from .._loop.history import HistoryRecorder
from .._loop.results import Facts, Standing
from .._loop.table import START_POINT, Table
from .._storage import records
from .._storage.populations import restored_population
from .._storage.records import Record
from ..population import Population
from ..problems import Problem
from .descriptions import rebuild_problem


def read_old(file: IO[bytes], path: Path) -> tuple[Record, Problem, Table, Standing]:
    """The header in today's form, the problem, the evaluations, and where the run stood."""
    version, committed = records.read_head(file, "checkpoint", path)
    found = records.read(file, "checkpoint", path)
    header = _todays_header(old := next(found, {}))
    problem = rebuild_problem(header["problem"])
    run = _OldRun(problem, old, waits=version > 1)
    for event in found if version < 2 else _events(file, committed, path, problem):
        run.take(event)
    return header, problem, *run.end()


def _todays_header(old: Record) -> Record:
    algorithm, is_first_release = old["algorithm"], "choices" not in old
    choices = {key: one for key, one in old.get("choices", {}).items() if key.isidentifier()}
    keeps = old["archive"] or None, old["log"] or None
    name, size = algorithm["name"], old["pop_size"]
    return {
        "problem": old["problem"],
        "settings": old.get("fingerprint", {}).get("settings"),
        "model": None,
        "algorithm": algorithm,
        "facts": Facts(name, old["seed"], size, name == "auto", *keeps)._asdict(),
        "choices": choices | {"pop_size": size},
        "batch_sizes": [old["batch_size"], old.get("guided_batch_size", 1)],
        "x0": old["x0"],
        "is_from_first_release": is_first_release or not old["tailored"],
    }


def _events(file: IO[bytes], committed: int, path: Path, problem: Problem) -> Iterator[Record]:
    """The entries of format 2, in the form of the events of format 1."""
    offset, source = file.tell(), io.BytesIO(data := file.read())
    size = 0  # of the whole entries so far

    def count() -> int:
        byte = source.read(1)[0]
        return byte if byte < 128 else byte - 128 + 128 * count()

    def numbers(n_rows: int, width: int) -> Floats:
        return np.frombuffer(source.read(8 * n_rows * width), "<f8").reshape(n_rows, width)

    while True:
        event: Record = {}
        with suppress(IndexError, ValueError, OverflowError, RecursionError):
            tag = chr(source.read(1)[0])
            back, first = (count(), count()) if tag == "V" else (0, 0)
            n_rows = count() if tag in "PpV" else 1
            event["count"] = count() if tag in "Pp" else 1
            for key in ("X", "designs")[: (tag in "PpEe") + (tag in "pe")]:
                event[key] = numbers(n_rows, problem.n_var)
            values = numbers(n_rows * (tag in "VEe"), sum(problem._shapes))
            tail, end = source.read(count()), source.tell()
            event["is_whole"] = source.read(4) == struct.pack("<I", zlib.crc32(data[size:end]))
        if not event.get("is_whole"):
            break
        size = end + 4
        if tag in "PpEe":
            yield event | {"event": "propose"}
        if tag in "VEe":
            rows, notes = first + np.arange(n_rows), json.loads(tail or "[]")
            yield {"event": "record", "back": back, "rows": rows, "values": values, "notes": notes}
        elif tag == "T":
            yield {"event": "clock", "seconds": struct.unpack("<d", tail)[0]}
        elif tag in "RJ":
            yield records.parsed(tail, path) if tag == "J" else {"event": "release"}
    if offset + size < committed:
        raise records.damaged(path, f"the entry at byte {offset + size:,} is cut short or changed")


@dataclass(eq=False)
class _Batch:
    X: Floats
    is_in_generation: bool
    recorded: set[int] = field(default_factory=set)
    held: dict[int, tuple[Floats, Any, Any]] = field(default_factory=dict)  # values, reason, kept


class _OldRun:
    """Follows the events, and lists the rows in the order in which the search received them."""

    def __init__(self, problem: Problem, header: Record, waits: bool) -> None:
        self._problem, self._pop_size, self._waits = problem, header["pop_size"], waits
        self._known = known = restored_population(header["known"])
        self._standing, self._population = Standing(), known[:0]
        self._batches: list[_Batch] = []
        self._open: list[_Batch] = []
        self._rows: list[tuple[Floats, Floats, Any, Any]] = []
        self._moments: list[tuple[int, int, float, int]] = []  # of the history, with the rows then
        # What the first population has, and still needs.
        self._n_succeeded, self._n_asked = int(known.succeeded.sum()), 0
        self._n_queued = max(len(header["x0"]), self._pop_size - self._n_succeeded)
        self._count(0, False)

    def take(self, event: Record) -> None:
        kind, standing = event["event"], self._standing
        standing.seconds = event.get("seconds", standing.seconds)
        if kind in ("propose", "release"):
            for batch in [one for one in self._open if one.held]:
                self._accept(batch)
        if kind == "propose":
            X = event.get("designs")
            X = self._problem._designs.encoding.decode(event["X"]) if X is None else X
            count, started = event.get("count", len(X)), standing.n_accepted >= 0
            self._batches.append(_Batch(X, started))
            self._open += self._batches[-1:] * bool(len(X))
            self._n_asked += len(X)
            self._n_queued -= count
            standing.n_proposed += count * started
            self._count(count - len(X), started)
        elif kind == "record":
            self._record(event)
        elif kind == "sweep":  # a compiled loop on a built-in problem, whose rows were not stored
            standing.n_evals += event["count"]
            standing.n_proposed += event["count"]
            standing.n_accepted += event["count"]
        elif kind in ("population", "offer"):
            self._population = restored_population(event)
        elif kind == "steer":
            standing.reference_points = event["points"]
        elif kind == "waits":
            self._waits = event["waits"]

    def end(self) -> tuple[Table, Standing]:
        problem, standing, table = self._problem, self._standing, Table(self._problem)
        table.fill(table.append(self._known.X), self._known, status=START_POINT)
        self._rows += [(b.X[i], *one) for b in self._open for i, one in sorted(b.held.items())]
        if self._rows:
            X, values, reasons, outputs = zip(*self._rows, strict=True)
            names = enumerate(problem._outputs.kept)
            kept = {name: [row and row[j] for row in outputs] for j, name in names}
            rows = problem._of_table(np.array(X), np.array(values), kept)
            table.fill(table.append(rows.X), rows, reasons)
        history = HistoryRecorder(standing.history)
        for generation, n_evals, seconds, n_rows in self._moments:
            if generation >= history.next_generation:
                rows = table.solutions(np.arange(len(self._known) + n_rows))
                rows = rows[rows.succeeded]
                summary = _core.summarize(rows.F * table.signs, rows.cv)
                history.add(generation, n_evals, seconds, summary)
        standing.history, standing.members = history.rows, self._add_members(table)
        for batch in self._open:
            table.append(np.delete(batch.X, list(batch.recorded), axis=0))
        return table, standing

    def _add_members(self, table: Table) -> Any:
        """The ids of the stored population, whose members are added unless the table has them."""
        stored, rows = self._population, as_keys(table.X[: table.size]).tolist()
        ids = dict(zip(rows, range(table.size), strict=True)) if len(stored) else {}
        members = Population(stored.X, stored.F * table.signs, stored.G, stored.H, stored.cv)
        for row, key in enumerate(keys := as_keys(stored.X).tolist()):
            if key not in ids:
                ids[key] = table.size
                table.fill(table.append(stored.X[row, None]), members[row])
        return np.array([ids[key] for key in keys], np.int64)

    def _record(self, event: Record) -> None:
        batch = self._open[-1 - event["back"]] if "back" in event else self._batches[event["batch"]]
        notes = event.get("notes") or [(reason, None) for reason in event.get("reasons", ())]
        for i, row in enumerate(event["rows"].tolist()):
            batch.held[row] = (event["values"][i], *(notes[i] if notes else (None, None)))
            batch.recorded.add(row)
        self._standing.n_evals += len(event["rows"])
        if len(batch.recorded) == len(batch.X):
            self._open.remove(batch)
            self._accept(batch)

    def _accept(self, batch: _Batch) -> None:
        held, batch.held = sorted(batch.held.items()), {}
        self._rows += [(batch.X[row], *outcome) for row, outcome in held]
        if self._standing.n_accepted < 0:
            values = np.array([outcome[0] for _, outcome in held])
            self._n_succeeded += int(self._problem._of_table(values, values).succeeded.sum())
        self._count(len(held), batch.is_in_generation)

    def _count(self, n_finished: int, is_in_generation: bool) -> None:
        standing, n_rows = self._standing, len(self._rows)
        before = standing.n_accepted // self._pop_size
        standing.n_accepted += n_finished * is_in_generation
        if standing.n_accepted < 0 and self._n_queued <= 0:
            n_out = (self._n_asked - n_rows) * self._waits  # release 0.1.0 did not wait for those
            counts = self._n_succeeded, self._n_asked - n_out, n_out
            standing.n_accepted += suffices(self._pop_size, *counts)
        if (generation := standing.n_accepted // self._pop_size) > before:
            self._moments.append((generation, standing.n_evals, standing.seconds, n_rows))
