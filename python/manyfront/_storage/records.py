"""Records of JSON and arrays, and the files that list them: results, and checkpoints to format 2.

A file's header holds the kind of file in 24 bytes, the format version, the committed length and a
checksum. A record holds its length, its checksum, the length of its JSON text, that text, and the
arrays to which the text refers. Numbers are little-endian.

Complete records beyond the committed length are valid. An incomplete record there was left by a
killed process, and is ignored. Any other fault means that the file is damaged.
"""

import json
import math
import os
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, TypeAlias

import numpy as np

FORMAT = 3
Record: TypeAlias = dict[str, Any]

_HEAD, _CHECK, _FRAME = struct.Struct("<24sIQ"), struct.Struct("<I"), struct.Struct("<QI")
HEAD_SIZE = _HEAD.size + _CHECK.size
_TYPES = {"f": "<f8", "i": "<i8", "u": "<i8", "b": "|b1", "bytes": "|u1"}
SQLITE = b"SQLite format 3\0"  # how a checkpoint begins, from format 3
_KINDS = ("checkpoint", "result")


def head(kind: str, committed: int, version: int = FORMAT) -> bytes:
    fields = _HEAD.pack(f"Manyfront {kind}\n".encode(), version, committed)
    return fields + _CHECK.pack(zlib.crc32(fields))


def packed(record: Record) -> bytes:
    """A record with its length and its checksum."""
    blocks: list[bytes] = []

    def describe(value: object) -> object:
        if isinstance(value, np.generic):
            return value.item()
        if not isinstance(value, np.ndarray) or value.dtype.kind not in _TYPES:
            return repr(value)
        kind = _TYPES["bytes" if value.dtype == np.uint8 else value.dtype.kind]
        blocks.append(value.astype(kind, copy=False).tobytes())
        return {"$array": kind, "shape": value.shape}

    text = json.dumps(record, default=describe, separators=(",", ":"), skipkeys=True).encode()
    body = b"".join([_CHECK.pack(len(text)), text, *blocks])
    return _FRAME.pack(len(body), zlib.crc32(body)) + body


def unpacked(data: bytes, name: object) -> Record:
    """The record that `packed` has made."""
    body = data[_FRAME.size :]
    if data[: _FRAME.size] != _FRAME.pack(len(body), zlib.crc32(body)):
        raise damaged(name, "a record is cut short or changed")
    return parsed(body, name)


def file_of(kind: str, record: Record) -> bytes:
    """A whole file of one record."""
    data = packed(record)
    return head(kind, HEAD_SIZE + len(data)) + data


def read(file: IO[bytes], kind: str, name: object) -> Iterator[Record]:
    """Yield the records. Afterwards the file's position is at the end of the last one."""
    size = file.seek(0, os.SEEK_END)
    committed = read_head(file, kind, name)[1]
    while True:
        start, frame = file.tell(), file.read(_FRAME.size)
        length, check = _FRAME.unpack(frame) if len(frame) == _FRAME.size else (0, 0)
        body = file.read(length) if length <= size - start else b""
        if not body or zlib.crc32(body) != check:
            if start < committed:
                raise damaged(name, f"the record at byte {start:,} is cut short or changed")
            file.seek(start)
            return
        yield parsed(body, name)


def damaged(name: object, fault: str) -> ValueError:
    return ValueError(f"{name} is damaged: {fault}")


def too_new(name: object, version: int, newest: int) -> ValueError:
    return ValueError(
        f"{name} has format {version}, but this release reads up to {newest}: upgrade Manyfront"
    )


def read_head(file: IO[bytes], kind: str, name: object) -> tuple[int, int]:
    """The format and the committed length."""
    file.seek(0)
    found = file.read(HEAD_SIZE)
    if (actual := _kind_of(found)) != kind:
        hint = "" if actual is None else f", but a {actual}"
        raise ValueError(f"{name} is not a Manyfront {kind}{hint}")
    if len(found) < HEAD_SIZE:
        raise damaged(name, "it is cut short")
    _, version, committed = _HEAD.unpack_from(found)
    if version > FORMAT:
        raise too_new(name, version, FORMAT)
    if found != head(kind, committed, version):
        raise damaged(name, "its head is changed")
    return int(version), int(committed)


def parsed(body: bytes, name: object) -> Record:
    """A record from what follows its length and its checksum."""
    offset = 0

    def restore(value: dict[str, Any]) -> object:
        nonlocal offset
        if value.get("$array") not in _TYPES.values():
            return value
        array = np.frombuffer(body, value["$array"], math.prod(value["shape"]), offset)
        offset += array.nbytes
        return array.reshape(value["shape"]).astype(array.dtype.newbyteorder("="))

    try:
        offset = _CHECK.size + _CHECK.unpack_from(body)[0]
        record: Record = json.loads(body[_CHECK.size : offset], object_hook=restore)
    except (ValueError, TypeError, KeyError, RecursionError, struct.error) as error:
        raise damaged(name, f"a record cannot be read ({error})") from None
    return record


def kind_of(path: Path) -> str | None:
    """Whether a file is a "result", a "checkpoint" or neither."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return _kind_of(file.read(24))


def _kind_of(start: bytes) -> str | None:
    kinds = (kind for kind in _KINDS if start[:24] == head(kind, 0)[:24])
    return "checkpoint" if start.startswith(SQLITE) else next(kinds, None)
