"""Draws the README's picture.

python bench/quality/picture.py docs/fronts.png
"""

import sys

from matplotlib import pyplot

import manyfront as mf

figure, row = pyplot.subplots(1, 2, figsize=(11, 3.4), width_ratios=(2, 3.4), layout="constrained")
problems = mf.problems.FourBarTruss(), mf.problems.WaterResourcePlanning()
for axes, problem in zip(row, problems, strict=True):
    mf.minimize(problem, mf.algorithms.Auto(pop_size=80), max_evals=5000, seed=1).plot(ax=axes)
figure.savefig(sys.argv[1], dpi=80)
