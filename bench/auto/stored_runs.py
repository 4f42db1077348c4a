"""Figures of runs in a CSV file, so that each run is made once."""

import csv
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path


class StoredRuns:
    """A row has the problem, the method, the budget and the seed, and then the `figures`."""

    def __init__(self, path: Path, figures: Sequence[str]) -> None:
        self._path = path
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(",".join(["problem", "method", "budget", "seed", *figures]) + "\n")
        with path.open(newline="") as file:
            rows = list(csv.reader(file))[1:]
        self.rows = {(a, b, int(c), int(d)): list(map(float, rest)) for a, b, c, d, *rest in rows}

    def get(
        self, key: tuple[str, str, int, int], run: Callable[[], Sequence[float]]
    ) -> list[float]:
        if key not in self.rows:
            self.rows[key] = [float(f"{value:.6g}") for value in run()]
            with self._path.open("a") as file:
                print(*key, *self.rows[key], sep=",", file=file)
        return self.rows[key]


class StoredSeeds:
    """A row has the problem, the method and the budget, and then one figure for each seed."""

    def __init__(self, path: Path) -> None:
        self._path = path
        lines = path.read_text().splitlines() if path.exists() else []
        self.rows = {(a, b, int(c)): list(map(float, rest)) for a, b, c, *rest in csv.reader(lines)}

    def get(
        self, key: tuple[str, str, int], count: int, run: Callable[[int], float]
    ) -> list[float]:
        values = self.rows.setdefault(key, [])
        for seed in range(len(values), count):
            values.append(round(run(seed), 5))
            lines = (",".join(map(str, [*one, *row])) + "\n" for one, row in self.rows.items())
            self._path.parent.mkdir(exist_ok=True)
            (draft := self._path.with_suffix(".tmp")).write_text("".join(lines))
            draft.replace(self._path)
        return values[:count]


def print_table(title: str, head: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    from manyfront._base.markdown import markdown_lines  # older releases also run these scripts

    def text(cell: object) -> str:
        return format(cell, ".3f").replace("nan", "-") if isinstance(cell, float) else str(cell)

    lines = markdown_lines(head, (map(text, row) for row in rows))
    print(f"\n{title}\n", *lines, "", sep="\n", flush=True)
