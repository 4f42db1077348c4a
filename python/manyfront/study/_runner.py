"""Making the runs of a study that its folder lacks."""

import itertools
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import cloudpickle
import numpy as np

from .._base.progress import ProgressBar
from .._checkpoint.model_hash import model_hash
from ..dominance import is_nondominated
from ._cases import Case
from ._contenders import Contender, Method
from ._dispatch import needs_pickles, outcomes
from ._folder import Folder
from ._identity import digest
from ._measures import Indicator, Measure, References
from ._mixing import require_one_release, require_same_code, require_same_model
from ._outputs import write_runs, write_tables
from ._result import StudyResult
from ._tasks import Run, Task, perform


@dataclass
class Plan:
    """The checked arguments of a `Study`. `methods` and `measures` have a row per case."""

    seeds: list[int]
    solutions: str
    snapshots: int
    alpha: float
    correction: str
    cases: list[Case]
    contenders: list[Contender]
    indicators: list[Indicator]
    references: References
    methods: list[list[Method]] = field(default_factory=list)
    measures: list[list[Measure | None]] = field(default_factory=list)

    def measures_of(self, case: Case) -> list[Measure | None]:
        return [one.measure(case, self.references) for one in self.indicators]


class Place(NamedTuple):
    case: int
    contender: int
    seed: int


