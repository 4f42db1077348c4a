"""Populations as parts of records."""

from ..population import Population, named_of, with_extras
from .records import Record

_ARRAYS = ("X", "F", "G", "H", "cv")


def stored_population(solutions: Population) -> Record:
    extras = {name: column.tolist() for name, column in named_of(solutions).items()}
    return {key: getattr(solutions, key) for key in _ARRAYS} | {"extras": extras}


def restored_population(record: Record) -> Population:
    return with_extras(Population(*(record[key] for key in _ARRAYS)), record.get("extras", {}))
