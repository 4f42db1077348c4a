"""Ask and tell: the core of every run."""

import dataclasses
import itertools
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.arrays import Floats, Ints, as_floats
from .._base.capacity import require_room
from .._encoding import Encoding
from ..algorithms import ReferenceAlgorithm, Search
from ..algorithms._base import Guide
from ..algorithms._native import NativeSearch
from ..population import Offspring, Population, ids_of
from ..problems import Problem
from ..problems._function import Details
from ..result import Result
from .failures import Failures
from .first_population import FirstPopulation
from .history import HistoryRecorder
from .members import ids_of_members, known_rows
from .memory import MemoryLimit
from .results import Facts, Standing, has_result, result_of
from .rounding import Rounding
from .screen import Screen
from .setup import Setup
from .stagnation import Stagnation
from .table import DONE, HINT, PENDING, START_POINT, Table
from .uncertainty.resampling import Resampler

_MOST_OFFERED = 500  # known solutions in one call of `accept`
_MOST_STEPS = 100_000  # that wait to be saved
_EXTRA = -2  # the serial of a repeat or a build, which the search does not get


@dataclasses.dataclass(eq=False, slots=True)
class Batch:
    """The rows of one `ask`. Their values are held until the search can take them in order."""

    ids: Ints
    proposals: Floats  # as the search made them
    serials: Ints  # among the search's proposals; -1 for another design, and _EXTRA for a repeat
    is_in_generation: bool  # or else in the first population
    n_missing: int
    held: list[int] = dataclasses.field(default_factory=list)


