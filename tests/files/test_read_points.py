import gzip
import io
import lzma

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import manyfront as mf

VALUES = [[1.5, -2000.25], [0.125, 3], [1e-5, 1234567]]
CLEAN = "cost,mass\n1.5,-2000.25\n0.125,3\n1e-5,1234567\n"
BARE = CLEAN.partition("\n")[2]


def read(data, **options):
    return mf.read_points(io.BytesIO(data.encode() if isinstance(data, str) else data), **options)


def european(text, delimiter=";"):
    return text.replace(",", delimiter).replace(".", ",")


WITH_HEADER = {
    "clean": CLEAN,
    "no last line end": CLEAN.strip(),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "bars": CLEAN.replace(",", " | "),
    "padded": CLEAN.replace(",", " , ").replace("\n", " \n "),
    "aligned by tabs": "cost\tmass\n1.5\t\t-2000.25\n0.125\t3\n1e-5\t\t1234567\n",
    "decimal commas": european(CLEAN),
    "decimal commas and tabs": european(CLEAN, "\t"),
    "decimal commas and spaces": european(CLEAN, " "),
    "quoted decimal commas": 'cost,mass\n"1,5","-2000,25"\n"0,125",3\n1e-5,1234567\n',
    "thousands": 'cost,mass\n1.5,"-2,000.25"\n0.125,3\n1e-5,"1,234,567"\n',
    "german thousands": "cost;mass\n1,5;-2.000,25\n0,125;3\n1e-5;1.234.567\n",
    "french thousands": "cost;mass\n1,5;\u22122\u202f000,25\n0,125;3\n1e-5;1 234 567\n",
    "all quoted": '"cost","mass"\n"1.5","-2000.25"\n"0.125","3"\n"1e-5","1234567"\n',
    "stated delimiter": "sep=;\n" + european(CLEAN),
    "windows": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old mac": CLEAN.replace("\n", "\r"),
    "doubled returns": CLEAN.replace("\n", "\r\r\n"),
    "titles": "Results of run 3, 2026-01-05\n\nBeam study,\n" + CLEAN,
    "units": CLEAN.replace("mass\n", "mass\n[EUR],[kg]\n"),
    "bare units": CLEAN.replace("mass\n", "mass\nEUR,kg\n"),
    "put aside": CLEAN.replace("3\n", "3\n#0,0\n# 1.5,2\n# as before, but lighter\n"),
    "comments": "# made by us\n" + CLEAN.replace("3\n", "3  # the best\n% 1,2\n") + "#\n",
    "empty rows": "\n" + CLEAN.replace("3\n", "3\n\n,\n") + ",\n\n",
    "trailing delimiters": CLEAN.replace("\n", ",,\n"),
    "labels": 'name,cost,mass\nDesign 1,1.5,-2000.25\n"b, or\nc",0.125,3\n#3,1e-5,1234567\n',
    "tab labels": "cost\tmass\tn\n1.5\t-2000.25\tN 1\n0.125\t3\n1e-5\t1234567\tx 7\n",
    "dates": "day,cost,mass\n5.1.26,1.5,-2000.25\n2026-01-06,0.125,3\n1/7/26,1e-5,1234567\n",
    "pandas": pd.DataFrame(VALUES, columns=["cost", "mass"]).to_csv(),
    "r": '"cost" "mass"\n"a" 1.5 -2000.25\n"b" 0.125 3\n"c" 1e-05 1234567\n',
    "r with row numbers": '"cost" "mass"\n"1" 1.5 -2000.25\n"2" 0.125 3\n"3" 1e-05 1234567\n',
    "counted": "#,cost,mass\n1,1.5,-2000.25\n2,0.125,3\n3,1e-5,1234567\n",
    "fortran": "cost mass\n 0.15D+01 -2.00025d3\n .125E0 3.\n 1.0-005 +1234567.0Q0\n",
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "xz": lzma.compress(CLEAN.encode()),
}


