"""The folder of a study.

study.json     the latest plan: its problems, algorithms, seeds and indicators, and the format
journal.jsonl  a line of JSON for each event; it only grows, and an incomplete last line is ignored
fronts/        a folder per problem, algorithm and settings; in it SEED.csv and SEED.npz

A run is named FOLDER/SEED. An event holds `run` and some of: `facts` once the run's files are
whole, or empty once they are lost; `values` by the key of their measure, and `error`.
"""

from __future__ import annotations

import json
import os
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

import numpy as np

from .._storage import records
from .._storage.files import lock, replacing
from ..io._write import csv_text
from ._tasks import Found, Outcome

FORMAT = 3
_JOURNAL, _PLAN = "journal.jsonl", "study.json"


@dataclass
class Entry:
    """All that the journal says of a run."""

    facts: dict[str, Any] = field(default_factory=dict)
    values: dict[str, list[float]] = field(default_factory=dict)
    error: str | None = None


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path.absolute()  # a model may change the working folder
        self.entries: dict[str, Entry] = defaultdict(Entry)
        self._journal: IO[bytes] | None = None
        self._versions: dict[str, dict[str, str]] = {}

    @staticmethod
    def opened(path: Path) -> tuple[Folder, dict[str, Any]]:
        """Open a folder for reading, and return it with its plan."""
        folder = Folder(path)
        plan = folder._read_plan()
        with (folder.path / _JOURNAL).open("rb") as file:
            folder._replay(file)
        return folder, plan

    @contextmanager
    def writing(self) -> Iterator[None]:
        if (self.path / _PLAN).exists():
            self._read_plan()
        elif self.path.is_file():
            raise NotADirectoryError(f"{self.path} is a file, but a study needs a folder")
        elif not (self.path / _JOURNAL).exists():
            for name in ("runs.csv", "failures.csv", "versions.json", "fronts", "tables", "plots"):
                if (self.path / name).exists():
                    raise FileExistsError(
                        f"{self.path} has {name} but no study; choose another folder"
                    )
        self.path.mkdir(parents=True, exist_ok=True)
        with (self.path / _JOURNAL).open("a+b") as self._journal:
            lock(self._journal, self.path)
            self._journal.truncate(self._replay(self._journal))
            try:
                yield
            finally:
                os.fsync(self._journal.fileno())

    def cell_name(self, words: list[object], digest: str) -> str:
        """The name of a folder in fronts/. The digest identifies it; the words are for readers."""
        stem = "_".join(
            re.sub(r"[^A-Za-z0-9+.-]+", "-", str(word)).strip("-.")[:40] for word in words
        )
        return f"{stem}_{digest}"

    def known_cells(self) -> dict[str, str]:
        """The names of the folders in fronts/ that the journal knows, by digest."""
        cells = {run.partition("/")[0] for run in self.entries}
        return {cell.rpartition("_")[2]: cell for cell in cells}

    def has(self, run: str) -> bool:
        """Whether the run is made, and its files are as they were written."""
        sizes = self.entries[run].facts.get("bytes")
        try:
            return bool(sizes == [self._file(run, kind).stat().st_size for kind in ("csv", "npz")])
        except FileNotFoundError:
            return False

    def add(
        self, run: str, outcome: Outcome, objectives: tuple[str, ...], code: dict[str, Any]
    ) -> None:
        """`code` has the facts that identify the run's model and algorithm."""
        event: dict[str, Any] = {"run": run, "values": outcome.values, "error": outcome.error}
        if (found := outcome.found) is not None:
            event["facts"] = outcome.facts | {
                **code,
                "earlier_evals": found.earlier_evals,
                "bytes": self._write_found(run, found, objectives),
            }
        self._append(event)

    def forget_lost(self, runs: Iterable[str]) -> None:
        """Clear the values of runs whose files are gone, in case making them again fails."""
        for run in runs:
            if self.entries[run].facts and not self.has(run):
                self._append({"run": run, "facts": {}, "values": {}, "error": None})

    def _append(self, event: dict[str, Any]) -> None:
        assert self._journal is not None
        self._journal.write(json.dumps(event, separators=(",", ":")).encode() + b"\n")
        self._journal.flush()
        self._note(event)

    def found(self, run: str) -> Found:
        path = self._file(run, "npz")
        try:
            with path.open("rb") as file, np.load(file) as arrays:
                X, F, earlier, sizes = (arrays[key] for key in ("X", "F", "earlier", "sizes"))
        except (zipfile.BadZipFile, KeyError, ValueError, EOFError) as error:
            raise records.damaged(path, f"{error}; delete it, and that run is made again") from None
        fronts = np.split(earlier, np.cumsum(sizes))[:-1]
        return Found(X, F, fronts, self.entries[run].facts["earlier_evals"])

    def write_plan(self, plan: dict[str, Any]) -> None:
        self.write(_PLAN, json.dumps({"format": FORMAT} | plan, indent=1))

    def write(self, name: str, text: str) -> None:
        (self.path / name).parent.mkdir(exist_ok=True)
        with replacing(self.path / name) as file:
            file.write(text.encode())

    def _file(self, run: str, kind: str) -> Path:
        return self.path / "fronts" / f"{run}.{kind}"

    def _write_found(self, run: str, found: Found, objectives: tuple[str, ...]) -> list[int]:
        text, arrays = self._file(run, "csv"), self._file(run, "npz")
        text.parent.mkdir(parents=True, exist_ok=True)
        size = text.write_bytes(csv_text(dict(zip(objectives, found.F.T, strict=True))).encode())
        earlier = np.vstack([found.F[:0], *found.earlier])
        sizes = np.array([len(F) for F in found.earlier], dtype=np.int64)
        np.savez(arrays, X=found.X, F=found.F, earlier=earlier, sizes=sizes)
        return [size, arrays.stat().st_size]

    def _read_plan(self) -> dict[str, Any]:
        path = self.path / _PLAN
        if not path.is_file():
            raise FileNotFoundError(f"{self.path} holds no study")
        try:
            plan: dict[str, Any] = json.loads(path.read_bytes())
            is_later = plan["format"] > FORMAT
        except (ValueError, KeyError, TypeError, RecursionError):
            raise ValueError(
                f"{path} is damaged, or does not belong to a Manyfront study"
            ) from None
        if is_later:
            raise records.too_new(path, plan["format"], FORMAT)
        return plan

    def _replay(self, file: IO[bytes]) -> int:
        """Read the journal, and return the number of bytes in its complete lines."""
        end = file.seek(0)
        for number, line in enumerate(file, start=1):
            if not line.endswith(b"\n"):
                break
            try:
                self._note(json.loads(line))
            except (ValueError, KeyError, TypeError, RecursionError):
                raise records.damaged(
                    self.path / _JOURNAL, f"line {number} cannot be read; without it the rest can"
                ) from None
            end += len(line)
        return end

    def _note(self, event: dict[str, Any]) -> None:
        if facts := event.get("facts"):
            facts["versions"] = self._versions.setdefault(str(facts["versions"]), facts["versions"])
        if facts is not None:
            self.entries[event["run"]] = Entry(facts)
        entry = self.entries[event["run"]]
        entry.values |= event["values"]
        entry.error = event["error"]
