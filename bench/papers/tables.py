"""The tables of README.md: our figures from results/, beside the published ones."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

import manyfront as mf
from manyfront._base.markdown import markdown_lines
from summaries import Cell, Cells, Summary, published


def markdown(head: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    return "\n".join(markdown_lines(head, rows))


def distinct(cells: Iterable[Cell], part: int) -> list:
    return list(dict.fromkeys(cell[part] for cell in cells))


def ours(plan: str, figure: str, statistic: Callable = np.median) -> Cells:
    cells = Summary(plan).cells(figure, statistic)
    return {(name.partition("(")[0], m, who): value for (name, m, who), value in cells.items()}


def as_published(cell: Cell) -> Cell:
    """A label's remark after a comma names the variant of a problem that fits the paper."""
    return cell[0].partition(",")[0], *cell[1:]


def beside(own: Cells, theirs: Cells, algorithm: str, form: str) -> str:
    def text(cell: Cell) -> str:
        values = own.get(cell), theirs.get(as_published(cell))
        texts = ("-" if value is None else format(value, form) for value in values)
        return "{} ({})".format(*texts).replace("e-0", "e-")

    counts = sorted(distinct(own, 1))
    rows = ([name, *(text((name, m, algorithm)) for m in counts)] for name in distinct(own, 0))
    return markdown(["objectives", *counts], rows)


def ratios(own: Cells, theirs: Cells, digits: int = 2) -> str:
    """Geometric means over the problems, of the cells in which neither figure is 0."""
    found = {cell: own[cell] / theirs[cell] for cell in own if own[cell] and theirs.get(cell)}
    counts = sorted(distinct(found, 1))

    def mean(algorithm: str, wanted: list[int]) -> str:
        logs = [np.log(r) for (_, m, who), r in found.items() if who == algorithm and m in wanted]
        return f"{np.exp(np.mean(logs)):.{digits}f}" if logs else "-"

    rows = (
        [who, *(mean(who, [m]) for m in counts), mean(who, counts)] for who in distinct(found, 2)
    )
    return markdown(["objectives", *counts, "all"], rows)


def grid(cells: Cells, form: str) -> str:
    """A row for each problem, and a column for each algorithm."""
    algorithms, cases = distinct(cells, 2), dict.fromkeys(cell[:2] for cell in cells)
    rows = ([*case, *(format(cells[*case, who], form) for who in algorithms)] for case in cases)
    return markdown(["problem", "objectives", *algorithms], rows)


def verdicts(plan: str, figure: str, first: str, second: str, **options: str) -> list[int]:
    """The wins, ties and losses of the first algorithm, by the tests of a study."""
    samples = Summary(plan).samples(figure)
    cases = list(dict.fromkeys(cell[:2] for cell in samples))
    size = len(samples[*cases[0], first])
    algorithms = [who for who in distinct(samples, 2) if len(samples[*cases[0], who]) == size]
    values = np.array([[samples[*case, who] for who in algorithms] for case in cases])
    table = mf.Comparison(values, cases, algorithms, **options)
    found = table.verdicts[:, algorithms.index(first), algorithms.index(second)]
    return [int((found == verdict).sum()) for verdict in (1, 0, -1)]


def leads(own: Cells, theirs: Cells, first: str, sign: int = 1) -> str:
    """In how many of the published cases the first algorithm has a lower figure than another."""
    rivals = [who for who in distinct(own, 2) if who != first and who in distinct(theirs, 2)]

    def count(rival: str) -> str:
        cells = [cell for cell in theirs if cell[2] == rival and cell in own]
        wins = (
            sum(sign * one[*cell[:2], first] < sign * one[cell] for cell in cells)
            for one in (own, theirs)
        )
        return "{} ({}) of {}".format(*wins, len(cells))

    return markdown(["against", *rivals], [[f"cases in which {first} leads", *map(count, rivals)]])


