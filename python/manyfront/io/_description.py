"""What a table that Manyfront wrote says of itself: each column's role, direction and kind.

A CSV file has it in FILE.csv-metadata.json, as in the W3C's "Metadata Vocabulary for Tabular Data".
"""

import json
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from .._base.labels import LabelError, places_of

_MOST_BYTES = 10**8
_DATATYPES = {"f": "double", "i": "integer"}


class Description(NamedTuple):
    """A role is "variable", "objective", "output", "constraint", "violation", "failure" or "other".
    `goals` has "min" or "max" for each objective, and `variables` are in their stored form."""

    roles: dict[str, str]
    goals: dict[str, str]
    variables: list[list[Any]]

    def for_names(self, names: list[str]) -> "Description | None":
        """With the names as the file now spells them, or `None` if it has other columns."""
        try:
            places = places_of(tuple(self.roles), tuple(names))
        except LabelError:
            return None
        spelled = {
            own: names[j] for own, j in zip(self.roles, places, strict=True) if j is not None
        }
        if not len(spelled) == len(self.roles) == len(names):
            return None
        roles = {spelled[name]: role for name, role in self.roles.items()}
        return Description(
            roles, {spelled[k]: goal for k, goal in self.goals.items()}, self.variables
        )

    def as_json(self, columns: dict[str, Any], url: str) -> str:
        listed = []
        for name, values in columns.items():
            datatype = _DATATYPES.get(getattr(getattr(values, "dtype", None), "kind", ""), "string")
            column = {"titles": name, "datatype": datatype, "null": ["", "nan"]}
            listed.append(column | {"manyfront:role": self.roles.get(name, "other")})
        table = {
            "@context": "http://www.w3.org/ns/csvw",
            "url": quote(url),
            "tableSchema": {"columns": listed},
            "manyfront:objectives": self.goals,
            "manyfront:variables": self.variables,
        }
        return json.dumps(table, indent=1) + "\n"


def sidecar_of(path: Path) -> Path:
    return path.with_name(f"{path.name}-metadata.json")


def from_json(text: str | bytes) -> Description | None:
    """`None` if it is damaged, or another program's."""
    try:
        table = json.loads(text)
        roles = {
            str(one["titles"]): one["manyfront:role"] for one in table["tableSchema"]["columns"]
        }
        goals = dict(table["manyfront:objectives"])
        is_whole = goals and goals.keys() <= roles.keys() and set(goals.values()) <= {"min", "max"}
        return Description(roles, goals, list(table["manyfront:variables"])) if is_whole else None
    except (ValueError, TypeError, KeyError, RecursionError):
        return None


def read_sidecar(path: Path, notes: list[str]) -> Description | None:
    if not (sidecar := sidecar_of(path)).is_file():
        return None
    with sidecar.open("rb") as file:
        found = from_json(file.read(_MOST_BYTES))
    if found is None:
        notes.append(f"{sidecar.name} does not name its objectives, and is not used")
    return found
