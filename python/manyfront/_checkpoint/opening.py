"""The ways in which a run gets its checkpoint."""

import dataclasses
from pathlib import Path

from .. import _core
from .._execution.evaluators import Evaluator, Serial
from .._loop.core import Run
from .._loop.setup import Setup
from .._storage.records import Record
from ..algorithms import Algorithm
from ..problems import Problem
from .model_hash import model_hash
from .resume import refusal, require_same_model, resumed, stored_problem, stored_setup
from .stored import Stored, read
from .writer import Checkpoint, header_of


def begin(path: Path, run: Run, evaluator: Evaluator) -> Checkpoint:
    checkpoint = Checkpoint(run, header_of(run), model_hash(run.problem), evaluator.capacity)
    checkpoint.begin(path)
    return checkpoint


def resume(
    path: Path,
    stored: Stored,
    problem: Problem,
    call: Setup,
    evaluator: Evaluator,
    *,
    has_algorithm: bool,
    has_seed: bool,
    slots: int,
    same_model: bool,
) -> Checkpoint:
    """Go on in a file. It supplies the algorithm and the seed that the `call` lacks."""
    if has_seed and (seed := stored.header["facts"]["seed"]) != call.seed:
        raise refusal(path, "seed", f"{seed} there, {call.seed} here")
    setup = stored_setup(path, stored.header, call.algorithm if has_algorithm else None)
    setup = dataclasses.replace(
        setup, archive=call.archive, log=call.log, stagnation=call.stagnation
    )
    if slots:  # a run that began child by child would keep only one worker busy
        setup = setup.with_batches(problem, slots)
    model, headers = model_hash(problem), list[Record]()
    if not same_model:
        require_same_model(path, stored, problem, model, evaluator)
    run, is_replayed = resumed(stored, problem, setup, lambda run: headers.append(header_of(run)))
    checkpoint = Checkpoint(run, stored.header | headers[-1], model, evaluator.capacity)
    checkpoint.add_to(path, stored) if is_replayed else checkpoint.begin(path)
    return checkpoint


def load(path: Path, problem: Problem, algorithm: Algorithm | None, same_model: bool) -> Checkpoint:
    """Go on with a temporary checkpoint, so that the file stays as it is."""
    stored = read(path)
    problem = stored_problem(path, stored.header, problem)
    setup = stored_setup(path, stored.header, algorithm)
    model, made = model_hash(problem), list[Checkpoint]()
    if not same_model:
        require_same_model(path, stored, problem, model, Serial(problem, _core.Watch()))
    if not problem._can_evaluate():  # the values that are told to it come from the stored model
        model = stored.header["model"]

    def attach(run: Run) -> None:
        made.append(Checkpoint(run, stored.header | header_of(run), model))

    resumed(stored, problem, setup, attach)
    return made[-1]