def li(plan: str, table: str, figure: str, form: str) -> str:
    own, theirs = ours(plan, figure), published("li2015", table)
    digits, sign = (2, 1) if figure == "igd" else (3, -1)
    fitting = own | {as_published(cell): value for cell, value in own.items() if "," in cell[0]}
    summaries = ratios(fitting, theirs, digits), leads(fitting, theirs, "moeadd", sign)
    return "\n\n".join([beside(own, theirs, "moeadd", form), *summaries])


def ablations() -> str:
    def figures(cells: Cells) -> list[str]:
        cases = [cell[:2] for cell in cells if cell[2] == "v-moeadd"]
        found = np.array([cells[*case, "v-moeadd"] / cells[*case, "moeadd"] for case in cases])
        return [f"{np.exp(np.log(found).mean()):.2f}", f"{(found > 1).sum()}"]

    rows = []
    for plan, table in ("li2015_dtlz", "X"), ("li2015_constrained", "XIII"):
        pairs = zip(figures(ours(plan, "igd")), figures(published("li2015", table)), strict=True)
        tests = ", ".join(map(str, verdicts(plan, "igd", "moeadd", "v-moeadd")))
        worst = figures(ours(plan, "igd", np.max))[0]
        rows.append([table, *("{} ({})".format(*pair) for pair in pairs), tests, worst])
    head = "ratio of medians", "worse, of 20", "MOEA/DD's wins, ties, losses", "ratio of worst runs"
    return markdown(["table", *head], rows)


def mace() -> str:
    own, theirs = ours("giagkiozis2012", "gd", np.mean), published("giagkiozis2012", "IV-XI")
    parts = beside(own, theirs, "mace-gd", ".3f"), ratios(own, theirs)
    return "\n\n".join([*parts, leads(own, theirs, "mace-gd")])


def mace_readings() -> str:
    own, theirs = (
        ours("giagkiozis2012_readings", "gd", np.mean),
        published("giagkiozis2012", "IV-XI"),
    )
    return grid({cell: value / theirs[*cell[:2], "mace-gd"] for cell, value in own.items()}, ".2f")


def seconds() -> str:
    own, theirs = ours("zhang2008_time", "seconds"), published("zhang2008", "IV")
    sizes, igd, rows = distinct(own, 0), ours("zhang2008_time", "igd"), []
    for who in distinct(own, 2):
        times = (f"{own[n, 2, who]:.2f} ({theirs.get((n, 2, who), '-')})" for n in sizes)
        rows.append([f"{who}, seconds", *times])
        rows.append([f"{who}, IGD", *(f"{igd[n, 2, who]:.3f}" for n in sizes)])
    return markdown(["variables", *(n.split()[0] for n in sizes)], rows)


def redistribution() -> str:
    summary, theirs = Summary("yan2015"), published("yan2015", "1-2")
    names, rows = ["D_R", "S_R", "C(gD RD)", "C(RD gD)"], []
    for label in distinct(summary.samples("igd"), 0):
        plain, moved = (
            [values for key, values in summary.rows.items() if key[::2] == (label, who)]
            for who in ("maea-gd", "maea-gd-rd")
        )
        columns = plain[0] / moved[0], plain[1] / moved[1], plain[2], moved[2]
        problem = label.partition("(")[0]
        texts = (
            f"{own.mean():.2f} ± {own.std(ddof=1):.2f} ({theirs[problem, 3, name]:.2f})"
            for name, own in zip(names, columns, strict=True)
        )
        rows.append([problem, *texts])
    return markdown(["problem", *names], rows)


