"""NumPy's parser gives what the general reader gives."""

import io
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import manyfront as mf
from manyfront.io import _read
from samples import seeds

ODD_LINES = [
    "",
    "# a remark",
    "{header}",
    "{row} # late",
    "{row}{d}9",
    "oops",
    "{blank}",
    "Total{d}1{d}2{d}3",
    "x{d}nan{d}nan{d}1",
    '"a\nb"{d}1{d}2{d}3',
    "x{d}1D2{d}+3{d}007",
    "x{d}1e999{d}2{d}",
    "x{d}1.5{d}2,5{d}3",
]


def outcome(text, first_lines, **options):
    with mock.patch.multiple(_read, _FIRST_LINES=first_lines, _FIRST_CELLS=10**9):
        try:
            points = mf.read_points(io.BytesIO(text.encode()), **options)
        except ValueError as error:
            return str(error)
    typed = {name: cells() for name, cells in points._source.typed.items()}
    return {key: value for key, value in vars(points).items() if key != "_source"} | {
        "typed": typed
    }


@given(
    seeds,
    st.sampled_from([(",", "."), (";", ","), ("\t", "."), ("\t", ","), (" ", "."), (";", ".")]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.booleans(),
    st.lists(st.sampled_from(ODD_LINES), max_size=3),
    st.sampled_from([{}, {"columns": [1, 2]}, {"skip_failed": True, "sets": True}]),
)
def test_both_readers_agree(seed, dialect, end, has_header, odd_lines, options):
    rng, (d, mark) = np.random.default_rng(seed), dialect
    numbers = (rng.normal(size=(400, 3)) * 10.0 ** rng.integers(-9, 9, (400, 3))).tolist()
    label = '"é {}"' if seed % 4 == 0 else "{}"
    lines = [
        d.join([label.format(i), *map(repr, row)]).replace(".", mark)
        for i, row in enumerate(numbers)
    ]
    header = d.join(["name", "cost", "mass", "life"])
    for line in odd_lines:
        lines.insert(
            rng.integers(110, 401), line.format(header=header, row=lines[0], d=d, blank=d * 3)
        )
    text = end.join([header] * has_header + lines)
    np.testing.assert_equal(outcome(text, 50, **options), outcome(text, 10**9, **options))


def test_a_large_file_is_read_exactly_and_its_faults_are_named(tmp_path):
    values = np.random.default_rng(0).normal(size=(40_000, 3))
    np.savetxt(path := tmp_path / "front.csv", values, delimiter=",", header="a,b,c", comments="")
    with mock.patch.object(_read, "split_rows", wraps=_read.split_rows) as split:
        np.testing.assert_array_equal(mf.read_points(path).values, values)
    assert len(split.call_args[0][0]) < 1000
    lines = path.read_text().splitlines()
    lines[31_000] = "1,,3"
    path.write_text("\n".join(lines))
    with pytest.raises(ValueError, match="line 31001: column 'b' is empty"):
        mf.read_points(path)


@pytest.mark.parametrize("delimiter", [",", " ", "\t"])
@pytest.mark.parametrize("footer", ["", "a remark"])
def test_wide_rows(tmp_path, delimiter, footer):
    values = np.random.default_rng(0).normal(size=(3, 2000))
    np.savetxt(tmp_path / "front", values, delimiter=delimiter, footer=footer)
    points = mf.read_points(tmp_path / "front")
    np.testing.assert_array_equal(points.values, values)
    assert (points.names[-1], points.lines.tolist()) == ("f2000", [1, 2, 3])
