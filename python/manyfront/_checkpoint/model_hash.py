"""A hash of a problem's function and rules, with the user's code and data that they reach."""

import hashlib
import os
import sys
import sysconfig
import warnings
from contextlib import ExitStack
from pathlib import Path
from types import CodeType, ModuleType, SimpleNamespace
from typing import Any

import cloudpickle

from ..problems import Problem, Program

_MOST_READ = 2**24  # bytes; a larger file counts by its size and its time
_OF_PYTHON = "__dict__", "__weakref__", "_abc_impl", "__slotnames__", "__firstlineno__"


def model_hash(problem: Problem) -> str | None:
    """It is `None` if the model cannot be pickled. Equal models may get different hashes."""
    files: list[Path] = []
    parts: list[Any] = [problem._func, problem._rules.repair, problem._rules.valid]
    parts += [problem._formulas.functions] if problem._formulas else []
    if isinstance(problem._func, Program):
        parts[0], files = problem._func._settings(), problem._func._files()
    elif problem._overrides_evaluate():
        public = {key: one for key, one in vars(problem).items() if key not in _own_attributes()}
        parts += [type(problem), public]
    digest, modules = hashlib.sha256(), _users_modules()
    pickler = _Pickler(SimpleNamespace(write=digest.update), modules)
    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        for name in modules.keys() - cloudpickle.list_registry_pickle_by_value():
            cloudpickle.register_pickle_by_value(modules[name])
            stack.callback(cloudpickle.unregister_pickle_by_value, modules[name])
        try:
            pickler.dump(parts)
            for path in [*files, *map(Path, filter(os.path.isfile, pickler.files))]:
                status = path.stat()
                is_large = status.st_size > _MOST_READ
                digest.update(b"%d %d" % (status[6], status[8]) if is_large else path.read_bytes())
        except Exception:
            return None
    return digest.hexdigest()


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Writes a pickle that nobody loads, without the parts that differ between equal models.

    Attributes:
        files: The names that may be files of the model: its texts, the modules that it may import,
            and the source of what is pickled by its name.
    """

    def __init__(self, file: Any, modules: dict[str, ModuleType]) -> None:
        super().__init__(file)
        self.files: dict[str, None] = {}
        self._modules = modules
        self._sources = {getattr(one, "__file__", None) for one in modules.values()}

    def persistent_id(self, obj: object) -> Any:
        if isinstance(obj, str) and obj in self._sources:
            return 0  # code is pickled by value, so its place, lines and comments do not count
        if isinstance(obj, str | Path) and len(name := str(obj)) < 1000:
            self.files[name] = None
        return None

    def reducer_override(self, obj: Any) -> Any:
        if isinstance(obj, CodeType):
            folder = Path(obj.co_filename).parent
            self.files |= dict.fromkeys(str(folder / f"{name}.py") for name in obj.co_names)
            return tuple, ((obj.co_code, obj.co_consts, obj.co_names),)
        is_module = isinstance(obj, ModuleType)
        home = obj.__name__ if is_module else getattr(obj, "__module__", None)
        if home not in self._modules and home in sys.modules:
            self.files[getattr(sys.modules[home], "__file__", None) or ""] = None
        elif is_module or isinstance(obj, type):
            members = {key: one for key, one in vars(obj).items() if key not in _OF_PYTHON}
            members = {k: v for k, v in members.items() if not (is_module and k.startswith("__"))}
            return str, (obj.__name__,), (getattr(obj, "__bases__", ()), members)
        elif hasattr(type(obj), "cache_info"):  # it would be pickled by its name
            return str, (), (obj.__wrapped__,)
        return super().reducer_override(obj)


def _users_modules() -> dict[str, ModuleType]:
    """The modules that have been imported from Python files outside the installed packages."""
    ours = str(Path(__file__).parents[1])
    libraries = ours, *map(sysconfig.get_path, ("stdlib", "platstdlib"))
    found = {"__main__": sys.modules["__main__"]}
    for name, module in list(sys.modules.items()):
        file = vars(module).get("__file__") if type(module) is ModuleType else None
        is_source = isinstance(file, str) and file.endswith(".py") and "-packages" not in file
        if file and is_source and module.__name__ == name and not file.startswith(libraries):
            found[name] = module
    return found


def _own_attributes() -> set[str]:
    return set(vars(Problem(None, [(0, 1)], 1)))