def preferences() -> str:
    own, theirs = ours("mohammadi2014", "igd"), published("mohammadi2014", "III")
    algorithms, cases = distinct(own, 2), dict.fromkeys(cell[:2] for cell in own)

    def firsts(cells: Cells, who: str) -> int:
        return sum(
            cells[*case, who] == min(cells[*case, one] for one in algorithms) for case in cases
        )

    rows = [["best median", *(f"{firsts(own, who)} ({firsts(theirs, who)})" for who in algorithms)]]
    rows.append(["R-NSGA-II's wins, ties, losses", ""])
    for who, printed in zip(algorithms[1:], ("3, 2, 37", "5, 2, 35"), strict=True):  # Table IV
        found = verdicts("mohammadi2014", "igd", "rnsga2", who, correction="bonferroni")
        rows[-1].append(f"{', '.join(map(str, found))} ({printed})")
    return markdown(["of 42 cases", *algorithms], rows)


def discrepancy() -> str:
    plan, theirs = "mohammadi2014_discrepancy", published("mohammadi2014", "II")
    own = ours(plan, "discrepancy", np.mean)

    def wins(cells: Cells, m: int) -> int:
        return sum(cells[n, m, "glp"] < cells[n, m, "rng"] for n in distinct(own, 0))

    counts = (f"{wins(own, m)} ({wins(theirs, m)})" for m in distinct(own, 1))
    table = ratios(ours(plan, "as_printed", np.mean), theirs)
    return f"{table}\n| sizes at which glp is more uniform | {' | '.join(counts)} | |"


def energy() -> str:
    """Medians, because the mean energy of a uniform sample is infinite up to 3 objectives."""
    cells, apart = (ours("giagkiozis2012_energy", figure) for figure in ("energy", "distinct"))
    kinds, rows = ["generalized", "random", "lattice"], []
    for m in distinct(cells, 1):
        logs = (
            np.log10(cells["sphere", m, kind] / cells["sphere", m, "uniform"]) for kind in kinds
        )
        size, n_apart = len(mf.weights.das_dennis(m, 6)), apart["sphere", m, "lattice"]
        rows.append([m, f"{size:,}", *(f"{one:z.2f}" for one in logs), f"{n_apart:,.0f}"])
    return markdown(["objectives", "points", *kinds, "its distinct optima"], rows)


def with_worst(name: str, figure: str, worst: Callable, form: str) -> dict[Cell, str]:
    samples = Summary(name).samples(figure).items()
    return {cell: f"{np.median(some):{form}} ({worst(some):{form}})" for cell, some in samples}


def regions() -> str:
    texts = with_worst("giagkiozis2012_regions", "share", min, ".0%")
    rows = ([*cell[2].split(), text] for cell, text in texts.items())
    return markdown(["algorithm", "generations", "share"], rows)


def by_objectives(texts: dict[Cell, str], part: int) -> str:
    """A column for each number of objectives, and a row for each problem or algorithm."""
    rows = (
        [name, *(text for cell, text in texts.items() if cell[part] == name)]
        for name in distinct(texts, part)
    )
    return markdown(["objectives", *distinct(texts, 1)], rows)


TABLES: dict[str, Callable[[], str]] = {
    "li-vi": partial(li, "li2015_dtlz", "VI", "igd", ".2e"),
    "li-fifteen": lambda: grid(ours("li2015_fifteen", "igd"), ".2e").replace("e-0", "e-"),
    "li-vii": partial(li, "li2015_dtlz", "VII", "hv", ".5f"),
    "li-viii": partial(li, "li2015_wfg", "VIII", "hv", ".4f"),
    "li-longer": lambda: grid(ours("li2015_longer", "hv"), ".4f"),
    "li-xii": partial(li, "li2015_constrained", "XII", "igd", ".2e"),
    "li-ablations": ablations,
    "mace": mace,
    "mace-readings": mace_readings,
    "energy": energy,
    "regions": regions,
    "rmmeda": lambda: grid(ours("zhang2008", "igd"), ".3g"),
    "rmmeda-seconds": seconds,
    "gain": lambda: by_objectives(with_worst("yan2015_gain", "gain", min, ".2f"), 0),
    "redistribution": redistribution,
    "preferences": preferences,
    "discrepancy": discrepancy,
    "focus": lambda: by_objectives(with_worst("mohammadi2014_focus", "distance", max, ".3f"), 2),
}