@pytest.mark.parametrize("form", WITH_HEADER)
def test_each_form_gives_the_clean_files_result(form):
    points = read(WITH_HEADER[form])
    assert (np.asarray(points).tolist(), points.names, len(points.sets)) == (
        VALUES,
        ("cost", "mass"),
        1,
    )


@pytest.mark.parametrize(
    "text",
    [BARE, european(BARE), european(BARE, " "), BARE.replace(",", " "), "My front\n" + BARE,
     "# a b\n" + BARE, BARE.replace("\n", "\n\n"), BARE.replace("\n", ",x\n"),
     "\n".join(map(str, VALUES)), BARE.replace(",", " ").replace("\n", ";\n")],
)  # fmt: skip
def test_without_a_header(text):
    points = read(text)
    assert (points.values.tolist(), points.names, len(points.sets)) == (VALUES, ("f1", "f2"), 1)


@given(
    st.lists(st.lists(st.floats(allow_nan=False), min_size=3, max_size=3), min_size=1, max_size=5),
    st.sampled_from([",", ";", "\t", " "]),
    st.sampled_from(["{!r}", "{:.17e}"]),
)
def test_every_double_reads_back_exactly(rows, delimiter, form):
    text = "".join(delimiter.join(map(form.format, row)) + "\n" for row in rows)
    assert read(text, decimal=".").values.tolist() == rows


def test_whole_numbers_and_single_rows():
    assert read("1,3\n2,2\n").values.tolist() == [[1, 3], [2, 2]]
    assert read("1,3\n2,2\n", decimal=",").values.tolist() == [[1.3], [2.2]]
    assert read("0.5 inf").values.tolist() == [[0.5, np.inf]]


def test_notes_say_what_is_left_out():
    assert read(CLEAN).notes == ()
    assert read(WITH_HEADER["titles"]).notes == ("skipped as titles: line 1, 3",)
    assert read(WITH_HEADER["dates"]).notes == ("not taken as objectives: day",)


def test_code_pages():
    text = CLEAN.replace("cost", "coût €")
    assert read(text.encode("cp1252")).names[0] == "coût €"
    russian = CLEAN.replace("cost", "цена").encode("cp1251")
    assert read(russian).values.tolist() == VALUES
    assert read(russian, encoding="cp1251").names[0] == "цена"


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 1\n\n3 4\n",
        "#\n1 2\n2 1\n#\n3 4\n#\n",
        "# run 1\n1 2\n2 1\n\n\n# run 2\n3 4",
        "a,b\n1,2\n2,1\na,b\n3,4",
    ],
)
def test_sets(text):
    assert [some.tolist() for some in read(text).sets] == [[[1, 2], [2, 1]], [[3, 4]]]
    assert len(read(text, sets=False).sets) == 1


def test_a_table_with_a_header_is_split_only_on_request():
    text = "a,b\n1,2\n\n3,4\n"
    assert (len(read(text).sets), len(read(text, sets=True).sets)) == (1, 2)
    assert "unless you ask for sets" in read(text).notes[0]


def test_columns():
    text = "name,Cost,mass,note\n007,1,2,\n008,3,4,NA\n"
    points = read(text, columns=["mass", "cost"])
    assert (points.values.tolist(), points.lines.tolist()) == ([[2, 1], [4, 3]], [2, 3])
    assert points.others == {"name": ["007", "008"], "note": ["", "NA"]}
    assert read(text, columns=[1]).names == ("Cost",)
    assert read("# cost mass\n1 2\n", columns="mass").values.tolist() == [[2]]
    with pytest.raises(ValueError, match="unknown column 'mas'; did you mean 'mass'"):
        read(text, columns=["mas"])


