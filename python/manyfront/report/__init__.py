"""An offline HTML page on which a decision maker narrows down the designs."""

from __future__ import annotations

import base64
import hashlib
import html
import json
import math
import os
import re
from collections.abc import Mapping, Sequence
from importlib.resources import files
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from .._base.arrays import Maximize, is_na
from .._base.extras import import_extra
from .._base.labelled import Labelled, labelled
from .._storage.files import replacing
from ..dominance import is_nondominated
from ..io import Points
from . import _run

_MOST_DESIGNS = 50_000
_FRONT, _DOMINATED, _INFEASIBLE = range(3)  # as page.js has them


def write_report(
    source: Any,
    path: str | os.PathLike[str],
    *,
    title: str = "Trade-offs",
    names: Sequence[str] | None = None,
    maximize: Maximize | None = None,
    columns: Mapping[str, Sequence[Any]] | None = None,
) -> None:
    """Write an interactive HTML page on which a decision maker can explore a front.

    The page links a scatter plot of any two columns, parallel coordinates and a table of the
    designs. Sliders for weights mark a recommended design, and others can be compared with it. For
    a `Result` it also shows the other evaluations, the limits, the importance of the variables, the
    progress and the failures. The file takes about 5 MB because it includes Plotly's script. It
    works offline, in a browser with WebGL.

    Args:
        source: The front: a `Result`, `Points`, a `Population`, a DataFrame of objectives, or an
            array with one row of objectives per design.
        path: The HTML file to write.
        title: The heading of the page.
        names: The names of the objectives. By default they come from the source, or are f1, f2, and
            so on.
        maximize: Whether the objectives are maximised: one flag for all, or one for each. By
            default a `Result` and its populations tell, and other sources are minimised.
        columns: Further columns to show, by name, each with one value per design. The default is
            the variables and constraints of a `Result` or of one of its populations, or the other
            columns of `Points`.

    Raises:
        ValueError: If the front is empty, is not finite or has more than 50,000 designs, or if
            `names` or a column has the wrong length.
        ImportError: If Plotly is not installed.

    Examples:
        >>> import manyfront as mf
        >>> result = mf.minimize(mf.problems.FourBarTruss(), max_evals=50, seed=1)
        >>> mf.write_report(result, "report.html", title="Which truss?")
    """
    save_report(source, Path(path), str(title), labelled(source, names, maximize), columns)


def save_report(
    source: Any,
    path: Path,
    title: str,
    shown: Labelled,
    columns: Mapping[str, Any] | None,
    reload: float = 0,
) -> None:
    """If `reload` is not 0, the page loads itself again after so many seconds."""
    if len(shown.F) > _MOST_DESIGNS:
        raise ValueError(f"a report takes at most {_MOST_DESIGNS:,} designs, got {len(shown.F):,}")
    data: list[dict[str, Any]] = [
        {"name": name, "goal": "max" if up else "min", "values": values.tolist()}
        for name, up, values in zip(shown.names, shown.maximize, shown.F.T, strict=True)
    ]
    for name, values in (_other_columns(source) if columns is None else columns).items():
        if len(values) != len(source):
            raise ValueError(f"column {name!r} has {len(values)} values, not {len(source)}")
        values = np.asarray(values, dtype=object)[shown.rows]
        data.append({"name": str(name), "goal": None, "values": values.tolist()})
    run = _about(source, shown, data) | {"reload": reload}
    warning = ""
    if count := np.count_nonzero(~shown.feasible):
        warning = f"{count:,} of these designs do not meet the constraints; their cv is above 0."
    if count == len(shown.F):
        warning = "None of these designs meets the constraints."
    with replacing(path) as file:
        file.write(_page(title, warning, data, run).encode(errors="replace"))


def _about(source: Any, shown: Labelled, data: list[dict[str, Any]]) -> dict[str, Any]:
    """All that the page gets beside the columns in `data`, whose values it makes plain."""
    kinds, n_own = np.full(len(shown.F), _INFEASIBLE), len(shown.F)
    is_best = is_nondominated(shown.F[shown.feasible], shown.maximize)
    kinds[shown.feasible] = np.where(is_best, _FRONT, _DOMINATED)
    run: dict[str, Any] = {"limits": {}, "summary": [], "importance": [], "progress": {}}
    others: dict[str, Any] = {}
    if hasattr(source, "surrogate"):
        rest = _run.background(source, rows := _run.evaluations(source))
        others = source._described(rest)[0] | dict(zip(shown.names, rest.F.T, strict=True))
        kinds = np.r_[kinds, np.where(rest.feasible, _DOMINATED, _INFEASIBLE)]
        limits = source.constraints.items()
        run["limits"] = {name: [at for at in pair if at is not None] for name, pair in limits}
        run["summary"], run["importance"] = _run.summary(source), _run.importance(source)
        run["progress"] = _run.progress(source, rows)
    run["kinds"], run["background"] = kinds.tolist(), []
    for column in data:
        more = others.get(column["name"], [None] * (len(kinds) - n_own))
        values = _plain([*column["values"], *np.asarray(more, dtype=object).tolist()])
        column["values"] = values[:n_own]
        run["background"].append(values[n_own:])
    return run


def _other_columns(source: Any) -> Mapping[str, Any]:
    if hasattr(type(source), "_described"):  # a result, or one of its populations
        named, description = source._described("front")
        shown = (key for key in named if description.roles[key] not in ("objective", "failure"))
        return {name: named[name] for name in shown}
    return source.others if isinstance(source, Points) else {}


def _plain(items: list[Any]) -> list[Any]:
    """Floats if all are finite numbers, and otherwise text. An empty cell is `None`."""
    items = [
        None if is_na(item) or (isinstance(item, float) and item != item) else item
        for item in items
    ]
    given = [item for item in items if item is not None]
    is_number = (isinstance(item, Real) and not isinstance(item, bool) for item in given)
    kind = float if all(is_number) and all(map(math.isfinite, given)) else str
    return [None if item is None else kind(item) for item in items]


def _page(title: str, warning: str, data: list[dict[str, Any]], run: dict[str, Any]) -> str:
    own = files(__package__)
    scripts = [
        import_extra("plotly.offline", "a report").get_plotlyjs(),
        (own / "page.js").read_text("utf-8"),
    ]
    hashes = (
        base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts
    )
    parts = {
        "title": html.escape(title),
        "warning": warning,
        # Only these two scripts may run, whatever the data holds.
        "hashes": " ".join(f"'sha256-{value}'" for value in hashes),
        "data": json.dumps(data).replace("<", "\\u003c"),
        "run": json.dumps(run).replace("<", "\\u003c"),
        "plotly": scripts[0],
        "script": scripts[1],
    }
    return re.sub(
        r"\{\{(\w+)\}\}", lambda key: parts[key[1]], (own / "page.html").read_text("utf-8")
    )
