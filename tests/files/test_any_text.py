"""Any table that Manyfront writes reads back equal, and starts no formula."""

import csv
import re

import numpy as np
import openpyxl
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import manyfront as mf

AWKWARD = [
    "=1",
    "'=1",
    "#",
    "# 4",
    "3;1;4",
    "a|b",
    " ",
    "\r\n",
    '"',
    "_x000D_",
    "nan",
    "007",
    "1,5",
]
AWKWARD += ["\x1b[31m", "\udce4", "\0", "\ufeff", "[1, 2]", "Total", "sep=;", "\t", "é", "-", "//"]
letters = st.one_of(st.sampled_from(AWKWARD), st.characters())
texts = st.lists(letters, min_size=1, max_size=3).map("".join)


def solved(names, choices, reason):
    def model(x):
        if x[names[1]] > 0.7:
            raise mf.EvaluationFailed(reason)
        return choices.index(x[names[0]]) + 0.5, x[names[1]]

    variables = {names[0]: mf.Categorical(choices), names[1]: (0, 1)}
    problem = mf.Problem(model, variables, objectives={names[2]: "max", names[3]: "min"})
    return problem, mf.minimize(problem, "random", max_evals=12, seed=1).log


def assert_reads_back(path, problem, log, **options):
    name, points = next(iter(problem.variables)), mf.read_points(path, skip_failed=True, **options)
    assert points.all_names[:4] == (*problem.variables, *problem.objectives)
    np.testing.assert_array_equal(points.values, log.F[log.succeeded])
    if not options:
        assert points.others[name] == [x[name] for x in log[log.succeeded].designs]
        assert points.maximize.tolist() == [True, False]
    with pytest.warns(mf.LabelWarning, match="failed row"):
        start = mf.Optimizer(problem, "random", x0=path).result()._start_points
    np.testing.assert_equal((start.X, start.F), (log.X, log.F))


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@settings(max_examples=60)
@given(
    st.lists(texts, min_size=4, max_size=4, unique=True),
    st.lists(texts, min_size=1, max_size=4, unique=True),
    texts,
)
def test_with_the_description(example_folder, ending, names, choices, reason):
    problem, log = solved(names, choices, reason)
    path = example_folder / f"log.{ending}"
    if ending == "csv":
        log.to_csv(path)
        with path.open(newline="", encoding="utf-8") as file:
            rows = list(csv.reader(file))
        assert len(rows) == 13
        assert not any(re.match(r"\s*[-=+@]", cell) for row in rows for cell in row)
    else:
        log.to_excel(path)
        sheet = openpyxl.load_workbook(path).active
        assert not any(cell.data_type == "f" for row in sheet for cell in row)
    assert_reads_back(path, problem, log)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@settings(max_examples=60)
@given(st.lists(texts, min_size=4, max_size=4), st.lists(texts, min_size=1, max_size=4), texts)
def test_without_the_description(example_folder, ending, names, choices, reason):
    names = [
        f"{text}{word}" for text, word in zip(names, ["kind", "size", "ab", "cd"], strict=True)
    ]
    choices = list(dict.fromkeys(choices))
    assume("Total" not in "".join(choices) and not any(map(str.isspace, choices)))
    problem, log = solved(names, choices, f"{reason} mesh")
    path = example_folder / f"log.{ending}"
    if ending == "csv":
        log.to_csv(path)
        path.with_name("log.csv-metadata.json").unlink()
    else:
        log.to_excel(path)
        book = openpyxl.load_workbook(path)
        del book["manyfront-metadata"]
        for cell in (cell for row in book.active for cell in row if isinstance(cell.value, float)):
            cell.value, cell.data_type = repr(cell.value), "n"  # or it loses a digit
        book.save(path)
    assert_reads_back(path, problem, log, columns=names[2:])