class Run:
    """A search and the table of its evaluations.

    A run begins with a table, which may hold start points or all rows of a run that stood at
    `origin`. From there it follows from its seed, its steps and the values that it is told. So a
    checkpoint with those can lead any algorithm to the same state again.

    Attributes:
        pending: The batch of each id that awaits its values.
        steps: The steps that have not been saved yet, or `None` if nobody saves them.
        save: Is called to save the steps and the rows, before they take too much memory.
    """

    def __init__(
        self, problem: Problem, setup: Setup, table: Table, origin: Standing | None = None
    ) -> None:
        self.problem, self.setup, self.table = problem, setup, table
        self.origin = origin = origin or Standing()
        self.algorithm = setup.chosen_algorithm
        if origin.reference_points is not None:
            self.algorithm = self._steered(origin.reference_points)
        self.encoding = Encoding(problem)
        self.pop_size = self.algorithm.population_size(self.encoding.space)
        n_own = table.size - len(table.with_status(START_POINT, HINT))
        self.rng = np.random.default_rng([setup.seed, table.size] if table.size else setup.seed)
        self.screen = Screen(problem, self.encoding, setup)
        self.memory = MemoryLimit(table, setup, problem._is_uncertain)
        self.failures = Failures()
        done = table.with_status(DONE)
        self.failures.count(table.succeeded(done), table.reasons_of(done))
        self.stagnation = Stagnation(problem.n_obj) if setup.stagnation else None
        self.history = HistoryRecorder(origin.history)
        self.n_evals, self.n_proposed = origin.n_evals, origin.n_proposed
        self.began = time.perf_counter() - origin.seconds
        self.pending: dict[int, Batch] = {}
        self.steps: list[Any] | None = None
        self.save: Callable[[], None] = lambda: None
        self.warned: set[str] = set()  # the warnings about the function's output so far
        self._holding: set[Batch] = set()
        self._unaccepted: list[int] = []  # an exception broke off the search's step
        self._rounding: Rounding | None = None
        self._resampler: Resampler | None = None
        self._n_extra = 0
        self._hints = table.with_status(HINT).tolist()  # ids that wait for a search by models
        self._shows_origin = len(origin.members) > 0  # until the search accepts something new
        self._begin(self.setup.x0[:0] if n_own else self.setup.x0)

    @property
    def started(self) -> bool:
        """Whether the first population is complete."""
        return self._first is None

    @property
    def completed(self) -> int:
        """The number of generations after the first population; -1 until that is complete."""
        return self._n_accepted // self.pop_size if self._first is None else -1

    @property
    def is_exhausted(self) -> bool:
        """Whether no design is left to propose."""
        return self.screen.compiled.is_exhausted() and not (self._resampler and self.problem.noisy)

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    @property
    def can_loop(self) -> bool:
        """Whether `loop` can make the next steps."""
        is_filtered = self._rounding or self._resampler
        return self.started and not (self.pending or self.is_exhausted or is_filtered)

    @property
    def facts(self) -> Facts:
        algorithm, setup = self.algorithm, self.setup
        settings = algorithm._has_archive_as_front, setup.archive, setup.log
        return Facts(algorithm.name, setup.seed, self.pop_size, *settings)

    def batch_size(self, is_least: bool = False) -> int:
        """The number of designs in the next batch, which never runs past a generation's end.

        Unless it `is_least`, the batch has all designs that a search by models has planned.
        """
        if self._first is not None:
            return self._first.wanted()
        n_due = self._resampler.n_due if self._resampler and not is_least else 0
        size = max(self._size_of_batch(None, is_least), n_due)
        return min(size, self.pop_size - self.n_proposed % self.pop_size)

    def ask(self, count: int, n_tried: int | None = None) -> Ints:
        """Add `count` pending rows, and return their ids.

        There are fewer if the first population or the space runs out of designs. If a rule raises,
        the rows before it still count. To repeat that, `n_tried` gives their number.
        """
        self._make_room(count)
        if self._first is not None:  # the start points may suffice while some are still out
            self._advance()
        given, screen = self.setup.x0[:0], self.screen.compiled
        if self._first is not None:
            count = min(count, self._first.wanted())
            given = self._x0[self._first.n_proposed :][:count]
            proposals = self._proposals(count)
        elif self._resampler and len(given := self._resampler.take(self.search, count)):
            own = [self._proposals(count - len(given))] if count > len(given) else []
            proposals = np.concatenate([self.encoding.points(given), *own])
        else:
            proposals = self._proposals(count)
        designs, n_given, n_before = np.empty(proposals.shape), len(given), screen.n_noted()
        if n_given:
            designs[:n_given] = given
            self.screen.note(proposals[:n_given], given)
        try:
            screen.admit(proposals[n_given:n_tried], designs[n_given:n_tried], not self.started)
        finally:
            end = screen.n_noted() - n_before
            ids = self._open(proposals[:end], designs[:end], count, n_given * self.started)
        if not self.table.size:
            raise self.screen.nothing_found()
        self.screen.warn_of_strays()
        return ids if len(ids) or self.is_exhausted or n_tried is not None else self.ask(count)

    def adopt(self, design: Floats, row_id: int | None = None) -> int:
        """Let a design from elsewhere take the place of a pending one, or of the next proposal.

        It returns the id of its row. No checkpoint can repeat this.
        """
        self._note_step("change")
        self.screen.note(point := self.encoding.inside(design[None]), design[None])
        if row_id is not None:
            batch = self.pending[row_id]
            batch.proposals[batch.ids == row_id] = point
            self.table.X[self.table.places(np.array([row_id]))] = design
            return row_id
        self._make_room(1)
        guide = self.search._guide()
        guide._skip(1) if guide else self._proposals(1)
        return int(self._open(point, design[None], 1)[0])

    def add(self, X: Floats) -> Ints:
        """Add pending designs beside the search's own. No checkpoint can repeat this."""
        self._note_step("change")
        self.screen.note(points := self.encoding.inside(X), X)
        batch = Batch(ids := self.table.append(X), points, np.full(len(X), -1), False, len(X))
        self.pending |= dict.fromkeys(ids.tolist(), batch)
        self._count(-len(X), False)  # which their values make up for
        return ids

    def hint(self, ids: Ints, values: Population) -> None:
        """Give pending rows values that only teach the models. No checkpoint can repeat this."""
        self._note_step("change")
        self.table.fill(ids, values, status=HINT)
        self.n_evals, self._hints = self.n_evals + len(ids), self._hints + ids.tolist()
        for batch in map(self.pending.pop, ids.tolist()):
            batch.n_missing -= 1
            self._count(1, batch.is_in_generation)
        self._advance()

    def tell(self, ids: Ints, values: Population, reasons: Sequence[str] = ()) -> None:
        """Give pending rows their values. `reasons` says why they failed, if that is known."""
        self.table.fill(ids, values, reasons)
        self.n_evals += len(ids)
        self.failures.count(values.succeeded, reasons)
        complete = []
        for batch, group in itertools.groupby(ids.tolist(), self.pending.pop):
            batch.held += group
            self._holding.add(batch)
            complete += [batch] * (len(batch.held) == batch.n_missing)
        for batch in complete:
            self._accept(batch)

    def release(self) -> None:
        """Give the search the values that are held for incomplete batches."""
        for batch in sorted(self._holding, key=lambda batch: batch.ids[0]):
            self._accept(batch)

    def loop(
        self,
        source: Any,
        count: int,
        batch_size: int,
        watch: _core.Watch,
        details_of: Callable[[Floats, int], Details] | None = None,
    ) -> None:
        """Ask for at most `count` designs and tell them, batch by batch, as one block of rows.

        The values come from a `source` of `_core.Block`, and the rest from `details_of`, which gets
        the designs and the number of evaluations. If the loop ends within a batch, that is pending.
        """
        self._make_room(count)
        table, screen = self.table, self.screen.compiled
        native = self.search if isinstance(self.search, NativeSearch) else None
        native = native if native and native.can_loop else None
        count = native.loop_size(count, batch_size) if native else count
        free = slice(table.size, table.size + count)
        block = _core.Block(
            source,
            screen if self.problem._kernel() is None or screen.is_shaking() else None,
            table.signs,
            watch,
            table.X[free],
            table.values[free],
            table.next_id,
        )
        try:
            fill = native.loop if native else self._fill
            while (end := self.history.next_generation * self.pop_size - self._n_accepted) < count:
                block.pause_at(end := -(-max(end, 1) // batch_size) * batch_size)
                fill(block, batch_size)
                if block.n_rows < end or block.n_unfinished or end >= count:
                    return
                record = (self._n_accepted + end) // self.pop_size, self.n_evals + end, self.seconds
                self.history.add(*record, self.search._summary())
            block.pause_at(count)
            fill(block, batch_size)
        except BaseException:
            evaluated = range(table.next_id, table.next_id + block.n_evaluated)
            self._unaccepted += evaluated[-batch_size:]
            raise
        finally:
            details = details_of(table.X[free], block.n_evaluated) if details_of else ({}, (), None)
            self._take_block(block, batch_size, details)

    def steer(self, points: ArrayLike | None) -> None:
        steered, steer = self._steered(points), getattr(self.search, "steer", None)
        if steer is None and self.started:
            raise TypeError(f"{type(self.search).__name__} has no method steer(settings)")
        self._note_step("steer", steered.reference_points)
        self.algorithm = steered
        if steer is not None:
            steer(steered)

    def members(self) -> Ints:
        """The ids of the population."""
        if self._shows_origin:
            return self.origin.members
        if isinstance(self.search, NativeSearch) and self.search.can_loop:
            return self.search.member_ids()
        if self._resampler and self.algorithm._revises:  # whose values are not the table's
            return (ids := ids_of(self.search.population))[self.table.has(ids)]
        return ids_of_members(self.search.population, self.table, self.encoding)

    def standing(self) -> Standing:
        held = (one for batch in self._holding for one in batch.held)
        unaccepted = np.array(sorted([*self._unaccepted, *held]), np.int64)
        return Standing(
            self.n_evals,
            self.n_proposed,
            self._n_accepted if self.started else -1,
            self.seconds,
            self.members(),
            unaccepted[self.table.has(unaccepted)],
            self.history.rows,
            self.origin.stats if self._shows_origin else self.search.stats(),
            getattr(self.algorithm, "reference_points", None),
        )

    def has_result(self) -> bool:
        return self.n_evals > self.failures.total or has_result(self.table)

    def result(self, stopped_by: str | None) -> Result:
        if self.has_result():
            parts = self.facts, self.table, self.standing(), self.failures
            return result_of(self.problem, *parts, stopped_by)
        if self.n_evals:
            raise self.failures.error(self.n_evals)
        raise RuntimeError("there is no result yet: nothing has been evaluated")

    def _begin(self, x0: Floats) -> None:
        """Show the search what the table has already. It evaluates the designs `x0` first."""
        table, origin = self.table, self.origin
        points = self.encoding.inside(table.X[: table.size])
        self.screen.note(points, table.X[: table.size])
        known, failed = known_rows(table, origin.members, self.pop_size)
        pending = table.with_status(PENDING)
        n_late = min(len(pending), origin.n_proposed - max(origin.n_accepted, 0))
        self._n_accepted, self._x0 = origin.n_proposed - n_late, x0
        for ids, is_late in zip(np.split(pending, [len(pending) - n_late]), (0, 1), strict=True):
            batch = Batch(ids, points[ids], np.full(len(ids), -1), bool(is_late), len(ids))
            self.pending |= dict.fromkeys(ids.tolist(), batch)
        solutions = self._offspring(known, points[known], np.full(len(known), -1))
        start = self.encoding.inside(x0), solutions, len(pending), len(self._hints), points
        first = FirstPopulation(self.algorithm, self.encoding.space, *start, self.rng)
        first.reject(points[failed])
        self._first: FirstPopulation | None = first
        self.search: Search = first
        if origin.n_accepted >= 0 and len(known):
            self._start(first)
        self._advance()

    def _start(self, first: FirstPopulation) -> None:
        population, surplus = first.split()
        rounding = Rounding(population.X, population.F)
        if rounding.is_needed and not self.problem._is_built_in:
            self._rounding = rounding
            population.F[:], surplus.F[:] = map(rounding.hidden, (population.F, surplus.F))
        space = dataclasses.replace(self.encoding.space, _designs=self.screen)
        problem, revises = self.problem, self.algorithm._revises
        if problem._designs.tolerances.any() or (problem.noisy and revises):
            self._resampler = Resampler(
                problem, self.table, self.encoding, self.screen, self.rng, revises
            )
            # A search that revises learns of the noise from the resampler, once that has seen it.
            space = dataclasses.replace(space, noisy=problem.noisy and not revises)
            for X in population.X, surplus.X:  # rules may have moved them too near a bound
                X[:] = X.clip(*space.bounds.T)
        self.search, self._first = self.algorithm.start(space, population, self.rng), None
        if len(first.failed):
            self.search.reject(first.failed)
        if len(first.failed) or len(self._x0) or first.n_finished < len(first.population):
            self.screen.shake_if_flat(population.X)
        for row in range(0, len(surplus), _MOST_OFFERED):
            some = surplus[row : row + _MOST_OFFERED]
            self.search.accept(Offspring(**vars(some), serials=np.full(len(some), -1)))

    def _make_room(self, count: int) -> None:
        """Prepare for `count` new proposals."""
        if self._holding:
            self.release()
        require_room(count, self.problem.n_var, "designs")
        is_full = self.table.size > self.memory.most_rows
        if is_full or (self.steps and len(self.steps) > _MOST_STEPS):
            self.save()
        if is_full:
            self.memory.drop_rows(self.members())
        self.table.reserve(count)

    def _guide(self) -> Guide | None:
        if (guide := self.search._guide()) is not None:
            guide._n_together = 1 if self.pending else self.setup.guided_batch_size
            if self._hints:
                rows = self.table.solutions(self.table.places(np.array(self._hints)))
                self._hints = []
                outputs = np.hstack([rows.F * self.table.signs, rows.G, rows.H])
                is_useful = ~np.isnan(outputs).all(axis=1)
                guide._hint(*self.encoding.extended(rows.X[is_useful]), outputs[is_useful])
        return guide

    def _size_of_batch(self, usual: int | None, is_least: bool = False) -> int:
        if (guide := self._guide()) is None:
            return usual or self.setup.batch_size
        is_fixed = is_least or getattr(self.algorithm, "batch_size", None)
        return self.setup.guided_batch_size if is_fixed else guide._n_ready()

    def _proposals(self, count: int) -> Floats:
        if (guide := self._guide()) is not None:
            rows = [one.proposals[one.ids.searchsorted(key)] for key, one in self.pending.items()]
            guide.pending = np.reshape(rows, (len(rows), self.problem.n_var))
        proposals = np.array(as_floats(self.search.propose(count), "the proposals"), order="C")
        if proposals.shape != (count, self.problem.n_var):
            raise ValueError(
                f"{type(self.search).__name__}.propose({count}) must return the shape "
                f"{(count, self.problem.n_var)}, got {proposals.shape}"
            )
        return proposals

    def _open(self, proposals: Floats, designs: Floats, count: int, n_extra: int = 0) -> Ints:
        """Add a batch. These are the first of `count` proposals. The extra ones lead."""
        ids, started = self.table.append(designs), self.started
        self._note_step("ask", count, count if self.screen.compiled.is_exhausted() else len(ids))
        self._n_extra += n_extra
        first = self.n_proposed - self.origin.n_proposed - self._n_extra
        serials = np.arange(first, first + len(ids)) if started else np.full(len(ids), -1)
        serials[:n_extra] = _EXTRA
        batch = Batch(ids, proposals, serials, started, len(ids))
        self.pending |= dict.fromkeys(ids.tolist(), batch)
        self.n_proposed += count * started
        if count > len(ids):
            self._count(count - len(ids), started)
            self._advance()
        return ids

    def _accept(self, batch: Batch) -> None:
        """Give the search the rows that a batch holds, in the order of their ids."""
        self._holding.remove(batch)
        ids, proposals, serials = batch.ids, batch.proposals, batch.serials
        held, batch.held = sorted(batch.held), []
        batch.n_missing -= len(held)
        self._note_step("accept", held)
        self._count(len(held), batch.is_in_generation)
        if len(held) < len(ids) or self._n_extra:
            rows = (rows := ids.searchsorted(held))[serials[rows] != _EXTRA]
            ids, proposals, serials = ids[rows], proposals[rows], serials[rows]
        try:
            self._offer(ids, proposals, serials, self.failures.total > 0)
        except BaseException:
            self._unaccepted += held
            raise
        self._advance()

    def _fill(self, block: _core.Block, batch_size: int) -> None:
        """The loop of a search whose steps are in Python."""
        first_serial = self.n_proposed - self.origin.n_proposed
        while count := min(block.room(), self._size_of_batch(batch_size)):
            rows, proposals = np.arange(block.n_rows, block.n_rows + count), self._proposals(count)
            if not block.add(proposals):
                break
            self._offer(
                rows + self.table.next_id, proposals, rows + first_serial, block.n_failed > 0
            )

    def _offer(self, ids: Ints, proposals: Floats, serials: Ints, may_have_failed: bool) -> None:
        if may_have_failed and not (is_kept := self.table.succeeded(self.table.places(ids))).all():
            self.search.reject(proposals[~is_kept])
            ids, proposals, serials = ids[is_kept], proposals[is_kept], serials[is_kept]
        if len(ids):
            accept = partial(self._resampler.accept, self.search) if self._resampler else None
            (accept or self.search.accept)(self._offspring(ids, proposals, serials))
            self._shows_origin = False

    def _offspring(self, ids: Ints, proposals: Floats, serials: Ints) -> Offspring:
        """Finished rows as the search sees them."""
        table, n_ieq = self.table, self.table.shapes.n_ieq
        F, G, H, cv = _core.minimised(table.values, table.places(ids), table.signs, n_ieq)
        F = self._rounding.hidden(F) if self._rounding else F
        return Offspring(proposals, F, G, H, cv, serials, _ids=ids.copy())

    def _take_block(self, block: _core.Block, batch_size: int, details: Details) -> None:
        """Count the rows that a loop has written, and raise what the function raised."""
        table, (kept, reasons, error), unfinished = self.table, details, block.unfinished()
        n_done = block.n_rows - len(unfinished)
        if kept or reasons:
            table.annotate(table.next_id + np.arange(block.n_evaluated), kept, reasons)
        done = slice(table.size, table.size + n_done)
        table.size += n_done
        if n_done:
            self._note_step("loop", n_done, batch_size)
            self.n_evals, self.n_proposed = self.n_evals + n_done, self.n_proposed + n_done
            if block.n_failed or self.failures.in_a_row:
                self.failures.count(table.succeeded(done), reasons)
            self._shows_origin = False
            self._count(n_done, True)
            self._advance()
        if block.n_unfinished:
            designs = table.X[done.stop :][: len(unfinished)]
            ids = self._open(unfinished, designs, block.n_unfinished)[: block.n_evaluated - n_done]
            self.tell(ids, table.solutions(table.places(ids)), reasons[n_done:])
        self.screen.warn_of_strays()
        if error is not None:
            raise error

    def _count(self, n_finished: int, is_in_generation: bool) -> None:
        self._n_accepted += n_finished * is_in_generation
        if self._first is not None:
            self._first.n_finished += n_finished

    def _advance(self) -> None:
        """Start the search if it is time, and keep the records of a generation that is complete."""
        if (first := self._first) is not None:
            can_repeat = self.problem.noisy and len(first.population) and not self.pending
            if first.is_complete() or (can_repeat and self.is_exhausted):
                self._start(first)
        generation, search = self.completed, self.search
        if generation >= self.history.next_generation:
            self.history.add(generation, self.n_evals, self.seconds, search._summary())
        if self.stagnation is not None and generation > self.stagnation.last_observed:
            self.stagnation.observe(generation, search.population)

    def _steered(self, points: ArrayLike | None) -> ReferenceAlgorithm:
        if not isinstance(self.algorithm, ReferenceAlgorithm):
            raise TypeError(
                f"{self.algorithm.name} takes no reference points; rmead2, rmead and rnsga2 do"
            )
        steered = dataclasses.replace(self.algorithm, reference_points=points)
        steered.population_size(Encoding(self.problem).space)  # which checks them
        return steered

    def _note_step(self, *step: Any) -> None:
        if self.steps is not None:
            self.steps.append(step)
