"""What a run's state tells whoever keeps its events."""

from collections.abc import Sequence
from typing import Protocol

from numpy.typing import ArrayLike

from .._base.arrays import Floats
from ..population import Population
from .batch import Batch


class Journal(Protocol):
    is_durable: bool  # whether each evaluation must be in it before the next begins

    def proposed(self, proposals: Floats, designs: Floats, count: int) -> None: ...
    def recorded(
        self, batch: Batch, rows: ArrayLike, values: Population, reasons: Sequence[str]
    ) -> None: ...
    def released(self) -> None: ...
    def steered(self, points: ArrayLike | None) -> None: ...
    def swept(self, count: int) -> None: ...
