"""The docstrings of the installed package: their examples run, and the public ones are complete."""

import dataclasses
import doctest
import importlib
import inspect
import pkgutil
import re

import pytest

import manyfront as mf

MODULES = [mf] + [
    importlib.import_module(found.name)
    for found in pkgutil.walk_packages(mf.__path__, "manyfront.")
    if found.name not in ("manyfront.__main__", "manyfront._core")
]
# Only the library calls the constructors of these classes.
PRIVATE_CONSTRUCTORS = (mf.StudyResult, mf.Surrogate, mf.problems.Benchmark)


def find_examples():
    """Each docstring that has examples. They start without any names, as a user's would."""
    finder = doctest.DocTestFinder()
    return [test for module in MODULES for test in finder.find(module, globs={}) if test.examples]


def find_public():
    """The functions and classes in `__all__` of the public modules, each under its first name."""
    names = {}
    for module in MODULES:
        if "._" not in module.__name__:
            for name in getattr(module, "__all__", ()):
                if inspect.isclass(thing := getattr(module, name)) or inspect.isroutine(thing):
                    names.setdefault(thing, f"{module.__name__}.{name}")
    return {name: thing for thing, name in names.items()}


def find_members(classes):
    """The public methods and properties, including those that come from private base classes."""
    members = {}
    for cls in classes:
        for base in cls.__mro__:
            if base.__module__.startswith("manyfront."):
                for name, member in vars(base).items():
                    is_code = inspect.isroutine(member) or isinstance(member, property)
                    if is_code and (name == "__call__" or not name.startswith("_")):
                        members[f"{base.__module__}.{base.__name__}.{name}"] = getattr(base, name)
    return members


EXAMPLES = find_examples()
PUBLIC = find_public()
CLASSES = {name: thing for name, thing in PUBLIC.items() if inspect.isclass(thing)}
MEMBERS = find_members(CLASSES.values())


def section(docstring, title):
    """The indented text under a title such as `Args:`, or an empty string."""
    found = re.search(rf"^{title}:\n((?: {{4}}.*\n|\n)+)", docstring + "\n", re.M)
    return found[1] if found else ""


def entries(docstring, title):
    return set(re.findall(r"^ {4}\*{0,2}(\w+): \S", section(docstring, title), re.M))


def parameters(thing):
    return {name for name in inspect.signature(thing).parameters if name[0] != "_"} - {"self"}


def summary_faults(docstring):
    summary = docstring.partition("\n\n")[0]
    if not summary:
        yield "it has no docstring"
    elif "\n" in summary or not summary.endswith("."):
        yield "it must start with a summary of one line that ends with a full stop"


def function_faults(function):
    docstring = inspect.getdoc(function) or ""
    yield from summary_faults(docstring)
    described, actual = entries(docstring, "Args"), parameters(function)
    yield from (f"Args lacks {name}" for name in sorted(actual - described))
    yield from (f"Args has {name}, which is no parameter" for name in sorted(described - actual))
    returns = inspect.signature(function).return_annotation
    if returns not in (None, "None") and not section(docstring, "Returns"):
        yield "it lacks Returns"
    raises = re.search(r"^ +raise (?!NotImplementedError)[A-Z]", inspect.getsource(function), re.M)
    if raises and not section(docstring, "Raises"):
        yield "it lacks Raises"


def method_faults(method):
    """A short method may name its parameters in its text, which then says what it returns."""
    docstring = inspect.getdoc(method) or ""
    if parameters(method) <= set(re.findall(r"`(\w+)", docstring)) | entries(docstring, "Args"):
        return summary_faults(docstring)
    return function_faults(method)


def class_faults(cls):
    docstring = inspect.cleandoc(cls.__doc__ or "")
    yield from summary_faults(docstring)
    if issubclass(cls, BaseException) or cls in PRIVATE_CONSTRUCTORS:
        return
    arguments, actual = entries(docstring, "Args"), parameters(cls)
    # The fields of a dataclass or a named tuple are its parameters and its attributes at once.
    has_fields = dataclasses.is_dataclass(cls) or hasattr(cls, "_fields")
    fields = entries(docstring, "Attributes") if has_fields else set()
    yield from (f"Args lacks {name}" for name in sorted(actual - arguments - fields))
    yield from (f"Args has {name}, which is no parameter" for name in sorted(arguments - actual))


def require_none(faults):
    if faults := list(faults):
        pytest.fail("; ".join(faults), pytrace=False)


@pytest.mark.usefixtures("example_folder")
@pytest.mark.parametrize("test", EXAMPLES, ids=lambda test: test.name)
def test_the_examples_print_what_they_show(test):
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    if runner.run(test, out=report.append).failed:
        pytest.fail("".join(report), pytrace=False)


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_function_or_class_is_described_with_an_example(name):
    thing = PUBLIC[name]
    faults = list(class_faults(thing) if name in CLASSES else function_faults(thing))
    if ">>> " not in section(inspect.cleandoc(thing.__doc__ or ""), "Examples"):
        faults.append("it lacks Examples")
    require_none(faults)


@pytest.mark.parametrize("name", MEMBERS)
def test_a_public_method_or_property_is_described(name):
    member = MEMBERS[name]
    if isinstance(member, property):
        require_none(summary_faults(inspect.getdoc(member) or ""))
    else:
        require_none(method_faults(member))


def test_the_search_reaches_submodules_and_private_base_classes():
    assert {"manyfront.minimize", "manyfront.weights.das_dennis"} <= PUBLIC.keys()
    assert "manyfront.problems._suites.wfg._WFG.k" in MEMBERS
    assert "manyfront.result.Result.save" in [test.name for test in EXAMPLES]


def test_an_incomplete_docstring_is_noticed():
    def halve(number, exact) -> float:
        """Halve a number

        Args:
            number: Any number.
            exactly: Whether to keep the fraction.
        """
        raise ValueError

    assert list(function_faults(halve)) == [
        "it must start with a summary of one line that ends with a full stop",
        "Args lacks exact",
        "Args has exactly, which is no parameter",
        "it lacks Returns",
        "it lacks Raises",
    ]


@pytest.mark.parametrize("name", PUBLIC)
def test_a_signature_shows_array_types_by_their_short_names(name):
    """Without `from __future__ import annotations`, `help()` spells `ArrayLike` out in full."""
    if not (name in CLASSES and issubclass(PUBLIC[name], BaseException)):
        assert "numpy._typing" not in str(inspect.signature(PUBLIC[name]))
