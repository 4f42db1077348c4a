"""Counting failed evaluations, and giving up on them."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from .._base.arrays import Bools
from ..errors import EvaluationError

NOT_FINITE = "NaN or an infinite objective"
_MOST_REASONS = 50
_FIRST_IN_A_ROW = 30  # with a cause of their own; NaN may only mean that good designs are rare
# What differs between failures of one kind: folders, addresses, and numbers that are no codes.
_DETAILS = re.compile(
    r"((?:code|status|signal|errno)(?: was| is)?[ :=]+-?\d+)|evaluation-\w{8,}|0x[0-9a-f]+"
    r"|(?<![a-z\d])[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[ed][-+]?\d+)?",
    re.IGNORECASE,
)


class Failures:
    """They are counted by kind."""

    def __init__(self) -> None:
        self._by_kind: Counter[str] = Counter()
        self._examples: dict[str, str] = {}
        self._varied: set[str] = set()
        self.total = 0
        self.in_a_row: Counter[str] = Counter()

    def count(self, succeeded: Bools, reasons: Sequence[str]) -> None:
        if 0 < np.count_nonzero(succeeded) == len(succeeded):
            return self.in_a_row.clear()
        rows = np.flatnonzero(~succeeded).tolist()
        last_success = np.flatnonzero(succeeded).max(initial=-1)
        if last_success >= 0:
            self.in_a_row.clear()
        for row in rows:
            reason = (reasons[row] if reasons else "") or NOT_FINITE
            kind = _DETAILS.sub(lambda found: found[1] or "N", reason)
            if kind not in self._by_kind and len(self._by_kind) >= _MOST_REASONS:
                kind = "other reasons"
            if self._examples.setdefault(kind, reason) != reason:
                self._varied.add(kind)
            self._by_kind[kind] += 1
            if row > last_success:
                self.in_a_row[kind] += 1
        self.total += len(rows)

    @property
    def by_reason(self) -> dict[str, int]:
        return {self._title(kind): count for kind, count in self._by_kind.items()}

    def patience(self, n_evals: int, pop_size: int) -> int:
        """How many more must fail in a row, at the least, before going on is a waste."""
        if self.total < n_evals:
            return max(5 * pop_size, 200) - (self.in_a_row.total() if self.in_a_row else 0)
        limit = max(pop_size, 100) if NOT_FINITE in self.in_a_row else _FIRST_IN_A_ROW
        return limit - self.in_a_row.total()

    def check(self, n_evals: int, pop_size: int) -> None:
        if self.in_a_row and self.patience(n_evals, pop_size) <= 0:
            error = self.error(n_evals)
            self.in_a_row.clear()  # the next attempt gets as many
            raise error

    def error(self, n_evals: int) -> EvaluationError:
        counts = self._by_kind if self.total == n_evals else self.in_a_row
        which = "all" if self.total == n_evals else "the last"
        causes = "; ".join(
            f"{self._title(kind)} ({count})" for kind, count in counts.most_common(3)
        )
        return EvaluationError(f"{which} {counts.total()} evaluations failed: {causes}")

    def _title(self, kind: str) -> str:
        example = self._examples[kind]
        return f"{kind} (for example: {example})" if kind in self._varied else example
