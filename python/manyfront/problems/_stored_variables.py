"""Variables as data that JSON can store."""

from typing import Any, get_args

from ._choices import stored_form
from ._variables import Integer, Ordered, Permutation, Real, Shares, Variable, Variables, choices_of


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
    keywords: dict[str, Any] = {}
    if isinstance(variable, Real | Integer):
        given: list[Any] = [float(variable.lower), float(variable.upper)]
        scale = {"log": stored_form(variable.log), "step": stored_form(variable.step)}
        keywords = scale if any(scale.values()) else {}
        if isinstance(variable, Real) and variable.tolerance:
            keywords["tolerance"] = float(variable.tolerance)
    elif isinstance(variable, Shares):
        given = [_listed(variable.parts), float(variable.total)]
    elif isinstance(variable, Permutation | Ordered):
        given = [_listed(variable.levels if isinstance(variable, Ordered) else variable.items)]
    else:
        given = [_listed(choices)] if (choices := choices_of(variable)) else []
    if variable.when:
        when = variable.when.items()
        keywords["when"] = {name: sorted(_listed(values), key=repr) for name, values in when}
    return [*given, keywords] if keywords else given


def _listed(items: Any) -> Any:
    return items if isinstance(items, int) else list(map(stored_form, items))
