"""Make the runs of the papers' experiments that results/ lacks, one problem at a time.

python bench/papers/run.py [NAME ...]

A name is that of a plan, or of one of the measurements. The algorithms in a plan's preset
`baselines` get the seeds of that preset. Delete a row, or a whole file, to have it made again.
"""

import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

import numpy as np

import manyfront as mf
from measurements import MEASUREMENTS, measure
from summaries import HERE, Summary


def figures(study: mf.StudyResult, name: str) -> dict[str, np.ndarray]:
    """Each has a row for each algorithm, and a column for each seed."""
    found = {indicator: study.values(indicator)[0] for indicator in study.indicators}
    if name.endswith("_time"):
        found["seconds"] = np.reshape([run.seconds for run in study.runs], (-1, len(study.seeds)))
    if name == "yan2015":  # the share of the other algorithm's points that each one covers
        first, second = (
            [study.front(study.problems[0], algorithm, seed) for seed in study.seeds]
            for algorithm in study.algorithms
        )
        pairs = (first, second), (second, first)
        found["coverage"] = np.array([list(map(mf.coverage, *pair)) for pair in pairs])
    return found


def complete(plan: Path, folder: Path) -> None:
    mf.Study(["zdt1"], ["random"], seeds=1, generations=0).run(folder, progress=False)
    whole, summary = mf.Study.from_toml(plan).collect(folder), Summary(plan.stem)
    fewer = tomllib.loads(plan.read_text()).get("presets", {}).get("baselines", {})
    baselines = fewer.get("only", {}).get("algorithms", [])
    groups = {None: [one for one in whole.algorithms if one not in baselines]}
    for preset, algorithms in (groups | {"baselines": baselines}).items():
        for label, n_obj in whole.problems:
            known = {key[2] for key in summary.rows if key[:2] == (label, n_obj)}
            only: dict[str, Any] = {"problems": [label], "n_obj": [n_obj]}
            only["algorithms"] = [one for one in algorithms if one not in known]
            if not only["algorithms"]:
                continue
            study = mf.Study.from_toml(plan, preset, only=only).run(folder, progress=False)
            if study.failures:
                raise RuntimeError(study.failures[0].error)
            for figure, rows in figures(study, plan.stem).items():
                for algorithm, values in zip(study.algorithms, rows, strict=True):
                    summary.rows[label, n_obj, algorithm, figure] = values
            summary.save()


if __name__ == "__main__":
    mf.set_threads(1)
    for name in sys.argv[1:] or sorted(
        [*(plan.stem for plan in HERE.glob("*.toml")), *MEASUREMENTS]
    ):
        if name in MEASUREMENTS:
            measure(name)
            continue
        with tempfile.TemporaryDirectory() as temporary:
            complete(HERE / f"{name}.toml", Path(temporary))
