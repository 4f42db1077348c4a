"""The progress bar."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_DELAY = 0.5  # seconds; a run that ends sooner shows no bar unless one was asked for


class ProgressBar:
    """Counts on standard error. `show=None` shows the bar on a terminal only."""

    def __init__(self, total: int | None, show: bool | None, unit: str = "evals") -> None:
        self._total, self._unit = total, unit
        self._bar: Any = None
        self._keep = bool(show)
        self._shown = show or (show is None and _has_terminal())
        self._opens_at = time.perf_counter() + (0 if show else _DELAY)
        self.update(0)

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

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


@contextmanager
def following(share: Callable[[], float], title: str) -> Iterator[None]:
    """On a terminal, a thread shows the `share` of some work that is done, once it takes long."""

    def show() -> None:
        if not has_ended.wait(_DELAY):
            from tqdm import tqdm

            layout = "{desc}: {percentage:.2f}% |{bar}| {elapsed}<{remaining}"
            with tqdm(desc=title, total=1, leave=False, bar_format=layout, smoothing=0) as bar:
                while not has_ended.wait(0.2):
                    bar.n = min(share(), 1)
                    bar.refresh()

    if not _has_terminal():
        yield
        return
    has_ended = threading.Event()
    (thread := threading.Thread(target=show, daemon=True)).start()
    try:
        yield
    finally:
        has_ended.set()
        thread.join()


def _has_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()
