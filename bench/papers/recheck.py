"""Run one column of each paper's main table again, and test it against the stored runs.

python bench/papers/recheck.py

A seed gives other designs in each release, but the figures must follow the same distribution. Each
cell gets a Mann-Whitney test, with Bonferroni's correction within its paper.
"""

import sys
import tempfile

import numpy as np
from scipy.stats import mannwhitneyu

import manyfront as mf
from summaries import HERE, Summary

# The plan, its figure, the algorithm, and the number of objectives.
COLUMNS = [
    ("li2015_dtlz", "igd", "moeadd", 5),
    ("giagkiozis2012", "gd", "mace-gd", 3),
    ("zhang2008", "igd", "rmmeda", 2),
    ("yan2015", "igd", "maea-gd", 3),
    ("mohammadi2014", "igd", "rmead2-pbi", 4),
]
SEEDS = {"li2015_dtlz": 120}  # its runs are quick, and the median of 20 varies by a fifth on DTLZ1


def differs(plan: str, figure: str, algorithm: str, n_obj: int) -> bool:
    only, stored = {"algorithms": [algorithm], "n_obj": [n_obj]}, Summary(plan).samples(figure)
    changes = {"only": only} | ({"seeds": SEEDS[plan]} if plan in SEEDS else {})
    with tempfile.TemporaryDirectory() as folder:
        study = mf.Study.from_toml(HERE / f"{plan}.toml", **changes).run(folder, progress=False)
        pairs = [
            (rows[0], stored[label, n_obj, algorithm])
            for (label, _), rows in zip(study.problems, study.values(figure), strict=True)
        ]
    least = min(min(mannwhitneyu(*pair).pvalue for pair in pairs) * len(pairs), 1)
    ratios = " ".join(f"{np.median(new) / np.median(old):.2f}" for new, old in pairs)
    print(
        f"{plan}, {algorithm}: least p {least:.2f}; medians over the stored: {ratios}", flush=True
    )
    return bool(least < 0.05)


if __name__ == "__main__":
    mf.set_threads(1)
    sys.exit(sum(differs(*column) for column in COLUMNS))
