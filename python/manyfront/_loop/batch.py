"""Proposals that await their values."""

import numpy as np

from .._base.arrays import Floats, Ints
from ..population import Population


class Batch:
    """The proposals of one call. Their values are held until the search can take them in order.

    Attributes:
        number: Counts the batches of a run from 0.
        serial: That of the first proposal; -1 in the first population.
        proposals: As the algorithm made them.
        X: As the problem gets them.
    """

    def __init__(self, serial: int, proposals: Floats, X: Floats) -> None:
        self.serial, self.proposals, self.X = serial, proposals, X
        self.all_rows = np.arange(len(X))
        self.n_missing = len(X)
        self._held: list[tuple[Ints, Population]] = []
        self._is_held = np.zeros(len(X), dtype=bool)

    def missing(self) -> Ints:
        return self.all_rows[~self._is_held]

    def hold(self, rows: Ints, values: Population) -> None:
        self._held.append((rows, values))
        self._is_held[rows] = True
        self.n_missing -= len(rows)

    def held(self) -> list[Population]:
        return [values for _, values in self._held]

    def release(self) -> tuple[Ints, Population] | None:
        """The rows that are held, in rising order, and their values."""
        held, self._held = self._held, []
        if not held or (len(held) == 1 and held[0][0] is self.all_rows):
            return held[0] if held else None
        rows = np.concatenate([some for some, _ in held])
        order = np.argsort(rows)
        return rows[order], Population.joined([values for _, values in held])[order]


def locate(X: Floats, batches: list[Batch]) -> list[tuple[Batch, Ints, Ints]]:
    """For each batch that some rows of `X` await values in: those rows of it, and of `X`."""
    first = batches[0]
    if first.n_missing == len(first.X) and np.array_equal(X, first.X):
        return [(first, first.all_rows, first.all_rows)]
    waiting: dict[bytes, list[tuple[Batch, int]]] = {}
    for batch in reversed(batches):
        for row in batch.missing()[::-1]:
            waiting.setdefault((batch.X[row] + 0.0).tobytes(), []).append((batch, row))
    found: dict[Batch, list[tuple[int, int]]] = {}
    for place, x in enumerate(X + 0.0):
        if not (candidates := waiting.get(x.tobytes())):
            raise ValueError(
                f"row {place} of X is not a design that awaits its values; "
                "keep all digits of what ask gave, or take it from the optimizer's `pending`"
            )
        batch, row = candidates.pop()
        found.setdefault(batch, []).append((row, place))
    return [(batch, np.array(pairs)[:, 0], np.array(pairs)[:, 1]) for batch, pairs in found.items()]
