"""The result so far of a run, from its checkpoint alone."""

import ast
import dataclasses
import os
import warnings
from pathlib import Path
from typing import Any

from .. import algorithms, problems
from .._storage.records import Record, is_stored
from ..errors import InfeasibleWarning
from ..problems import Problem
from ..problems._outputs import sides_of
from ..problems._stored_variables import rebuild
from ..result import Result
from .descriptions import rebuild_algorithm
from .replay import KIND, Stored
from .results import result_of


def result_in(path: Path) -> Result:
    """Of a saved result or a checkpoint. If the latter's algorithm is the user's own, the front is
    that of all evaluations."""
    if not is_stored(path, KIND):
        return Result.load(path)
    with path.open("rb") as file:
        stored = Stored(file, path)
    described = stored.header["algorithm"]
    try:
        algorithm, is_own = rebuild_algorithm(described), False
    except ValueError:
        algorithm, is_own = algorithms.get("random"), True
    setup = stored.setup(algorithm, None)
    if is_own:
        setup = dataclasses.replace(
            setup, archive=True, choices={"pop_size": setup.choices["pop_size"]}
        )
    state = stored.run(_problem_in(stored.header), setup)
    if not state.has_result():
        raise ValueError(f"{path} holds no successful evaluation yet")
    with warnings.catch_warnings(action="ignore", category=InfeasibleWarning):
        result = result_of(state, None)
    front = result.archive if is_own and result.archive else result.front
    return dataclasses.replace(result, front=front, algorithm=described["name"])


def opened(x0: Any) -> Any:
    """Start points, with the result in place of its file."""
    return result_in(Path(x0)) if isinstance(x0, str | os.PathLike) and is_stored(Path(x0)) else x0


def _problem_in(header: Record) -> Problem:
    """Without its function, unless it is a test problem, whose values format 1 does not hold."""
    described = header["problem"]
    name, _, arguments = (described["source"] or "").partition("(")
    kind = getattr(problems, name, None) if arguments else None
    if isinstance(kind, type) and issubclass(kind, problems.Benchmark):
        pairs = (pair.split("=") for pair in arguments.rstrip(")").split(", ") if pair)
        return kind(**{key: _literal(value) for key, value in pairs})
    limits = {name: (lower, upper) for name, lower, upper in described.get("constraints", ())}
    in_G, in_H = sides_of(limits)
    problem = Problem(
        None,
        rebuild(described["variables"]),
        n_ieq=described["n_ieq"] - len(in_G),
        n_eq=described["n_eq"] - len(in_H),
        objectives=described["objectives"],
        maximize=described["maximize"],
        tolerance=described["tolerance"],
        constraints=limits,
        extras=described.get("extras", ()),
    )
    vars(problem)["_is_built_in"] = header.get("built_in", False)
    return problem


def _literal(text: str) -> Any:
    return (
        text if text.isalpha() and text not in ("True", "False", "None") else ast.literal_eval(text)
    )
