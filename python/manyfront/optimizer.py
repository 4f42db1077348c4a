"""A run that the user advances step by step."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ._base.arrays import Floats
from ._base.checks import as_bool, as_int
from ._base.labels import in_order
from ._base.seeds import Seed
from ._checkpoint import opening
from ._checkpoint.model_hash import model_hash
from ._checkpoint.stored import opened
from ._checkpoint.writer import Checkpoint, header_of
from ._execution.evaluators import Serial
from ._loop.core import Run
from ._loop.driver import Driver
from ._loop.given_rows import of_arguments
from ._loop.interrupts import Interrupts
from ._loop.limits import UNLIMITED
from ._loop.pending import PendingDesigns
from ._loop.setup import Setup, as_algorithm
from ._loop.start_points import Start, start_points
from .algorithms import Algorithm
from .population import Population
from .problems import Problem
from .problems._foreign import as_problem
from .result import Result

_MOST_IDLE_CALLS = 100_000


class Optimizer:
    """A run that you advance yourself, by generations or with the ask-and-tell interface.

    `step` evaluates one generation with the problem's function. If you evaluate designs elsewhere,
    get them from `ask` and report their values to `tell`.

    `save` writes all evaluations. Those that the log has dropped wait for that in a temporary file.
    An optimizer cannot be pickled or copied; use `save` and `load`.

    Args:
        problem: An `mf.Problem`, a built-in problem from `mf.problems`, or a problem of pymoo or
            pygmo.
        algorithm: An algorithm from `mf.algorithms`, or its name, such as "nsga2". `None` chooses
            the recommended default, "auto".
        seed: A whole number or a NumPy `Generator`. The same seed repeats the run bit for bit on
            the same build and SIMD path. `None` draws a new seed, which `Result.seed` reports.
        x0: Start points. They may be rows, dicts, a DataFrame, a `Result`, a `Population`, or the
            path of a CSV file, a workbook, a saved result or a checkpoint. Those that come with
            their outputs cost no evaluations, and the others are evaluated first. A result or a
            checkpoint brings all of its rows.
        archive: Whether to keep every non-dominated solution, in `Result.archive`. By default they
            are kept as long as they take at most 2 GB.
        log: Whether to keep every evaluation, in `Result.log`. By default they are kept, but past
            256 MB the oldest dominated ones are dropped.

    Raises:
        TypeError: If an argument has the wrong type.
        ValueError: If the algorithm is unknown or does not suit the problem, or a start point lies
            outside the bounds.

    Examples:
        >>> import numpy as np
        >>> import manyfront as mf
        >>> problem = mf.Problem(None, bounds=[(-5, 5)], n_obj=2)
        >>> optimizer = mf.Optimizer(problem, mf.algorithms.NSGA2(pop_size=20), seed=1)
        >>> while optimizer.generation < 10:
        ...     X = optimizer.ask()
        ...     optimizer.tell(X, np.hstack([X**2, (X - 2) ** 2]))
        >>> optimizer.result().n_evals
        220
    """

    def __init__(
        self,
        problem: Problem | Any,
        algorithm: Algorithm | str | None = None,
        *,
        seed: Seed = None,
        x0: Start = None,
        archive: bool | None = None,
        log: bool | None = None,
    ) -> None:
        problem = as_problem(problem)
        designs, table = start_points(problem, opened(x0))
        run = Run(problem, Setup.checked(problem, algorithm, seed, designs, archive, log), table)
        self._attach(run, Checkpoint(run, header_of(run), None))

    @classmethod
    def load(
        cls,
        path: str | os.PathLike[str],
        problem: Problem | Any,
        algorithm: Algorithm | None = None,
        *,
        same_model: bool = False,
    ) -> Optimizer:
        """Restore a run from a checkpoint that `save` or `minimize` has written.

        The file is not changed, even when the run continues.

        Args:
            path: The checkpoint file.
            problem: The problem of the saved run. A checkpoint does not store its function.
            algorithm: The algorithm of the saved run. It is needed only if it is your own class, or
                if one of its settings is a function.
            same_model: Whether the problem's function is known to be the same as before. Otherwise
                it evaluates one stored design again if its code has changed.

        Returns:
            An optimizer in the state in which the run was saved.

        Raises:
            FileNotFoundError: If the file does not exist.
            ValueError: If the file is damaged, comes from a newer release, or belongs to another
                problem, model or algorithm.

        Examples:
            >>> import manyfront as mf
            >>> problem = mf.problems.ZDT1(n_var=3)
            >>> _ = mf.minimize(problem, max_evals=50, seed=1, checkpoint="run.checkpoint")
            >>> mf.Optimizer.load("run.checkpoint", problem).n_evals
            50
        """
        problem = as_problem(problem)
        if algorithm is not None:
            algorithm = as_algorithm(algorithm)._for_objectives(problem.objectives)
        saver = opening.load(Path(path), problem, algorithm, as_bool(same_model, "same_model"))
        return cls._of(saver.run, saver)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a checkpoint, which includes the designs that still await their values.

        Args:
            path: The file to write. An existing file is replaced once the new one is complete.

        Raises:
            RuntimeError: If this is the optimizer that `minimize` passes to a callback, and that
                run has no `checkpoint`.
            BlockingIOError: If another run is using the file.

        Examples:
            >>> import manyfront as mf
            >>> problem = mf.problems.ZDT1(n_var=3)
            >>> optimizer = mf.Optimizer(problem, seed=1)
            >>> X = optimizer.ask(4)
            >>> optimizer.save("run.checkpoint")
            >>> mf.Optimizer.load("run.checkpoint", problem).pending.shape
            (4, 3)
        """
        if self._saver is None:
            raise RuntimeError("this run keeps no steps to save: give minimize a checkpoint")
        self._saver.model = self._saver.model or model_hash(self.problem)
        with Interrupts():
            self._saver.save(Path(path))

    @property
    def problem(self) -> Problem:
        """The problem that is being solved. One of pymoo or pygmo has been converted."""
        return self._run.problem

    @property
    def pop_size(self) -> int:
        """The size of the population, which is also the number of evaluations per generation."""
        return self._run.pop_size

    @property
    def n_evals(self) -> int:
        """The number of evaluations so far, including those that failed."""
        return self._run.n_evals

    @property
    def generation(self) -> int:
        """The number of generations completed after the first population.

        Once the run is `exhausted`, each `ask` and `step` counts as one, so that loops end.
        """
        return max(self._run.completed, 0) + self._n_idle

    @property
    def exhausted(self) -> bool:
        """Whether the search has found that no new design is left, so that `ask` gives no more."""
        return self._run.is_exhausted

    @property
    def seconds(self) -> float:
        """The elapsed time of the run, without the time between saving and loading it."""
        return self._run.seconds

    @property
    def population(self) -> Population:
        """A copy of the current population, with objectives in the problem's own signs."""
        return self._run.table.solutions(self._run.table.places(self._run.members()))

    @property
    def pending(self) -> Floats:
        """The designs that await their values, one per row. There may be none."""
        return self._pending.all()[1]

    @property
    def reference_points(self) -> Floats | None:
        """The algorithm's reference points, one per row, or `None` if it has none.

        Assign new points between steps to steer the search. Only "rmead2", "rmead" and "rnsga2"
        take reference points; with another algorithm the assignment raises `TypeError`.
        """
        return getattr(self._run.algorithm, "reference_points", None)

    @reference_points.setter
    def reference_points(self, points: ArrayLike | None) -> None:
        self._run.steer(in_order(points, self.problem.objectives, "reference_points"))

    def ask(self, n: int | None = None) -> Floats:
        """Propose new designs for you to evaluate.

        You may ask again before you have told the values of earlier designs.

        Args:
            n: The number of designs. You get fewer only if fewer remain of the first population, or
                of all new designs; see `exhausted`. By default you get the first population, and
                then one of the algorithm's batches per call.

        Returns:
            The designs, one per row. `problem.decode` turns them into dicts by variable name.

        Raises:
            ValueError: If `n` is less than 1, or no design obeys the problem's rules.
            RuntimeError: If it is called from a callback of `minimize`.

        Examples:
            >>> import manyfront as mf
            >>> optimizer = mf.Optimizer(mf.problems.ZDT1(n_var=3), seed=1)
            >>> optimizer.ask(5).shape
            (5, 3)
        """
        run = self._run
        with self._changing():
            count = None if n is None else as_int(n, "n")
            run.release()
            if count is None:
                is_single = run.started and run.setup.is_asked_singly(self.problem)
                count = 1 if is_single else run.batch_size(is_least=True)
            if not self.exhausted:
                ids = run.ask(count)
                return run.table.X.take(run.table.places(ids), axis=0)
            self._idle()
            return np.empty((0, self.problem.n_var))

    def tell(
        self, X: Any, F: Any = None, G: ArrayLike | None = None, H: ArrayLike | None = None
    ) -> None:
        """Report the values of designs.

        You may report any of the pending designs, in any order and with rounded numbers, and also
        designs of your own. The algorithm receives the values once all designs of the same `ask`
        are reported, or else at the next `ask`. A row that has been told before is skipped.

        A word like "failed", NaN or an infinite objective marks a failed evaluation. NaN is a
        blank cell instead in a DataFrame, and wherever `X` holds the outputs. A blank row stays
        pending. One that lacks some outputs, or lies outside the bounds, rules or candidates,
        teaches the models but is never recommended. If the arguments are refused, nothing has
        changed, and you can call `tell` again.

        Args:
            X: The designs, as rows, dicts or a DataFrame.
            F: Their objectives, one row per design, in the problem's own signs. It may also hold
                the outputs by name, as the problem's function would return them: a dict for each
                design, a dict of columns or a DataFrame. Leave it out if `X` holds the outputs too.
            G: Their inequality constraints, if the problem has any. They are met where `G <= 0`.
            H: Their equality constraints, if the problem has any.

        Raises:
            ValueError: If an array has the wrong shape, a table lacks a column, or a table that is
                told again has other outputs in an old row.
            RuntimeError: If it is called from a callback of `minimize`.

        Examples:
            >>> import manyfront as mf
            >>> problem = mf.problems.ZDT1(n_var=3)
            >>> optimizer = mf.Optimizer(problem, seed=1)
            >>> X = optimizer.ask(5)
            >>> optimizer.tell(X[:2], problem.evaluate(X[:2]).F)
            >>> optimizer.n_evals, len(optimizer.pending)
            (2, 3)
        """
        if self.exhausted and not len(X):
            return
        with self._changing():
            is_plain = type(X) is type(F) is np.ndarray and X.dtype == F.dtype == float
            is_plain = is_plain and X.shape[1:] == (self.problem.n_var,) and len(X) > 0
            if is_plain and (ids := self._pending.ids_of(X)).min() >= 0:
                self._run.tell(ids, self.problem._solutions(X, [F, G, H]))
            else:
                self._pending.tell(of_arguments(self.problem, X, F, G, H))

    def step(self) -> None:
        """Advance the run by one generation, using the problem's function.

        The first call completes the first population. Pending designs are evaluated first. An
        exception in the function is passed on, and the next call continues where it stopped.

        Raises:
            ValueError: If the problem has no function, or its output has the wrong shape.
            EvaluationError: If evaluations keep failing.
            RuntimeError: If it is called from a callback of `minimize`.

        Examples:
            >>> import manyfront as mf
            >>> optimizer = mf.Optimizer(mf.problems.ZDT1(), seed=1)
            >>> optimizer.step()
            >>> optimizer.step()
            >>> optimizer.generation, optimizer.n_evals
            (1, 200)
        """
        run = self._run
        with self._changing() as interrupts:
            driver = Driver(run, Serial(run.problem, interrupts.watch), interrupts)
            goal = run.completed + 1
            while run.completed < goal:
                if self.exhausted and not run.pending:
                    return self._idle()
                driver.advance(UNLIMITED, UNLIMITED, goal)

    def result(self) -> Result:
        """Collect the result so far. The run can continue afterwards.

        Returns:
            The current non-dominated solutions, with facts about the run.

        Raises:
            RuntimeError: If nothing has been evaluated yet.
            EvaluationError: If every evaluation has failed.

        Warns:
            InfeasibleWarning: If no solution meets the constraints.
        """
        is_over = self.exhausted and not self._run.pending
        return self._run.result("exhausted" if is_over else None)

    def __reduce__(self) -> NoReturn:
        raise TypeError("an Optimizer cannot be pickled or copied; use save and load")

    def _idle(self) -> None:
        self._n_idle += 1
        if self._n_idle % _MOST_IDLE_CALLS == 0 and not self._run.pending:
            raise RuntimeError(
                "no new design is left; end the loop when optimizer.exhausted is true"
            )

    def _changing(self) -> Interrupts:
        if self._in_callback:
            raise RuntimeError("minimize drives this run, so a callback cannot ask, tell or step")
        return Interrupts()

    @classmethod
    def _of(cls, run: Run, saver: Checkpoint | None, in_callback: bool = False) -> Optimizer:
        optimizer = cls.__new__(cls)
        optimizer._attach(run, saver, in_callback)
        return optimizer

    def _attach(self, run: Run, saver: Checkpoint | None, in_callback: bool = False) -> None:
        self._run, self._saver, self._pending = run, saver, PendingDesigns(run)
        self._in_callback, self._n_idle = in_callback, 0
