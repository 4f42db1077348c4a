"""Reading NumPy files."""

import io
import math
import zipfile
import zlib

import numpy as np

from .._base.arrays import as_floats
from ._bytes import require_size
from ._columns import default_objectives
from ._points import Columns, Points, Source, find_columns


def array_points(data: bytes, columns: Columns, sets: bool | None) -> Points:
    """Read an .npy file: a matrix, a 3-D array with a matrix per set, or a structured array."""
    array = _array(data)
    names = list(array.dtype.names or ())
    if names:
        array = np.stack([as_floats(array[name], name) for name in names], axis=-1)
    if array.ndim not in (2, 3) or not array.size:
        raise ValueError(f"its array has the shape {array.shape}, and not a point per row")
    values = as_floats(array, "its array").reshape(-1, array.shape[-1])
    source = Source(has_header=bool(names))
    names = names or [f"f{j}" for j in range(1, values.shape[1] + 1)]
    everything = list(range(len(names)))
    chosen = (
        default_objectives(names, everything) if columns is None else find_columns(columns, names)
    )
    for i, j in np.argwhere(np.isnan(values[:, chosen]))[:1]:
        raise ValueError(f"row {i + 1}: column {names[chosen[j]]!r} is NaN")
    rows = np.arange(len(values))
    return Points(
        values[:, chosen],
        tuple(names[j] for j in chosen),
        {names[j]: values[:, j] for j in everything if j not in chosen},
        tuple(names),
        rows // (len(rows) if sets is False else array.shape[-2]),
        rows + 1,
        _source=source,
    )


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
        shape, _, kind = (
            header.read_array_header_1_0 if is_first else header.read_array_header_2_0
        )(file)
        if kind.hasobject:
            raise ValueError("it holds Python objects")
        if math.prod(shape) * kind.itemsize > len(data):
            raise ValueError("it is cut short")
        return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))
    except Exception as error:  # the header is a Python literal, whose parser raises many types
        raise ValueError(f"its array cannot be read: {error}") from None
