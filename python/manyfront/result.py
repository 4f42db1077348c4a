"""The result of a run."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from ._base.arrays import Bools, Floats
from ._solutions import LabelledPopulation, SolutionMethods
from ._storage.results import POPULATIONS, read_result, write_result
from .history import History
from .population import Origin, Population, annotated, named_of, origin_of
from .problems import Problem
from .problems._stored_variables import describe, rebuild
from .problems._variables import Variable

if TYPE_CHECKING:
    from .surrogate import Surrogate


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(SolutionMethods):
    """The non-dominated solutions that a run has found, with facts about the run.

    `minimize`, `Optimizer.result` and `Result.load` return it. Objectives are in the problem's own
    signs and units.

    `X`, `F`, `G`, `H` and `cv` describe the front: distinct, feasible, non-dominated solutions, in
    ascending order of the first objective. `len(result)` is their number. The default algorithm
    chooses them from all evaluations, and keeps the 1,000 that cover them best if there are more.
    Any other algorithm takes them from its final population. If no solution is feasible, the front
    holds those with the least constraint violation, and `feasible` is false.

    If the problem is noisy or has tolerances, the front of every algorithm is chosen from all
    evaluations, by estimates. `F`, the constraints and the limited outputs then hold estimated
    means, and a solution is feasible only if its limits hold with high confidence. The extras have
    each output's standard error, such as "cost_se", and with tolerances the "reliability", which is
    the share of builds that meet all limits. The log keeps the measurements.

    The four populations below know the problem's names and directions. They have the result's
    methods for exports, plots and picks, as in `result.log.to_csv(path)`.

    Attributes:
        front: The solutions of the front, as a `Population`.
        population: The whole final population.
        archive: Every distinct non-dominated solution, or `None` if the run had `archive=False`.
        log: Every evaluation, including failed ones, or `None` if the run had `log=False`. If any
            failed, `log.extras["failure"]` has their reasons. Past 256 MB it loses its oldest
            dominated rows, unless the run had `log=True`. Printing the result then says so.
        variables: The problem's variables, by name.
        objectives: The names of the objectives.
        maximize: For each objective, whether it was maximised.
        constraints: The problem's limits on named outputs, each as (lower, upper).
        algorithm: The name of the algorithm.
        seed: The seed of the run, even if none was given. Passing it again repeats the run.
        n_evals: The number of evaluations spent, including failed ones.
        failures: The number of failed evaluations for each reason.
        generations: The number of generations completed after the first population.
        seconds: The elapsed time of the run.
        stopped_by: Why the run ended: "max_evals", "generations", "max_time", "stagnation",
            "callback", "error", or "exhausted" if no new design was left. It is `None` in a result
            from `Optimizer.result`, unless that run is exhausted.
        history: The progress of the run over its generations.
        stats: Statistics that are specific to the algorithm.

    Examples:
        >>> import manyfront as mf
        >>> result = mf.minimize(mf.problems.FourBarTruss(), max_evals=50, seed=1)
        >>> result.objectives
        ('volume', 'displacement')
        >>> result.F.shape == (len(result), 2)
        True
        >>> list(result.designs[0])
        ['area1', 'area2', 'area3', 'area4']
    """

    front: Population
    population: Population
    archive: Population | None
    log: Population | None
    variables: dict[str, Variable]
    objectives: tuple[str, ...]
    maximize: Bools
    constraints: dict[str, tuple[float | None, float | None]] = field(default_factory=dict)
    algorithm: str
    seed: int
    n_evals: int
    failures: dict[str, int]
    generations: int
    seconds: float
    stopped_by: str | None
    history: History
    stats: dict[str, Any]
    _start_points: Population | None = None  # those that came with their values
    _hints: Population | None = None  # rows that lack outputs, or break the problem's rules
    _is_noisy: bool = False
    _n_dropped: int = 0  # evaluations that the log lacks
    _has_only_failed: bool = False  # whether the latest call has made only failed evaluations

    def __post_init__(self) -> None:
        tolerances = (getattr(one, "tolerance", 0) for one in self.variables.values())
        is_uncertain = self._is_noisy or any(tolerances)
        names = self.variables, self.objectives, self.maximize, self.constraints, is_uncertain
        object.__setattr__(self, "_origin", Origin(*names, LabelledPopulation))

    @property
    def _shown(self) -> Population:
        return self.front

    @property
    def X(self) -> Floats:
        """The decision variables of the front, with shape (N, n_var)."""
        return self.front.X

    @property
    def F(self) -> Floats:
        """The objectives of the front, with shape (N, n_obj)."""
        return self.front.F

    @property
    def G(self) -> Floats:
        """The inequality constraints of the front, with shape (N, n_ieq)."""
        return self.front.G

    @property
    def H(self) -> Floats:
        """The equality constraints of the front, with shape (N, n_eq)."""
        return self.front.H

    @property
    def cv(self) -> Floats:
        """The total constraint violation of each solution of the front, which is 0 if feasible."""
        return self.front.cv

    @property
    def extras(self) -> dict[str, Any]:
        """The limited outputs and the extras of the front by name, with a value per solution."""
        return self.front.extras

    @property
    def feasible(self) -> bool:
        """Whether the solutions of the front meet all constraints."""
        return bool(self.front.feasible.all())

    @property
    def n_failed(self) -> int:
        """The total number of failed evaluations."""
        return sum(self.failures.values())

    def surrogate(self) -> Surrogate:
        """Fit models to all evaluations, which predict untried designs and rank the variables.

        Returns:
            The models of the objectives and of the limited outputs.

        Raises:
            ValueError: If an output is known for fewer than five designs.
        """
        from .surrogate import Surrogate

        own = [self.population, self.front] if self.log is None else [self.log]
        parts = [part for part in (*own, self._start_points) if part is not None]
        rows = Population.joined(
            [part[part.succeeded] for part in parts] + ([self._hints] if self._hints else [])
        )
        outputs = dict(zip(self.objectives, rows.F.T, strict=True))
        outputs |= {
            name: np.array(rows.extras[name], float)
            for name in self.constraints
            if name not in outputs
        }
        bare = Problem(
            None,
            self.variables,
            objectives=self.objectives,
            extras=list(outputs)[len(self.objectives) :],
            noisy=self._is_noisy,
        )
        return Surrogate(bare, rows.X, outputs)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the whole result to a file, which this and every later release can `load`.

        Args:
            path: The file to write. An existing file is replaced once the new one is complete.

        Raises:
            OSError: If the file cannot be written.

        Examples:
            >>> import manyfront as mf
            >>> result = mf.minimize(mf.problems.ZDT1(n_var=3), generations=5, seed=1)
            >>> result.save("zdt1.result")
            >>> mf.Result.load("zdt1.result").F.tolist() == result.F.tolist()
            True
        """
        values = {one.name: getattr(self, one.name) for one in fields(self)}
        write_result(values | {"variables": describe(self.variables)}, path)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Result:
        """Read a result that `save` or `manyfront run --save` has written.

        The file holds no pickles, so loading it runs no code.

        Args:
            path: The file to read.

        Returns:
            The saved result.

        Raises:
            FileNotFoundError: If the file does not exist.
            ValueError: If the file is not a result, is damaged, or comes from a newer release.
        """
        return read_result(path, cls, rebuild)

    def __len__(self) -> int:
        return len(self.front)

    def __repr__(self) -> str:
        kind = "non-dominated" if self.feasible else "INFEASIBLE"
        violation = "" if self.feasible else f" (violation {self.cv[0]:.4g})"
        failures = f" ({self.n_failed:,} failed)" if self.n_failed else ""
        width = max(4, *(len(name) + 1 for name in self.objectives))
        errors = [np.median(self.standard_errors, axis=0)] if self.standard_errors.any() else []
        lines = [
            f"Result of {self.algorithm}, seed {self.seed}: "
            f"{len(self):,} {kind} solution{'' if len(self) == 1 else 's'}{violation}",
            f"{self.n_evals:,} evaluations{failures} in {self.seconds:.3g} s",
            f"{'':{width}}{'min':>12}{'median':>12}{'max':>12}" + "   typical error" * len(errors),
        ]
        figures = np.column_stack([*np.quantile(self.F, [0, 0.5, 1], axis=0), *errors])
        for name, row in zip(self.objectives, figures, strict=True):
            lines.append(f"{name:{width}}" + "".join(map(format, row, ["12.5g"] * 3 + ["16.2g"])))
        if self._n_dropped:
            lines.append(
                f"The log lacks {self._n_dropped:,} older evaluations; log=True keeps all."
            )
        return "\n".join(lines)


class _PopulationField:
    """Labels a result's population on first use. A run may give a function that makes it."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, result: Result | None, owner: type) -> Any:
        if result is None:
            return self
        found = vars(result)[self._name]
        if found is not None and origin_of(found) is not result._origin:
            found = found() if callable(found) else found
            found = vars(result)[self._name] = annotated(found, named_of(found), result._origin)
        return found

    def __set__(self, result: Result, value: Any) -> None:
        vars(result)[self._name] = value


for _name in POPULATIONS:
    setattr(Result, _name, _PopulationField(_name))
