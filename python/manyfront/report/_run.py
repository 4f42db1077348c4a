"""What a report shows of a whole run, beside its front."""

import warnings
from typing import Any

import numpy as np

from .._base.arrays import Floats
from ..dominance import is_nondominated
from ..indicators import hypervolume, hypervolume_estimate
from ..population import Population

_MOST_OTHERS, _MOST_RANKED = 3000, 100  # evaluations in the background, and variables
_N_STAGES = 40  # of the progress


def evaluations(result: Any) -> Population:
    """Those that have succeeded, in their order."""
    parts = [result._start_points, result.population if result.log is None else result.log]
    rows = Population.joined([part for part in parts if part is not None])
    return rows[rows.succeeded]


def background(result: Any, rows: Population) -> Population:
    """An even sample of the evaluations whose designs are not on the front."""
    rows = rows[:: len(rows) // _MOST_OTHERS + 1]
    shown = set(map(tuple, result.X.tolist()))
    return rows[np.array([tuple(x) not in shown for x in rows.X.tolist()], bool)]


def summary(result: Any) -> list[tuple[str, str]]:
    given = result._start_points
    n_lost = 0 if given is None else int(np.count_nonzero(~given.succeeded))
    facts = [("Designs on the front", f"{len(result):,}")]
    if result.n_evals:
        facts += [
            ("Evaluations", f"{result.n_evals:,}"),
            ("Algorithm", f"{result.algorithm}, seed {result.seed}"),
            ("Time", f"{result.seconds:.3g} s"),
            ("Stopped by", result.stopped_by or "not known, or still running"),
        ]
    facts += [("Rows that were given", f"{len(given):,}")] if given else []
    facts += [("Incomplete or not allowed", f"{len(result._hints):,}")] if result._hints else []
    facts.append(("Failures", f"{result.n_failed + n_lost:,}"))
    return facts + [
        (f"Failed: {reason}", f"{count:,}") for reason, count in result.failures.items()
    ]


def progress(result: Any, rows: Population) -> dict[str, list[float]]:
    """The hypervolume of the feasible evaluations so far, as a share of that of all."""
    F = rows.F * np.where(result.maximize, -1, 1) / 2
    if not rows.feasible.any():
        return {"counts": [], "shares": []}
    ends = F[rows.feasible][is_nondominated(F[rows.feasible])]
    spans = np.where(np.ptp(ends, axis=0) > 0, np.ptp(ends, axis=0), np.ptp(F, axis=0) + 1e-300)
    with np.errstate(over="ignore"):
        Z = np.where(rows.feasible[:, None], ((F - ends.min(axis=0)) / spans).clip(0, 2), 2)
    counts = np.unique(np.linspace(1, len(Z), _N_STAGES).round().astype(int))
    front, volumes = Z[:0], []
    for part in np.split(Z, counts[:-1]):
        front = (front := np.vstack([front, part]))[is_nondominated(front)]
        volumes.append(_volume(front))
    return {"counts": counts.tolist(), "shares": [one / (max(volumes) or 1) for one in volumes]}


def importance(result: Any) -> list[dict[str, Any]]:
    """It is empty if there are too many variables, or too few designs."""
    if result.X.shape[1] > _MOST_RANKED:
        return []
    try:
        model = result.surrogate()
    except ValueError:
        return []
    with warnings.catch_warnings(action="ignore"):
        shares, accuracy = model.importance(), model.accuracy()
    return [
        {"name": key, "accuracy": accuracy[key], "shares": [*shares[key].items()]} for key in shares
    ]


def _volume(Z: Floats) -> float:
    if Z.shape[1] <= 4:
        return hypervolume(Z, 1.1)
    return hypervolume_estimate(Z[:: len(Z) // 5000 + 1], 1.1, samples=2048, seed=0).value
