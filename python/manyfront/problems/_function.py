"""Calling a user's function."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from .. import _core
from .._base.arrays import Floats
from .._storage.files import NoRoom
from ..population import Population, with_extras
from ._designs import Designs
from ._outputs import Kept, Outputs

# Of some evaluations: the kept outputs, the reasons if any failed, and an exception after them.
Details: TypeAlias = tuple[Kept, Sequence[str], BaseException | None]


@dataclass
class Function:
    """A user's function, with what is needed to call it and to check its output."""

    func: Callable[[Any], Any]
    designs: Designs
    outputs: Outputs
    tolerances: Floats
    is_known_to_give_rows: bool = False

    def of_batch(self, X: Floats, notes: set[str]) -> tuple[Floats, Kept]:
        """Call a vectorized function.

        A square output could hold either a row or a column per design. So until the function has
        been seen to return rows, a batch whose output would be square is split into two calls.
        """
        if len(X) > 1 and len(X) in self.outputs.own and not self.is_known_to_give_rows:
            (head, first), (tail, rest) = self.of_batch(X[:1], notes), self.of_batch(X[1:], notes)
            return np.vstack([head, tail]), {name: [*first[name], *rest[name]] for name in first}
        values = self.outputs.read(self.func(self.designs.batch(X)), (len(X),), notes)
        self.is_known_to_give_rows = True
        return values

    def _of_one_output(self, notes: set[str], output: Any) -> tuple[Floats, tuple[Any, ...]]:
        values, kept = self.outputs.read(output, (), notes)
        return values, tuple(value for (value,) in kept.values())


class RowCalls:
    """Calls a function of one design from C++, through the object `compiled`.

    `reason_for` maps an exception to the reason under which it counts as a failed evaluation, or to
    `None` if the exception must stop the calls.
    """

    def __init__(
        self, function: Function, reason_for: Callable[[Any], str | None], notes: set[str]
    ) -> None:
        self._function, self.notes = function, notes
        self.compiled = _core.Function(
            function.func,
            function.designs.form,
            function.outputs,
            function.tolerances,
            partial(function._of_one_output, notes),
            reason_for,
        )

    def evaluate(
        self, X: Floats, watch: _core.Watch
    ) -> tuple[Population, Sequence[str], BaseException | None]:
        """Evaluate the leading rows of `X`, until the `watch` or an exception stops the calls.

        Returns them with the reasons for any failures, and with that exception.
        """
        outputs = self._function.outputs
        table = np.empty((len(X), sum(outputs.shapes) + 1))
        count = self.compiled.call(X, table, watch)
        kept, reasons, error = self.take(X, count)
        F, G, H = (part.copy() for part in outputs.shapes.of_flat(table[:count]))
        values = Population(X if count == len(X) else X[:count], F, G, H, table[:count, -1])
        return with_extras(values, kept, outputs.limited), reasons, error

    def take(self, X: Floats, count: int) -> Details:
        """What the calls for the first `count` designs of `X` have given besides their values."""
        rows, reasons, error = self.compiled.take()
        if isinstance(error, Exception) and not isinstance(error, NoRoom):
            error.add_note(f"while evaluating x = {self._function.designs.shown(X[count])}")
        names = self._function.outputs.kept
        kept: Kept = {name: [row and row[j] for row in rows] for j, name in enumerate(names)}
        return kept, [reasons.get(row, "") for row in range(count)] if reasons else (), error
