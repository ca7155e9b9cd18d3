"""Which reactant of a collision is its target, and which the partner."""

from __future__ import annotations

from ....generated.xsams import classes as xs
from ..data.contents import tidy
from .catalogue import Catalogue
from .cells import Cells
from .collisions import labelled_reaction, sides


def partners(collision: xs.CollisionalTransition, catalogue: Catalogue) -> Cells:
    """The target is the first reactant that is no particle, one with a state going first.

    The final state of each is that of the first product of the same species, if there is one.
    """
    reactants, products = sides(collision, catalogue)
    before = sorted(
        zip(reactants, collision.reactant, strict=True),
        key=lambda pair: (pair[0].kind == "particle", not tidy(pair[1].state_ref)),
    )
    after = sorted(
        zip(products, collision.product, strict=True), key=lambda pair: not tidy(pair[1].state_ref)
    )
    cells: Cells = {
        "id": tidy(collision.id),
        "reaction": labelled_reaction(reactants, products),
        "product_ids": " ".join(filter(None, (row.id for row in products))) or None,
    }
    for prefix, (species, item) in zip(("", "partner_"), before, strict=False):
        same = next((n for n, pair in enumerate(after) if pair[0].id == species.id), None)
        final = None if same is None else after.pop(same)[1]
        cells[f"{prefix}initial_state_id"] = tidy(item.state_ref)
        cells[f"{prefix}final_state_id"] = tidy(final.state_ref) if final else None
    # Nothing but states changes. A partner that stays as it was need not be among the products.
    cells["is_inelastic"] = len(before) <= 2 and not after
    if before:
        target = before[0][0]
        cells |= {"species_id": target.id, "species": target.species, "label": target.label}
    others = [species for species, _ in before[1:]]
    cells["partner_id"] = " ".join(filter(None, (row.id for row in others))) or None
    cells["partner"] = labelled_reaction(others) or None
    return cells
