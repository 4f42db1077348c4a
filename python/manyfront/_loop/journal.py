"""What a run's state tells whoever keeps its events."""

from collections.abc import Sequence
from typing import Any, Protocol

from .. import _core
from .._base.arrays import Floats, Ints
from ..population import Population


class Journal(Protocol):
    recorder: _core.Recorder  # through which compiled loops add their own events

    def proposed(self, proposals: Floats, designs: Floats, count: int) -> None: ...
    def recorded(self, batch: int, rows: Ints, values: Population, reasons: Sequence[str]) -> None:
        """`batch` counts the open batches from the last."""

    def released(self) -> None: ...
    def noted(self, event: dict[str, Any]) -> None: ...
    def make_room(self, n_evals: int) -> None:
        """Raises unless it will be able to keep that many more."""

    def keep_up(self) -> None:
        """Called between steps, when the state is whole. It raises what writing has raised."""
