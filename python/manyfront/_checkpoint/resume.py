"""Going on from a checkpoint, if the problem, the model and the algorithm are the same."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from .._execution.evaluators import Evaluator
from .._loop.core import Run
from .._loop.fronts import as_keys
from .._loop.results import Standing
from .._loop.setup import Setup
from .._loop.table import DONE
from .._storage.records import Record
from ..algorithms import Algorithm
from ..problems import Problem
from ..problems._foreign import is_foreign, with_real_variables
from .descriptions import (
    algorithm_difference,
    problem_difference,
    rebuild_algorithm,
    settings_difference,
)
from .model_check import model_change, telling_rows
from .replay import first_table, replay
from .stored import Stored

_MOST_CHECKED = 10_000  # stored evaluations, among which a design is chosen to check the model


def refusal(path: Path, what: str, difference: str) -> ValueError:
    return ValueError(f"{path} belongs to another {what} ({difference}); choose another file")


def stored_problem(path: Path, header: Record, problem: Problem) -> Problem:
    """The user's problem, if it is that of the checkpoint.

    Release 0.1.0 took the variables of pymoo for reals, and had its own tolerance for pygmo.
    """
    described = header["problem"]
    if header.get("is_from_first_release") and is_foreign(problem):
        described = described | {"tolerance": np.asarray(problem.tolerance).tolist()}
        if problem_difference(described, problem):
            problem = with_real_variables(problem)
    if difference := problem_difference(described, problem):
        raise refusal(path, "problem", difference)
    return problem


def stored_setup(path: Path, header: Record, algorithm: Algorithm | None) -> Setup:
    """The settings of the checkpoint's run. An `algorithm` that is given must be the same."""
    described, facts = header["algorithm"], header["facts"]
    algorithm = algorithm or rebuild_algorithm(described)
    if header.get("is_from_first_release") and algorithm.name == "ray-emoa":
        described = described | {"name": described["name"].replace("auto", "ray-emoa")}
    if difference := algorithm_difference(described, algorithm):
        raise refusal(path, "algorithm", difference)
    batch_size, guided = header["batch_sizes"]
    keeps = facts["archive"], facts["log"], False
    return Setup(
        algorithm, facts["seed"], batch_size, header["x0"], *keeps, header["choices"], guided
    )


def require_same_model(
    path: Path, stored: Stored, problem: Problem, model: str | None, evaluator: Evaluator
) -> None:
    """`model` is the hash of today's model. Only if that has changed, a design is evaluated."""
    header, table = stored.header, stored.table
    if header["settings"] and (difference := settings_difference(header["settings"], problem)):
        raise refusal(path, "problem", difference)
    if problem._kernel() is not None or (model is not None and model == header["model"]):
        return
    done = table.with_status(DONE)
    solutions = table.solutions(done[table.succeeded(done)][-_MOST_CHECKED:])
    if change := model_change(problem, solutions.X, telling_rows(problem, solutions), evaluator):
        raise ValueError(
            f"the model has changed since {path} was written: {change}. Choose another file. "
            "If the model is the same but noisy, declare that, or give same_model=True"
        )


def resumed(
    stored: Stored, problem: Problem, setup: Setup, attach: Callable[[Run], object]
) -> tuple[Run, bool]:
    """The stored run, and whether it has been led through the stored steps.

    If it cannot be, it starts from the stored rows and population. `attach` gets each run that is
    tried, before its first step.
    """
    is_replayed = False
    if stored.tally is not None:
        attach(run := Run(problem, setup, first_table(stored), Standing(**stored.header["origin"])))
        is_replayed = replay(run, stored)
    if not is_replayed:
        table = stored.table
        table.append(setup.x0[~np.isin(as_keys(setup.x0), as_keys(table.X[: table.size]))])
        attach(run := Run(problem, setup, table, stored.standing))
    run.failures.in_a_row.clear()  # whatever made them fail may have been mended
    return run, is_replayed
