"""Algorithms, and the base classes for writing one."""

from __future__ import annotations

from typing import Any

from .._registry import Registry
from ._base import Algorithm, Search, Space
from ._moeadd import MOEADD

__all__ = ["MOEADD", "Algorithm", "Search", "Space", "get", "names"]

_REGISTRY: Registry[Algorithm] = Registry("algorithm", [MOEADD])


def get(name: str, /, **settings: Any) -> Algorithm:
    """The algorithm of that name, such as `get("moeadd", pop_size=50)`."""
    return _REGISTRY.build(name, settings)


def names() -> list[str]:
    """The names that `get` knows."""
    return _REGISTRY.names()
