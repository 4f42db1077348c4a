"""A comparison as text, Markdown, LaTeX or CSV."""

import itertools
import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._base.checks import as_int, one_of
from .._base.markdown import markdown_lines
from ..io._write import csv_text
from ._statistics import Statistics

_GREEK = {  # those that LaTeX has commands for
    letter: unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA").lower()
    for letter in map(chr, [*range(0x3B1, 0x3BF), 0x3C0, 0x3C1, *range(0x3C3, 0x3CA)])
}
_GREEK |= {letter: _GREEK[letter.lower()].title() for letter in "ΓΔΘΛΞΠΣΦΨΩ"}
_LATEX = {letter: f"$\\{name}$" for letter, name in _GREEK.items()}
_LATEX |= {letter: f"\\{letter}" for letter in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a line break, LaTeX would read a bare [ as the start of a length
    "*": "{*}",
}


class Cell(NamedTuple):
    text: str
    mark: str = ""
    is_best: bool = False


class Layout(NamedTuple):
    """A table in groups of rows: the header, one group per problem, and the totals."""

    groups: list[list[list[Cell]]]
    caption: str


class Comparison(Statistics):
    """A statistical comparison of algorithms by one indicator, over several problems and seeds.

    `StudyResult.compare` returns one, and you can create one from values of any origin. Printing it
    shows its `table`.

    On each problem, one algorithm beats another if two p-values are both below `alpha`. The first
    is that of the Kruskal-Wallis test over all algorithms. The second is that of the two-sided
    Mann-Whitney U test (the Wilcoxon rank-sum test) of the pair, corrected for the number of pairs.

    Args:
        values: The indicator values, indexed by problem, algorithm and seed. NaN marks a missing
            run, which is left out.
        problems: The (label, n_obj) pair of each problem.
        algorithms: The labels of the algorithms.
        indicator: The name of the indicator, for the caption of the table.
        maximize: Whether higher values are better.
        alpha: The significance level.
        correction: The correction for multiple comparisons, "holm" or "bonferroni".

    Attributes:
        counts: The number of runs with a value, indexed by problem and algorithm.
        best: The best value, indexed by problem and algorithm.
        median: The median value, indexed by problem and algorithm.
        worst: The worst value, indexed by problem and algorithm.
        ranks: The rank of each median on its problem, where 1 is the best. Equal medians share
            their mean rank.
        mean_ranks: The mean rank of each algorithm over the problems.
        kruskal: The p-value of the Kruskal-Wallis test on each problem.
        p_values: The corrected p-values of the pairs, indexed by problem and two algorithms.
        verdicts: The outcomes, indexed by problem and two algorithms. An entry is 1 if the first
            beats the second, -1 if the second beats the first, and otherwise 0.
        wins: The number of problems on which one algorithm beats another, indexed by the two.
        ties: The number of problems on which neither of two algorithms beats the other.
        losses: The number of problems on which one algorithm loses to another.

    Raises:
        ValueError: If the shape of `values` does not match `problems` and `algorithms`, `alpha` is
            not between 0 and 1, or `correction` is unknown.

    Examples:
        >>> import manyfront as mf
        >>> values = [[[1, 2, 3, 4, 5], [6, 7, 8, 9, 10]]]
        >>> comparison = mf.Comparison(values, [("beam", 2)], ["new", "old"], indicator="igd")
        >>> comparison.median.tolist(), comparison.wins.tolist()
        ([[3.0, 8.0]], [[0, 1], [0, 0]])
        >>> round(float(comparison.p_values[0, 0, 1]), 4)
        0.0079
    """

    def table(self, style: str = "text", *, baseline: str | None = None, digits: int = 5) -> str:
        """Format the comparison as a table.

        Args:
            style: "text", "markdown" or "latex" gives a table of the best, median and worst values,
                with mean ranks and counts of wins. "csv" gives one row per problem and algorithm.
                "pairs" gives CSV with one row per pairwise test.
            baseline: The label of the algorithm against which the others are marked as better (+),
                not different (=) or worse (-). By default it is the first. The CSV styles ignore
                it.
            digits: The number of significant digits. The CSV styles keep all digits.

        Returns:
            The text of the table.

        Raises:
            ValueError: If `style` or `baseline` is unknown, or `digits` is not from 1 to 17.

        Examples:
            >>> import manyfront as mf
            >>> values = [[[1, 2, 3, 4, 5], [6, 7, 8, 9, 10]]]
            >>> comparison = mf.Comparison(values, [("beam", 2)], ["new", "old"])
            >>> print(comparison.table("pairs"), end="")
            problem,n_obj,algorithm,against,corrected_p,verdict
            beam,2,new,old,0.0079...,win
        """
        one_of(style, "style", [*_STYLES, "csv", "pairs"])
        if style in ("csv", "pairs"):
            return _summary_csv(self) if style == "csv" else _pairs_csv(self)
        names = self.algorithms
        base = 0 if baseline is None else names.index(one_of(baseline, "baseline", names))
        return _STYLES[style](_layout(self, base, as_int(digits, "digits", 1, 17)))

    def __str__(self) -> str:
        return self.table()


def _layout(c: Statistics, base: int, digits: int) -> Layout:
    def row(*texts: object) -> list[Cell]:
        return [text if isinstance(text, Cell) else Cell(str(text)) for text in texts]

    def number(value: float, places: int = digits) -> str:
        return "n/a" if np.isnan(value) else f"{value:#.{places}g}".replace(".e", "e").rstrip(".")

    def tally(counts: tuple[int, ...]) -> str:
        return "/".join(map(str, counts))

    groups = [[row("problem", "objectives", "", *c.algorithms, "p")]]
    for i, (label, n_obj) in enumerate(c.problems):
        marks = [
            "" if j == base or np.isnan(c.p_values[i, j, base]) else "=+-"[verdict]
            for j, verdict in enumerate(c.verdicts[i, :, base])
        ]
        leaders = (c.ranks[i] == c.ranks[i].min()) & (c.counts[i] > 0)
        medians = map(Cell, map(number, c.median[i]), marks, leaders)
        groups.append(
            [
                row(label, n_obj, "best", *map(number, c.best[i]), ""),
                row("", "", "median", *medians, number(c.kruskal[i], 2)),
                row("", "", "worst", *map(number, c.worst[i]), ""),
            ]
        )
    ranks = (Cell(f"{rank:.2f}", "", rank == c.mean_ranks.min()) for rank in c.mean_ranks)
    outcomes = np.stack([c.wins, c.ties, c.losses], axis=-1)
    versus = ["" if j == base else tally(counts) for j, counts in enumerate(outcomes[:, base])]
    groups.append(
        [
            row("mean rank", "", "", *ranks, ""),
            row(f"+/=/- against {c.algorithms[base]}", "", "", *versus, ""),
            row("+/=/- against all", "", "", *map(tally, outcomes.sum(axis=1)), ""),
        ]
    )
    missing = c.values.size - c.counts.sum()
    caption = (
        f"{c.indicator}, {c.values.shape[2]} seeds; {'higher' if c.maximize else 'lower'} is "
        f"better. p: Kruskal-Wallis. +, =, -: better than, not different from, or worse than "
        f"{c.algorithms[base]} (Mann-Whitney with {c.correction.title()}'s correction, "
        f"alpha {c.alpha:g})."
        + (f" Missing or failed, and left out: {missing} runs." * bool(missing))
    )
    return Layout(groups, caption)


def _text(layout: Layout) -> str:
    def shown(cell: Cell) -> str:
        return f"{cell.text}{'*' if cell.is_best else ''} {cell.mark}".rstrip()

    groups = [[list(map(shown, row)) for row in group] for group in layout.groups]
    widths = [max(map(len, column)) for column in zip(*itertools.chain(*groups), strict=True)]
    rule = [["-" * width for width in widths]]
    rows = itertools.chain(groups[0], rule, *groups[1:-1], rule, groups[-1])
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "\n".join([*lines, f"{layout.caption} *: the best.", ""])


def _markdown(layout: Layout) -> str:
    def escaped(text: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|&~$#])", r"\\\1", text)

    def shown(cell: Cell) -> str:
        text = f"**{escaped(cell.text)}**" if cell.is_best else escaped(cell.text)
        return f"{text} {cell.mark}".rstrip()

    head, *rows = (map(shown, row) for row in itertools.chain(*layout.groups))
    return "\n".join([*markdown_lines(head, rows), "", escaped(layout.caption), ""])


def _latex(layout: Layout) -> str:
    def escaped(text: str) -> str:
        return "".join(_LATEX.get(letter, letter) for letter in text)

    def shown(cell: Cell) -> str:
        text = f"\\textbf{{{escaped(cell.text)}}}" if cell.is_best else escaped(cell.text)
        return f"{text}$^{{{cell.mark}}}$" if cell.mark else text

    lines = [r"\begin{table}", r"\centering", f"\\caption{{{escaped(layout.caption)}}}"]
    lines += [f"\\begin{{tabular}}{{lrl{'r' * (len(layout.groups[0][0]) - 3)}}}", r"\hline"]
    for group in layout.groups:
        lines += [*(" & ".join(map(shown, row)) + r" \\" for row in group), r"\hline"]
    return "\n".join([*lines, r"\end{tabular}", r"\end{table}", ""])


def _summary_csv(c: Statistics) -> str:
    i, j = np.indices(c.ranks.shape).reshape(2, -1)
    wins, losses = (c.verdicts > 0).sum(axis=2), (c.verdicts < 0).sum(axis=2)
    figures = {"runs": c.counts, "best": c.best, "median": c.median, "worst": c.worst}
    figures |= {"rank": c.ranks, "wins": wins, "ties": len(c.algorithms) - 1 - wins - losses}
    figures |= {"losses": losses}
    columns = _problem_columns(c, i) | {"algorithm": [c.algorithms[one] for one in j]}
    columns |= {name: values.ravel().tolist() for name, values in figures.items()}
    return csv_text(columns | {"kruskal_p": c.kruskal[i]}, missing="")


def _pairs_csv(c: Statistics) -> str:
    i, a, b = np.nonzero(np.triu(np.ones(c.verdicts.shape), 1))
    columns = _problem_columns(c, i) | {
        "algorithm": [c.algorithms[one] for one in a],
        "against": [c.algorithms[one] for one in b],
        "corrected_p": c.p_values[i, a, b].tolist(),
        "verdict": [("tie", "win", "loss")[one] for one in c.verdicts[i, a, b]],
    }
    return csv_text(columns, missing="")


def _problem_columns(c: Statistics, rows: np.ndarray) -> dict[str, list[object]]:
    return {"problem": [c.problems[i][0] for i in rows], "n_obj": [c.problems[i][1] for i in rows]}


_STYLES: dict[str, Callable[[Layout], str]] = {
    "text": _text,
    "markdown": _markdown,
    "latex": _latex,
}
