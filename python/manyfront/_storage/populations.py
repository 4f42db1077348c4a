"""Populations as parts of records."""

from ..population import Population, with_extras
from .records import Record

_ARRAYS = ("X", "F", "G", "H", "cv")


def stored_extras(solutions: Population) -> Record:
    """Empty if there are none."""
    named = {name: column.tolist() for name, column in solutions.extras.items()}
    return {"extras": named} if named else {}


def stored_population(solutions: Population) -> Record:
    return {key: getattr(solutions, key) for key in _ARRAYS} | stored_extras(solutions)


def restored_population(record: Record) -> Population:
    return with_extras(Population(*(record[key] for key in _ARRAYS)), record.get("extras", {}))
