"""The defaults with which the commands and studies measure a front."""

import numpy as np

from .._base.arrays import Floats, Maximize, ranges_of
from ._hypervolume import HypervolumeEstimate, hypervolume, hypervolume_estimate

FRONT_POINTS = 5000
# For each number of objectives, the size up to which the exact hypervolume takes no longer than a
# few estimates.
_MOST_FOR_EXACT = {2: 10**7, 3: 10**7, 4: 10**5, 5: 5000, 6: 1000, 7: 400, 8: 200, 9: 100, 10: 60}


def beyond(F: Floats, maximize: Maximize) -> Floats:
    """A reference point that lies a tenth of each objective's range beyond its worst value."""
    least, most = F.min(axis=0), F.max(axis=0)
    margin = np.where(ranges_of(F) > 0, (most - least) / 10, np.maximum(np.abs(most), 1) / 10)
    return np.asarray(np.where(maximize, least - margin, most + margin))


def affordable_hypervolume(
    F: Floats, ref: Floats, maximize: Maximize, samples: int | None = None
) -> HypervolumeEstimate:
    """The exact hypervolume if it is quick to compute, and otherwise an estimate.

    An exact value is reported with 0 samples. An estimate uses a fixed seed.
    """
    if len(F) <= _MOST_FOR_EXACT.get(F.shape[1], 20):
        return HypervolumeEstimate(hypervolume(F, ref, maximize), 0.0, 0)
    return hypervolume_estimate(F, ref, samples, seed=0, maximize=maximize)
