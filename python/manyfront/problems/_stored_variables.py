"""Variables as data that JSON can store."""

from typing import Any, get_args

from ._choices import stored_form
from ._variables import Categorical, Integer, Permutation, Real, Shares, Variable, Variables


def describe(variables: Variables) -> list[list[Any]]:
    """A list of each variable's name, kind and arguments, and a dict if it has keywords.

    A choice or an item that is neither text nor a number is stored as its name, repr or type.
    """
    return [[name, type(one).__name__, *_arguments(one)] for name, one in variables.items()]


def rebuild(description: list[list[Any]]) -> dict[str, Variable]:
    kinds = {kind.__name__: kind for kind in get_args(Variable)}
    variables = {}
    for name, kind, *arguments in description:
        keywords = arguments.pop() if arguments and isinstance(arguments[-1], dict) else {}
        variables[name] = kinds[kind](*arguments, **keywords)
    return variables


def _arguments(variable: Variable) -> list[Any]:
    if isinstance(variable, Real | Integer):
        scale = {"log": stored_form(variable.log), "step": stored_form(variable.step)}
        return [float(variable.lower), float(variable.upper), *[scale] * any(scale.values())]
    if isinstance(variable, Categorical):
        return [_listed(variable.choices)]
    if isinstance(variable, Shares):
        return [_listed(variable.parts), float(variable.total)]
    return [_listed(variable.items)] if isinstance(variable, Permutation) else []


def _listed(items: Any) -> Any:
    return items if isinstance(items, int) else list(map(stored_form, items))
