"""Finding the problem that a command line names."""

from __future__ import annotations

import importlib.util
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from .. import problems
from .._checks import unknown
from ..problems import Problem


def find_problem(spec: str, settings: dict[str, Any]) -> Problem:
    """A built-in problem by name, or `file.py:variable`. The variable defaults to `problem`."""
    file, _, variable = (spec, "", "") if spec.endswith(".py") else spec.rpartition(":")
    if not file.endswith(".py"):
        return problems.get(spec, **settings)
    if settings:
        raise ValueError(
            f"--objectives, --variables and --param are for built-in problems; {file} sets its own"
        )
    variable = variable or "problem"
    defined = vars(_import_file(Path(file)))
    found = defined.get(variable)
    if isinstance(found, Problem):
        return found
    if variable in defined:
        kind = type(found).__name__
        raise TypeError(f"{variable} in {file} must be an mf.Problem, got a {kind}")
    choices = [name for name, value in defined.items() if isinstance(value, Problem)]
    if not choices:
        raise ValueError(f"{file} defines no mf.Problem")
    raise ValueError(f"{file}: {unknown('problem', variable, choices)}")


def _import_file(path: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location("manyfront_model", path)
    if not path.is_file() or spec is None or spec.loader is None:
        raise FileNotFoundError(f"there is no file {path}")
    sys.path.insert(0, str(path.resolve().parent))  # as for a script, so it can import its siblings
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
