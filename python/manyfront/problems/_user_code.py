"""Loading the problems and functions that a command line or a study names in a user's files."""

import importlib.util
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from .. import problems
from .._base.checks import require_settings, unknown
from . import Problem
from ._file import read_problem
from ._foreign import as_problem


class UserCode:
    """Loads objects from a user's files, importing each file once. Paths are relative to `base`."""

    def __init__(self, base: Path = Path()) -> None:
        self.base = base
        self._modules: dict[Path, ModuleType] = {}

    @staticmethod
    def names_a_file(spec: str) -> bool:
        return spec.lower().endswith((".py", ".toml")) or spec.rpartition(":")[0].endswith(".py")

    def find(self, spec: str, kind: str) -> Any:
        """The object that `file.py:variable` names. The variable's name defaults to `kind`."""
        file, _, variable = (spec, "", kind) if spec.endswith(".py") else spec.rpartition(":")
        if not file.endswith(".py"):
            raise ValueError(f"the {kind} must be given as FILE.py:NAME, got {spec!r}")
        defined = vars(self._module(self.base / file))
        if (variable or kind) in defined:
            return defined[variable or kind]
        choices = [
            name
            for name, value in defined.items()
            if (isinstance(value, Problem) if kind == "problem" else callable(value))
        ]
        if not choices:
            raise ValueError(f"{file} defines no {'mf.Problem' if kind == 'problem' else kind}")
        raise ValueError(f"{file}: {unknown(kind, variable, choices)}")

    def problem(self, spec: str, settings: dict[str, Any]) -> Problem:
        """Load a problem from a built-in name, `file.toml` or `file.py:variable`.

        The variable holds a problem, or a function that creates one from the settings.
        """
        if not self.names_a_file(spec):
            return problems.get(spec, **settings)
        if not spec.lower().endswith(".toml"):
            return made_problem(self.find(spec, "problem"), spec, settings)
        path = self.base / spec
        return made_problem(read_problem(path, UserCode(path.parent).find), spec, settings)

    def _module(self, path: Path) -> ModuleType:
        if (key := path.resolve()) not in self._modules:
            self._modules[key] = _import_file(path)
        return self._modules[key]


def made_problem(found: Any, name: str, settings: dict[str, Any]) -> Problem:
    if callable(found) and (isinstance(found, type) or not hasattr(found, "evaluate")):
        try:
            require_settings(found, name, **settings)
        except TypeError as error:
            raise TypeError(
                f"{name} is no mf.Problem, nor a function that makes one: {error}"
            ) from None
        found = found(**settings)
    elif settings:
        raise ValueError(f"{name} is a finished problem, which takes no setting {min(settings)!r}")
    try:
        problem = as_problem(found)
    except TypeError:
        raise TypeError(f"{name} must be an mf.Problem, got a {type(found).__name__}") from None
    if settings and not problem._is_built_in:
        problem._made_with = {f"--param {key}": value for key, value in settings.items()}
    return problem


def _import_file(path: Path) -> ModuleType:
    import cloudpickle

    # The module keeps the file's name if that is free, so that local workers can import it too.
    name, origin = path.stem, str(path.resolve())
    while name in sys.stdlib_module_names or (
        name in sys.modules and getattr(sys.modules[name], "__file__", None) != origin
    ):
        name += "_"
    spec = importlib.util.spec_from_file_location(name, origin)
    if not path.is_file() or spec is None or spec.loader is None:
        raise FileNotFoundError(f"there is no file {path}")
    sys.path.insert(0, str(path.resolve().parent))  # as for a script, so it can import its siblings
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    cloudpickle.register_pickle_by_value(module)  # for workers that do not have the file
    return module
