"""The progress bar."""

from __future__ import annotations

import sys
import time
from types import TracebackType
from typing import Any

_DELAY = 0.5  # seconds; a run that ends sooner shows no bar unless one was asked for


class ProgressBar:
    """Counts on standard error. `show=None` shows the bar on a terminal only."""

    def __init__(self, total: int | None, show: bool | None, unit: str = "evals") -> None:
        self._total, self._unit = total, unit
        self._bar: Any = None
        self._keep = bool(show)
        self._shown = show or (show is None and sys.stderr is not None and sys.stderr.isatty())
        self._opens_at = time.perf_counter() + (0 if show else _DELAY)

    def update(self, count: int) -> None:
        if self._bar is not None:
            self._bar.update(count - self._bar.n)
        elif self._shown and time.perf_counter() >= self._opens_at:
            from tqdm import tqdm

            self._bar = tqdm(
                total=self._total,
                initial=count,
                unit=f" {self._unit}",
                unit_scale=self._unit == "evals",
                leave=self._keep,
            )

    def __enter__(self) -> ProgressBar:
        self.update(0)
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        if self._bar is not None:
            self._bar.close()
