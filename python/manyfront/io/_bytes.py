"""Decompressing and decoding files."""

import codecs
import io
import re
from typing import IO

MOST_BYTES = 200 * 10**6
_MARKS = [  # UTF-32 comes first, because one of its marks starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]


def require_size(size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(f"it holds more than the limit of {MOST_BYTES // 10**6} MB")


def unpacked(file: IO[bytes] | IO[str]) -> bytes | str:
    """Read the whole file, and decompress it if it is gzip or xz."""
    import gzip
    import lzma
    import zlib

    data = file.read(MOST_BYTES + 1)
    require_size(len(data))
    if isinstance(data, bytes) and data.startswith((b"\x1f\x8b", b"\xfd7zXZ")):
        try:
            with (gzip if data[0] == 0x1F else lzma).open(io.BytesIO(data)) as inner:
                data = inner.read(MOST_BYTES + 1)
        except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
            raise ValueError(f"it cannot be unpacked: {error}") from None
        require_size(len(data))
    return data


def decoded(data: bytes, encoding: str | None, notes: list[str]) -> str:
    known = encoding or marked_encoding(data)
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        if known:
            line = len(data[: error.start].decode(known, "replace").splitlines()) or 1
            raise ValueError(f"line {line} is not valid {known}") from None
        text = data.decode("cp1252", "replace")  # digits are the same in every code page
        notes.append("it is not UTF-8, so names are read as Windows-1252; else give the encoding")
    text = text.replace("\ufeff", "").rstrip("\x1a")  # byte order marks, and DOS's end of file
    text = re.sub(r"\r*\n|[\r\x85\u2028\u2029]", "\n", text)
    if control := re.search(r"[\x00-\x08\x0e-\x1f]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise ValueError(
            f"line {line} has the control character {control[0]!r}; is it a text file?"
        )
    return text


def marked_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    # UTF-16 without a mark: every second byte of digits is 0.
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > len(data[:4000]) / 4 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
