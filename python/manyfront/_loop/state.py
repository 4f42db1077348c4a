"""The state of a run, and the few events that change it."""

from __future__ import annotations

import dataclasses
import time
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Floats, Ints, as_floats
from ..algorithms import Search
from ..algorithms._native import NativeSearch
from ..algorithms._reference import ReferenceAlgorithm, ReferenceSearch
from ..errors import InfeasibleWarning
from ..population import Offspring, Population
from ..problems import Problem
from ..result import Result
from .batch import Batch
from .encoding import Encoding
from .failures import Failures
from .first_population import FirstPopulation
from .keeping import Archive, Log, best_front
from .recorder import Recorder
from .setup import Setup
from .stagnation import Stagnation

if TYPE_CHECKING:
    from .checkpoint import Checkpoint


class RunState:
    """A run follows from its setup and its events: `propose`, `record`, `release`, `sweep` and
    `steer`. So a checkpoint that lists those can rebuild it, for any algorithm."""

    def __init__(self, problem: Problem, setup: Setup) -> None:
        self.problem, self.setup, self.algorithm = problem, setup, setup.algorithm
        self.encoding = Encoding(problem)
        self.pop_size = self.algorithm.population_size(self.encoding.space)
        self.checkpoint: Checkpoint | None = None
        self.open: list[Batch] = []  # those with rows that await their values
        self.n_evals = 0
        self.failures = Failures()
        self.stagnation = Stagnation(problem.n_obj) if setup.stagnation else None
        self.recorder = Recorder()

        self._rng = np.random.default_rng(setup.seed)
        self._empty = setup.known[:0]
        self._log = Log(self._empty) if setup.log else None
        self._archive = Archive(self._empty, problem.maximize) if setup.archive else None
        if self._archive is not None:
            self._archive.add(setup.known)
        known = self.encoding.for_algorithm(setup.known.X, setup.known)
        self._first: FirstPopulation | None = FirstPopulation(
            self.algorithm, self.encoding.space, self.pop_size, setup.x0, known, self._rng
        )
        self.search: Search = self._first
        self.n_batches = 0
        self.n_proposed = self._n_accepted = 0  # after the first population
        self._began = time.perf_counter()
        self._advance(0)

    @property
    def started(self) -> bool:
        """Whether the first population is complete."""
        return self._first is None

    @property
    def completed(self) -> int:
        """Generations after the first population; -1 until that is complete."""
        return self._n_accepted // self.pop_size if self._first is None else -1

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    def set_clock(self, seconds: float) -> None:
        self._began = time.perf_counter() - seconds

    def batch_size(self) -> int:
        """That of the next batch, which ends with the first population or the generation."""
        if self._first is not None:
            return self._first.wanted()
        return min(self.setup.batch_size, self.pop_size - self.n_proposed % self.pop_size)

    def can_sweep(self) -> bool:
        """Whether C++ can go on by itself."""
        fused = getattr(self.search, "fused", False)
        keeps = self._log is not None or self._archive is not None
        return fused and not (keeps or self.open) and self.problem._kernel() is not None

    def propose(self, count: int | None, stored: Floats | None = None) -> Batch:
        """Up to `count` proposals, or a batch. Those `stored` in a checkpoint replace them."""
        self.release()
        count = count or self.batch_size()
        if self._first is not None and stored is None:
            count = min(count, self._first.wanted())
        proposals = as_floats(self.search.propose(count), "the proposals")
        if stored is None and proposals.shape != (count, self.problem.n_var):
            raise ValueError(
                f"{type(self.search).__name__}.propose({count}) must return the shape "
                f"{(count, self.problem.n_var)}, got {proposals.shape}"
            )
        if self.started:
            proposals = self.encoding.with_new_choices(proposals, self._rng)
        proposals = proposals if stored is None else stored
        serial = self.n_proposed if self.started else -1
        batch = Batch(self.n_batches, serial, proposals, self.encoding.decisions(proposals))
        if self.checkpoint is not None:
            self.checkpoint.proposed(proposals)
        self.n_batches += 1
        self.n_proposed += count * self.started
        self.open.append(batch)
        return batch

    def record(
        self, batch: Batch, rows: Ints, values: Population, reasons: Sequence[str] = ()
    ) -> None:
        """Take the values of some rows. `reasons` says why they failed, if that is known."""
        if self.checkpoint is not None:
            self.checkpoint.recorded(batch.number, rows, values, reasons, self.seconds)
        batch.hold(rows, values)
        self.n_evals += len(rows)
        self.failures.count(values.succeeded, reasons)
        if not batch.n_missing:
            self.open.remove(batch)
            self._accept(batch)

    def sweep(self, count: int) -> None:
        """Propose, evaluate and accept within C++."""
        search, kernel = self.search, self.problem._kernel()
        assert isinstance(search, NativeSearch)
        assert kernel is not None
        before = search.state.n_swept()
        try:
            search.sweep(kernel, count, self.setup.batch_size)
        finally:
            count = search.state.n_swept() - before
            self.n_evals += count
            self.n_proposed += count
            self._advance(count)
            if self.checkpoint is not None:
                self.checkpoint.swept(count, self)

    def steer(self, points: ArrayLike | None) -> None:
        if not isinstance(self.algorithm, ReferenceAlgorithm):
            raise TypeError(
                f"{self.algorithm.name} takes no reference points; rmead2, rmead and rnsga2 do"
            )
        steered = dataclasses.replace(self.algorithm, reference_points=points)
        steered.population_size(self.encoding.space)  # which checks them
        if self.checkpoint is not None:
            self.checkpoint.steered(steered.reference_points)
        self.algorithm = steered
        if isinstance(self.search, ReferenceSearch):
            self.search.steer(steered)

    def release(self) -> None:
        """Give the search the values that are held for incomplete batches."""
        holding = [batch for batch in self.open if batch.held()]
        if holding and self.checkpoint is not None:
            self.checkpoint.released()
        for batch in holding:
            self._accept(batch)

    def offer(self, solutions: Population) -> None:
        """Give the search solutions that it did not propose."""
        if len(solutions):
            self.search.accept(Offspring._of(solutions, np.full(len(solutions), -1)))

    def population(self) -> Population:
        members = self.search.population
        return self.encoding.for_user(members[np.arange(len(members))])

    def has_result(self) -> bool:
        return self.n_evals > self.failures.total or len(self.search.population) > 0

    def result(self, stopped_by: str | None) -> Result:
        if not self.has_result():
            if self.n_evals:
                raise self.failures.error(self.n_evals)
            raise RuntimeError("there is no result yet: nothing has been evaluated")
        held = [values for batch in self.open for values in batch.held()]
        population, latest = self.population(), Population.joined([self._empty, *held])
        solutions = population + latest[latest.succeeded]
        front = best_front(solutions, self.problem.maximize)
        if not front.feasible.all():
            warnings.warn(
                "no feasible solution was found; the result holds the least infeasible",
                InfeasibleWarning,
                stacklevel=3,
            )
        generation, signs = max(self.completed, 0), self.encoding.space.signs
        present = (
            self.search if self.started else self.encoding.for_algorithm(solutions.X, solutions)
        )
        return Result(
            front=front,
            population=population if self.started else solutions,
            archive=None if self._archive is None else self._archive.read(held),
            log=None if self._log is None else self._log.read(held),
            variables=self.problem.variables,
            objectives=self.problem.objectives,
            maximize=self.problem.maximize,
            algorithm=self.algorithm.name,
            seed=self.setup.seed,
            n_evals=self.n_evals,
            failures=dict(self.failures.by_reason),
            generations=generation,
            seconds=self.seconds,
            stopped_by=stopped_by,
            history=self.recorder.history(generation, self.n_evals, self.seconds, present, signs),
            stats=self.search.stats(),
        )

    def _accept(self, batch: Batch) -> None:
        if (released := batch.release()) is None:
            return
        rows, values = released
        for keeper in (self._log, self._archive):
            if keeper is not None:
                keeper.add(values)
        whole = rows is batch.all_rows
        offspring = self.encoding.for_algorithm(
            batch.proposals if whole else batch.proposals[rows], values
        )
        serials = rows + batch.serial if batch.serial >= 0 else np.full(len(rows), -1)
        if self.failures.total and not (succeeded := offspring.succeeded).all():
            offspring, serials = offspring[succeeded], serials[succeeded]
        if len(offspring):
            self.search.accept(Offspring._of(offspring, serials))
        self._advance(len(rows) if batch.serial >= 0 else 0)

    def _advance(self, n_accepted: int) -> None:
        before = self.completed
        self._n_accepted += n_accepted
        if self._first is not None and self._first.is_complete():
            population, surplus = self._first.split()
            self.search = self.algorithm.start(self.encoding.space, population, self._rng)
            self._first = None
            self.offer(surplus)
        generation = self.completed
        if generation >= self.recorder.next_generation:
            self.recorder.add(generation, self.n_evals, self.seconds, self.search)
        if self.stagnation is not None and generation > before:
            self.stagnation.observe(generation, self.search.population)
