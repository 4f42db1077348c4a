import csv
import io
import itertools

import numpy as np
import pytest
from scipy import stats

import manyfront as mf

PROBLEMS, NAMES = [("p", 2), ("q", 3)], ["a", "b", "c"]


def sample(n_seeds):
    noise = np.random.default_rng(0).random((2, 3, n_seeds))
    return noise + np.array([[0, 5, 10], [0.1, 0, 5]])[..., None]


@pytest.mark.parametrize("n_seeds", [6, 15])
@pytest.mark.parametrize("correction", ["holm", "bonferroni"])
def test_agrees_with_scipy(n_seeds, correction):
    values = sample(n_seeds)
    c = mf.Comparison(values, PROBLEMS, NAMES, correction=correction)
    for statistic, function in ((c.best, np.min), (c.median, np.median), (c.worst, np.max)):
        np.testing.assert_allclose(statistic, function(values, axis=2))
    for i, rows in enumerate(values):
        assert c.kruskal[i] == pytest.approx(stats.kruskal(*rows).pvalue)
        raw = {
            pair: stats.mannwhitneyu(*rows[list(pair)]).pvalue
            for pair in itertools.combinations(range(3), 2)
        }
        so_far = 0
        for place, (a, b) in enumerate(sorted(raw, key=raw.get)):
            so_far = max(so_far, raw[a, b] * (3 - place * (correction == "holm")))
            assert c.p_values[i, a, b] == c.p_values[i, b, a] == pytest.approx(min(so_far, 1))
    assert c.wins.tolist() == [[0, 1, 2], [0, 0, 2], [0, 0, 0]]
    assert c.ties.tolist() == [[0, 1, 0], [1, 0, 0], [0, 0, 0]]
    np.testing.assert_array_equal(c.losses, c.wins.T)
    assert c.ranks[0].tolist() == [1, 2, 3]


def test_maximizing_mirrors_minimizing():
    low, high = (
        mf.Comparison(sign * sample(9), PROBLEMS, NAMES, maximize=sign < 0) for sign in (1, -1)
    )
    np.testing.assert_array_equal(low.best, -high.best)
    np.testing.assert_array_equal(low.verdicts, high.verdicts)
    np.testing.assert_array_equal(low.mean_ranks, high.mean_ranks)


def test_equal_infinite_and_missing_values():
    values = np.zeros((2, 3, 10))
    values[1, 0], values[1, 1], values[1, 2, :4] = np.nan, np.inf, np.nan
    c = mf.Comparison(values, PROBLEMS, NAMES)
    assert (c.kruskal[0], c.ranks.tolist()) == (1, [[2, 2, 2], [3, 2, 1]])
    assert c.counts.tolist() == [[10, 10, 10], [0, 10, 6]]
    assert c.wins.sum() == c.wins[2, 1] == 1
    assert "left out: 14 runs" in str(c)


def test_one_algorithm_and_one_seed():
    c = mf.Comparison([[[2.5]]], PROBLEMS[:1], ["a"])
    assert (c.median.item(), c.mean_ranks.item()) == (2.5, 1)
    assert all("2.5" in c.table(style) for style in ("text", "markdown", "latex", "csv"))


def test_tables_escape_names():
    names = ["=cmd|x", r"a_b & 100% {\c}", "<i>*d*</i>"]
    c = mf.Comparison(sample(9), [("[p]#1", 2), ("q$", 3)], names, indicator="i_g^d")
    latex, markdown = c.table("latex"), c.table("markdown")
    assert r"a\_b \& 100\% \{\textbackslash{}c\}" in latex
    assert all(text in latex for text in ("{[}p]\\#1", r"q\$", r"i\_g\textasciicircum{}d"))
    assert {
        line.replace(r"\&", "").count("&") for line in latex.splitlines() if line.endswith(r"\\")
    } == {6}
    assert r"\<i\>\*d\*\</i\>" in markdown
    assert {
        line.replace(r"\|", "").count("|") for line in markdown.splitlines() if line[:1] == "|"
    } == {8}
    rows = list(csv.DictReader(io.StringIO(c.table("csv"))))
    assert [row["algorithm"] for row in rows[:3]] == ["'=cmd|x", *names[1:]]
    assert float(rows[4]["median"]) == c.median[1, 1]
    assert [row["verdict"] for row in csv.DictReader(io.StringIO(c.table("pairs")))] == [
        *["win"] * 3,
        "tie",
        "win",
        "win",
    ]


def test_marks_follow_the_baseline():
    c = mf.Comparison(sample(9), PROBLEMS, NAMES)
    median_row = c.table(baseline="b", digits=1).splitlines()[3].split()
    assert median_row[:-1] == [
        "median",
        f"{c.median[0, 0]:.1g}*",
        "+",
        f"{c.median[0, 1]:.0f}",
        "1e+01",
        "-",
    ]
    with pytest.raises(ValueError, match="unknown style 'tex'; did you mean 'text'"):
        c.table("tex")


def test_latex_needs_no_package_for_greek_letters():
    table = mf.Comparison(np.arange(6.0).reshape(1, 2, 3), [("p", 2)], ["θ=5", "Δλω"]).table(
        "latex"
    )
    assert r"$\theta$=5 & $\Delta$$\lambda$$\omega$" in table
