import json
import os
import sys
import time

import pytest

import manyfront as mf

pytestmark = pytest.mark.processes


@pytest.fixture
def problem(tmp_path):
    def make(code, *arguments, variables=None, n_ieq=0, **options):
        (tmp_path / "model.py").write_text(f"import json, os, sys, time\n{code}")
        program = mf.Program([sys.executable, "model.py", *arguments], base=tmp_path, **options)
        return mf.Problem(program, variables or {"a": (0, 1)}, 2, n_ieq)

    return make


def test_values_reach_it_exactly_and_as_data(problem, tmp_path):
    hostile = "x; touch {a} $(touch hacked) `touch hacked` '\""
    variables = {"a": (0, 1), "c": mf.Categorical([hostile]), "b": mf.Binary()}
    code = (
        "json.dump(sys.argv[1:], open('seen', 'w')); print('log\\n1.5D+00,', sys.argv[1], '-1\\n')"
    )
    model = problem(
        code, "{a}", "--c={c}", "{b}", variables=variables, n_ieq=1, folder="runs", keep=True
    )
    values = model.evaluate([(0.1 + 0.2, 0, 1)] * 2)
    assert (values.F[0].tolist(), values.G[0].tolist()) == ([1.5, 0.1 + 0.2], [-1])
    first, _ = (tmp_path / "runs").iterdir()
    assert json.loads((first / "seen").read_text()) == [repr(0.1 + 0.2), f"--c={hostile}", "1"]
    assert json.loads((first / "input.json").read_text()) == {
        "a": 0.1 + 0.2,
        "c": hostile,
        "b": True,
    }
    assert not list(tmp_path.rglob("hacked"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_output_file_and_no_folder_left(problem, tmp_path, encoding):
    code = f"open('out', 'w', encoding='{encoding}').write('1 2\\r\\n'); print('done')"
    assert problem(code, output="out", folder="runs").evaluate([0]).F.tolist() == [[1, 2]]
    assert not list((tmp_path / "runs").iterdir())


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("print(1, 2); sys.exit('mesh failed')", "exit code was 1: mesh failed"),
        ("print('diverged')", "last line is not numbers: 'diverged'"),
        ("print('1,5 2,5')", "is not numbers"),
        ("", "last line is not numbers: ''"),
    ],
)
def test_failures_have_reasons(problem, code, reason):
    with pytest.raises(mf.EvaluationError, match=f"all 2 evaluations failed: .*{reason}"):
        mf.minimize(problem(code), max_evals=2)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs process groups")
def test_the_time_limit_ends_what_the_program_has_started(problem, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    model = problem(
        "held = open(sys.argv[1], 'w'); os.fork(); time.sleep(600)", "{base}/pipe", timeout=1
    )
    with pytest.raises(mf.EvaluationFailed, match="no result within 1 s"):
        model.evaluate([0])
    for _ in range(600):  # reading ends once nobody holds the pipe
        try:
            assert os.read(reader, 1) == b""
            return os.close(reader)
        except BlockingIOError:
            time.sleep(0.05)
    pytest.fail("a child of the program still runs")


@pytest.mark.parametrize(
    ("command", "error", "message"),
    [
        ("model.py {a}", TypeError, "command must be a list"),
        (["./no-such-program"], FileNotFoundError, "was not found"),
        (["{a}"], FileNotFoundError, "was not found"),
        ([sys.executable, "model.py", "{b:.3f}"], ValueError, "unknown variable in command 'b'"),
        ([sys.executable, "model.py", "{a:.3z}"], ValueError, "has an unknown format"),
        ([sys.executable, "-c", "print({A:.3f}, 1)"], ValueError, "unknown variable in command"),
        ([sys.executable, "model.py", "{b}"], ValueError, "unknown variable in command 'b'"),
    ],
)
def test_bad_commands(command, error, message):
    with pytest.raises(error, match=message):
        mf.Problem(mf.Program(command), {"a": (0, 1)}, 2)


def test_an_input_deck_is_filled_in_and_a_report_is_read(tmp_path):
    (tmp_path / "deck.inp.template").write_bytes(b"*T {t [mm]:8.3f}\r\n*B {base} {keep}\xe9\r\n")
    (tmp_path / "solve.py").write_text(
        "import sys\n"
        "assert open('deck.inp', 'rb').read() == b'*T    1.500\\r\\n*B 2.0 {keep}\\xe9\\r\\n'\n"
        "print('iteration = 1\\nMass [kg] = 9\\nMass [kg] =', sys.argv[1], "
        "'kg\\n{\"life\": 7}\\nBye')"
    )
    command = [sys.executable, "-u", "solve.py", "{t [mm]}"]
    program = mf.Program(command, base=tmp_path, templates=["deck.inp.template"])
    problem = mf.Problem(program, {"t [mm]": (1, 2), "base": (1, 3)}, objectives=["life", "mass"])
    assert problem.evaluate([1.5, 2]).F.tolist() == [[7, 1.5]]
    with pytest.raises(
        ValueError, match=r"unknown variable in deck\.inp 'keep'; did you mean 'keeps'"
    ):
        mf.Problem(program, dict.fromkeys(["t [mm]", "keeps"], (1, 2)), 2)


def test_a_checkpoint_notices_an_edited_script_and_other_arguments(problem, tmp_path):
    def resume(code, argument):
        return mf.minimize(problem(code, argument), max_evals=1, checkpoint=tmp_path / "run")

    resume("print(1, 2)", "--mesh=fine/a")
    resume("print(1, 1 + 1)", "--mesh=fine/a")
    with pytest.raises(ValueError, match="f2 was 2 and is 3"):
        resume("print(1, 3)", "--mesh=fine/a")
    with pytest.raises(ValueError, match=r"another problem .*fine/a.* there"):
        resume("print(1, 2)", "--mesh=coarse/a")


@pytest.mark.parametrize("script", ["echo 1 2; : {grade}", "./run_{grade}", "{grade}"])
def test_a_choice_that_would_be_code_is_refused(script):
    def declared(arguments, choice):
        return mf.Problem(
            mf.Program([sys.executable, *arguments]), {"grade": mf.Categorical([choice])}, 2
        )

    with pytest.raises(ValueError, match="would make the value 'A; echo 7' code"):
        declared(["any", "wrapper", "-c", script], "A; echo 7")
    assert declared(["-c", script], "A-1.5").n_var == 1
    plain = declared(
        ["-c", "import sys; print(*map(len, sys.argv[1:]))", "{grade}", "--g={grade}"], "A; $(b)"
    )
    assert plain.evaluate([0]).F.tolist() == [[7, 11]]


@pytest.mark.parametrize(
    ("lines", "values"),
    [
        ("f1 = 1.5 kg|f2 = 3 +/- 0.1|12 0.4", [1.5, 3]),
        ("f1 = 2 1/s|f2 = True", [2, 1]),
        ("f1 = 1.5|1.5 3", [1.5, 3]),
        ("f1 = 1.5|12 0.4", None),
        *(
            (f"f1 = {text}|f2 = 3", None)
            for text in ("1 234", "1.5 E+03", "1.5 x 10^3", "1_5", "1,5")
        ),
    ],
)
def test_named_outputs_win_and_numbers_are_read_whole(problem, lines, values):
    model = problem(f"print(*{lines!r}.split('|'), sep=chr(10))")
    if values is None:
        with pytest.raises(mf.EvaluationFailed):
            model.evaluate([0.5])
    else:
        assert model.evaluate([0.5]).F.tolist() == [values]
