"""The state of a run, and the few events that change it."""

import dataclasses
import time
from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Floats, Ints, as_floats
from .._base.capacity import require_room
from .._storage.populations import stored_population
from ..algorithms import ReferenceAlgorithm, Search
from ..algorithms._native import NativeSearch
from ..population import Offspring, Population
from ..problems import Problem
from ..problems._function import RowCalls
from ..problems._problem import warn_of
from .archives import Archive, Log
from .batch import Batch
from .encoding import Encoding
from .failures import Failures
from .first_population import FirstPopulation
from .history import HistoryRecorder
from .journal import Journal
from .originals import Originals
from .rounding import Rounding
from .screen import Screen
from .setup import Setup
from .stagnation import Stagnation


class RunState:
    """A run follows from its setup and its events: `propose`, `record`, `release`, `steer` and
    `offer`. So a checkpoint that lists those can rebuild it, for any algorithm."""

    def __init__(self, problem: Problem, setup: Setup) -> None:
        self.problem, self.setup, self.algorithm = problem, setup, setup.chosen_algorithm
        self.encoding = Encoding(problem, setup.is_tailored(problem))
        self.kernel = problem._kernel()
        self.pop_size = self.algorithm.population_size(self.encoding.space)
        self.journal: Journal | None = None
        self.open: list[Batch] = []  # those with rows that await their values
        self.unaccepted: list[Population] = []  # an exception broke off the search's step
        self.is_broken_off = False  # the same, in a sweep
        self._doubts: set[str] = set()
        self.n_evals = 0
        self.failures = Failures()
        self.stagnation = Stagnation(problem.n_obj) if setup.stagnation else None
        self.history = HistoryRecorder()

        self.rng = np.random.default_rng(setup.seed)
        self.log = Log(setup.known[:0]) if setup.log else None
        self.archive = Archive(setup.known[:0], problem.maximize) if setup.archive else None
        if self.archive is not None:
            self.archive.add(setup.known)
        self.screen = Screen(problem, self.encoding, setup, self.rng)
        self._originals = Originals(problem, self.encoding, self.pop_size)
        self._rounding: Rounding | None = None
        points = self.encoding.points(setup.known.X)
        self.screen.compiled.note(points, setup.known.X)
        self._originals.add(points, setup.known)
        known = self.encoding.for_algorithm(points, setup.known)[setup.known.succeeded]
        x0 = self.encoding.points(setup.x0)
        self.first: FirstPopulation | None = FirstPopulation(
            self.algorithm, self.encoding.space, self.pop_size, x0, known, self.rng
        )
        self.first.reject(points[~setup.known.succeeded])
        self.search: Search = self.first
        self.skims = False  # whether the search is left out of the events, until it is restored
        self.n_proposed = self._n_accepted = 0  # after the first population
        self._began = time.perf_counter()
        self._advance(0)

    @property
    def started(self) -> bool:
        """Whether the first population is complete."""
        return self.first is None

    @property
    def is_exhausted(self) -> bool:
        """Whether no new design is left to propose."""
        return self.screen.is_exhausted

    @property
    def completed(self) -> int:
        """Generations after the first population; -1 until that is complete."""
        return self._n_accepted // self.pop_size if self.first is None else -1

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def recorder(self) -> _core.Recorder | None:
        return self.journal.recorder if self.journal else None

    def keep_up(self) -> None:
        if self.journal is not None:
            self.journal.keep_up()

    def set_waiting(self, waits: bool) -> None:
        """See `FirstPopulation.waits`."""
        if self.first is not None:
            self.first.waits = waits
            if self.journal is not None:
                self.journal.noted({"event": "waits", "waits": waits})

    def set_clock(self, seconds: float) -> None:
        self._began = time.perf_counter() - seconds

    def batch_size(self) -> int:
        """That of the next batch, which ends with the first population or the generation."""
        if self.first is not None:
            return self.first.wanted()
        size = self.setup.guided_batch_size if self.search._guide() else self.setup.batch_size
        return min(size, self.pop_size - self.n_proposed % self.pop_size)

    def can_sweep(self, has_compiled_calls: bool = False) -> bool:
        """Whether C++ can go on by itself. It gives back no values of a built-in problem."""
        is_native = isinstance(self.search, NativeSearch) and self.search.can_sweep
        if self.open or not is_native or self.is_exhausted or self._rounding:
            return False
        if has_compiled_calls:
            return True
        needs_each = self.log or self.archive or self.screen.compiled.is_shaking()
        return not needs_each and self.kernel is not None

    def propose(self, count: int | None, stored: tuple[Floats, Floats] | None = None) -> Batch:
        """Up to `count` proposals, or a batch. Those `stored` in a checkpoint, with their designs,
        replace them. There are fewer if the space runs out of designs."""
        self.release()
        count, given = count or self.batch_size(), None
        if stored is not None and self._leaves_search_out:
            self.screen.compiled.note(*stored)
            return self._opened(*stored, count)
        if self.first is not None and stored is None:
            count = min(count, self.first.wanted())
            given = self.setup.x0[self.first.n_proposed :][:count]
        require_room(count, self.problem.n_var, "designs")
        if (guide := self.search._guide()) is not None:
            guide.pending = np.vstack(
                [guide.pending[:0], *(one.proposals[one.missing()] for one in self.open)]
            )
            if stored is not None:
                guide._skip(count)
                self.screen.compiled.note(*stored)
                return self._opened(*stored, count)
        proposals = np.array(as_floats(self.search.propose(count), "the proposals"), order="C")
        if guide is not None and (memo := guide._new_memo()) and self.journal is not None:
            self.journal.noted({"event": "memo"} | memo)
        if stored is None and proposals.shape != (count, self.problem.n_var):
            raise ValueError(
                f"{type(self.search).__name__}.propose({count}) must return the shape "
                f"{(count, self.problem.n_var)}, got {proposals.shape}"
            )
        if self.started:
            self.screen.compiled.redraw_choices(proposals)
        if stored is None:
            return self._screened(proposals, given)
        self.screen.compiled.note(*stored)
        return self._opened(*stored, count)

    def record(
        self,
        batch: Batch,
        rows: Ints,
        values: Population,
        reasons: Sequence[str] = (),
        is_kept: bool = False,
    ) -> None:
        """Take the values of some rows. `reasons` says why they failed, if that is known. They
        may be kept by the journal already."""
        if self.journal is not None and not is_kept:
            self.journal.recorded(self.place_of(batch), rows, values, reasons)
        batch.hold(rows, values)
        self.n_evals += len(rows)
        self._count(values, reasons)
        if not batch.n_missing:
            self.open.remove(batch)
            self._accept(batch)

    def withdraw(self, batch: Batch) -> None:
        """Give up a batch that will not be evaluated. No journal has an event for this."""
        assert self.journal is None
        self.open.remove(batch)
        self._finish(len(batch.X), batch)

    def place_of(self, batch: Batch) -> int:
        """Among the open batches, from the last."""
        return len(self.open) - 1 - self.open.index(batch)

    def skim(self, proposals: Floats, values: Population, reasons: Sequence[str]) -> None:
        """Take whole batches at once, while the search is left out."""
        self.screen.compiled.note(proposals, values.X)
        self.n_evals += len(values)
        self.n_proposed += len(values)
        self._count(values, reasons)
        self._keep(proposals, values)
        self._advance(len(values))

    def warn_once(self, doubts: Collection[str]) -> None:
        if doubts and (new := set(doubts) - self._doubts):
            self._doubts |= new
            warn_of(new)

    def sweep(self, count: int, evaluator: _core.Evaluator) -> None:
        """Propose, evaluate and accept within C++."""
        search = self.search
        assert isinstance(search, NativeSearch)
        before = search.state.n_swept()
        try:
            search.sweep(evaluator, count, self.setup.batch_size)
        except BaseException:
            self.is_broken_off = True
            raise
        finally:
            count = search.state.n_swept() - before
            self.n_evals += count
            self.n_proposed += count
            self._advance(count)

    def record_sweep(self, sweep: _core.FunctionEvaluator, calls: RowCalls, n_done: int) -> None:
        """Take the values that a user's function gave in a sweep, and raise what it raised. The
        proposals past `n_done` are a batch that it has not finished."""
        self.screen.warn_of_strays()
        needs_each = self.log or self.archive or self._originals.wants_all or self.is_broken_off
        if sweep.all_succeeded() and not needs_each:
            if n_done:
                self.failures.in_a_row.clear()
            return calls.compiled.forget()
        proposals, designs = sweep.admitted()
        designs = self.encoding.decisions(proposals) if designs is None else designs
        values, reasons, error = calls.take(designs)
        accepted = values[:n_done]
        self._count(accepted, reasons)
        self._keep(proposals[:n_done], accepted)
        if self.is_broken_off:
            self.unaccepted.append(accepted)
        if len(proposals) > n_done:
            left = proposals[n_done:], designs[n_done:]
            batch = self._opened(*left, len(left[0]), is_kept=sweep.is_batch_recorded)
            if len(rest := values[n_done:]):
                self.record(batch, np.arange(len(rest)), rest, reasons[n_done:], is_kept=True)
        if error is not None:
            raise error

    def steer(self, points: ArrayLike | None) -> None:
        if not isinstance(self.algorithm, ReferenceAlgorithm):
            raise TypeError(
                f"{self.algorithm.name} takes no reference points; rmead2, rmead and rnsga2 do"
            )
        steered = dataclasses.replace(self.algorithm, reference_points=points)
        steered.population_size(self.encoding.space)  # which checks them
        steer = getattr(self.search, "steer", None)
        if steer is None and self.started:
            raise TypeError(f"{type(self.search).__name__} has no method steer(settings)")
        if self.journal is not None:
            self.journal.noted({"event": "steer", "points": steered.reference_points})
        self.algorithm = steered
        if steer is not None:
            steer(steered)

    def release(self) -> None:
        """Give the search the values that are held for incomplete batches."""
        holding = [batch for batch in self.open if batch.held()]
        if holding and self.journal is not None:
            self.journal.released()
        for batch in holding:
            self._accept(batch)

    def offer(self, solutions: Population) -> None:
        """Give the search solutions that it did not propose."""
        if self.journal is not None:
            self.journal.noted({"event": "offer"} | stored_population(solutions))
        if not self._leaves_search_out:
            self._give(solutions)

    def population(self) -> Population:
        members = self._members()
        return self._originals.for_user(members[np.arange(len(members))])

    def has_result(self) -> bool:
        return self.n_evals > self.failures.total or len(self.search.population) > 0

    @property
    def _leaves_search_out(self) -> bool:
        return self.skims and self.first is None

    def _members(self) -> Population:
        members = self.search.population
        return self._rounding.shown(members) if self._rounding else members

    def _give(self, solutions: Population) -> None:
        if len(solutions):
            if self._rounding:
                self._rounding.keep(solutions)
            self.search.accept(self._offspring(solutions, np.full(len(solutions), -1)))

    def _offspring(self, solutions: Population, serials: Ints) -> Offspring:
        solutions = self._rounding.hidden(solutions) if self._rounding else solutions
        return Offspring(solutions.X, solutions.F, solutions.G, solutions.H, solutions.cv, serials)

    def _screened(self, proposals: Floats, given: Floats | None) -> Batch:
        """The first designs may be `given`. If a rule raises, the rows before it still count."""
        screen, designs, first = self.screen.compiled, np.empty(proposals.shape), 0
        if given is not None:
            designs[: (first := len(given))] = given
            screen.note(proposals[:first], given)
        try:
            screen.admit(proposals[first:], designs[first:], not self.started)
        finally:
            end = first + screen.n_admitted
            batch = self._opened(proposals[:end], designs[:end], len(proposals))
        if not (self.open or self.n_evals or len(self.setup.known)):
            raise self.screen.nothing_found()
        self.screen.warn_of_strays()
        return batch

    def _opened(
        self, proposals: Floats, designs: Floats, count: int, is_kept: bool = False
    ) -> Batch:
        """The search has made `count` proposals. It never hears of those beyond these."""
        if self.journal is not None and not is_kept:
            self.journal.proposed(proposals, designs, count)
        batch = Batch(self.n_proposed if self.started else -1, proposals, designs)
        self.n_proposed += count * self.started
        if len(proposals):
            self.open.append(batch)
        if count > len(proposals):
            self._finish(count - len(proposals), batch)
        return batch

    def _count(self, values: Population, reasons: Sequence[str]) -> None:
        self.failures.count(values.succeeded, reasons)
        if reasons and self.log is not None:
            self.log.blame(values, reasons)

    def _keep(self, proposals: Floats, values: Population) -> None:
        if self._originals.is_full and not self.skims:
            self._originals.prune(self._members())
        if self._rounding:
            if self._rounding.is_full and not self.skims:
                self._rounding.prune(self.search.population)
            self._rounding.keep(self.encoding.for_algorithm(proposals, values))
        self._originals.add(proposals, values)
        for kept in filter(None, (self.log, self.archive)):
            kept.add(values)

    def _accept(self, batch: Batch) -> None:
        if (released := batch.release()) is None:
            return
        rows, values = released
        proposals = batch.proposals if rows is batch.all_rows else batch.proposals[rows]
        self._keep(proposals, values)
        offspring = self.encoding.for_algorithm(proposals, values)
        serials = rows + batch.serial if batch.serial >= 0 else np.full(len(rows), -1)
        if self.failures.total and not (succeeded := offspring.succeeded).all():
            self.search.reject(proposals[~succeeded])
            offspring, serials = offspring[succeeded], serials[succeeded]
        try:
            if len(offspring) and not self._leaves_search_out:
                self.search.accept(self._offspring(offspring, serials))
        except BaseException:
            self.unaccepted.append(values)
            raise
        self._finish(len(rows), batch)

    def _finish(self, count: int, batch: Batch) -> None:
        if self.first is not None:
            self.first.n_finished += count
        self._advance(count if batch.serial >= 0 else 0)

    def _advance(self, n_accepted: int) -> None:
        before = self.completed
        self._n_accepted += n_accepted
        if self.first is not None and self.first.is_complete():
            population, surplus = self.first.split()
            space = dataclasses.replace(self.encoding.space, _designs=self.screen)
            if self.setup.is_tailored(self.problem):
                rounding = Rounding(population)
                if rounding.is_needed:
                    rounding.keep(population)
                    self._rounding, population = rounding, rounding.hidden(population)
            self.search = self.algorithm.start(space, population, self.rng)
            if len(self.first.failed):
                self.search.reject(self.first.failed)
            self.first = None
            is_drawn = not (len(self.setup.x0) or len(self.setup.known) or self.failures.total)
            if self.setup.tailored and not is_drawn:
                self.screen.shake_if_flat(population.X)
            self._give(surplus)
        if self._leaves_search_out:
            return
        generation = self.completed
        if generation >= self.history.next_generation:
            self.history.add((generation, self.n_evals, self.seconds), self.search)
        if self.stagnation is not None and generation > before:
            self.stagnation.observe(generation, self.search.population)
