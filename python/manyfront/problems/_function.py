"""Calling a user's function."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from .. import _core
from .._base.arrays import Floats
from .._storage.files import NoRoom
from ..population import Population, with_extras
from ._designs import Designs
from ._outputs import Kept, Outputs


@dataclass
class Function:
    """A user's function, with what is needed to call it and to check its output."""

    func: Callable[[Any], Any]
    designs: Designs
    outputs: Outputs
    tolerances: Floats
    is_known_to_give_rows: bool = False

    def of_batch(self, X: Floats, doubts: set[str]) -> tuple[Floats, Kept]:
        """Call a vectorized function.

        A square output could hold either a row or a column per design. So until the function has
        been seen to return rows, a batch whose output would be square is split into two calls.
        """
        if len(X) > 1 and len(X) in self.outputs.own and not self.is_known_to_give_rows:
            (head, first), (tail, rest) = self.of_batch(X[:1], doubts), self.of_batch(X[1:], doubts)
            return np.vstack([head, tail]), {name: [*first[name], *rest[name]] for name in first}
        values = self.outputs.read(self.func(self.designs.batch(X)), (len(X),), doubts)
        self.is_known_to_give_rows = True
        return values

    def _of_one_output(self, doubts: set[str], output: Any) -> tuple[Floats, tuple[Any, ...]]:
        values, kept = self.outputs.read(output, (), doubts)
        return values, tuple(value for (value,) in kept.values())


class RowCalls:
    """Calls a function of one design from C++, through the object `compiled`.

    `reason_for` maps an exception to the reason under which it counts as a failed evaluation, or to
    `None` if the exception must stop the calls.
    """

    def __init__(
        self, function: Function, reason_for: Callable[[Any], str | None], doubts: set[str]
    ) -> None:
        self._function, self.doubts = function, doubts
        self.compiled = _core.Function(
            function.func,
            function.designs.form,
            function.outputs,
            function.tolerances,
            partial(function._of_one_output, doubts),
            reason_for,
        )

    def take(self, X: Floats) -> tuple[Population, Sequence[str], BaseException | None]:
        """Collect the evaluations that were made since the last call of this method.

        Returns the leading rows of `X` that were evaluated, the reasons for any failures among
        them, and the exception that stopped the calls at the next row, if there was one.
        """
        table, rows, reasons, error = self.compiled.take()
        count, outputs = len(table), self._function.outputs
        if isinstance(error, Exception) and count < len(X) and not isinstance(error, NoRoom):
            error.add_note(f"while evaluating x = {self._function.designs.shown(X[count])}")
        F, G, H = (part.copy() for part in outputs.shapes.of_flat(table))
        values = Population(X if count == len(X) else X[:count], F, G, H, table[:, -1])
        kept = {name: [row and row[j] for row in rows] for j, name in enumerate(outputs.kept)}
        listed = [reasons.get(row, "") for row in range(count)] if reasons else ()
        return with_extras(values, kept, outputs.limited), listed, error