class Runner:
    def __init__(
        self, study: Plan, out: Path, workers: int | None, executor: Any, show: bool | None
    ) -> None:
        self._study, self._folder = study, Folder(out)
        self._workers, self._executor, self._show = workers, executor, show
        self._measures = [list(row) for row in study.measures]
        self._cells: dict[tuple[int, int], str] = {}
        self._sources: dict[tuple[int, int], str] = {}
        self._models: dict[int, dict[str, Any]] = {}
        pairs = list(itertools.product(range(len(study.cases)), range(len(study.contenders))))
        # Seed by seed, so that a study that is stopped has whole seeds to compare.
        self._places = [Place(*pair, seed) for seed in study.seeds for pair in pairs]
        if needs_pickles(workers, executor):
            self._require_pickles()

    def run(self, same_model: bool) -> StudyResult:
        with self._folder.writing():
            self._name_cells()
            self._folder.forget_lost(map(self._name, self._places))
            self._refuse_mixing(same_model)
            self._folder.write_plan(self._plan())
            try:
                n_new = self._complete([p for p in self._places if self._lacks(p)], "runs")
                waiting = self._pool_fronts()
                self._folder.write_plan(self._plan())
                self._complete(waiting, "fronts")
            except BaseException:
                write_runs(StudyResult(self._folder, self._plan()))
                raise
            result = StudyResult(self._folder, self._plan(), n_new)
            write_runs(result)
            write_tables(result)
        return result

    def collect(self) -> StudyResult:
        self._folder = Folder.opened(self._folder.path)[0]
        self._name_cells()
        for place in self._pool_fronts():
            self._folder.entries[self._name(place)].values |= perform(self._task(place)).values
        return StudyResult(self._folder, self._plan())

    def _require_pickles(self) -> None:
        study = self._study
        parts = [(case.title, case.problem) for case in study.cases]
        parts += [(one.label, one.given) for one in study.contenders]
        parts += [(one.label, one.kind) for one in study.indicators]  # type: ignore[misc]
        for label, part in parts:
            try:
                cloudpickle.dumps(part)
            except Exception as error:
                raise TypeError(f"{label} cannot be sent to workers: {error}") from None

    def _name_cells(self) -> None:
        study, known = self._study, self._folder.known_cells()
        for i, case in enumerate(study.cases):
            problem = [case.identity(), study.solutions, study.snapshots]
            for j, contender in enumerate(study.contenders):
                method = study.methods[i][j]
                key = digest([problem, contender.identity(method)])
                name = self._folder.cell_name(
                    [case.label, case.problem.n_obj, contender.label], key
                )
                self._cells[i, j] = known.setdefault(key, name)
                self._sources[i, j] = contender.source(method)

    def _refuse_mixing(self, same_model: bool) -> None:
        study, folder = self._study, self._folder
        stored = [(run, entry.facts) for run, entry in folder.entries.items() if entry.facts]
        for i, case in enumerate(study.cases):
            if case.is_built_in:
                continue
            model, key = model_hash(case.problem), digest(case.model_identity())
            self._models[i] = {"problem": key, "model": model}
            # The runs of other plans count too, since a later plan may compare with them.
            cells = {self._cells[i, j] for j in range(len(study.contenders))}
            runs = (r for r, f in stored if f.get("problem") == key or r.split("/")[0] in cells)
            if not same_model:
                require_same_model(folder, list(filter(folder.has, runs)), case, model)
        for j, contender in enumerate(study.contenders):
            own = {self._cells[i, j]: self._sources[i, j] for i in range(len(study.cases))}
            runs = (run for run, _ in stored if run.split("/")[0] in own and folder.has(run))
            sources = {run: own[run.split("/")[0]] for run in runs}
            if not same_model:
                require_same_code(folder, sources, contender.label)
            if not contender.runs_itself:
                planned = {self._name(place) for place in self._places if place.contender == j}
                made = [run for run in sources if run in planned]
                require_one_release(folder, made, contender.label, len(made) < len(planned))

    def _name(self, place: Place) -> str:
        return f"{self._cells[place[:2]]}/{place.seed}"

    def _lacks(self, place: Place) -> bool:
        return not self._folder.has(self._name(place)) or bool(self._missing_measures(place))

    def _missing_measures(self, place: Place) -> list[Measure]:
        values = self._folder.entries[self._name(place)].values
        return [one for one in self._measures[place.case] if one and one.key not in values]

    def _task(self, place: Place) -> Task:
        study, name = self._study, self._name(place)
        if self._folder.has(name):
            return Task(self._folder.found(name), self._missing_measures(place))
        case, method = study.cases[place.case], study.methods[place.case][place.contender]
        budget = {key: size for key, size in case.sizes.items() if key != "pop_size"}
        run = Run(
            case.problem,
            method,
            place.seed,
            budget,
            study.solutions == "population",
            study.snapshots,
        )
        return Task(run, [measure for measure in self._measures[place.case] if measure])

    def _complete(self, places: list[Place], unit: str) -> int:
        """Returns the number of runs that were made."""
        unique = list({self._name(place): place for place in places}.values())
        tasks, n_new = ((place, self._task(place)) for place in unique), 0
        with (
            closing(ProgressBar(len(unique), self._show if unique else False, unit)) as bar,
            closing(outcomes(tasks, self._workers, self._executor)) as finished,
        ):
            for count, (place, outcome) in enumerate(finished, start=1):
                objectives = self._study.cases[place.case].problem.objectives
                code = self._models.get(place.case, {}) | {"source": self._sources[place[:2]]}
                self._folder.add(self._name(place), outcome, objectives, code)
                n_new += outcome.found is not None
                bar.update(count)
        return n_new

    def _pool_fronts(self) -> list[Place]:
        """Makes the measures that need all fronts of a problem, and lists the runs to measure."""
        study, waiting = self._study, list[Place]()
        for i, case in enumerate(study.cases):
            if all(self._measures[i]):
                continue
            made = [p for p in self._places if p.case == i and self._folder.has(self._name(p))]
            fronts = (self._folder.found(self._name(place)).F for place in made)
            F = np.vstack([np.empty((0, case.problem.n_obj)), *fronts])
            if made:
                # If no run found anything feasible, any point gives them all the worst value.
                F = F if len(F) else np.zeros((1, F.shape[1]))
                best = np.unique(F[is_nondominated(F, case.problem.maximize)], axis=0)
                study.references.pooled[case] = best
                self._measures[i] = study.measures_of(case)
                waiting += filter(self._missing_measures, made)
        return waiting

    def _plan(self) -> dict[str, Any]:
        study = self._study
        problems = [
            {
                "label": case.label,
                "n_obj": case.problem.n_obj,
                "objectives": list(case.problem.objectives),
                "maximize": case.problem.maximize.tolist(),
                "sizes": case.sizes,
                "cells": [self._cells[i, j] for j in range(len(study.contenders))],
                "measures": [one and {"key": one.key} | one.details for one in self._measures[i]],
            }
            for i, case in enumerate(study.cases)
        ]
        return {
            "problems": problems,
            "algorithms": [contender.label for contender in study.contenders],
            "seeds": study.seeds,
            "indicators": {one.label: {"maximize": one.maximize} for one in study.indicators},
            "alpha": study.alpha,
            "correction": study.correction,
        }
