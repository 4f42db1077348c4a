"""Keeping a study from mixing runs of different models, or of different code under one label."""

import numpy as np

from .. import _core
from .._base.tracebacks import warn
from .._checkpoint.model_check import model_change, telling_rows
from .._execution.evaluators import Serial
from ..errors import CheckpointWarning
from ..population import Population
from ._cases import Case
from ._folder import Folder
from ._identity import has_changed

_ADVICE = "Give it a new label, delete the folders of its runs, or choose another study folder"


def require_same_model(folder: Folder, runs: list[str], case: Case, model: str | None) -> None:
    """For each hash among the `runs` that is not today's `model`, one design is evaluated again."""
    groups: dict[str, list[str]] = {}
    for run in runs:
        facts = folder.entries[run].facts
        if model is None or facts.get("model") != model:
            groups.setdefault(facts.get("model") or facts["source"], []).append(run)
    problem = case.problem
    for group in groups.values():
        run = max(group, key=lambda run: len(folder.entries[run].facts.get("check", ())))
        facts, (X, F, _, _) = folder.entries[run].facts, folder.found(run)
        rows, X = np.array(facts.get("check", ()), float), X if X.size else X[:0]
        if len(X) and not len(rows):  # formats 1 and 2 have only the front
            rows = telling_rows(problem, Population(X, F, F[:, :0], F[:, :0], np.zeros(len(F))))
        change = model_change(problem, X, rows, Serial(problem, _core.Watch()))
        if not len(rows) and model and facts.get("model"):
            change = "its code differs, and no design is stored by which to check its values"
        if change:
            raise ValueError(
                f"the model of {case.title} has changed since fronts/{run}.csv was made: {change}. "
                f"{_ADVICE}. If the model is the same, give same_model=True"
            )


def require_same_code(folder: Folder, sources: dict[str, str], label: str) -> None:
    """`sources` has today's digest of the algorithm's code, for each of its stored runs."""
    for run, now in sources.items():
        before = folder.entries[run].facts["source"]  # to format 2 it begins with the model's
        if not before.endswith(now) and has_changed(before, now):
            raise ValueError(
                f"fronts/{run}.csv, a run of {label}, was made before its code changed. "
                f"{_ADVICE}. If the algorithm is the same, give same_model=True"
            )


def require_one_release(folder: Folder, runs: list[str], label: str, has_more: bool) -> None:
    """An algorithm may differ between releases. `has_more` is whether this one would add runs."""
    releases = {folder.entries[run].facts["versions"]["manyfront"]: run for run in runs}
    is_mixed = len(releases.keys() | ({_core.version()} if has_more else set())) > 1
    for release in releases.keys() - {_core.version()}:
        made = f"fronts/{releases[release]}.csv, a run of {label}, was made by Manyfront {release}"
        if is_mixed:
            raise ValueError(
                f"{made}, and runs of two releases cannot share a label. Delete the folders of its "
                "runs so that they are made again, or choose another study folder"
            )
        warn(f"{made}, whose algorithm may differ from today's", CheckpointWarning)
