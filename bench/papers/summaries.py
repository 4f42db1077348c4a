"""The figures of the papers' studies, in the CSV files of results/."""

import csv
from collections.abc import Callable
from pathlib import Path

import numpy as np

HERE = Path(__file__).parent
Cell = tuple[str, int, str]  # the problem, its number of objectives, and the algorithm
Cells = dict[Cell, float]


class Summary:
    """A row has a cell, the name of a figure, and that figure for each seed from 0 up."""

    def __init__(self, name: str) -> None:
        self._path = HERE / "results" / f"{name}.csv"
        lines = self._path.read_text().splitlines()[1:] if self._path.exists() else []
        self.rows = {
            (problem, int(n_obj), algorithm, figure): np.array(values.split(), float)
            for problem, n_obj, algorithm, figure, values in csv.reader(lines)
        }

    def samples(self, figure: str) -> dict[Cell, np.ndarray]:
        return {key[:3]: values for key, values in self.rows.items() if key[3] == figure}

    def cells(self, figure: str, statistic: Callable = np.median) -> Cells:
        return {cell: float(statistic(values)) for cell, values in self.samples(figure).items()}

    def save(self) -> None:
        self._path.parent.mkdir(exist_ok=True)
        with (draft := self._path.with_suffix(".tmp")).open("w", newline="") as file:
            table = csv.writer(file, lineterminator="\n")
            table.writerow(["problem", "n_obj", "algorithm", "figure", "seeds"])
            for key, values in self.rows.items():
                form = ".6g" if key[3] == "hv" else ".4g"
                table.writerow([*key, " ".join(format(value, form) for value in values)])
        draft.replace(self._path)


def published(paper: str, table: str) -> Cells:
    lines = (HERE / "published" / f"{paper}.csv").read_text().splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return {
        (r["problem"], int(r["n_obj"]), r["algorithm"]): float(r["value"])
        for r in rows
        if r["table"] == table
    }
