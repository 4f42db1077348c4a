"""Snapshots of a search that is made of Python objects."""

from copy import copy
from typing import Any, ClassVar

from ...population import Population


class Stateful:
    """`_changing` names the attributes that change during a run.

    Each keeps its type: `None`, a number, an array, a population, a kernel's state, or another such
    object.
    """

    _changing: ClassVar[tuple[str, ...]] = ()

    def _state(self, prefix: str = "") -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name in self._changing:
            key, value = prefix + name, getattr(self, name)
            if isinstance(value, Stateful):
                found |= value._state(f"{key}.")
            elif isinstance(value, Population):
                found[key] = list(value._arrays())
            else:
                found[key] = value.snapshot() if hasattr(value, "snapshot") else value
        return found

    def _set_state(self, state: dict[str, Any], prefix: str = "") -> None:
        for name in self._changing:
            key, value = prefix + name, getattr(self, name)
            if isinstance(value, Stateful):
                value._set_state(state, f"{key}.")
            elif key not in state:
                raise ValueError(f"the snapshot lacks {key}")
            elif isinstance(value, Population):
                setattr(self, name, Population(*state[key]))
            elif hasattr(value, "restore"):
                value.restore(state[key])
            else:
                setattr(self, name, copy(state[key]))
