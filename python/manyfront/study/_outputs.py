"""Writing a study's list of runs and its tables."""

import json

from ..io._write import csv_text
from ._figures import file_stem
from ._result import StudyResult


def write_runs(study: StudyResult) -> None:
    study._folder.write("runs.csv", csv_text(study._columns(), missing=""))
    study._folder.write("versions.json", json.dumps(study.versions, indent=1))
    keys, failures = ("problem", "n_obj", "algorithm", "seed", "error"), study.failures
    (study.path / "failures.csv").unlink(missing_ok=True)
    if failures:
        columns = {key: [getattr(run, key) for run in failures] for key in keys}
        study._folder.write("failures.csv", csv_text(columns))


def write_tables(study: StudyResult) -> None:
    endings = {"text": ".txt", "markdown": ".md", "csv": ".csv", "latex": ".tex"}
    for name in study.indicators:
        comparison, stem = study.compare(name), f"tables/{file_stem(name, study.indicators)}"
        for style, ending in endings.items():
            study._folder.write(stem + ending, comparison.table(style))
        study._folder.write(f"{stem}.pairs.csv", comparison.table("pairs"))
