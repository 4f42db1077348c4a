"""An external program as a problem's function."""

import contextlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._base.checks import as_bool, as_float, unknown
from ..errors import EvaluationFailed
from ._outputs import Outputs
from ._program_output import last_line, listed_output, numbers_in, program_output
from ._values import decode, encode
from ._variables import Variables, flattened

_PLACEHOLDER = re.compile(r"\{(\w[\w .-]*)\}")
_SCRIPTS = (".py", ".sh", ".jl", ".r", ".m", ".pl", ".js")
_CODE_FOLLOWS = re.compile(r"-[a-z]*c|-e|--eval|-command|-batch|/c", re.IGNORECASE)
_INTERPRETER = re.compile(
    r"(ba|da|z|k|c|tc|fi|pw)?sh|cmd|powershell|python[\d.]*|perl|ruby|node|julia|rscript|matlab|octave"
)

_running: set[subprocess.Popen[bytes]] = set()


class Program:
    """An external program that serves as the function of a `Problem`.

    The program is started once per design, without a shell and in a new working folder. It can read
    the design from its arguments, where `{name}` is replaced by that variable's value, or from the
    file `input.json` in that folder. Shares and permutations are written with commas between their
    values; `{blend.sand}` and `{route.1}` give single ones.

    It prints its outputs by name, as lines like `mass = 12.5` or as a JSON object, and other lines
    are ignored. Constraints that have no names are g1, g2, ... and h1, h2, .... Instead, its last
    line may hold just the numbers, separated by spaces or commas: the objectives, G, H, the limited
    outputs, and then any extras. A missing number, or an exit code other than 0, counts as a failed
    evaluation. If the folders are kept, an extra named "folder" gets that of the evaluation.

    Args:
        command: A list of the program and its arguments. `{base}` is replaced by the folder `base`.
        timeout: The number of seconds after which the program and the processes that it has started
            are ended. The evaluation then counts as failed.
        output: The name of a file in the working folder that holds the outputs. By default they are
            read from standard output.
        folder: The folder in which the working folders are created, relative to `base`. By default
            it is the system's temporary folder.
        keep: Whether to keep the working folders, which also hold `stdout.txt` and `stderr.txt`. It
            needs `folder`.
        base: The folder in which to look for the program, before the search path, and for a script
            that is its first argument.

    Raises:
        TypeError: If `command` is not a list, or is empty.
        FileNotFoundError: If the program is not found or is not executable.
        ValueError: If `keep` is set without `folder`.

    Examples:
        >>> import sys
        >>> from pathlib import Path
        >>> import manyfront as mf
        >>> script = "import sys; depth = float(sys.argv[1]); print(depth, depth**3)"
        >>> _ = Path("beam.py").write_text(script)
        >>> program = mf.Program([sys.executable, "beam.py", "{depth}"], timeout=60)
        >>> problem = mf.Problem(program, {"depth": (1, 2)}, n_obj=2, maximize=[False, True])
        >>> problem.evaluate({"depth": 1.5}).F.tolist()
        [[1.5, 3.375]]
    """

    def __init__(
        self,
        command: Sequence[str | os.PathLike[str]],
        *,
        timeout: float | None = None,
        output: str | None = None,
        folder: str | os.PathLike[str] | None = None,
        keep: bool = False,
        base: str | os.PathLike[str] = ".",
    ) -> None:
        if not isinstance(command, list | tuple) or not command:
            raise TypeError(
                f"command must be a list: the program, then its arguments; got {command!r}"
            )
        self._base = Path(base).absolute()
        program, *arguments = (
            os.fspath(part) if isinstance(part, os.PathLike) else str(part) for part in command
        )
        self._program = self._find(program)
        if (
            arguments
            and arguments[0].lower().endswith(_SCRIPTS)
            and (self._base / arguments[0]).is_file()
        ):
            arguments[0] = str(Path("{base}", arguments[0]))  # keeps an absolute path as it is
        self._arguments = arguments
        self._timeout = None if timeout is None else as_float(timeout, "timeout", 1e-9)
        self._output = output
        self._folder = None if folder is None else self._base / folder
        self._keep = as_bool(keep, "keep")
        if keep and folder is None:
            raise ValueError("keep needs a folder to keep them in")

    def __call__(self, design: Mapping[str, Any]) -> list[float]:
        """Run the program for one design.

        Args:
            design: The value of each variable, by name.

        Returns:
            The numbers in the last line of the program's output.

        Raises:
            EvaluationFailed: If the program times out, has an exit code other than 0, or does not
                end its output with a line of numbers.
        """
        with self._finished(design, {}) as (_, output):
            return numbers_in(last_line(output))

    def __repr__(self) -> str:
        return f"Program({[self._program, *self._arguments]})"

    def _as_function(
        self, variables: Variables, outputs: Outputs, design: Mapping[str, Any]
    ) -> Any:
        """Run the program, and return its outputs as a Python function would."""
        if type(self).__call__ is not Program.__call__:
            return listed_output(self(design), outputs, {})
        scalars = flattened(variables)
        singles = (
            {}
            if scalars.keys() == variables.keys()
            else decode(scalars, encode(variables, design)[None])[0]
        )
        joined = {name: ",".join(map(_text, design[name])) for name in variables.keys() - scalars}
        with self._finished(design, singles | joined) as (folder, output):
            return program_output(output, outputs, {"folder": str(folder)} if self._keep else {})

    @contextlib.contextmanager
    def _finished(
        self, design: Mapping[str, Any], placeholders: Mapping[str, Any]
    ) -> Iterator[tuple[Path, Path]]:
        """The working folder of a run that has succeeded, and the file of its outputs."""
        if self._folder is not None:
            self._folder.mkdir(parents=True, exist_ok=True)
        folder = Path(tempfile.mkdtemp(prefix="evaluation-", dir=self._folder))
        try:
            (folder / "input.json").write_text(json.dumps(design, default=_for_json), "utf-8")
            self._run({**design, **placeholders}, folder)
            if not (output := folder / (self._output or "stdout.txt")).is_file():
                raise EvaluationFailed(f"the program wrote no {self._output}")
            yield folder, output
        finally:
            if not self._keep:
                shutil.rmtree(folder, ignore_errors=True)

    def _signature(self) -> str:
        """A description of the command that stays the same when its files are moved."""
        return " ".join([Path(self._program).stem, *(Path(a).name for a in self._arguments)])

    def _check(self, names: Collection[str]) -> None:
        """Check that each placeholder names a variable, and that no value would be run as code."""
        is_interpreter = _INTERPRETER.fullmatch(
            Path(self._program).name.lower().removesuffix(".exe")
        )
        for place, argument in enumerate(self._arguments):
            used = set(_PLACEHOLDER.findall(argument)) - {"base"}
            options_only = all(word.startswith(("-", "/c")) for word in self._arguments[:place])
            if (
                is_interpreter
                and options_only
                and place
                and _CODE_FOLLOWS.fullmatch(self._arguments[place - 1])
            ):
                if used & set(names):
                    raise ValueError(
                        f"{argument!r} would make a value code; pass that as its own argument"
                    )
            elif strange := sorted(used - set(names)):
                raise ValueError(unknown("variable in command", strange[0], names))

    def _find(self, program: str) -> str:
        local = self._base / program.replace("{base}", str(self._base))
        found = shutil.which(local) or (None if os.path.dirname(program) else shutil.which(program))
        if found is None:
            fault = "is not executable" if local.is_file() else "was not found"
            raise FileNotFoundError(f"the program {program!r} {fault}")
        return os.path.abspath(found)

    def _run(self, design: Mapping[str, Any], folder: Path) -> None:
        texts = {"base": str(self._base)} | {name: _text(value) for name, value in design.items()}
        arguments = [_PLACEHOLDER.sub(lambda m: texts.get(m[1], m[0]), a) for a in self._arguments]
        with (folder / "stdout.txt").open("wb") as out, (folder / "stderr.txt").open("wb") as err:
            process = subprocess.Popen(
                [self._program, *arguments],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=err,
                start_new_session=True,
            )
            _running.add(process)
            try:
                code = process.wait(self._timeout)
            except subprocess.TimeoutExpired:
                raise EvaluationFailed(f"no result within {self._timeout:g} s") from None
            finally:
                _end(process)
        if code != 0:
            said = last_line(folder / "stderr.txt")
            raise EvaluationFailed(f"the program's exit code was {code}{said and ': '}{said}")


def _text(value: object) -> str:
    return str(int(value)) if isinstance(value, bool) else str(value)


def _for_json(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray) else str(value)


def end_running_programs() -> None:
    for process in list(_running):
        _end(process)


def _end(process: subprocess.Popen[bytes]) -> None:
    """Kill the program, and any processes that it has left running in the background."""
    with contextlib.suppress(ProcessLookupError, PermissionError):
        process.kill() if sys.platform == "win32" else os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    _running.discard(process)
