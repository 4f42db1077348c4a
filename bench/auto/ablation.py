"""`auto` with parts switched off."""

from dataclasses import dataclass

import manyfront as mf
from manyfront.algorithms._auto import BREEDERS, SWITCHES


@dataclass(frozen=True, kw_only=True, eq=False)
class Without(mf.algorithms.Auto):
    part: str

    def _switched_off(self) -> list[str]:
        if self.part not in (*BREEDERS, *SWITCHES):
            raise ValueError(f"auto has no part {self.part!r}")
        return [self.part]
