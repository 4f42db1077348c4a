"""The results of a study."""

from __future__ import annotations

import itertools
import math
import os
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .._base.arrays import Floats, Maximize, objective_signs
from .._base.checks import one_of
from .._base.extras import import_extra
from .._base.labelled import Labelled, labelled
from ._figures import save_figures
from ._folder import Entry, Folder
from ._measures import COLUMNS
from ._tables import Comparison


@dataclass(frozen=True)
class StudyRun:
    """One run of a study, which is also one row of its file runs.csv.

    Attributes:
        problem: The label of the problem.
        n_obj: The number of objectives.
        algorithm: The label of the algorithm.
        seed: The seed of the run.
        evaluations: The number of evaluations spent, or `None` if it is not known.
        seconds: The time that the run took without measuring it, or `None` if it failed.
        values: The final value of each indicator, by label. A missing value is NaN.
        error: Why the run or one of its indicators failed, or `None`.

    Examples:
        >>> import manyfront as mf
        >>> result = mf.Study(["zdt1"], ["nsga2"], seeds=2, generations=2).run("study")
        >>> run = result.runs[1]
        >>> run.algorithm, run.seed, run.evaluations, list(run.values)
        ('nsga2', 1, 300, ['igd', 'hv'])
    """

    problem: str
    n_obj: int
    algorithm: str
    seed: int
    evaluations: int | None
    seconds: float | None
    values: dict[str, float]
    error: str | None


