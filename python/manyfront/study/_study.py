"""The plan of a study."""

from __future__ import annotations

import inspect
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from .._base.checks import as_bool, as_float, as_int, as_table, one_of
from ..io._toml import read_toml
from ..problems._user_code import UserCode
from ._cases import checked_sizes, read_cases
from ._contenders import read_contenders
from ._entries import at
from ._measures import References, read_indicators
from ._result import StudyResult
from ._runner import Plan, Runner
from ._statistics import CORRECTIONS


class Study:
    """The plan of an experiment that runs several algorithms on several problems with many seeds.

    The plan is checked when it is created, so mistakes are reported before any run starts. `run`
    makes the runs, measures their fronts, and tests which differences are significant. `len(study)`
    is the number of runs.

    `problems`, `algorithms` and `indicators` are lists. An item is a name, an object, or a dict
    with the key "name", an optional "label" and any settings. A dict from labels to such items may
    replace a list. A name of the form "FILE.py:NAME" refers to an object in that file, which is
    then imported. The manual's page on studies lists every key.

    Args:
        problems: The problems. In an item's dict, "name" and "n_obj" may be lists, which stand for
            all combinations. Its "max_evals", "generations", "pop_size", "ref" and "reference"
            apply to that problem alone.
        algorithms: The algorithms. An item may also be a function that takes a problem and returns
            an algorithm. With `{"run": function}`, the function makes the whole run, for example
            with another library.
        seeds: A list of seeds, or a number n, which stands for the seeds 0 to n - 1.
        max_evals: The number of evaluations per run, unless the problem has its own budget.
        generations: The number of generations per run. If no budget is given, it is 250.
        pop_size: The population size of the algorithms that do not set their own.
        indicators: The quality indicators: "hv", "igd", "igd_plus", "gd", "additive_epsilon", or a
            function `function(F, problem)` that returns a number.
        solutions: Which solutions of a run are measured. "front" takes the feasible non-dominated
            ones, and "population" takes all feasible ones.
        snapshots: The greatest number of times that a run is measured before its end, for
            convergence curves.
        alpha: The significance level of the statistical tests.
        correction: The correction for comparing all pairs of algorithms on a problem, "holm" or
            "bonferroni".
        only: Restricts the study to a part of the plan. It is a dict with any of the keys
            "problems", "n_obj" and "algorithms", which list the labels or numbers to keep.
        base: The folder against which the file names in the plan are resolved.

    Raises:
        ValueError: If a name or key is unknown, a value is out of range, two items have the same
            label, or an algorithm does not suit a problem.
        TypeError: If an item has the wrong type, or a setting that it does not accept.
        FileNotFoundError: If a file that the plan names does not exist.

    Examples:
        >>> import manyfront as mf
        >>> study = mf.Study(
        ...     problems=[{"name": "dtlz2", "n_obj": [2, 3]}],
        ...     algorithms=["nsga2", {"name": "moead", "label": "small", "pop_size": 28}],
        ...     seeds=2,
        ...     max_evals=300,
        ... )
        >>> result = study.run("study")
        >>> result.problems, result.algorithms
        ([('dtlz2', 2), ('dtlz2', 3)], ['nsga2', 'small'])
        >>> len(result.runs)
        8
    """

    def __init__(
        self,
        problems: Any,
        algorithms: Any,
        *,
        seeds: int | Iterable[int] = 11,
        max_evals: int | None = None,
        generations: int | None = None,
        pop_size: int | None = None,
        indicators: Any = ("igd", "hv"),
        solutions: str = "front",
        snapshots: int = 10,
        alpha: float = 0.05,
        correction: str = "holm",
        only: Mapping[str, Any] | None = None,
        base: str | os.PathLike[str] = ".",
    ) -> None:
        code = UserCode(Path(base).absolute())
        sizes = checked_sizes(
            {"max_evals": max_evals, "generations": generations, "pop_size": pop_size}
        )
        self._plan = Plan(
            seeds=_checked_seeds(seeds),
            solutions=one_of(solutions, "solutions", ("front", "population")),
            snapshots=as_int(snapshots, "snapshots", 0, 10_000),
            alpha=as_float(alpha, "alpha", 0, 1),
            correction=one_of(correction, "correction", CORRECTIONS),
            cases=read_cases(problems, sizes, code),
            contenders=read_contenders(algorithms, code),
            indicators=read_indicators(indicators, code),
            references=References(code),
        )
        self._keep(
            as_table({} if only is None else only, "only", (), ("problems", "n_obj", "algorithms"))
        )
        plan = self._plan
        plan.methods = [[one.method(case) for one in plan.contenders] for case in plan.cases]
        plan.measures = [plan.measures_of(case) for case in plan.cases]

    @classmethod
    def from_toml(
        cls, path: str | os.PathLike[str], preset: str | None = None, **changes: Any
    ) -> Study:
        r"""Read a plan from a TOML file, whose keys are the arguments of `Study`.

        File names in the plan are relative to the plan's own folder.

        Args:
            path: The TOML file.
            preset: The name of a table `[presets.NAME]` in the file, whose keys replace those at
                the top level.
            **changes: Arguments of `Study`, except `base`, that replace those of the file and the
                preset. `only` is merged with the plan's, key by key.

        Returns:
            The checked study.

        Raises:
            FileNotFoundError: If the file does not exist.
            ValueError: If the file is not valid TOML, the preset is unknown, or the plan has a
                mistake.
            TypeError: If an item has the wrong type, or a setting that it does not accept.

        Examples:
            >>> from pathlib import Path
            >>> import manyfront as mf
            >>> plan = 'problems = ["zdt1"]\nalgorithms = ["nsga2", "moead"]\nseeds = 20'
            >>> _ = Path("plan.toml").write_text(plan)
            >>> len(mf.Study.from_toml("plan.toml")), len(mf.Study.from_toml("plan.toml", seeds=3))
            (40, 6)
        """
        plan, keys = read_toml(Path(path)), [*inspect.signature(cls).parameters][:-1]
        with at(str(path)):
            presets = as_table(plan, "the plan", (), [*keys, "presets"]).pop("presets", {})
            for name in as_table(presets, "presets", (), presets):
                as_table(presets[name], f"presets.{name}", (), keys)
            chosen = {} if preset is None else presets[one_of(preset, "preset", presets)]
            plan |= chosen
            if isinstance(plan.get("only"), dict) and isinstance(changes.get("only"), dict):
                changes["only"] = plan["only"] | changes["only"]
            plan = as_table(plan | changes, "the plan", ("problems", "algorithms"), keys)
            return cls(**plan, base=Path(path).parent)

    def __len__(self) -> int:
        """The number of runs."""
        return len(self._plan.cases) * len(self._plan.contenders) * len(self._plan.seeds)

    def run(
        self,
        out: str | os.PathLike[str],
        *,
        workers: int | None = None,
        executor: Any = None,
        progress: bool | None = None,
        same_model: bool = False,
    ) -> StudyResult:
        """Make the runs that a folder does not have yet, and write the results there.

        The folder receives the fronts, runs.csv and the tables. Calling this again resumes a study
        that was stopped, and after a change of the plan only the new runs are made. A run that
        fails does not stop the others. It is listed in `StudyResult.failures`, and tried again by
        the next call.

        Args:
            out: The study's folder. It is new, or comes from an earlier call with this plan or
                another.
            workers: The number of worker processes, each of which makes whole runs. With
                `executor`, it is the number of runs at once. By default this process makes the
                runs.
            executor: A `concurrent.futures` executor or a Dask `Client` on which to make the runs.
            progress: Whether to show a progress bar. By default, one appears on a terminal.
            same_model: Whether your problems and algorithms are known to be the same as in the
                stored runs, even if their code has changed.

        Returns:
            The runs of this plan, with their indicator values.

        Raises:
            FileExistsError: If the folder holds no study, but has files that a study would
                overwrite.
            BlockingIOError: If another study is running in the folder.
            ValueError: If the folder's study is damaged or comes from a newer release, or if its
                runs would mix with those of a changed model or algorithm.
            TypeError: If a part of the plan cannot be sent to workers.

        Examples:
            >>> import manyfront as mf
            >>> study = mf.Study(["zdt1"], ["nsga2", "moead"], seeds=2, generations=2)
            >>> study.run("study").n_new
            4
            >>> study.run("study").n_new
            0
        """
        count = None if workers is None else as_int(workers, "workers")
        show = None if progress is None else as_bool(progress, "progress")
        return Runner(self._plan, Path(out), count, executor, show).run(
            as_bool(same_model, "same_model")
        )

    def collect(self, out: str | os.PathLike[str]) -> StudyResult:
        """Gather the runs of this plan that a folder already has, without running or writing.

        The runs may have been made by other plans, such as parts of this one.

        Args:
            out: The folder of an earlier call of `run`.

        Returns:
            The runs that were found. The indicator values of the others are NaN.

        Raises:
            FileNotFoundError: If the folder holds no study.
            ValueError: If the folder's study is damaged or comes from a newer release.

        Examples:
            >>> import manyfront as mf
            >>> _ = mf.Study(["zdt1"], ["nsga2"], seeds=2, generations=2).run("study")
            >>> study = mf.Study(["zdt1"], ["nsga2", "moead"], seeds=2, generations=2)
            >>> len(study.collect("study").runs), len(study)
            (2, 4)
        """
        return Runner(self._plan, Path(out), None, None, False).collect()

    def _keep(self, only: dict[str, Any]) -> None:
        plan = self._plan
        known: dict[str, list[Any]] = {
            "problems": [case.label for case in plan.cases],
            "n_obj": [case.problem.n_obj for case in plan.cases],
            "algorithms": [contender.label for contender in plan.contenders],
        }
        for key, given in only.items():
            wanted = list(given) if isinstance(given, list | tuple) else [given]
            with at(f"only.{key}"):
                for value in wanted:
                    one_of(str(value), "value", list(map(str, dict.fromkeys(known[key]))))
            known[key] = wanted
        plan.contenders = [one for one in plan.contenders if one.label in known["algorithms"]]
        plan.cases = [
            case
            for case in plan.cases
            if case.label in known["problems"] and case.problem.n_obj in known["n_obj"]
        ]
        if not len(self):
            raise ValueError("only leaves nothing to run")


def _checked_seeds(seeds: int | Iterable[int]) -> list[int]:
    if isinstance(seeds, str) or not isinstance(seeds, Iterable):
        return list(range(as_int(seeds, "seeds", 1, 10**6)))
    numbers = [as_int(seed, "a seed", 0, 2**64 - 1) for seed in seeds]
    if not numbers:
        raise ValueError("seeds is empty")
    if len(set(numbers)) < len(numbers):
        raise ValueError("seeds has the same one twice")
    return numbers
