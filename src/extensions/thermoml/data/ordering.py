"""An order of a system's compounds that does not depend on how a paper lists or names them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Protocol

from ...common.formulas import in_hill_order


class Identified(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def formula(self) -> str | None: ...
    @property
    def inchi(self) -> str | None: ...
    @property
    def inchikey(self) -> str | None: ...


def ordered(compounds: Sequence[Identified]) -> list[int]:
    """The compounds' positions, by formula; isomers by InChIKey if all have one, else by name."""
    formulas = [in_hill_order(each.formula, each.inchi) for each in compounds]
    keyless = [own for own, each in zip(formulas, compounds, strict=True) if not each.inchikey]

    def key(at: int) -> tuple[object, ...]:
        formula, name = formulas[at], compounds[at].name.casefold()
        inchikey = "" if formula in keyless else compounds[at].inchikey
        # Letters before locants, so that 1-butanol sorts as butan-1-ol does.
        letters, locants = re.sub(r"[\W\d_]", "", name), re.findall(r"\d+", name)
        return not formula, formula, inchikey, letters, locants, name

    return sorted(range(len(compounds)), key=key)
