"""The pictures in a study's folder."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from .. import plot
from .._extras import extra
from .._tables import file_stem

if TYPE_CHECKING:
    from ._result import StudyResult

_COLUMNS, _PER_PAGE = 3, 12


def save_figures(study: StudyResult) -> list[Path]:
    new_figure = extra("matplotlib.figure", "plotting").Figure  # without pyplot, so without windows
    folder, paths = study.path / "plots", []
    folder.mkdir(exist_ok=True)
    has_curves = any(study._entry(*place).facts.get("earlier_evals") for place in study._places())
    for indicator in study.indicators:
        for draw in (plot.boxes, plot.curves)[: 1 + has_curves]:
            stem = f"{file_stem(indicator, study.indicators)}.{draw.__name__}"
            for old in folder.glob(f"{stem}.*.png"):
                old.unlink()
            for page, first in enumerate(range(0, len(study.problems), _PER_PAGE), start=1):
                problems = study.problems[first : first + _PER_PAGE]
                columns, rows = min(len(problems), _COLUMNS), -(-len(problems) // _COLUMNS)
                figure = new_figure(figsize=(5 * columns, 3.8 * rows), layout="constrained")
                for number, problem in enumerate(problems, start=1):
                    draw(study, indicator, problem, ax=figure.add_subplot(rows, columns, number))
                paths.append(folder / f"{stem}.{page}.png")
                figure.savefig(paths[-1], dpi=100)
    return paths
