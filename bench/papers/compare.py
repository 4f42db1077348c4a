"""Our figures beside the published ones, as in docs/reproduction.md.

python bench/papers/compare.py FOLDER [PLAN ...]

FOLDER holds a study for each plan, under the plan's name. Whatever runs are there count.
"""

import csv
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

import manyfront as mf

HERE = Path(__file__).parent
Cells = dict[tuple[str, int, str], float]  # by problem, objectives and algorithm


def published(paper: str, table: str) -> Cells:
    lines = (HERE / "published" / f"{paper}.csv").read_text().splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return {
        (r["problem"], int(r["n_obj"]), r["algorithm"]): float(r["value"])
        for r in rows
        if r["table"] == table
    }


def summarised(study: mf.StudyResult, indicator: str, statistic: Callable = np.median) -> Cells:
    cells: dict[tuple[str, int, str], list[float]] = {}
    for run in study.runs:
        value = run.seconds if indicator == "seconds" else run.values[indicator]
        cells.setdefault((run.problem.partition("(")[0], run.n_obj, run.algorithm), []).append(
            value
        )
    return {key: float(statistic(values)) for key, values in cells.items()}


def print_table(title: str, head: Iterable[object], rows: Iterable[Iterable[object]]) -> None:
    lines = [f"| {' | '.join(map(str, row))} |" for row in (head, *rows)]
    print(
        f"\n{title}\n", lines[0], "|---" * (lines[0].count(" | ") + 1) + "|", *lines[1:], sep="\n"
    )


def distinct(cells: Cells, part: int) -> list:
    return list(dict.fromkeys(key[part] for key in cells))


def print_beside(title: str, ours: Cells, theirs: Cells, algorithm: str, form: str) -> None:
    def cell(key: tuple[str, int, str]) -> str:
        values = (format(cells[key], form) if key in cells else "-" for cells in (ours, theirs))
        return "{} ({})".format(*values).replace("e-0", "e-")

    counts = sorted(distinct(ours, 1))
    rows = ([name, *(cell((name, m, algorithm)) for m in counts)] for name in distinct(ours, 0))
    print_table(f"{title}, {algorithm}: ours (published)", ["objectives", *counts], rows)


def print_ratios(title: str, ours: Cells, theirs: Cells, digits: int = 2) -> None:
    """Geometric means over the problems, of the cells in which neither figure is 0."""
    ratios = {key: ours[key] / theirs[key] for key in ours if ours[key] and theirs.get(key)}
    counts = sorted(distinct(ratios, 1))

    def mean(algorithm: str, wanted: list[int]) -> str:
        logs = [
            np.log(r) for (_, m, name), r in ratios.items() if name == algorithm and m in wanted
        ]
        return f"{np.exp(np.mean(logs)):.{digits}f}" if logs else "-"

    rows = (
        [name, *(mean(name, [m]) for m in counts), mean(name, counts)]
        for name in distinct(ratios, 2)
    )
    print_table(f"{title}: ours over published", ["objectives", *counts, "all"], rows)


def print_variant(table: str, study: mf.StudyResult) -> None:
    def figures(cells: Cells) -> list[str]:
        keys = [(name, m) for name, m, algorithm in cells if algorithm == "v-moeadd"]
        ratios = np.array([cells[*key, "v-moeadd"] / cells[*key, "moeadd"] for key in keys])
        return [f"{np.exp(np.log(ratios).mean()):.2f}", f"{(ratios > 1).sum()} of {len(keys)}"]

    ours, theirs = summarised(study, "igd"), published("li2015", table)
    print_beside(f"Table {table}", ours, theirs, "v-moeadd", ".2e")
    rows = [["ours", *figures(ours)], ["published", *figures(theirs)]]
    print_table(
        f"Table {table}", ["", "variant's IGD over MOEA/DD's", "cases in which it is worse"], rows
    )


def print_li(study: mf.StudyResult, table: str, indicator: str, form: str) -> None:
    ours, theirs = summarised(study, indicator), published("li2015", table)
    print_beside(f"Table {table}", ours, theirs, "moeadd", form)
    print_ratios(f"Table {table}", ours, theirs, 2 if indicator == "igd" else 3)


def li2015_dtlz(study: mf.StudyResult) -> None:
    print_li(study, "VI", "igd", ".2e")
    print_li(study, "VII", "hv", ".5f")
    print_variant("X", study)


def li2015_wfg(study: mf.StudyResult) -> None:
    print_li(study, "VIII", "hv", ".4f")


def li2015_constrained(study: mf.StudyResult) -> None:
    print_li(study, "XII", "igd", ".2e")
    print_variant("XIII", study)


