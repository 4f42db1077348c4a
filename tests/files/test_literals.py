import io
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import manyfront as mf

F = np.array([[1.5, -4, 2], [2.25, 3, 1], [3, 1, 7.5], [4, 0.5, 1e-3]])
TABLE = pd.DataFrame(F, columns=["cost", "mass", "life"])


def read(text, **options):
    return mf.read_points(io.StringIO(text), **options)


def printed(values, how=str):
    with np.printoptions(threshold=10**9, floatmode="unique"):
        return how(values)


ARRAYS = {
    "json": lambda F: json.dumps(F.tolist()),
    "compact json": lambda F: json.dumps(F.tolist(), separators=(",", ":")),
    "indented json": lambda F: json.dumps(F.tolist(), indent=2),
    "tuples": lambda F: str(list(map(tuple, F.tolist()))),
    "numpy scalars": lambda F: str(list(map(list, F))),
    "numpy print": printed,
    "numpy repr": lambda F: printed(F, repr),
    "list of arrays": lambda F: printed(list(F)),
    "row by row": lambda F: "\n".join(map(printed, F)),
    "after a title": lambda F: f"Front of run 3\nF = {printed(F)}\n",
    "matlab": lambda F: "F = [" + "; ".join(" ".join(map(str, row)) for row in F) + "];",
    "braces": lambda F: json.dumps(F.tolist()).replace("[", "{").replace("]", "}"),
}


@pytest.mark.parametrize("form", ARRAYS)
@given(
    arrays(
        float,
        st.tuples(st.integers(2, 5), st.integers(2, 14)),
        elements=st.floats(-1e9, 1e9).filter(lambda value: value not in (0, 1)),
    )
)
def test_an_array_keeps_its_rows_however_its_lines_are_broken(form, values):
    points = read(ARRAYS[form](values), header=False)
    assert points.values.tolist() == values.tolist()
    assert len(points.sets) == 1


@pytest.mark.parametrize("form", ARRAYS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_large_arrays(form, encoding):
    values = np.random.default_rng(0).random((400, 9))
    file = io.BytesIO(ARRAYS[form](values).replace("\n", "\r\n").encode(encoding))
    assert np.array_equal(mf.read_points(file).values, values)


def test_a_list_of_fronts_is_several_sets():
    points = read(json.dumps([F[:3].tolist(), F[3:].tolist()]))
    assert [one.tolist() for one in points.sets] == [F[:3].tolist(), F[3:].tolist()]


@pytest.mark.parametrize(
    "text",
    [
        TABLE.to_json(),
        TABLE.to_json(orient="records"),
        TABLE.to_json(orient="records", indent=2),
        TABLE.to_json(orient="records", lines=True),
        TABLE.assign(name=["#1", "a, b", '"c"', "%d"]).iloc[:, [3, 0, 1, 2]].to_json(),
        json.dumps(TABLE.to_dict("list")),
        json.dumps([list(TABLE), *F.astype(str).tolist()]),
    ],
)
def test_json_with_names(text):
    points = read(text)
    assert points.names == ("cost", "mass", "life")
    assert points.values.tolist() == F.tolist()


def test_json_in_a_cell_is_a_label():
    assert read('{"a": 1}\t1\t2\n{"a": 2}\t2\t1\n').values.tolist() == [[1, 2], [2, 1]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (json.dumps({"F": F.tolist(), "seed": 1}), "JSON, but no table"),
        (TABLE.to_json(orient="split"), "JSON, but no table"),
        (TABLE.to_json(orient="index"), "JSON, but no table"),
        ('{"a": [1, 2], "b": [3]}', "JSON, but no table"),
        (TABLE.to_json(orient="records")[:-9], "not valid JSON"),
        (TABLE.to_json(orient="records", lines=True)[:-9], "not valid JSON"),
        ('{"a": ' + "[" * 100_000, "not valid JSON"),
        (json.dumps(F.tolist())[:-9], "line 1 opens a bracket"),
        ("[('a', 1, 2, 3), ('b', 3, 2, 1)]", "neither JSON nor an array"),
        (str(TABLE.to_dict("list")), "neither JSON nor an array"),
        (str(TABLE.to_dict("records")), "neither JSON nor an array"),
        ("[[1, 2], [3, 4], [5]]", "line 3 has 1 value"),
        ("[[1, 2], [3, null], [5, 6]]", "line 2: column 'f2' has 'null'"),
        (str(np.random.default_rng(0).random((2000, 3))), "leaves out some numbers"),
        (str(np.random.default_rng(0).random((2000, 30))), "leaves out some numbers"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_no_whole_table_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


def test_past_results_in_json(tmp_path):
    problem = mf.Problem(lambda x: (x["a"], 1 - x["a"]), {"a": (0, 1)}, objectives=["f", "g"])
    (path := tmp_path / "past.json").write_text('[{"g": -1, "f": -2, "a": 0.5}, {"a": 0.25}]')
    result = mf.minimize(problem, x0=path, max_evals=3, seed=0, log=True)
    assert result.F.tolist() == [[-2, -1]]
    assert result.log.X[0] == 0.25
