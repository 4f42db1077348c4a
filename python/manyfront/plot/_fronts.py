"""Plots of one front."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import Floats, Maximize, as_floats, as_given_points, in_unit_box
from .._base.checks import as_int
from .._base.labelled import Labelled, labelled
from .._base.labels import in_order
from .._base.nearest import Nearest
from ._axes import (
    INFEASIBLE_COLOR,
    TRUE_FRONT_COLOR,
    axes_for,
    legend_label,
    marker_size,
    plain,
    pyplot,
)
from ._parallel import Layer, add_layer

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TRUE_FRONT_POINTS = 1500
_LARGEST = 1e300


def auto(F: Any, true_front: Any = None, **options: Any) -> Axes:
    """Draw a front in the way that suits its number of objectives.

    It calls `front` for 2 or 3 objectives, and `parallel` otherwise.

    Args:
        F: The front: an array with one row of objectives per point, a DataFrame, a `Result`, a
            `Population` or `Points`.
        true_front: Points of the true front, or a problem that has `pareto_front`. It is drawn in
            grey.
        **options: Further arguments for `front` or `parallel`, such as `names` and `ax`.

    Returns:
        The matplotlib axes.

    Raises:
        ValueError: If `F` is empty or not finite, or `true_front` does not match it or is not
            known.

    Examples:
        >>> import manyfront as mf
        >>> axes = mf.plot.auto([[1, 4], [2, 2], [4, 1]], names=["cost", "mass"])
        >>> axes.get_xlabel()
        'cost'
    """
    is_drawable = labelled(F, None, None).F.shape[1] in (2, 3)
    return (front if is_drawable else parallel)(F, true_front, **options)


def front(
    F: Any,
    true_front: Any = None,
    *,
    names: Sequence[str] | None = None,
    maximize: Maximize | None = None,
    label: str | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw a scatter plot of a front with 2 or 3 objectives.

    Args:
        F: The front: an array with one row of objectives per point, a DataFrame, a `Result`, a
            `Population` or `Points`.
        true_front: Points of the true front, or a problem that has `pareto_front`. It is drawn in
            grey.
        names: The names of the objectives. By default they come from `F`, or are f1, f2, and so on.
        maximize: Whether the objectives are maximised: one flag for all, or one for each. By
            default a `Result` tells, and other fronts are minimised.
        label: The label of the points in the legend.
        ax: The axes to draw into, which need `projection="3d"` for 3 objectives. By default a new
            figure is created.
        **style: Further arguments for matplotlib's `scatter`, such as `color`.

    Returns:
        The matplotlib axes.

    Raises:
        ValueError: If `F` is empty, is not finite or does not have 2 or 3 objectives, or if
            `true_front` does not match it or is not known.

    Examples:
        >>> import manyfront as mf
        >>> problem = mf.problems.ZDT1(n_var=3)
        >>> result = mf.minimize(problem, generations=5, seed=1)
        >>> axes = mf.plot.front(result, problem, label="5 generations")
        >>> axes.figure.savefig("front.png")
    """
    shown = labelled(F, names, maximize)
    truth, axes = _true_points(true_front, shown), _space(shown, ax)
    if truth is not None:
        axes.scatter(*truth.T, s=2, color=TRUE_FRONT_COLOR, label="true front", **_flat(axes))
        label = label or "found"
    style = {"s": marker_size(len(shown.F))} | _flat(axes) | style
    _scatter(axes, slice(None), shown, style | {"label": legend_label(label)})
    if label is not None or not shown.feasible.all():
        axes.legend()
    return axes  # type: ignore[no-any-return]