def test_our_own_files(tmp_path):
    result = mf.minimize(mf.problems.C2DTLZ2(), generations=10, seed=0)
    result.to_csv(tmp_path / "front.csv")
    points = mf.read_points(tmp_path / "front.csv")
    np.testing.assert_array_equal(points, result.F)
    assert mf.hypervolume(points, 2) == mf.hypervolume(result.F, 2)
    assert read("'=a,b\n1,2\n").names == ("=a", "b")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "holds no numbers"),
        ("a,b\n", "holds no numbers"),
        ("a,b\n1,2\n3\n4,5\n", "line 3 has 1 value, but the others have 2"),
        ("1 2 3\n4 5\n6 7\n", "line 1 has 3 values"),
        ("1.5\n1.5,2.5\n3.5,4.5\n", "line 1 has 1 value"),
        ("1.5,x\n1.5,2.5\n3.5,4.5\n", "line 1: column 'f2' has 'x'"),
        ("NA,NA\n1,2\n3,4\n", "line 1: column 'f1' has 'NA'"),
        ("n,a,b\nx,NA,NA\ny,1,2\nz,2,1\n", "line 2: column 'a' has 'NA'"),
        ("n,a,b\nx,,\ny,1,2\nz,2,1\n", "line 2: column 'a' is empty"),
        ("n,a,b\nx,failed,failed\ny,1,2\nz,2,1\n", "line 2: column 'a' has 'failed'"),
        ("5kg,3kg\n1,2\n2,1\n", "line 1: column 'f1' has '5kg'"),
        ("a,b\n1,2\n3,\n", "line 3: column 'b' is empty"),
        ("a,b\n1,\n2,\n3,4\n", "line 2: column 'b' is empty"),
        ("a,b\n1,2\n3,nan\n", "line 3: column 'b' has 'nan'"),
        ("a,b\n1,2\n#DIV/0!,4\n5,6\n", "line 3: column 'a' has '#DIV/0!'"),
        ("a,b\n1,2\n3,1_0\n5,6\n", "line 3: column 'b' has '1_0'"),
        ("1 2\n3 4\nend of the run\n", "line 3 has 4 values.*begin it with #"),
        ("n,a,b\nx,1,2\ny,3,4\nTotal,4,6\n", "line 4 looks like a total"),
        ("a,b\n1,12%\n2,15\n", "line 2: column 'b' has '12%'"),
        ("a;b\n1;3 kg\n2;4 kg\n", "line 2: column 'b' has '3 kg'"),
        ("a;b\n1,5;2\n1.5;3\n", "line 3 has '1.5', but line 2 has '1,5'"),
        ("a;b\n1.234;2\n", "line 2: '1.234' may have decimals or thousands"),
        ("a\tb\n1,234\t2\n", "line 2: '1,234' may have decimals or thousands"),
        ("a,b\n1,5,2,5\n3,5,4,5\n", "line 1 names 2 columns, but the rows have 4"),
        ("0,1,2\n0.5,0.5,0.5\n", "line 1 may be a point, or number the columns"),
        ("name,2020,2021\na,1.5,2.5\nb,2,1\n", "line 1 may be a point, or years"),
        ('n,a\n"x,1\ny,2\n', "line 2 opens a quotation"),
        ("1,2\n3,\0004\n", "line 2 has the control character"),
        (b"\xff\xfe1\x00\n\x00\x00\xd8", "is no text"),
        (b"\x1f\x8b\x08", "cannot be unpacked"),
        (b"PK\x03\x04", "damaged"),
        (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
        (b"\x93NUMPY\x01", "its array cannot be read"),
    ],
)
def test_a_broken_or_ambiguous_file_is_refused(data, message):
    with pytest.raises(ValueError, match=message):
        read(data)


@pytest.mark.parametrize(
    ("header", "objectives"),
    [
        ("x1,x2,volume,displacement,g1,cv", "volume,displacement"),
        ("cost,life,rank,rank_,row,set", "cost,life"),
        ("x1,x2,f1", "f1"),
        ("depth,width,f1,f2", "f1,f2"),
        ("cost,Trial,f1,seed,latency", "cost,f1,latency"),
        ("%eval_id,depth,obj_fn_1,obj_fn_2,nln_ineq_con_1", "obj_fn_1,obj_fn_2"),
    ],
)
def test_the_columns_that_we_write_beside_objectives_are_none(header, objectives):
    points = read(f"{header}\n{','.join('1' * len(header.split(',')))}\n")
    assert ",".join(points.names) == objectives
    assert bool(points.notes) == (header != objectives)


