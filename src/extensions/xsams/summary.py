"""What `chemschema info` says of a document."""

from __future__ import annotations

import math

from ...generated.xsams import classes as xs
from .arrays.data_files import data_files
from .data import contents
from .data.notices import notices, outer_comments
from .data.versions import version_of
from .table.cells import Gaps
from .table.positions import position
from .table.whole import catalogue_of, kinds_with_rows

_NAMES_SHOWN = 8


def summary(document: xs.XSAMSData) -> dict[str, str]:
    catalogue = catalogue_of(document)
    names = [row.label or "?" for row in catalogue.species]
    lines, gaps = contents.lines(document), Gaps()
    places = (position(line, gaps, catalogue.methods)[0].wavelength_m for line in lines)
    nanometres = [1e9 * metres for metres in places if metres and math.isfinite(metres)]
    processes = (*contents.cross_sections(document), *contents.collisions(document))
    partitioned = (
        e.molecular_chemical_species
        for e in contents.species_entries(document)
        if isinstance(e, xs.Molecule)
    )
    files = [name for part in (*processes, *partitioned) if part for name in data_files(part)]
    optional = {
        "vacuum wavelengths": nanometres and f"{min(nanometres):.7g} to {max(nanometres):.7g} nm",
        "cross sections": len(contents.cross_sections(document)),
        "non-radiative transitions": len(contents.decays(document)),
        "collisions": len(contents.collisions(document)),
        "data in other files": files and _listed(list(dict.fromkeys(files))),
    }
    missing = "; ".join(notice.message for notice in notices(outer_comments(document)))
    return {
        "version": version_of(document),
        **({"notice": missing} if missing else {}),
        "species": _listed(names),
        "states": str(sum(1 for _ in contents.states(document))),
        "lines": str(len(lines)),
        **{label: str(value) for label, value in optional.items() if value},
        "sources": str(len(contents.sources(document))),
        "tables": ", ".join(kinds_with_rows(document)) or "none",
    }


def _listed(names: list[str]) -> str:
    distinct = list(dict.fromkeys(names))
    shown = ", ".join(distinct[:_NAMES_SHOWN])
    if len(distinct) > _NAMES_SHOWN:
        shown += ", ..."
    return f"{len(names)} ({shown})" if names else "0"
