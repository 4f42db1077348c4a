"""TOML files that people write by hand."""

import re
import tomllib
from pathlib import Path
from typing import Any

from .._base.capacity import MOST_NESTING, require_shallow, too_deep
from ._bytes import decoded

_MOST_BYTES = 10**7
# The parser's memory grows with the square of the number of parts in a dotted key.
_KEY = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_DEEP_KEY = re.compile(rf"(?m)(?:^|[\[{{,])[ \t]*+(?:{_KEY}[ \t]*+\.[ \t]*+){{{MOST_NESTING + 1}}}")


def read_toml(path: Path) -> dict[str, Any]:
    """Read a TOML file in any usual encoding, with any line endings."""
    if not path.is_file():
        raise FileNotFoundError(f"there is no file {path}")
    if path.stat().st_size > _MOST_BYTES:
        raise ValueError(f"{path}: the file may have at most {_MOST_BYTES:,} bytes")
    try:
        text = re.sub(r"\r+\n?", "\n", decoded(path.read_bytes()))
        if _DEEP_KEY.search(text):
            raise RecursionError
        table = tomllib.loads(text)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    except RecursionError:
        raise too_deep(path) from None
    require_shallow(table, path)
    return table
