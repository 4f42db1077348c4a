"""The result of a run."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import pick
from ._base.arrays import Bools, Floats
from ._base.checks import one_of
from ._base.extras import import_extra
from ._base.labels import in_order
from ._storage.results import read_result, write_result
from .history import History
from .population import Origin, Population, annotated
from .problems._stored_variables import describe, rebuild
from .problems._table import description_of, table
from .problems._values import decode
from .problems._variables import Variable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .io._description import Description

_Solutions: TypeAlias = Population | Literal["front"] | None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """The non-dominated solutions that a run has found, with facts about the run.

    `minimize`, `Optimizer.result` and `Result.load` return it. Objectives are in the problem's own
    signs and units.

    `X`, `F`, `G`, `H` and `cv` describe the front: the distinct, feasible, non-dominated solutions
    of the final population, in ascending order of the first objective. `len(result)` is their
    number. If no solution is feasible, the front holds those with the least constraint violation,
    and `feasible` is false.

    Attributes:
        front: The solutions of the front, as a `Population`.
        population: The whole final population.
        archive: Every distinct non-dominated solution seen, or `None` unless the run had
            `archive=True`.
        log: Every evaluation, including failed ones, or `None` unless the run had `log=True`. If
            any failed, `log.extras["failure"]` has their reasons.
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

    def __post_init__(self) -> None:
        origin = Origin(self.variables, self.objectives, self.constraints)
        for name in ("front", "population", "archive", "log"):
            if (solutions := getattr(self, name)) is not None:
                object.__setattr__(self, name, annotated(solutions, solutions.extras, origin))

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

    @property
    def designs(self) -> list[dict[str, Any]]:
        """The rows of `X` as dicts by variable name; see `Problem.decode`."""
        return decode(self.variables, self.X)

    def to_csv(self, path: str | os.PathLike[str], solutions: _Solutions = "front") -> None:
        """Write solutions to a CSV file, one per row.

        The columns are the variables, the objectives, the limited outputs and the extras, followed
        by g1, g2, ..., h1, h2, ... and cv if the problem has constraints. Numbers are written with
        enough digits to be read back exactly. A log with failed rows ends with their reasons.

        A file beside it, such as front.csv-metadata.json, tells the commands and `read_points` the
        role of each column and the direction of each objective.

        Args:
            path: The file to write. An existing file is replaced once the new one is complete.
            solutions: "front", or a `Population` such as `result.log` or `result.archive`.

        Raises:
            ValueError: If `solutions` is `None` because the run kept no log or archive, or if the
                file name ends like that of another format, such as .xlsx.

        Examples:
            >>> from pathlib import Path
            >>> import manyfront as mf
            >>> result = mf.minimize(mf.problems.ZDT1(n_var=3), generations=5, seed=1)
            >>> result.to_csv("front.csv")
            >>> Path("front.csv").read_text().splitlines()[0]
            'x1,x2,x3,f1,f2'
        """
        from .io._write import write_csv  # here, so that a run need not import `io`

        write_csv(Path(path), *self._described(solutions))

    def to_excel(self, path: str | os.PathLike[str], solutions: _Solutions = "front") -> None:
        """Write solutions to an .xlsx workbook, with the same columns as `to_csv` writes.

        A hidden sheet holds the role of each column and the direction of each objective.

        Args:
            path: The file to write. An existing file is replaced once the new one is complete.
            solutions: "front", or a `Population` such as `result.log` or `result.archive`.

        Raises:
            ValueError: If `solutions` is `None` because the run kept no log or archive.
            ImportError: If openpyxl is not installed.

        Examples:
            >>> import manyfront as mf
            >>> mf.minimize(mf.problems.FourBarTruss(), max_evals=50).to_excel("front.xlsx")
            >>> mf.read_points("front.xlsx").names
            ('volume', 'displacement')
        """
        from .io._workbook import write_workbook

        write_workbook(Path(path), *self._described(solutions))

    def to_dataframe(self, solutions: _Solutions = "front") -> Any:
        """Convert solutions to a pandas DataFrame with the same columns as `to_csv` writes.

        Args:
            solutions: "front", or a `Population` such as `result.log` or `result.archive`.

        Returns:
            A DataFrame with one row per solution.

        Raises:
            ValueError: If `solutions` is `None` because the run kept no log or archive.
            ImportError: If pandas is not installed.

        Examples:
            >>> import manyfront as mf
            >>> result = mf.minimize(mf.problems.ZDT1(n_var=3), generations=5, seed=1)
            >>> result.to_dataframe().columns.tolist()
            ['x1', 'x2', 'x3', 'f1', 'f2']
        """
        return import_extra("pandas", "a DataFrame").DataFrame(self._table(solutions))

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
        write_result(vars(self) | {"variables": describe(self.variables)}, path)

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

    def plot(self, true_front: Any = None, **options: Any) -> Axes:
        """Draw the front: a scatter plot for 2 or 3 objectives, and parallel coordinates otherwise.

        Args:
            true_front: Points of the true front, or a problem that has `pareto_front`. It is drawn
                in grey.
            **options: Further arguments for `mf.plot.front` or `mf.plot.parallel`, such as `ax`.

        Returns:
            The matplotlib axes.

        Raises:
            ValueError: If `true_front` is a problem whose front is not known.
            ImportError: If matplotlib is not installed.

        Examples:
            >>> import manyfront as mf
            >>> result = mf.minimize(mf.problems.ZDT1(n_var=3), generations=5, seed=1)
            >>> result.plot(mf.problems.ZDT1()).figure.savefig("front.png")
        """
        from . import plot

        return plot.auto(self, true_front, **options)

    def _table(self, solutions: _Solutions) -> dict[str, Any]:
        return self._described(solutions)[0]

    def _described(self, solutions: _Solutions) -> tuple[dict[str, Any], Description]:
        if solutions is None:
            raise ValueError("this run kept no such solutions: give it log=True or archive=True")
        if not isinstance(solutions, Population):
            one_of(solutions, "solutions", ["front"])
            solutions = self.front
        named, roles = table(solutions, self.variables, self.objectives, self.constraints)
        return named, description_of(roles, self.variables, self.objectives, self.maximize)

    def nearest(self, point: ArrayLike, *, normalize: bool = True) -> Population:
        """Choose the solution that is nearest to a reference point. See `mf.pick.nearest`.

        Args:
            point: The desired value of each objective, in its own units, as a list or a dict.
            normalize: Whether to divide each objective by its range on the front before measuring
                distances.

        Returns:
            A `Population` of one solution.

        Raises:
            ValueError: If `point` has the wrong length or is not finite.
        """
        point = in_order(point, self.objectives, "point")
        return self.front[pick.nearest(self.F, point, self.maximize, normalize=normalize)]

    def by_weights(self, weights: ArrayLike) -> Population:
        """Choose the best solution for given weights of the objectives. See `mf.pick.by_weights`.

        Args:
            weights: The importance of each objective. Only their ratios matter. It may be a dict.

        Returns:
            A `Population` of one solution, which has the least weighted Chebyshev value.

        Raises:
            ValueError: If `weights` has the wrong length, has a negative value, or is all zero.
        """
        weights = in_order(weights, self.objectives, "weights")
        return self.front[pick.by_weights(self.F, weights, self.maximize)]

    def knees(self, count: int = 1, *, radius: float = 0.2) -> Population:
        """Choose knee points, where the front bulges most. See `mf.pick.knees`.

        Args:
            count: The greatest number of knees to return.
            radius: The least distance between knees, with each objective scaled to the range from 0
                to 1.

        Returns:
            A `Population` of up to `count` solutions, with the most pronounced knee first.

        Raises:
            ValueError: If `count` is less than 1, or `radius` is negative.
        """
        return self.front[pick.knees(self.F, count, self.maximize, radius=radius)]

    def representatives(self, count: int) -> Population:
        """Choose a few solutions that represent the whole front. See `mf.pick.representatives`.

        Args:
            count: The number of solutions to choose.

        Returns:
            A `Population` of `count` solutions, or fewer if the front has fewer distinct points.

        Raises:
            ValueError: If `count` is less than 1.
        """
        return self.front[pick.representatives(self.F, count, self.maximize)]

    def __len__(self) -> int:
        return len(self.front)

    def __repr__(self) -> str:
        kind = "non-dominated" if self.feasible else "INFEASIBLE"
        violation = "" if self.feasible else f" (violation {self.cv[0]:.4g})"
        failures = f" ({self.n_failed:,} failed)" if self.n_failed else ""
        width = max(4, *(len(name) + 1 for name in self.objectives))
        lines = [
            f"Result of {self.algorithm}, seed {self.seed}: "
            f"{len(self):,} {kind} solution{'' if len(self) == 1 else 's'}{violation}",
            f"{self.n_evals:,} evaluations{failures} in {self.seconds:.3g} s",
            f"{'':{width}}{'min':>12}{'median':>12}{'max':>12}",
        ]
        for name, row in zip(
            self.objectives, np.quantile(self.F, [0, 0.5, 1], axis=0).T, strict=True
        ):
            lines.append(f"{name:{width}}" + "".join(f"{value:12.5g}" for value in row))
        return "\n".join(lines)
