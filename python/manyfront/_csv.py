"""Solutions as CSV text."""

from __future__ import annotations

import os
from pathlib import Path

import numpy as np

from .population import Population


def write_csv(population: Population, path: Path) -> None:
    """Columns x1.., f1.. and, with constraints, g1.., h1.. and cv. Numbers read back exactly.

    An existing file is replaced only once the new one is complete.
    """
    blocks = {"x": population.X, "f": population.F, "g": population.G, "h": population.H}
    names = [f"{key}{i + 1}" for key, block in blocks.items() for i in range(block.shape[1])]
    table = np.hstack(list(blocks.values()))
    if population.G.shape[1] or population.H.shape[1]:
        names.append("cv")
        table = np.column_stack([table, population.cv])
    lines = [",".join(names), *(",".join(map(repr, row)) for row in table.tolist())]
    _replace_text(path, "\n".join(lines) + "\n")


def _replace_text(path: Path, text: str) -> None:
    if path.exists() and not path.is_file():  # a device or a pipe
        path.write_text(text, encoding="utf-8")
        return
    target = path.resolve()
    draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        draft.write_text(text, encoding="utf-8")
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
