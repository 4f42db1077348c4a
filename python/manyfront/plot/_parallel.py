"""Drawing one front or several in parallel coordinates."""

from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Floats, in_unit_box, ranges_of
from .._base.labelled import Labelled
from ._axes import INFEASIBLE_COLOR, TRUE_FRONT_COLOR, legend_label, plain


class Layer(NamedTuple):
    shown: Labelled
    truth: Floats | None
    color: Floats | str | None
    highlight: list[int]
    label: str | None


def add_layer(axes: Any, layer: Layer) -> None:
    """A further front can widen the scales, so the earlier ones are drawn again."""
    layers, artists = getattr(axes, "_parallel_layers", ([], set()))
    before = set(axes.get_children())
    if layers and artists <= before and len(layers[0].shown.names) == len(layer.shown.names):
        for artist in artists:
            artist.remove()
    else:
        layers = []
    _draw(axes, layers := [*layers, layer])
    axes._parallel_layers = layers, {*axes.collections, *axes.lines, *axes.texts} - before


def _draw(axes: Any, layers: list[Layer]) -> None:
    first = layers[0].shown
    parts = [part for one in layers for part in (one.shown.F, one.truth) if part is not None]
    everything, places = np.vstack(parts), np.arange(len(first.names))
    signed = everything * np.where(first.maximize, -1, 1)
    scaled = np.where(ranges_of(signed / 2) > 0, in_unit_box(signed), 0.5)
    heights = iter(np.split(scaled, np.cumsum(list(map(len, parts)))))
    for number, layer in enumerate(layers):
        own = f"C{number}" if layer.color is None and len(layers) > 1 else layer.color
        _draw_lines(axes, layer._replace(color=own), next(heights))
        if layer.truth is not None:
            low, high = np.sort(next(heights), axis=0)[[0, -1]]
            axes.vlines(places, low, high, TRUE_FRONT_COLOR, linewidth=9, zorder=0)
    if any(one.label is not None or not one.shown.feasible.all() for one in layers):
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), frameon=False, ncols=4)

    ends = everything[signed.argmin(axis=0), places], everything[signed.argmax(axis=0), places]
    for place, best, worst in zip(places, *ends, strict=True):
        best_text, worst_text = _told_apart(best, worst)
        axes.text(place, -0.02, best_text, ha="center", va="top", fontsize="small")
        axes.text(place, 1.02, worst_text, ha="center", va="bottom", fontsize="small")
    axes.vlines(places, 0, 1, "0.25", linewidth=0.8)
    is_crowded = max(map(len, first.titles)) * len(places) > 75
    slant = {"rotation": 25, "ha": "right"} if is_crowded else {}
    errors = (f"\n\u00b1{one:.2g}" if one > 0 else "" for one in np.median(first.errors, axis=0))
    axes.set_xticks(
        places, [plain(a + b) for a, b in zip(first.titles, errors, strict=True)], **slant
    )
    axes.set_yticks([0, 1], ["best", "worst"])
    axes.set(xlim=(-0.3, len(places) - 0.7), ylim=(-0.08, 1.08))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def _draw_lines(axes: Any, layer: Layer, heights: Floats) -> None:
    from matplotlib.collections import LineCollection

    places, feasible = np.arange(heights.shape[1]), layer.shown.feasible
    paths = np.stack(np.broadcast_arrays(places, heights), axis=-1)
    style: dict[str, Any] = {"linewidths": 1, "alpha": min(max(40 / len(paths), 0.1) * 1.5, 0.9)}
    if not feasible.all():
        marks: dict[str, Any] = {
            "color": INFEASIBLE_COLOR,
            "linestyle": "dotted",
            "label": "infeasible",
        }
        axes.add_collection(LineCollection(list(paths[~feasible]), **style | marks))
    lines = LineCollection(list(paths[feasible]), label=legend_label(layer.label), **style)
    if isinstance(layer.color, str):
        lines.set_color(layer.color)
    else:
        lines.set_array((heights[:, 0] if layer.color is None else layer.color)[feasible])
    axes.add_collection(lines)
    for row in layer.highlight:
        axes.plot(places, heights[layer.shown.rows == row].T, color="crimson", lw=2.5)


def _told_apart(a: float, b: float) -> tuple[str, str]:
    """Format two numbers with enough digits to tell them apart."""
    size = max(abs(a), abs(b))
    digits = next((n for n in range(3, 17) if abs(a / 2 - b / 2) > size * 10.0 ** (1 - n)), 3)
    digits = max(digits, len(f"{size:.0f}")) if size < 1e6 else digits
    return f"{a + 0:.{digits}g}", f"{b + 0:.{digits}g}"