class StudyResult:
    """The runs of a study, with their fronts, indicator values and statistics.

    `Study.run`, `Study.collect` and `StudyResult.load` return it. Fronts are read from the study's
    folder when they are needed.

    Attributes:
        path: The study's folder.
        problems: The (label, n_obj) pair of each problem.
        algorithms: The labels of the algorithms.
        seeds: The seeds.
        indicators: The labels of the indicators.
        runs: A `StudyRun` for each run that has finished or failed, ordered by problem, algorithm
            and seed.
        n_new: The number of runs that were made by the call that returned this result.

    Examples:
        >>> import manyfront as mf
        >>> result = mf.Study(["zdt1"], ["nsga2"], seeds=2, generations=2).run("study")
        >>> result.values("igd").shape
        (1, 1, 2)
        >>> F, X = result.front("zdt1", "nsga2", 0), result.decisions("zdt1", "nsga2", 0)
        >>> F.shape[1], X.shape[1]
        (2, 30)
    """

    def __init__(self, folder: Folder, plan: dict[str, Any], n_new: int = 0) -> None:
        self._folder, self._plan = folder, plan
        self.path: Path = folder.path
        self.problems: list[tuple[str, int]] = [(p["label"], p["n_obj"]) for p in plan["problems"]]
        self.algorithms: list[str] = plan["algorithms"]
        self.seeds: list[int] = plan["seeds"]
        self.indicators: list[str] = list(plan["indicators"])
        self.n_new = n_new
        self._values: dict[int, Floats] = {}
        self.runs: list[StudyRun] = [
            self._run(i, j, seed)
            for i, j, seed in self._places()
            if self._entry(i, j, seed).facts or self._entry(i, j, seed).error
        ]

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> StudyResult:
        """Open the study in a folder, even if it is unfinished.

        This gives the runs of the plan that last ran there. It needs none of your own code.

        Args:
            path: The study's folder.

        Returns:
            The runs that the folder has.

        Raises:
            FileNotFoundError: If the folder holds no study.
            ValueError: If the study is damaged or comes from a newer release.

        Examples:
            >>> import manyfront as mf
            >>> result = mf.Study(["zdt1"], ["nsga2"], seeds=2, generations=2).run("study")
            >>> mf.StudyResult.load("study").runs == result.runs
            True
        """
        return cls(*Folder.opened(Path(path)))

    @property
    def failures(self) -> list[StudyRun]:
        """The runs that failed, or for which an indicator failed."""
        return [run for run in self.runs if run.error]

    @property
    def versions(self) -> list[dict[str, Any]]:
        """The software versions, SIMD paths and platforms with which the runs were made.

        There is one dict for each combination. Its key "runs" gives the number of runs.
        """
        facts = (self._entry(*place).facts for place in self._places())
        counts = Counter(tuple(some["versions"].items()) for some in facts if some)
        return [dict(versions) | {"runs": count} for versions, count in counts.items()]

    def values(self, indicator: str) -> Floats:
        """Get the final values of an indicator for all runs.

        Args:
            indicator: The label of one of the study's indicators, such as "igd".

        Returns:
            An array indexed by problem, algorithm and seed, in the order of `problems`,
            `algorithms` and `seeds`. It is NaN where a run or its value is missing.

        Raises:
            ValueError: If the study has no such indicator.
        """
        k = self.indicators.index(one_of(indicator, "indicator", self.indicators))
        if k not in self._values:
            flat = [self._curve(*place, k)[-1] for place in self._places()]
            self._values[k] = np.reshape(flat, (len(self.problems), len(self.algorithms), -1))
        return self._values[k].copy()

    def compare(
        self, indicator: str, *, alpha: float | None = None, correction: str | None = None
    ) -> Comparison:
        """Compare the algorithms statistically by one indicator.

        Args:
            indicator: The label of one of the study's indicators, such as "igd".
            alpha: The significance level. By default it is the plan's.
            correction: "holm" or "bonferroni". By default it is the plan's.

        Returns:
            The medians, ranks and tests. Printing the comparison shows them as a table.

        Raises:
            ValueError: If the indicator or correction is unknown, or `alpha` is not between 0 and
                1.

        Examples:
            >>> import manyfront as mf
            >>> study = mf.Study(["zdt1"], ["nsga2", "random"], seeds=5, generations=20)
            >>> study.run("study").compare("igd").wins.tolist()
            [[0, 1], [0, 0]]
        """
        return Comparison(
            self.values(indicator),
            self.problems,
            self.algorithms,
            indicator=indicator,
            maximize=self._plan["indicators"][indicator]["maximize"],
            alpha=self._plan["alpha"] if alpha is None else alpha,
            correction=self._plan["correction"] if correction is None else correction,
        )

    def front(self, problem: str | tuple[str, int], algorithm: str, seed: int) -> Floats:
        """Read the objectives of the solutions that were measured at the end of one run.

        Args:
            problem: The label of the problem, or (label, n_obj) if the study has it with several
                numbers of objectives.
            algorithm: The label of the algorithm.
            seed: The seed of the run.

        Returns:
            The objectives, one row per solution. There are no rows if none was feasible.

        Raises:
            ValueError: If the study has no such problem or algorithm, or that run has failed or has
                not been made.
        """
        return self._folder.found(self._made(problem, algorithm, seed)).F

    def fronts(self, problem: str | tuple[str, int], algorithm: str) -> list[Floats]:
        """Read the fronts of all runs of one algorithm on one problem.

        Args:
            problem: The label of the problem, or (label, n_obj) if the study has it with several
                numbers of objectives.
            algorithm: The label of the algorithm.

        Returns:
            The `front` of each seed whose run has finished. `mf.attainment_surfaces` takes this
            list.

        Raises:
            ValueError: If the study has no such problem or algorithm.
        """
        cell = self._cell(problem, algorithm)
        made = (seed for seed in self.seeds if self._entry(*cell, seed).facts)
        return [self.front(problem, algorithm, seed) for seed in made]

    def decisions(self, problem: str | tuple[str, int], algorithm: str, seed: int) -> Floats:
        """Read the decision variables of the solutions that were measured at the end of one run.

        Args:
            problem: The label of the problem, or (label, n_obj) if the study has it with several
                numbers of objectives.
            algorithm: The label of the algorithm.
            seed: The seed of the run.

        Returns:
            The designs, one for each row of `front`. There are no columns if your own "run"
            function returned only objectives.

        Raises:
            ValueError: If the study has no such problem or algorithm, or that run has failed or has
                not been made.
        """
        return self._folder.found(self._made(problem, algorithm, seed)).X

    def curve(
        self, indicator: str, problem: str | tuple[str, int], algorithm: str, seed: int
    ) -> tuple[Floats, Floats]:
        """Get the convergence curve of one run.

        Args:
            indicator: The label of one of the study's indicators, such as "igd".
            problem: The label of the problem, or (label, n_obj) if the study has it with several
                numbers of objectives.
            algorithm: The label of the algorithm.
            seed: The seed of the run.

        Returns:
            Two arrays, with an entry for each snapshot and one for the end of the run. The first
            holds the numbers of evaluations, and the second the indicator's values. A missing run
            gives a single NaN in each.

        Raises:
            ValueError: If the study has no such indicator, problem or algorithm.

        Examples:
            >>> import manyfront as mf
            >>> result = mf.Study(["zdt1"], ["nsga2"], seeds=2, generations=2).run("study")
            >>> evaluations, igd = result.curve("igd", "zdt1", "nsga2", seed=0)
            >>> evaluations.tolist()
            [100.0, 200.0, 300.0]
        """
        k = self.indicators.index(one_of(indicator, "indicator", self.indicators))
        place = *self._cell(problem, algorithm), seed
        facts, values = self._entry(*place).facts, self._curve(*place, k)
        evals = [*facts.get("earlier_evals", []), facts.get("evaluations")]
        return np.array(evals[-len(values) :], dtype=float), np.array(values)

    def to_dataframe(self) -> Any:
        """Convert the runs to a pandas DataFrame with the same columns as runs.csv.

        Returns:
            A DataFrame with one row per run. The columns are problem, n_obj, algorithm, seed,
            evaluations, seconds, and one for each indicator.

        Raises:
            ImportError: If pandas is not installed.
        """
        return import_extra("pandas", "a DataFrame").DataFrame(self._columns())

    def save_plots(self) -> list[Path]:
        """Save the study's plots as PNG files in the subfolder plots of its folder.

        They are `mf.plot.boxes` for every indicator and problem, `mf.plot.curves` too if the runs
        have snapshots, and `mf.plot.attainment` for every problem with two objectives. Each file
        shows up to 12 problems.

        Returns:
            The paths of the files.

        Raises:
            ImportError: If matplotlib is not installed.
        """
        has_curves = any(self._entry(*place).facts.get("earlier_evals") for place in self._places())
        planar = [
            (p["label"], 2) for p in self._plan["problems"] if len(p.get("maximize", ())) == 2
        ]
        return save_figures(self, self.indicators, has_curves, planar, self.path / "plots")

    def __repr__(self) -> str:
        failed = f", {len(self.failures):,} failed" if self.failures else ""
        planned = len(self.problems) * len(self.algorithms) * len(self.seeds)
        return f"<StudyResult in {self.path}: {len(self.runs):,} of {planned:,} runs{failed}>"

    def _columns(self) -> dict[str, list[Any]]:
        return {key: [getattr(run, key) for run in self.runs] for key in COLUMNS} | {
            name: [run.values[name] for run in self.runs] for name in self.indicators
        }

    def _places(self) -> itertools.product[tuple[int, int, int]]:
        return itertools.product(range(len(self.problems)), range(len(self.algorithms)), self.seeds)

    def _name(self, i: int, j: int, seed: int) -> str:
        return f"{self._plan['problems'][i]['cells'][j]}/{seed}"

    def _entry(self, i: int, j: int, seed: int) -> Entry:
        return self._folder.entries[self._name(i, j, seed)]

    def _curve(self, i: int, j: int, seed: int, k: int) -> list[float]:
        measure = self._plan["problems"][i]["measures"][k]
        return self._entry(i, j, seed).values.get(measure and measure["key"], [math.nan])

    def _run(self, i: int, j: int, seed: int) -> StudyRun:
        entry = self._entry(i, j, seed)
        curves = {name: self._curve(i, j, seed, k) for k, name in enumerate(self.indicators)}
        values = {name: curve[-1] for name, curve in curves.items()}
        # An indicator that failed may since have left the plan.
        is_whole = entry.facts and not any(map(math.isnan, values.values()))
        costs = entry.facts.get("evaluations"), entry.facts.get("seconds")
        error = None if is_whole else entry.error
        return StudyRun(*self.problems[i], self.algorithms[j], seed, *costs, values, error)

    def _problem_index(self, problem: str | tuple[str, int]) -> int:
        label, *n_obj = (problem,) if isinstance(problem, str) else problem
        one_of(label, "problem", dict(self.problems))
        counts = [count for other, count in self.problems if other == label]
        if (n_obj[0] not in counts) if n_obj else len(counts) > 1:
            raise ValueError(
                f"{label} was run with {counts} objectives; name it as ({label!r}, {counts[0]})"
            )
        return self.problems.index((label, *(n_obj or counts)))  # type: ignore[arg-type]

    def _objectives(self, problem: str | tuple[str, int], maximize: Maximize | None) -> Labelled:
        """The names and directions of a problem's objectives, as a front without points."""
        entry = self._plan["problems"][self._problem_index(problem)]
        if maximize is None and "maximize" not in entry:
            raise ValueError(
                "this study does not say which objectives are maximised; pass maximize=, "
                "or run its plan again, which repeats no run"
            )
        n_obj = entry["n_obj"]
        names = entry.get("objectives", [f"f{j + 1}" for j in range(n_obj)])
        signs = objective_signs(entry["maximize"] if maximize is None else maximize, n_obj)
        return labelled(np.zeros((1, n_obj)), names, signs < 0)

    def _cell(self, problem: str | tuple[str, int], algorithm: str) -> tuple[int, int]:
        j = self.algorithms.index(one_of(algorithm, "algorithm", self.algorithms))
        return self._problem_index(problem), j

    def _made(self, problem: str | tuple[str, int], algorithm: str, seed: int) -> str:
        place = *self._cell(problem, algorithm), seed
        if not (entry := self._entry(*place)).facts:
            raise ValueError(f"that run has no front: {entry.error or 'it has not been made'}")
        return self._name(*place)
