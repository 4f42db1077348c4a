"""The algorithms of a plan."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from typing import Any, TypeAlias

from .. import algorithms, operators
from .._base.checks import call_with_settings, one_of, require_settings
from .._checkpoint.descriptions import changed_settings, is_built_in
from .._encoding import Encoding
from ..algorithms import Algorithm, Search
from ..problems._user_code import UserCode
from ._cases import Case
from ._entries import at, entries, label_of, require_distinct, take_name
from ._identity import bound_values, source_digest

Method: TypeAlias = Algorithm | Callable[..., Any]  # or a function that makes the whole run


@dataclass(frozen=True, eq=False)
class Contender:
    """One algorithm of a study.

    `given` is an algorithm, or a function that returns one for a problem. If `runs_itself` is set,
    it is a function that makes the whole run.
    """

    key: str
    label: str
    given: Any
    settings: dict[str, Any]
    runs_itself: bool = False

    def method(self, case: Case) -> Method:
        """The algorithm or function to run on this problem, checked against it."""
        with at(f"{self.key} on {case.title}"):
            if self.runs_itself:
                arguments = case.sizes | self.settings
                require_settings(self.given, self.label, case.problem, seed=0, **arguments)
                return partial(self.given, **arguments)
            algorithm = self.given
            if not isinstance(algorithm, Algorithm):
                algorithm = call_with_settings(algorithm, self.label, case.problem, **self.settings)
            if not isinstance(algorithm, Algorithm):
                raise TypeError(f"the function must return an algorithm, got {algorithm!r}")
            if algorithm.pop_size is None and "pop_size" in case.sizes:
                algorithm = dataclasses.replace(algorithm, pop_size=case.sizes["pop_size"])
            algorithm.population_size(Encoding(case.problem).space)
            return algorithm

    def identity(self, method: Method) -> dict[str, Any]:
        """What identifies the runs. Default settings are left out, so releases can add new ones."""
        if not isinstance(method, Algorithm):
            bound = {"bound": values} if (values := bound_values(self.given)) else {}
            return {"label": self.label, "settings": self.settings} | bound
        settings = changed_settings(method)
        functions = {
            key: getattr(method, key) for key in settings if settings[key] == {"function": True}
        }
        is_plain, settings = is_built_in(method) and not functions, settings | functions
        return {
            "name": method.name,
            "settings": settings,
            "label": None if is_plain else self.label,
        }

    def source(self, method: Method) -> str:
        if not isinstance(method, Algorithm):
            return source_digest(method)
        steps = method.search_type.__mro__ if method.search_type else ()
        own = takewhile(lambda cls: not cls.__module__.startswith("manyfront."), steps)
        return "" if is_built_in(method) else "".join(map(source_digest, [method, *own]))


def read_contenders(given: Any, code: UserCode) -> list[Contender]:
    contenders = []
    for key, table in entries(given, "algorithms"):
        with at(key):
            contenders.append(_contender(key, table, code))
    require_distinct((contender.label for contender in contenders), "algorithms")
    return contenders


def _contender(key: str, table: dict[str, Any], code: UserCode) -> Contender:
    label, runs_itself = table.pop("label", None), "run" in table
    found = name = table.pop("run") if runs_itself else take_name(table)
    settings = {key: _operator(value) for key, value in table.items()}
    shown = settings
    if isinstance(name, str) and (runs_itself or code.names_a_file(name)):
        found = code.find(name, "algorithm")
    elif isinstance(name, str):
        found, settings = algorithms.get(name, **settings), {}
        name = found.name
    elif isinstance(name, Algorithm):
        shown = {key: getattr(name, key) for key in changed_settings(name)} | settings
        name = type(name).__name__ if name.name == Algorithm.name else name.name
    label = label_of(label, name, shown)

    if isinstance(found, type) and issubclass(found, Search):
        raise TypeError(f"{label} is a search; give an algorithm that has it as its search_type")
    if isinstance(found, type) and issubclass(found, Algorithm):
        found, settings = call_with_settings(found, found.__name__, **settings), {}
    if isinstance(found, Algorithm) and not runs_itself:
        require_settings(type(found), label, **vars(found) | settings)
        found = dataclasses.replace(found, **settings) if settings else found
    elif not callable(found):
        raise TypeError(f"it must be a name, an algorithm or a function, got {found!r}")
    return Contender(key, label, found, settings, runs_itself)


def _operator(value: Any) -> Any:
    """Convert a table such as {operator = "SBX", eta = 20} to that operator."""
    if not isinstance(value, dict) or "operator" not in value:
        return value
    settings = dict(value)
    name = one_of(settings.pop("operator"), "operator", operators.__all__)
    return call_with_settings(getattr(operators, name), name, **settings)
