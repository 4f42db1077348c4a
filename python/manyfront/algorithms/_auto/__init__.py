"""The default algorithm, which docs/auto.md describes."""

from .evolution import AutoSearch
from .settings import Auto

__all__ = ["Auto", "AutoSearch"]