def test_arguments_settle_what_is_ambiguous():
    assert read("name,2020,2021\na,1,2\n", header=True).names == ("2020", "2021")
    assert len(read("a,2020,2021\nb,2019,2030\nc,1,2\n")) == 3
    assert read("a;b\n1.234;2\n", decimal=",").values.tolist() == [[1234, 2]]
    assert len(read("0,1,2\n0.5,0.5,0.5\n", header=True)) == 1
    assert len(read("0,1,2\n0.5,0.5,0.5\n", header=False)) == 2
    assert read("2\n1:2\n3:4\n", skip=1, delimiter=":").lines.tolist() == [2, 3]


def test_the_size_is_limited(monkeypatch):
    monkeypatch.setattr("manyfront.io._bytes.MOST_BYTES", 1000)
    for data in (b"1 2\n" * 251, gzip.compress(b"1 2\n" * 251)):
        with pytest.raises(ValueError, match="more than the limit"):
            read(data)


def test_numpys_files(tmp_path):
    def saved(array, save=np.save):
        save(file := io.BytesIO(), array)
        return file.getvalue()

    assert read(saved(np.asfortranarray(VALUES))).values.tolist() == VALUES
    assert read(saved(VALUES, np.savez_compressed), columns=1).shape == (3, 1)
    assert len(read(saved(np.ones((4, 3, 2), dtype=np.int8))).sets) == 4
    assert read(saved(np.ones(3, dtype=[("a", "f4"), ("b", "i2")]))).names == ("a", "b")
    for array, message in (
        ([{}], "Python objects"),
        ([1.0], "shape"),
        ([[1, np.nan]], "line 1: column 'f2' has 'nan'"),
    ):
        with pytest.raises(ValueError, match=message):
            read(saved(array))


def test_workbooks(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "front.xlsx"
    rows = [
        ["Beam study"],
        [],
        [None, "name", "cost", "mass"],
        *([None, "a", *row] for row in VALUES),
    ]
    for row in rows:
        book.active.append(row)
    book.create_sheet("notes").append(["none"])
    book.save(path)
    points = mf.read_points(path)
    assert (points.values.tolist(), points.names, points.lines.tolist()) == (
        VALUES,
        ("cost", "mass"),
        [4, 5, 6],
    )

    other = book.create_sheet("other")
    for row in ([1.234, 2], [3, "=A1"], [4, 5]):
        other.append(row)
    book.save(path)
    with pytest.raises(ValueError, match="choose one of: Sheet, other"):
        mf.read_points(path)
    with pytest.raises(ValueError, match="cell B2 of sheet 'other' has a formula"):
        mf.read_points(path, sheet="other")
    assert mf.read_points(path, sheet="other", columns=0).values.tolist() == [[1.234], [3], [4]]


@pytest.mark.parametrize(
    "failure", ["crashed,", "failed,failed", "Error,no convergence", "3,abort"]
)
@pytest.mark.parametrize("place", [0, 1, 2])
def test_a_word_for_a_failure_marks_a_failed_row(failure, place):
    rows = ["a,1,1,2", "b,2,2,1"]
    rows.insert(place, f"c,3,{failure}")
    text = "\n".join(["name,size,cost,mass", *rows])
    points = read(text, columns=["cost", "mass"], skip_failed=True)
    assert points.values.tolist() == [[1, 2], [2, 1]]
    assert points.notes == ("left out 1 failed row",)
    with pytest.raises(ValueError, match=f"line {place + 2}: .*skip_failed"):
        read(text, columns=["cost", "mass"])
