"""What a pruned trial of Optuna would have given."""

from collections.abc import Sequence

import numpy as np
from optuna.trial import FrozenTrial, TrialState

from .._base.arrays import Floats

_MOST_COMPARED = 200  # the newest complete trials


def estimate(trial: FrozenTrial, trials: Sequence[FrozenTrial], signs: Floats) -> Floats | None:
    """Poor objectives, which are never the best so far. They are `None` if nothing tells them.

    At its last step, the trial lay some way behind the best complete one. It is taken to end as far
    behind. Without such a step, it gets the worst values of the complete trials.
    """
    complete = [one for one in trials if one.state == TrialState.COMPLETE][-_MOST_COMPARED:]
    complete = [one for one in complete if np.isfinite(one.values).all()]
    step = trial.last_step
    own = np.nan if step is None else trial.intermediate_values[step] * signs[0]
    if not complete:
        return own * signs if np.isfinite(own) and len(signs) == 1 else None
    finals = np.array([one.values for one in complete]) * signs
    early = (
        np.array([one.intermediate_values.get(step or 0, np.nan) for one in complete]) * signs[0]
    )
    if not (np.isfinite(own) and (has_step := np.isfinite(early)).any()):
        worst = finals.max(axis=0)
        return np.asarray((worst + 0.1 * np.ptp(finals, axis=0) + 1e-3 * np.abs(worst)) * signs)
    final, early = finals[has_step, 0], early[has_step]
    # The reported values may be in other units than the objective.
    slope = final.std() / early.std() if len(final) > 2 and early.std() and final.std() else 1
    gap = (own - early[final.argmin()]) * slope
    return np.asarray((final.min() + (gap if gap > 0 else np.mean(final - final.min()))) * signs)
