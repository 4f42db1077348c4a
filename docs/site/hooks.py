"""MkDocs hooks that add the pages of the site that are not files in docs/.

The home page is the README, whose table of pages gives the navigation. The reference lists what the
installed package exports, for mkdocstrings to render, and the help texts of the command line.
"""

import argparse
import inspect
import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any
from unittest import mock

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files

import manyfront as mf
import manyfront.integrations
from manyfront import cli

README = Path(__file__).parents[2] / "README.md"

# The pages for the names in `manyfront` itself. Each public module gets a page of its own.
TOPICS = {
    "Running": "minimize Optimizer Result History Population Offspring "
    "EvaluationFailed EvaluationError ConstraintWarning InfeasibleWarning LabelWarning"
    " CheckpointWarning",
    "Your own problem": "Problem Real Integer Binary Categorical Ordered Shares Permutation "
    "Program",
    "Experiments and predictions": "suggest Surrogate Prediction",
    "Sorting": "pareto_rank is_nondominated NonDominatedLevels crowding_distance",
    "Indicators": "hypervolume hypervolume_estimate HypervolumeEstimate hv_contributions "
    "hv_least_contributor hv_select igd igd_plus igd_within gd additive_epsilon coverage "
    "averaged_hausdorff r2 attainment_surfaces attainment_difference "
    "mean_neighbor_distance riesz_energy",
    "Models and estimation": "truncated_normal local_pca LocalPCA ParetoEstimator ParetoSample",
    "Files": "read_points Points write_report",
    "Studies": "Study StudyResult StudyRun Comparison",
    "Runtime": "build_info set_threads",
}
# Only the library creates these, and it may give them more fields. Their constructors are hidden.
RETURNED = (
    *(mf.Result, mf.History, mf.Offspring, mf.HypervolumeEstimate, mf.LocalPCA, mf.ParetoSample),
    *(mf.Points, mf.Surrogate, mf.Prediction, mf.StudyResult, mf.StudyRun, mf.problems.Benchmark),
    *(mf.problems.EngineeringProblem, mf.algorithms.Search, mf.algorithms.Space),
)


def is_code(thing: object) -> bool:
    return inspect.isclass(thing) or inspect.isroutine(thing)


EXPORTS = {name: getattr(mf, name) for name in mf.__all__}
MODULES = [thing for thing in EXPORTS.values() if isinstance(thing, ModuleType)]
MODULES.append(manyfront.integrations)  # it needs an extra, so `manyfront` does not export it
# The path under which each function and class is documented. One in `manyfront` itself wins.
PATHS = {
    thing: f"{module.__name__}.{name}"
    for module in [*MODULES, mf]
    for name in module.__all__
    if is_code(thing := getattr(module, name))
}


def on_config(config: MkDocsConfig) -> None:
    rows = re.findall(r"^\| \[(.+?)\]\(docs/(.+?\.md)\)", README.read_text("utf-8"), re.M)
    manual = [{title: file} for title, file in rows if file != "api.md"]
    reference = [{"What is public": "api.md"}, *({title: path(title)} for title in pages())]
    config.nav = [{"Home": "index.md"}, {"Manual": manual}, {"Reference": reference}]


def on_files(files: Files, config: MkDocsConfig) -> Files:
    home = README.read_text("utf-8").replace("](docs/", "](")
    files.append(File.generated(config, "index.md", content=home))
    for title, blocks in pages().items():
        text = "\n\n".join([f"# {title}", *blocks])
        files.append(File.generated(config, path(title), content=text))
    return files


def path(title: str) -> str:
    return f"api/{title.lower().replace(' ', '-')}.md"


def pages() -> dict[str, Iterator[str]]:
    """The blocks of Markdown of each page of the reference, by its title."""
    listed = " ".join(TOPICS.values()).split()
    if missing := [name for name in EXPORTS if is_code(EXPORTS[name]) and name not in listed]:
        raise PluginError(f"TOPICS in docs/site/hooks.py lacks {', '.join(missing)}")
    topics = {title: topic_page(names.split()) for title, names in TOPICS.items()}
    modules = {module.__name__: module_page(module) for module in MODULES}
    return topics | modules | {"Command line": command_page()}


def topic_page(names: list[str]) -> Iterator[str]:
    for name in names:
        yield from entry(EXPORTS[name])


def module_page(module: ModuleType) -> Iterator[str]:
    yield directive(module.__name__, members=False, show_root_heading=False)
    exports = {name: getattr(module, name) for name in module.__all__}
    things = [thing for thing in exports.values() if is_code(thing)]
    own = [thing for thing in things if PATHS[thing].startswith(f"{module.__name__}.")]
    if elsewhere := [link(thing) for thing in things if thing not in own]:
        yield f"The module also exports {', '.join(elsewhere)}."
    for name, thing in exports.items():
        if not is_code(thing):  # a constant or a type alias
            yield directive(f"{module.__name__}.{name}")
        elif thing in own:
            yield from entry(thing)


def entry(thing: Any) -> Iterator[str]:
    """A function, or a class with the members that no public base class documents."""
    if not inspect.isclass(thing):
        yield directive(PATHS[thing])
        return
    bases = [base for base in thing.__mro__[1:] if base in PATHS]
    members = [name for name in methods(thing) if not any(hasattr(base, name) for base in bases)]
    yield directive(
        PATHS[thing],
        members=members or False,  # an empty list would show all, even the private ones
        inherited_members=bool(members),
        merge_init_into_class=thing not in RETURNED,
    )
    if bases:
        yield f"`{thing.__name__}` inherits from {' and '.join(map(link, bases))}."
        if isinstance(name := vars(thing).get("name"), str):
            yield f'Its name for `get` and the command line is `"{name}"`.'


def methods(cls: type) -> list[str]:
    """The names of the public methods and properties, in the order of their definitions."""
    names = [
        name
        for base in cls.__mro__
        if base.__module__.startswith("manyfront.")
        for name, member in vars(base).items()
        if inspect.isroutine(member) or isinstance(member, property)
        if name == "__call__" or not name.startswith("_")
    ]
    return list(dict.fromkeys(names))


def directive(identifier: str, **options: object) -> str:
    """The block that mkdocstrings replaces with the documentation of an object."""
    return f"::: {identifier}\n    options: {json.dumps(options)}"


def link(thing: Any) -> str:
    return f"[`{thing.__name__}`][{PATHS[thing]}]"


def command_page() -> Iterator[str]:
    parser = cli._parser(list(cli._COMMANDS))
    [commands] = (one for one in parser._actions if isinstance(one, argparse._SubParsersAction))
    yield (
        "These are the texts that `--help` prints. [Running](../running.md#the-command-line), "
        "[Studies](../studies.md) and [Files](../files.md#commands-on-files) have examples."
    )
    yield help_block(parser)
    for name, command in commands.choices.items():
        yield from [f"## manyfront {name}", help_block(command)]


def help_block(parser: argparse.ArgumentParser) -> str:
    with mock.patch.dict(os.environ, COLUMNS="90", NO_COLOR="1"):  # the same on any terminal
        return f"```text\n{parser.format_help()}```"
