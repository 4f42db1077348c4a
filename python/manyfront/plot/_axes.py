"""Helpers that all plots share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._base.extras import import_extra

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TRUE_FRONT_COLOR, INFEASIBLE_COLOR = "0.75", "0.5"


def pyplot() -> Any:
    return import_extra("matplotlib.pyplot", "plotting")


def axes_for(ax: Axes | None, *, is_3d: bool = False, width: float = 6.4) -> Any:
    if ax is None:
        figure = pyplot().figure(figsize=(width, 4.8), layout="constrained")
        return figure.add_subplot(projection="3d" if is_3d else None)
    if (ax.name == "3d") != is_3d:
        raise ValueError(
            f"this picture needs axes {'with' if is_3d else 'without'} projection='3d'"
        )
    return ax


def plain(text: str) -> str:
    """Escape dollar signs, between which matplotlib would read a formula."""
    return text.replace("$", r"\$")


def legend_label(text: str | None) -> str | None:
    """Escape a label for a legend, which would skip it if it began with an underscore."""
    return text and plain(f"\u200b{text}" if text.startswith("_") else text)


def marker_size(count: int) -> float:
    return min(max(2500 / count, 2), 22)
