"""An external program as a problem's function."""

import contextlib
import json
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from .._base.checks import as_bool, as_float
from ..errors import EvaluationFailed
from ._outputs import Outputs
from ._placeholders import as_text, check_argument, filled, require_known
from ._program_output import last_line, listed_output, numbers_in, program_output
from ._program_process import workplace
from ._values import decode, encode
from ._variables import Variable, Variables, choices_of, flattened

_Path: TypeAlias = str | os.PathLike[str]

_SCRIPTS = (".py", ".sh", ".jl", ".r", ".m", ".pl", ".js")


class Program:
    """An external program that serves as the function of a `Problem`.

    The program is started once per design, without a shell and in a new working folder. It can read
    the design from its arguments, where `{name}` is replaced by that variable's value, or from the
    file `input.json` in that folder. Shares and permutations are written with commas between their
    values; `{blend.sand}` and `{route.1}` give single ones. An inactive variable gives an empty
    text, and `input.json` leaves it out.

    It prints its outputs by name, as lines like `mass = 12.5` or as a JSON object, and other lines
    are ignored. Constraints that have no names are g1, g2, ... and h1, h2, .... Without names, its
    last line may hold just the numbers, separated by spaces or commas: the objectives, G, H, the
    limited outputs, and then any extras. A missing number, or an exit code other than 0, counts as
    a failed evaluation. If the folders are kept, an extra named "folder" gets the evaluation's.

    Args:
        command: A list of the program and its arguments. `{base}` is replaced by the folder `base`,
            unless a variable has that name.
        timeout: The number of seconds after which the program and the processes that it has started
            are ended. The evaluation then counts as failed.
        output: The name of a file in the working folder that holds the outputs. By default they are
            read from standard output.
        folder: The folder in which the working folders are created, relative to `base`. By default
            it is the system's temporary folder.
        keep: Whether to keep the working folders, which also hold `stdout.txt` and `stderr.txt`. It
            needs `folder`.
        base: The folder in which to look for the program, before the search path, and for a script
            among its arguments.
        templates: Input files in `base`, which are copied into each working folder with their
            placeholders filled in. `{depth:10.4f}` sets a format. A copy has the template's name
            without the ending ".template", or that which a dict of name and template gives.

    Raises:
        TypeError: If `command` is not a list, or is empty.
        FileNotFoundError: If the program is not executable, or it or a template is not found.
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
        templates: Sequence[_Path] | Mapping[str, _Path] = (),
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
        self._arguments, self._templates = arguments, _read_templates(templates, self._base)
        sources = templates.values() if isinstance(templates, Mapping) else templates
        sources = [sources] if isinstance(sources, str | os.PathLike) else sources
        self._template_files = [self._base / source for source in sources]
        scripts = (
            place
            for place, word in enumerate(arguments)
            if word.lower().endswith(_SCRIPTS)
            and word not in self._templates
            and os.path.isfile(self._base / word)
        )
        self._script = next(scripts, None)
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
        singles = {}
        if scalars.keys() != variables.keys():
            singles = decode(scalars, np.nan_to_num(encode(variables, design))[None])[0]
        joined = {name: ",".join(map(as_text, design[name])) for name in design.keys() - scalars}
        inactive = dict.fromkeys((variables.keys() | scalars) - design.keys(), "")
        with self._finished(design, inactive | singles | joined) as (folder, output):
            return program_output(output, outputs, {"folder": str(folder)} if self._keep else {})

    @contextlib.contextmanager
    def _finished(
        self, design: Mapping[str, Any], placeholders: Mapping[str, Any]
    ) -> Iterator[tuple[Path, Path]]:
        """The working folder of a run that has succeeded, and the file of its outputs."""
        values = {"base": self._base, **design, **placeholders}
        arguments = [filled(argument, values) for argument in self._arguments]
        if self._script is not None:
            arguments[self._script] = str(self._base / self._arguments[self._script])
        with workplace(self._folder, self._keep) as place:
            folder = place.folder
            (folder / "input.json").write_text(json.dumps(design, default=_for_json), "utf-8")
            for name, text in self._templates.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(filled(text, values).encode(errors="surrogateescape"))
            place.run([self._program, *arguments], self._timeout)
            if not (output := folder / (self._output or "stdout.txt")).is_file():
                raise EvaluationFailed(f"the program wrote no {self._output}")
            yield folder, output

    def _settings(self) -> dict[str, Any]:
        """Its arguments and templates, with files by their names, so that those can be moved."""
        settings = {
            f"argument {j}": "".join(word.rpartition("=")[:2]) + file.name if file else word
            for j, (word, file) in enumerate(self._named_files())
            if j
        }
        return settings | {"output": self._output or "", "templates": sorted(self._templates)}

    def _files(self) -> list[Path]:
        """The program, its templates, and the files that its arguments name."""
        return [*self._template_files, *(file for _, file in self._named_files() if file)]

    def _named_files(self) -> Iterator[tuple[str, Path | None]]:
        for place, word in enumerate([self._program, *self._arguments], -1):
            name = word.replace("{base}", str(self._base)).rpartition("=")[2]
            is_named = os.path.isabs(name) or place == self._script
            file = self._base / name
            yield word, file if is_named and os.path.isfile(file) else None

    def _signature(self) -> str:
        """A description of the command that stays the same when its files are moved."""
        return " ".join([Path(self._program).stem, *(Path(a).name for a in self._arguments)])

    def _check(self, variables: Variables) -> None:
        """Check that each placeholder names a variable, and that no value would be run as code."""
        texts = {name: _texts_of(one) for name, one in variables.items()}
        for before, argument in zip(["", *self._arguments], self._arguments, strict=False):
            check_argument(argument, before, texts)
        for name, text in self._templates.items():
            require_known(text, variables, name, only_typos=True)

    def _find(self, program: str) -> str:
        local = self._base / program.replace("{base}", str(self._base))
        found = shutil.which(local) or (None if os.path.dirname(program) else shutil.which(program))
        if found is None:
            fault = "is not executable" if local.is_file() else "was not found"
            raise FileNotFoundError(f"the program {program!r} {fault}")
        return os.path.abspath(found)


def _read_templates(given: Any, base: Path) -> dict[str, str]:
    """The text of each file, by its name in the working folder."""
    if not isinstance(given, Mapping):
        sources = [given] if isinstance(given, str | os.PathLike) else given
        given = {Path(source).name.removesuffix(".template"): source for source in sources}
        if len(given) < len(sources):
            raise ValueError("two templates have the same name; give a dict of name and template")
    for name, source in given.items():
        if os.path.isabs(name) or ".." in Path(name).parts:
            raise ValueError(f"the template's name {name!r} must lie within the working folder")
        if not (base / source).is_file():
            raise FileNotFoundError(f"the template {os.fspath(source)!r} was not found")
    texts = {os.fspath(name): (base / source).read_bytes() for name, source in given.items()}
    if utf16 := [name for name, text in texts.items() if text[:2] in (b"\xff\xfe", b"\xfe\xff")]:
        raise ValueError(f"the template {utf16[0]!r} is in UTF-16; save it as UTF-8")
    return {name: text.decode(errors="surrogateescape") for name, text in texts.items()}


def _texts_of(variable: Variable) -> list[str]:
    values = choices_of(variable) or getattr(variable, "items", ())
    return list(map(as_text, values)) if isinstance(values, tuple) else []


def _for_json(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray) else str(value)
