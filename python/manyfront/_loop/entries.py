"""The entries that follow the first record of a checkpoint, from format 2.

An entry is a tag of one byte, the fields below, a tail of bytes after its length, and the CRC-32 of
all that. Counts are LEB128, and all other numbers are little-endian doubles.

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

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from .._base.arrays import Floats
from ..population import Population
from ..problems import Problem
from .encoding import Encoding


def note_of(*rows: tuple[str | None, Sequence[Any] | None]) -> bytes:
    return json.dumps(rows, separators=(",", ":")).encode()


class Event(NamedTuple):
    """What `read_entries` in cpp/bindings/entries.cpp gives."""

    tag: str
    number: int  # the count for P, the batch for V, and the size of the batches for E
    first_row: int
    proposals: Floats
    own_designs: dict[int, Floats]
    table: Floats
    tails: dict[int, bytes]

    def designs(self, encoding: Encoding) -> Floats:
        designs = encoding.decisions(self.proposals)
        for row, own in self.own_designs.items():
            designs[row : row + len(own)] = own
        return designs

    def values(self, problem: Problem, X: Floats) -> tuple[Population, list[str]]:
        """With the reasons of failures, if there are any."""
        names, count = problem._outputs.kept, len(X)
        reasons = [""] * count if self.tails else []
        kept: dict[str, list[Any]] = {name: [None] * count for name in names}
        for first, tail in self.tails.items():
            for row, (reason, outputs) in enumerate(json.loads(tail), first):
                reasons[row] = reason or ""
                for name, value in zip(names, outputs or (), strict=False):
                    kept[name][row] = value
        return problem._of_table(X, self.table, kept), reasons
