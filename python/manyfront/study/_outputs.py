"""What a study writes for people: its runs, tables and pictures."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._extras import extra
from .._tables import csv_text
from ._measures import COLUMNS

if TYPE_CHECKING:
    from ._result import StudyResult

_ACROSS, _PER_PAGE = 3, 12


def run_columns(study: StudyResult) -> dict[str, list[Any]]:
    return {key: [getattr(run, key) for run in study.runs] for key in COLUMNS} | {
        name: [run.values[name] for run in study.runs] for name in study.indicators
    }


def write_runs(study: StudyResult) -> None:
    study._folder.write("runs.csv", csv_text(run_columns(study), missing=""))
    study._folder.write("versions.json", json.dumps(study.versions, indent=1))
    keys, failures = ("problem", "n_obj", "algorithm", "seed", "error"), study.failures
    (study.path / "failures.csv").unlink(missing_ok=True)
    if failures:
        columns = {key: [getattr(run, key) for run in failures] for key in keys}
        study._folder.write("failures.csv", csv_text(columns))


def write_tables(study: StudyResult) -> None:
    endings = {"text": ".txt", "markdown": ".md", "csv": ".csv", "latex": ".tex"}
    for name in study.indicators:
        comparison, stem = study.compare(name), f"tables/{_file_stem(name, study.indicators)}"
        for style, ending in endings.items():
            study._folder.write(stem + ending, comparison.table(style))
        study._folder.write(f"{stem}.pairs.csv", comparison.table("pairs"))


def save_figures(study: StudyResult) -> list[Path]:
    from .. import plot

    new_figure = extra("matplotlib.figure", "plotting").Figure  # without pyplot, so without windows
    folder, paths = study.path / "plots", []
    folder.mkdir(exist_ok=True)
    has_curves = any(study._entry(*place).facts.get("earlier_evals") for place in study._places())
    for indicator in study.indicators:
        for draw in (plot.boxes, plot.curves)[: 1 + has_curves]:
            stem = f"{_file_stem(indicator, study.indicators)}.{draw.__name__}"
            for old in folder.glob(f"{stem}.*.png"):
                old.unlink()
            for page, first in enumerate(range(0, len(study.problems), _PER_PAGE), start=1):
                problems = study.problems[first : first + _PER_PAGE]
                columns, rows = min(len(problems), _ACROSS), -(-len(problems) // _ACROSS)
                figure = new_figure(figsize=(5 * columns, 3.8 * rows), layout="constrained")
                for number, problem in enumerate(problems, start=1):
                    draw(study, indicator, problem, ax=figure.add_subplot(rows, columns, number))
                paths.append(folder / f"{stem}.{page}.png")
                figure.savefig(paths[-1], dpi=100)
    return paths


def _file_stem(label: str, among: Sequence[str]) -> str:
    """A name that every file system takes, and that none of the other labels gets."""
    stems = [re.sub(r"[^a-z0-9_+-]+", "-", other.lower()).strip("-")[:80] for other in among]
    place = among.index(label)
    return (
        stems[place]
        if stems[place] and stems.count(stems[place]) == 1
        else f"{stems[place]}.{place}"
    )