def giagkiozis2012(study: mf.StudyResult) -> None:
    ours, theirs = summarised(study, "gd", np.mean), published("giagkiozis2012", "IV-XI")
    print_beside("Tables IV to XI", ours, theirs, "mace-gd", ".3f")
    print_ratios("Tables IV to XI", ours, theirs)
    readings = mf.Study.from_toml(HERE / "giagkiozis2012.toml", "readings").collect(study.path)
    ours = summarised(readings, "gd", np.mean)
    cases = list(dict.fromkeys(key[:2] for key in ours))
    rows = (
        [name, *(f"{ours[*case, name] / theirs[*case, 'mace-gd']:.2f}" for case in cases)]
        for name in distinct(ours, 2)
    )
    print_table("Other readings: ours over published", ["", *(f"{p}, {m}" for p, m in cases)], rows)


def zhang2008(study: mf.StudyResult) -> None:
    rows = zip(study.problems, study.compare("igd").median, strict=True)
    cells = ([name, *(f"{value:.3g}" for value in medians)] for (name, _), medians in rows)
    print_table("Median IGD", ["problem", *study.algorithms], cells)


def zhang2008_time(study: mf.StudyResult) -> None:
    ours, theirs = summarised(study, "seconds"), published("zhang2008", "IV")
    sizes, igd = distinct(ours, 0), summarised(study, "igd")
    rows = [
        [name, *(f"{ours[n, 2, name]:.2f} ({theirs.get((n, 2, name), '-')})" for n in sizes)]
        for name in study.algorithms
    ]
    rows.append(["IGD of rmmeda", *(f"{igd[n, 2, 'rmmeda']:.3g}" for n in sizes)])
    print_table(
        "Table IV: seconds (published)", ["variables", *(n.split()[0] for n in sizes)], rows
    )


def yan2015(study: mf.StudyResult) -> None:
    theirs, names, rows = published("yan2015", "1-2"), ["D_R", "S_R", "C(gD RD)", "C(RD gD)"], []
    igd, gaps = (study.values(indicator) for indicator in study.indicators)
    for i, (label, _) in enumerate(study.problems):
        figures = []
        for k in np.flatnonzero(~np.isnan(igd[i]).any(axis=0)):
            plain, moved = (study.front(label, one, study.seeds[k]) for one in study.algorithms)
            ratios = igd[i, 0, k] / igd[i, 1, k], gaps[i, 0, k] / gaps[i, 1, k]
            figures.append([*ratios, mf.coverage(plain, moved), mf.coverage(moved, plain)])
        problem, columns = label.partition("(")[0], zip(names, np.transpose(figures), strict=True)
        cells = (
            f"{ours.mean():.2f} ± {ours.std(ddof=1):.2f} ({theirs[problem, 3, name]:.2f})"
            for name, ours in columns
        )
        rows.append([problem, *cells])
    print_table("Tables 1 and 2: ours (published)", ["problem", *names], rows)


def mohammadi2014(study: mf.StudyResult) -> None:
    ours, theirs = summarised(study, "igd"), published("mohammadi2014", "III")
    print_ratios("Table III", ours, theirs, 0)

    def best(cells: Cells, case: tuple[str, int]) -> str:
        return min(study.algorithms, key=lambda name: cells[*case, name])

    cases = [case for case in study.problems if (*case, "rnsga2") in ours]
    firsts = [[best(cells, case) for case in cases] for cells in (ours, theirs)]
    rows = [
        [who, *map(some.count, study.algorithms)]
        for who, some in zip(("ours", "published"), firsts, strict=True)
    ]
    print_table("Table III: cases with the best median", ["", *study.algorithms], rows)
    verdicts = study.compare("igd").verdicts[[case in cases for case in study.problems], 0]
    counts = ([str((verdicts[:, j] == one).sum()) for one in (1, 0, -1)] for j in (1, 2))
    rows = [["ours", *map(", ".join, counts)]]
    rows.append(["published", "3, 2, 37", "5, 2, 35"])
    print_table(
        "Table IV: R-NSGA-II's wins, ties, losses", ["against", *study.algorithms[1:]], rows
    )


def mohammadi2014_discrepancy(study: mf.StudyResult) -> None:
    theirs = published("mohammadi2014", "II")
    print_ratios("Table II, with its offset", summarised(study, "as_printed", np.mean), theirs)
    ours = summarised(study, "discrepancy", np.mean)
    counts = distinct(ours, 1)

    def lattice_wins(cells: Cells) -> list[int]:
        sizes = distinct(ours, 0)
        return [sum(cells[n, m, "glp"] < cells[n, m, "rng"] for n in sizes) for m in counts]

    rows = [["ours", *lattice_wins(ours)], ["published", *lattice_wins(theirs)]]
    print_table(
        "Table II: sizes at which the lattice is more uniform", ["objectives", *counts], rows
    )


def main(folder: str, *names: str) -> None:
    for name in names or sorted(plan.stem for plan in HERE.glob("*.toml")):
        if (Path(folder) / name).is_dir():
            study = mf.Study.from_toml(HERE / f"{name}.toml").collect(Path(folder) / name)
            print(f"\n## {name}: {len(study.runs):,} runs, {len(study.failures)} failed")
            globals()[name](study)


if __name__ == "__main__":
    main(*sys.argv[1:])
