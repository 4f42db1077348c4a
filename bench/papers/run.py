"""Make the runs of the papers' plans that results/ lacks, one problem at a time.

python bench/papers/run.py [PLAN ...]

The algorithms in a plan's preset `baselines` get the seeds of that preset. Delete a row, or a whole
file, to have it made again.
"""

import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

import numpy as np

import manyfront as mf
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


def count_update_cases() -> None:
    """Fig. 13 of Li et al. (2015), whose shares are no measure of a front."""
    summary, algorithm = Summary("li2015_cases"), mf.algorithms.MOEADD(normalize=False)
    for case in tomllib.loads((HERE / "li2015_mating.toml").read_text())["problems"]:
        cell, length = (case["name"], case["n_obj"], "moeadd"), case["generations"]
        if (*cell, "C1") in summary.rows:
            continue
        problem = mf.problems.get(cell[0], n_obj=cell[1])
        runs = (mf.minimize(problem, algorithm, generations=length, seed=s) for s in range(20))
        counts = np.array([list(run.stats["update_cases"].values())[:7] for run in runs])
        for number, shares in enumerate(counts.T / counts.sum(axis=1), 1):
            summary.rows[*cell, f"C{number}"] = shares
        summary.save()


if __name__ == "__main__":
    mf.set_threads(1)
    for name in sys.argv[1:] or sorted(plan.stem for plan in HERE.glob("*.toml")):
        with tempfile.TemporaryDirectory() as temporary:
            complete(HERE / f"{name}.toml", Path(temporary))
        if name == "li2015_mating":
            count_update_cases()