def density(
    F: Any,
    *,
    neighbors: int = 5,
    names: Sequence[str] | None = None,
    maximize: Maximize | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a front with 2 or 3 objectives, coloured by how densely its points lie.

    This is the density map of Yan, Giagkiozis and Fleming (2015). A point's colour shows its mean
    distance to its nearest neighbours, with each objective scaled by its range. The colour scale
    runs from 0 for the densest point to 1 for the sparsest.

    Args:
        F: The front: an array with one row of objectives per point, a DataFrame, a `Result`, a
            `Population` or `Points`.
        neighbors: The number of nearest neighbours over which the distance is averaged.
        names: The names of the objectives. By default they come from `F`, or are f1, f2, and so on.
        maximize: Whether the objectives are maximised: one flag for all, or one for each. By
            default a `Result` tells, and other fronts are minimised.
        ax: The axes to draw into, which need `projection="3d"` for 3 objectives. By default a new
            figure is created.

    Returns:
        The matplotlib axes.

    Raises:
        ValueError: If `F` has fewer than 2 points, is not finite, or does not have 2 or 3
            objectives.

    Examples:
        >>> import manyfront as mf
        >>> axes = mf.plot.density(mf.problems.ZDT1().pareto_front(50), neighbors=3)
    """
    shown = labelled(F, names, maximize)
    if len(shown.F) < 2:
        raise ValueError("a density needs at least 2 points")
    unit, count = in_unit_box(shown.F), min(as_int(neighbors, "neighbors") + 1, len(shown.F))
    gaps = Nearest(unit).rows(unit, count)[0][:, 1:].mean(axis=1, keepdims=True)
    axes, size = _space(shown, ax), marker_size(len(unit)) + 4
    colors = {"c": in_unit_box(gaps)[:, 0], "cmap": "viridis_r", "vmin": 0, "vmax": 1}
    dots = _scatter(axes, slice(None), shown, {"s": size} | colors | _flat(axes))
    if not shown.feasible.all():
        axes.legend()
    axes.figure.colorbar(dots, ax=axes, shrink=0.7, label="densest (0) to sparsest (1)")
    return axes  # type: ignore[no-any-return]


def parallel(
    F: Any,
    true_front: Any = None,
    *,
    names: Sequence[str] | None = None,
    maximize: Maximize | None = None,
    color: ArrayLike | str | None = None,
    highlight: Sequence[int] | int = (),
    label: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a front in parallel coordinates, which suit any number of objectives.

    Each objective has a vertical axis, with its best value at the bottom. Each point is a line
    across the axes. Fronts that are drawn into the same `ax` share their scales.

    Args:
        F: The front: an array with one row of objectives per point, a DataFrame, a `Result`, a
            `Population` or `Points`.
        true_front: Points of the true front, or a problem that has `pareto_front`. Its range is
            shaded on each axis.
        names: The names of the objectives. By default they come from `F`, or are f1, f2, and so on.
        maximize: Whether the objectives are maximised: one flag for all, or one for each. By
            default a `Result` tells, and other fronts are minimised.
        color: The name of one colour for all lines, or one number per point for a colour map. By
            default the first objective sets the colour, and each of several fronts gets its own.
        highlight: The index or indices of rows to draw as thick red lines.
        label: The label of the lines in the legend.
        ax: The axes to draw into. By default a new figure is created.

    Returns:
        The matplotlib axes.

    Raises:
        ValueError: If `F` is empty or not finite, `color` or `highlight` does not match its rows,
            or `true_front` does not match it or is not known.

    Examples:
        >>> import manyfront as mf
        >>> F = mf.problems.DTLZ2(n_obj=5).pareto_front(35)
        >>> axes = mf.plot.parallel(F, highlight=mf.pick.by_weights(F, [1, 1, 1, 1, 1]))
    """
    shown = labelled(F, names, maximize)
    truth, count = _true_points(true_front, shown), len(shown.F)
    if color is not None and not isinstance(color, str):
        color = as_floats(color, "color")
        color = color[shown.rows] if color.ndim and len(color) > shown.rows[-1] >= count else color
        if color.shape != (count,):
            raise ValueError(f"color must hold {count} numbers, but has shape {color.shape}")
    rows = [
        as_int(one, "highlight", 0, shown.rows[-1]) for one in np.atleast_1d(highlight).tolist()
    ]
    axes = axes_for(ax, width=max(6.4, 0.9 * len(shown.names)))
    add_layer(axes, Layer(shown, truth, color, rows, label))
    return axes  # type: ignore[no-any-return]


def scatter_matrix(
    F: Any,
    true_front: Any = None,
    *,
    names: Sequence[str] | None = None,
    maximize: Maximize | None = None,
    ax: Any = None,
    **style: Any,
) -> Any:
    """Draw a scatter plot of each pair of objectives, with histograms on the diagonal.

    Args:
        F: The front: an array with one row of objectives per point, a DataFrame, a `Result`, a
            `Population` or `Points`.
        true_front: Points of the true front, or a problem that has `pareto_front`. It is drawn in
            grey.
        names: The names of the objectives. By default they come from `F`, or are f1, f2, and so on.
        maximize: Whether the objectives are maximised: one flag for all, or one for each. By
            default a `Result` tells, and other fronts are minimised.
        ax: An array of axes with shape (n_obj, n_obj) to draw into. By default a new figure is
            created.
        **style: Further arguments for matplotlib's `scatter`, such as `color`.

    Returns:
        The array of matplotlib axes, with shape (n_obj, n_obj).

    Raises:
        ValueError: If `F` is empty or not finite, `ax` has the wrong shape, or `true_front` does
            not match `F` or is not known.

    Examples:
        >>> import manyfront as mf
        >>> mf.plot.scatter_matrix(mf.problems.DTLZ2(n_obj=3).pareto_front(28)).shape
        (3, 3)
    """
    shown = labelled(F, names, maximize)
    truth, n_obj = _true_points(true_front, shown), shown.F.shape[1]
    _require_drawable(shown)
    if ax is None:
        side = min(1.2 + 1.5 * n_obj, 16)
        ax = pyplot().subplots(
            n_obj, n_obj, figsize=(side, side), layout="constrained", squeeze=False
        )[1]
    if np.shape(ax) != (n_obj, n_obj):
        raise ValueError(f"ax must be an array of {n_obj} x {n_obj} axes, got shape {np.shape(ax)}")
    for (i, j), axes in np.ndenumerate(np.asarray(ax)):
        if i == j:
            _histogram(axes, shown.F[:, j], style.get("color"))
        else:
            if truth is not None:
                axes.scatter(truth[:, j], truth[:, i], s=1, color=TRUE_FRONT_COLOR)
            _scatter(axes, [j, i], shown, {"s": marker_size(len(shown.F)) / 3} | style)
        if i:
            axes.sharex(ax[0][j])
        if j:
            axes.sharey(ax[i][0])
        axes.tick_params(labelsize="x-small", labelbottom=i == n_obj - 1, labelleft=j == 0)
        axes.set_xlabel(plain(shown.titles[j]) if i == n_obj - 1 else "", fontsize="small")
        axes.set_ylabel(plain(shown.titles[i]) if j == 0 else "", fontsize="small")
    if n_obj > 1 and not shown.feasible.all():
        ax[0][-1].legend(fontsize="x-small")
    return ax


def _scatter(axes: Any, columns: Any, shown: Labelled, style: dict[str, Any]) -> Any:
    """Infeasible rows are grey crosses. Colours and sizes may have a value for each row."""
    points, errors = shown.F[:, columns], np.nan_to_num(shown.errors[:, columns])
    if errors.any():
        bars = {f"{axis}err": one for axis, one in zip("xyz", errors.T, strict=False)}
        axes.errorbar(*points.T, **bars, fmt="none", ecolor="0.75", elinewidth=0.6, zorder=0.9)
    if shown.feasible.all():
        return axes.scatter(*points.T, **style)
    crosses = {"marker": "x", "s": marker_size(len(points)), "linewidths": 0.7} | _flat(axes)
    axes.scatter(*points[~shown.feasible].T, color=INFEASIBLE_COLOR, label="infeasible", **crosses)
    each = {key for key in ("c", "s") & style.keys() if np.shape(style[key])[:1] == (len(points),)}
    own = {key: np.asarray(style[key])[shown.feasible] for key in each}
    return axes.scatter(*points[shown.feasible].T, **style | own)


def _histogram(axes: Any, values: Floats, color: Any) -> None:
    """Its heights are shares of the panel, whose vertical axis stays that of its row."""
    counts, edges = np.histogram(values, 15)
    heights = 0.9 * counts / counts.max()
    axes.stairs(
        heights, edges, fill=True, color=color, alpha=0.5, transform=axes.get_xaxis_transform()
    )
    axes.ignore_existing_data_limits = True
    axes.update_datalim([(edges[0], edges[0]), (edges[-1], edges[-1])])
    axes.autoscale_view()


def _space(shown: Labelled, ax: Axes | None) -> Any:
    n_obj = shown.F.shape[1]
    if n_obj not in (2, 3):
        raise ValueError(
            f"this picture takes 2 or 3 objectives, got {n_obj}; use parallel coordinates"
        )
    _require_drawable(shown)
    axes = axes_for(ax, is_3d=n_obj == 3)
    axes.set(
        **{f"{axis}label": plain(title) for axis, title in zip("xyz", shown.titles, strict=False)}
    )
    if n_obj == 3 and ax is None:
        # View from the side of the worst values, so that the front is not seen edge-on.
        x, y, z = np.where(shown.maximize, -1, 1)
        axes.view_init(elev=25, azim=np.degrees(np.arctan2(y * z, x * z)) - 8)
        axes.set_box_aspect(None, zoom=0.88)
        for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
            axis.get_major_locator().set_params(nbins=5)
            axis.labelpad = 8
    return axes


def _require_drawable(shown: Labelled) -> None:
    if (size := np.abs(shown.F).max()) > _LARGEST:
        raise ValueError(f"matplotlib cannot draw an axis up to {size:g}; use parallel coordinates")


def _flat(axes: Any) -> dict[str, Any]:
    """Turn off depth shading and depth sorting on 3-D axes, and return options for `scatter`."""
    if axes.name != "3d":
        return {}
    axes.computed_zorder = False
    return {"depthshade": False}


def _true_points(given: Any, shown: Labelled) -> Floats | None:
    if hasattr(given, "pareto_front"):
        given = given.pareto_front(TRUE_FRONT_POINTS)
    elif hasattr(given, "evaluate"):
        raise ValueError(f"the true front of {given!r} is not known")
    given = in_order(given, shown.names if shown.has_names else None, "true_front")
    return None if given is None else as_given_points(given, "true_front", shown.F.shape[1])
