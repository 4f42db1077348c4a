"""From a file to its bytes, and from bytes to text."""

import gzip
import lzma
import os
import tempfile
import zlib
from contextlib import ExitStack
from typing import IO, Any

MOST_BYTES = 200 * 10**6
_ENCODINGS = ["utf_8", "cp1252", "latin_1", "utf_16", "utf_32", "utf_16_le", "utf_16_be"]


def require_size(size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(f"it holds more than the limit of {MOST_BYTES // 10**6} MB")


def content_of(source: Any) -> bytes | str:
    """All that a path or an open file holds, unpacked. Too much is refused before it is loaded."""
    with ExitStack() as stack:
        if isinstance(source, str | os.PathLike):
            if os.path.isdir(source):
                raise IsADirectoryError(f"{source} is a folder")
            if not os.path.exists(source):
                raise FileNotFoundError(f"there is no file {source}")
            require_size(os.path.getsize(source))
            is_plain, source = os.path.isfile(source), stack.enter_context(open(source, "rb"))
        elif is_plain := not hasattr(source, "read"):
            raise TypeError("source must be a path or an open file")
        elif isinstance(source.read(0), str):
            require_size(len(text := source.read(MOST_BYTES + 1)))
            return str(text)
        file: IO[bytes] = source
        if not is_plain:
            file = stack.enter_context(tempfile.SpooledTemporaryFile(2**24))
            while file.write(source.read(2**20)):
                require_size(file.tell())
            file.seek(0)
        start, _ = file.read(6), file.seek(0)
        if not start.startswith((b"\x1f\x8b", b"\xfd7zXZ")):
            return file.read()
        try:
            with (gzip if start[0] == 0x1F else lzma).open(file) as packed:
                require_size(packed.seek(MOST_BYTES + 1))
                packed.seek(0)
                return bytes(packed.read())
        except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
            raise ValueError(f"it cannot be unpacked: {error}") from None


def decoded(data: bytes, encoding: str | None = None) -> str:
    """Without an `encoding`, UTF-8 goes before Windows-1252 if the text makes sense in both."""
    from charset_normalizer import from_bytes

    try:
        if encoding is not None:
            return data.decode(encoding)
        matches = from_bytes(data, cp_isolation=_ENCODINGS, threshold=2.0)
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ValueError(f"line {line} is not valid {encoding}") from None
    if not matches:
        raise ValueError("it is no text in UTF-8, UTF-16 or Windows-1252; give its encoding")
    return str(
        min(matches, key=lambda one: min(3, *map(_ENCODINGS.index, one.could_be_from_charset)))
    )
