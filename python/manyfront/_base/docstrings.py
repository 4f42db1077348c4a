"""Docstrings that list inherited arguments too, so that each stands alone in `help()`."""

import inspect
import re

_ARGS = re.compile(r"^Args:\n((?:    .*\n?)+)", re.MULTILINE)
_RAISES = re.compile(r"^Raises:\n(?:    .*\n)+", re.MULTILINE)
_ENTRY = re.compile(r"^    (\w+):.*\n?(?:        .*\n?)*", re.MULTILINE)


def inherit_arguments(cls: type, root: type = object) -> None:
    """Complete the `Args:` section of one of the library's classes from those of its bases.

    Only bases below `root` count. If the class has no `Raises:` section, it gets that of its
    nearest private base.
    """
    if not cls.__doc__ or not cls.__module__.startswith("manyfront."):
        return
    cls.__doc__ = inspect.cleandoc(cls.__doc__)
    entries: dict[str, str] = {}
    for base in cls.__mro__[: cls.__mro__.index(root)]:
        for section in _ARGS.findall(inspect.cleandoc(base.__doc__ or "")):
            for entry in _ENTRY.finditer(section):
                entries.setdefault(entry[1], entry[0].rstrip() + "\n")
    if entries:
        text = _ARGS.sub("", cls.__doc__).replace("\n\n\n", "\n\n")
        head, *rest = re.split(
            r"^(?=(?:Attributes|Raises|Examples):$)", text, maxsplit=1, flags=re.M
        )
        private = (one.__doc__ or "" for one in cls.__mro__[1:] if one.__name__[0] == "_")
        raises = [] if _RAISES.search(text) else _RAISES.findall("\n".join(private) + "\n")[:1]
        parts = [head.rstrip() + "\n", "Args:\n" + "".join(entries.values()), *raises, *rest]
        cls.__doc__ = "\n".join(parts)
