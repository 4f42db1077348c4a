"""The columns of other tools' tables: counters, variables, constraints and statuses."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np

from .arrays import Bools, Floats
from .checks import listed
from .numerals import FLAGS, is_gap, number_in, says_failed

_TOLERANCE = 1e-4  # of an equality constraint
_INDEX = r"[_ ]?(\d+|\[\d+\])"
_COUNTER = re.compile(
    r"(?i)|[#%]|id|index|idx|no\.?|nr\.?|number|unnamed: \d+|seed"
    r"|(trial|run|eval(uation)?|iter(ation)?|gen(eration)?|experiment|design)([_ ]?(id|index|no))?"
)
_VARIABLE = re.compile(rf"(?i)(x|dv|var(iable)?|c?dv){_INDEX}|params?[_.].+")
_INEQUALITY = re.compile(rf"(?i)(g|con(str(aint)?)?|nln_ineq_con){_INDEX}|.*attrs_constraints?\b.*")
_EQUALITY = re.compile(rf"(?i)(h|nln_eq_con){_INDEX}")
_FEASIBLE = re.compile(r"(?i)(is[_ ])?feasible")
_STATUS = re.compile(r"(?i)((trial|run|job)[_ ])?(status|state)_*")
_SUCCESS, _FAILURE = re.compile(r"(?i)success|converged"), re.compile(r"(?i)fail(ure|ed)_*")
_OTHER = re.compile(r"(?i)(cv|rank|row|set)_*|(user|system)_attrs_.+")
_OBJECTIVE = re.compile(rf"(?i)(f|obj(ective)?|obj_fn){_INDEX}")
_OF_LOGS = re.compile(r"trial_index|arm_name|eval_id|NAME|computation_t")  # Ax, Dakota and Summit
_UNFINISHED = re.compile(
    r"(?i)pruned|running|waiting|pending|planned|queued|staged|candidate|abandoned|cancell?ed"
    r"|killed|(early.)?stopped|to.?do|invalid|(exclud|discard|reject|ignor|skipp|contaminat)ed"
    r"|exclude|discard|reject|ignore|skip|redo|rerun|outlier|bad|void"
)
_ANSWERS = FLAGS | {"yes": True, "y": True, "no": False, "n": False, "1": True, "0": False}


def likely_objectives(names: Sequence[str], is_whole: Callable[[str], bool]) -> list[str]:
    """Among the numeric columns of a header. `is_whole` tells a column of whole numbers."""
    roles = _VARIABLE, _INEQUALITY, _EQUALITY, _FEASIBLE, _STATUS, _SUCCESS, _FAILURE, _OTHER
    counters = {name for name in names if _COUNTER.fullmatch(name) and is_whole(name)}
    rest = [n for n in names if n not in counters and not any(r.fullmatch(n) for r in roles)]
    values = [name for name in rest if re.fullmatch(r"values?(_.+)?", name)]
    if values and ("number" in counters or any(name.startswith("params_") for name in names)):
        return values  # Optuna's table of trials
    numbered = [name for name in rest if _OBJECTIVE.fullmatch(name)]
    is_counted = [re.sub(r"\D", "", name) for name in numbered[:2]] in (["1", "2"], ["0", "1"])
    if numbered and (is_counted or numbered == rest or "eval_id" in counters):
        return numbered
    is_short = len(rest) < 1 + (len(rest) + len(counters) < len(names))
    if is_short or any(map(_OF_LOGS.fullmatch, names)):
        raise ValueError(
            f"its names do not tell which of {listed(names)} are objectives; "
            "choose them by --columns, or by columns= in Python"
        )
    return rest


def likely_variables(names: Sequence[str]) -> list[str]:
    """Among the columns that are no objectives."""
    roles = _COUNTER, _INEQUALITY, _EQUALITY, _FEASIBLE, _STATUS, _SUCCESS, _FAILURE, _OTHER
    named = [name for name in names if _VARIABLE.fullmatch(name)]
    return named or [name for name in names if not any(role.fullmatch(name) for role in roles)]


def has_roles(names: Sequence[str]) -> bool:
    """Whether some words are the names of variables or objectives, and no sentence."""
    return sum(bool(_VARIABLE.fullmatch(one) or _OBJECTIVE.fullmatch(one)) for one in names) > 1


def is_status(name: str) -> bool:
    return any(role.fullmatch(name) for role in (_STATUS, _SUCCESS, _FAILURE))


def stated_outcomes(columns: Mapping[str, Collection[Any]], is_whole: Any) -> tuple[Bools, Bools]:
    """The rows that the columns of statuses call failed, and those that they call unfinished.

    `is_whole` tells the rows that have all outputs. If every row has a text under "failure", that
    may be the mode in which a specimen broke, so the text alone does not count.
    """
    failed, unfinished = np.zeros((2, len(is_whole)), bool)
    for name, column in columns.items():
        words = ["" if is_gap(str(cell)) else str(cell).strip() for cell in column]
        answers = [_answer(word) for word in words]
        if _FAILURE.fullmatch(name):
            pairs = zip(words, answers, strict=True)
            has_text = np.array([a is not False and w.lower() not in ("", "ok") for w, a in pairs])
            failed |= has_text & (~is_whole if has_text.all() else True)
        failed |= [says_failed(word) for word in words]
        failed |= [answer is False and bool(_SUCCESS.fullmatch(name)) for answer in answers]
        unfinished |= [_UNFINISHED.fullmatch(word) is not None for word in words]
    return failed, unfinished & ~failed


def violations(
    name: str, column: Collection[Any], with_constraints: bool, numbers_of: Callable[[str], Floats]
) -> Floats | None:
    """By how much a column says that each row is infeasible, or `None` if it does not tell."""
    if _FEASIBLE.fullmatch(name):
        answers = (_answer(str(cell)) for cell in column)
        return np.array([np.nan if answer is None else not answer for answer in answers], float)
    if _STATUS.fullmatch(name) and "infeasible" in (words := [str(c).lower() for c in column]):
        return np.equal(words, "infeasible").astype(float)
    if (
        with_constraints
        and _INEQUALITY.fullmatch(name)
        and re.match(r"[\[(]", str(next(iter(column))))
    ):
        lists = ([*map(number_in, str(cell).strip("[](),").split(","))] for cell in column)
        return np.array([np.max([0, *values]) for values in lists])
    if with_constraints and _INEQUALITY.fullmatch(name):
        return np.maximum(numbers_of(name), 0)
    if with_constraints and _EQUALITY.fullmatch(name):
        return np.maximum(abs(numbers_of(name)) - _TOLERANCE, 0)
    return None


def numbers_in(
    column: Collection[Any], name: str, row_name: Callable[[int], str], remedy: str = ""
) -> Floats:
    """A column of a file or a frame, with NaN where a value is missing or says that it failed."""
    numeric = int | float | np.number | np.bool_
    numbers = [one if isinstance(one, numeric) else number_in(_text(one)) for one in column]
    for row, (cell, number) in enumerate(zip(column, numbers, strict=True)):
        if number != number and not (is_gap(str(cell)) or says_failed(cell)):
            fault = f"column {name!r} has {cell!r}, which is no number"
            raise ValueError(f"{row_name(row)}: {fault}{remedy}")
    return np.array(numbers, dtype=float)


def _text(cell: object) -> str:
    return cell if isinstance(cell, str) else str(cell)


def _answer(word: str) -> bool | None:
    return _ANSWERS.get(word.strip().lower().removesuffix(".0"))
