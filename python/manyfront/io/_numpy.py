"""Reading NumPy files."""

import io
import math
import zipfile
import zlib

import numpy as np

from .._base.arrays import as_floats
from ._bytes import require_size
from ._columns import Cells, Column


def array_cells(data: bytes, sets: bool | None) -> tuple[Cells, dict[str, list[str]]]:
    """An .npy file holds a matrix, a 3-D array with a matrix per set, or a structured array.

    A field F with several values gives the columns F1, F2 and so on. The dict lists those.
    """
    array = _array(data)
    fields = {name: array[name].reshape(array.size, -1) for name in array.dtype.names or ()}
    shape = (*array.shape, 1) if fields else array.shape
    if len(shape) not in (2, 3) or not array.size:
        raise ValueError(f"its array has the shape {array.shape}, and not a point per row")
    groups = {
        name: [name] if block.shape[1] == 1 else [f"{name}{j + 1}" for j in range(block.shape[1])]
        for name, block in fields.items()
    }
    columns: list[Column] = []
    for block in fields.values() or [array.reshape(-1, shape[-1])]:
        is_text = fields and block.dtype.kind in "USbM"
        columns += block.T.astype(str).tolist() if is_text else [*as_floats(block, "its array").T]
    rows, header = np.arange(len(columns[0])), [name for one in groups.values() for name in one]
    set_numbers = rows // (len(rows) if sets is False else shape[-2])
    return Cells(header or None, columns, rows + 1, set_numbers), groups


def zipped_array(data: bytes) -> bytes | None:
    """The array F of an .npz file, or its only one; `None` for a workbook."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            require_size(sum(member.file_size for member in archive.infolist()))
            names = archive.namelist()
            if "xl/workbook.xml" in names:
                return None
            arrays = [name for name in names if name.endswith(".npy")]
            if "F.npy" in arrays or len(arrays) == 1:
                return archive.read("F.npy" if "F.npy" in arrays else arrays[0])
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise ValueError(f"it is damaged: {error}") from None
    raise ValueError(
        "it is an archive, but no .xlsx file, nor an .npz file with one array or with F"
    )


def _array(data: bytes) -> np.ndarray:
    file, header = io.BytesIO(data), np.lib.format
    try:
        is_first = header.read_magic(file) == (1, 0)
        read_header = header.read_array_header_1_0 if is_first else header.read_array_header_2_0
        shape, _, kind = read_header(file)
        if kind.hasobject:
            raise ValueError("it holds Python objects")
        if math.prod(shape) * kind.itemsize > len(data):
            raise ValueError("it is cut short")
        return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))
    except Exception as error:  # the header is a Python literal, whose parser raises many types
        raise ValueError(f"its array cannot be read: {error}") from None
