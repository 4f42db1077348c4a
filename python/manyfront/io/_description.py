"""What a table that Manyfront wrote says of itself: each column's role, direction and kind.

A CSV file has it in FILE.csv-metadata.json, as in the W3C's "Metadata Vocabulary for Tabular Data".
"""

import json
import zlib
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from .._base.labels import places_of
from .._base.numerals import Cell

_MOST_BYTES = 10**8
_DATATYPES = {"f": "double", "i": "integer"}


class Description(NamedTuple):
    """A role is "variable", "objective", "output", "constraint", "violation", "failure" or "other".
    `goals` has "min" or "max" for each objective, and `variables` are in their stored form.
    The columns `texts` hold text, even if it looks like numbers. `checksum` is the CRC-32 of the
    CSV file as it was written. If `is_uncertain`, the rows are single evaluations of a problem
    with noise or tolerances."""

    roles: dict[str, str]
    goals: dict[str, str]
    variables: list[list[Any]]
    texts: tuple[str, ...] = ()
    checksum: int | None = None
    is_uncertain: bool = False

    def for_names(self, names: list[str]) -> "Description | None":
        """With the names as the file now spells them, or `None` if it has no objective left."""
        places = zip(self.roles, places_of(tuple(self.roles), tuple(names)), strict=True)
        now = {own: names[j] for own, j in places if j is not None}
        if not now.keys() & self.goals:
            return None
        return self._replace(
            roles={now[name]: role for name, role in self.roles.items() if name in now},
            goals={now.get(name, name): goal for name, goal in self.goals.items()},
            texts=tuple(now[name] for name in self.texts if name in now),
        )

    def as_json(self, columns: dict[str, Any], url: str, data: bytes = b"") -> str:
        listed = []
        for name, values in columns.items():
            datatype = _DATATYPES.get(getattr(getattr(values, "dtype", None), "kind", ""), "string")
            column = {"titles": name, "datatype": datatype, "null": ["", "nan"]}
            listed.append(column | {"manyfront:role": self.roles.get(name, "other")})
        table = {
            "@context": "http://www.w3.org/ns/csvw",
            "url": quote(url, errors="replace"),
            "tableSchema": {"columns": listed},
            "manyfront:objectives": self.goals,
            "manyfront:variables": self.variables,
            "manyfront:texts": [name for name, values in columns.items() if _are_texts(values)],
            "manyfront:crc32": zlib.crc32(data),
            "manyfront:uncertain": self.is_uncertain,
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
        texts = tuple(table.get("manyfront:texts", ()))
        is_uncertain = table.get("manyfront:uncertain")
        more = texts, table.get("manyfront:crc32"), is_uncertain is True
        return (
            Description(roles, goals, [*table["manyfront:variables"]], *more) if is_whole else None
        )
    except (ValueError, TypeError, KeyError, RecursionError):
        return None


def read_sidecar(path: Path) -> Description | None:
    if not (sidecar := sidecar_of(path)).is_file():
        return None
    with sidecar.open("rb") as file:
        found = from_json(data := file.read(_MOST_BYTES))
    if found is None and b"manyfront:" in data:
        raise ValueError(f"{sidecar.name} is damaged; delete it, and name the objectives yourself")
    return found


def _are_texts(values: Any) -> bool:
    return all(isinstance(one, str | None) and not isinstance(one, Cell) for one in values)
