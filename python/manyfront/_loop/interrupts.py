"""Holding Ctrl-C back while a run's state changes, so that the run can go on afterwards."""

import math
import signal
import threading
from collections.abc import Callable
from typing import Self, TypeVar

from .. import _core
from .._base.processes import ENDING_SIGNALS

T = TypeVar("T")
_MOST_WAIT = 1.0  # seconds


class Interrupts:
    """Within this context, Ctrl-C waits for `allowing` or the end. A second one does not wait.
    Nor does the first wait for a long kernel if it `ends_run`, since that state has no more use.
    The same holds for other signals that have been given the handler of Ctrl-C."""

    def __init__(self, ends_run: bool = False) -> None:
        self.watch, self._ends_run = _core.Watch(), ends_run
        self._installed: list[int] = []

    def __enter__(self) -> Self:
        is_main_thread = threading.current_thread() is threading.main_thread()
        for number in ENDING_SIGNALS if is_main_thread else ():
            if signal.getsignal(number) is signal.default_int_handler:
                signal.signal(number, self._handle)
                self._installed.append(number)
        return self

    def __exit__(self, _: object, error: object, __: object) -> None:
        for number in self._installed:
            if signal.getsignal(number) == self._handle:
                signal.signal(number, signal.default_int_handler)
        if self.watch.interrupt_waits:
            self._interrupt(error)

    def check(self) -> None:
        if self.watch.interrupt_waits:
            self._interrupt()

    def allowing(self, call: Callable[..., T], *arguments: object) -> T:
        self.check()
        self.watch.allows_interrupt = True
        try:
            return call(*arguments)
        finally:
            self.watch.allows_interrupt = False

    def _handle(self, *_: object) -> None:
        if self.watch.allows_interrupt or self.watch.interrupt_waits:
            self._interrupt()
        self.watch.interrupt_waits = True
        _core.interrupt_kernels_after(_MOST_WAIT if self._ends_run else math.inf)

    def _interrupt(self, under_way: object = None) -> None:
        self.watch.interrupt_waits = False
        _core.interrupt_kernels_after(math.inf)
        if not isinstance(under_way, KeyboardInterrupt):
            raise KeyboardInterrupt
