"""What a result and each of its populations can do with their solutions."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import pick
from ._base.arrays import Bools, Floats
from ._base.checks import one_of
from ._base.extras import import_extra
from .population import ESTIMATED, AnnotatedPopulation, Origin, Population, named_of
from .problems._table import description_of, table
from .problems._values import decode

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .io._description import Description

_Solutions: TypeAlias = Population | Literal["front"] | None


class SolutionMethods:
    """Exports, plots and picks. A result applies them to its front, and a population to itself."""

    _origin: Origin

    @property
    def _shown(self) -> Population:
        raise NotImplementedError

    @property
    def designs(self) -> list[dict[str, Any]]:
        """The rows of `X` as dicts by variable name; see `Problem.decode`."""
        return decode(self._origin.variables, self._shown.X)

    @property
    def standard_errors(self) -> Floats:
        """The standard errors of `F`. They are 0 unless `F` holds estimates."""
        extras, zeros = self._shown.extras, np.zeros(len(self._shown))
        columns = (extras.get(f"{name}_se", zeros) for name in self._origin.objectives)
        return np.column_stack([one if one.dtype.kind in "fi" else zeros for one in columns])

    def to_csv(self, path: str | os.PathLike[str], solutions: _Solutions = "front") -> None:
        """Write solutions to a CSV file, one per row.

        The columns are the variables, the objectives, the limited outputs and the extras, followed
        by g1, g2, ..., h1, h2, ... and cv if the problem has constraints. Numbers are written with
        enough digits to be read back exactly. If some rows were given as start points, a column
        `status` marks them. A log with failed rows ends with their reasons.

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
        from .io._write import write_workbook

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
        return import_extra("pandas", "a DataFrame").DataFrame(self._described(solutions)[0])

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

    def _described(self, solutions: _Solutions) -> tuple[dict[str, Any], Description]:
        if solutions is None:
            raise ValueError("this run kept no such solutions: it had log=False or archive=False")
        if not isinstance(solutions, Population):
            one_of(solutions, "solutions", ["front"])
            solutions = self._shown
        variables, objectives, maximize, limits, is_uncertain, _ = self._origin
        named, roles = table(solutions, variables, objectives, limits)
        is_estimated = ESTIMATED in named_of(solutions)
        description = description_of(roles, variables, objectives, maximize)
        return named, description._replace(is_uncertain=is_uncertain and not is_estimated)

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
        return self._shown[pick.nearest(self._shown, point, normalize=normalize)]

    def by_weights(self, weights: ArrayLike) -> Population:
        """Choose the best solution for given weights of the objectives. See `mf.pick.by_weights`.

        Args:
            weights: The importance of each objective. Only their ratios matter. It may be a dict.

        Returns:
            A `Population` of one solution, which has the least weighted Chebyshev value.

        Raises:
            ValueError: If `weights` has the wrong length, has a negative value, or is all zero.
        """
        return self._shown[pick.by_weights(self._shown, weights)]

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
        return self._shown[pick.knees(self._shown, count, radius=radius)]

    def representatives(self, count: int) -> Population:
        """Choose a few solutions that represent the whole front. See `mf.pick.representatives`.

        Args:
            count: The number of solutions to choose.

        Returns:
            A `Population` of `count` solutions, or fewer if the front has fewer distinct points.

        Raises:
            ValueError: If `count` is less than 1.
        """
        return self._shown[pick.representatives(self._shown, count)]


class LabelledPopulation(AnnotatedPopulation, SolutionMethods):
    """A result's front, population, archive or log, or some of their rows."""

    __slots__ = ()

    @property
    def objectives(self) -> tuple[str, ...]:
        return self._origin.objectives

    @property
    def maximize(self) -> Bools:
        return self._origin.maximize

    @property
    def _shown(self) -> Population:
        return self
