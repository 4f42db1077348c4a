"""The state of a search, which saves a resumed run from leading it through all earlier events.

Only the same build can use a snapshot. Any other passes over it, and loses only time.
"""

import zlib
from pathlib import Path

import numpy as np

from .. import _core
from .._storage.records import Record
from .state import RunState


def snapshot_of(state: RunState) -> Record | None:
    """`None` if the run is within a step, or the search has none."""
    if state.open or state.unaccepted or state.is_broken_off or not state.started:
        return None
    if (search := state.search._snapshot()) is None:
        return None
    packed = {
        key: np.frombuffer(zlib.compress(one, 1), np.uint8)
        for key, one in search.items()
        if type(one) is bytes
    }
    return {
        "event": "snapshot",
        "build": _build(),
        "search": {key: one for key, one in search.items() if key not in packed},
        "packed": packed,
        "rng": state.rng.bit_generator.state,
        "history": state.history.stored(),
        "stagnation": state.stagnation and vars(state.stagnation) | {"_weights": None},
    }


def fits(snapshot: Record, state: RunState) -> bool:
    has_all = state.stagnation is None or snapshot["stagnation"] is not None
    return has_all and snapshot["build"] == _build()


def restore(snapshot: Record, state: RunState) -> None:
    packed = {key: zlib.decompress(one) for key, one in snapshot["packed"].items()}
    state.search._restore(snapshot["search"] | packed)
    state.rng.bit_generator.state = snapshot["rng"]
    state.history.restore(snapshot["history"])
    if state.stagnation is not None:
        vars(state.stagnation).update(
            {k: v for k, v in snapshot["stagnation"].items() if v is not None}
        )


def _build() -> str:
    size = Path(_core.__file__).stat().st_size
    return f"{_core.version()}, {_core.compiler()}, {_core.simd_path()}, {size}"
