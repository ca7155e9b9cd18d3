"""A ChemKED file from an RKD experiment of ignition delays."""

from __future__ import annotations

import re
from typing import Any

from ....generated.rkd.classes import BibtexDetails, Experiment
from ....runtime.errors import ChemSchemaError
from ....runtime.imports import require_extra
from ....runtime.node import Node, field_names
from ....runtime.problems import warn
from ..cases.building import cases
from ..citations import citation, reference_doi, without_latex
from ..data import vocabulary as names
from ..data.reporting import title_of
from ..data.sheet import Sheet
from .comments import ATOMS, read_comment
from .datapoints import Datapoints
from .vocabulary import IGNITION, VERSION

_YEAR = r"(?<![\w./–-])(?:19|20)[0-9]{2}(?![\w/–-])"


def to_chemked(doc: Node) -> str:
    """An experiment of ignition delays as the text of a ChemKED file.

    One warning lists what ChemKED has no place for. It needs the extra `chemked`.

    Args:
        doc: An RKD experiment. Any other type than ignition delays is an error.

    Example:
        >>> text = rkd.to_chemked(rkd.from_chemked("examples/chemked-shock-tube.yaml"))
        >>> "species-name: 'NO'" in text
        True
    """
    require_extra("yaml", "chemked", "Writing ChemKED")
    sheet = Sheet(doc)
    document = sheet.document
    if sheet.type != names.IGNITION or not isinstance(document, Experiment):
        raise ChemSchemaError(
            f"{title_of(document)}: only ignition delays can be written as ChemKED,"
            f" and its type is {sheet.type or 'not stated'}"
        )
    left_out: list[str] = []
    comments = [read_comment(text or "") for text in document.comment]
    kept = next((each.entries for each in comments if each and each.point is None), {})
    datapoints = Datapoints(sheet, _part(kept, ATOMS), filter(None, comments), left_out)
    points = [datapoints.entry(case) for case in cases(doc)]
    orcids, version = _part(kept, "ORCID"), document.file_version
    kind = _apparatus_kind(document, points, left_out)
    tree = {
        "file-authors": _people(document.file_author or "unknown", orcids),
        "file-version": (version and version.major) or 0,
        "chemked-version": VERSION,
        "reference": _part(kept, "reference") | _reference(document, orcids, left_out),
        "experiment-type": IGNITION,
        "apparatus": _part(kept, "apparatus") | {"kind": kind},
        "datapoints": points,
    }
    unplaced = {
        "comments": None in comments or document.additional_data_item or datapoints.unused,
        "the file's DOI": document.file_doi,
        "the file's dates": document.first_publication_date or document.last_modification_date,
        "the file's minor version": version and version.minor,
    }
    left_out += [what for what, is_stated in unplaced.items() if is_stated]
    left_out += [key for key in kept if key not in (ATOMS, "ORCID", "reference", "apparatus")]
    if left_out:
        named = ", ".join(dict.fromkeys(left_out))
        warn(f"{title_of(document)}: left out, since ChemKED has no place for it: {named}")
    return _as_yaml(tree)


def _part(kept: dict[str, Any], key: str) -> dict[str, Any]:
    part = kept.get(key)
    return part if isinstance(part, dict) else {}


def _people(text: str, orcids: dict[str, Any]) -> list[dict[str, Any]]:
    people = (" ".join(name.split()) for name in re.split(r"\s+and\s+", text.strip()))
    return [{"name": n, "ORCID": orcids[n]} if n in orcids else {"name": n} for n in people]


def _reference(document: Experiment, orcids: dict[str, Any], left_out: list[str]) -> dict[str, Any]:
    link, description = document.bibliography_link, citation(document)
    details = (link and link.details) or BibtexDetails()
    fields = {key: without_latex(getattr(details, key) or "") for key in field_names(BibtexDetails)}
    authors, year = fields.pop("author"), fields.pop("year")
    reference: dict[str, Any] = {"authors": _people(authors or "unknown", orcids)}
    years = set(re.findall(_YEAR, year) or re.findall(_YEAR, description))
    if len(years) == 1:
        reference["year"] = int(years.pop())
    lacking = [
        key for key, text in (("authors", authors), ("year", "year" in reference)) if not text
    ]
    if lacking:
        warn(
            f"{title_of(document)}: ChemKED needs the {' and the '.join(lacking)} of the reference;"
            " fill that in from its detail"
        )
    if re.fullmatch("[0-9]{1,9}", fields["volume"]):
        reference["volume"] = int(fields.pop("volume"))
    stated = {"journal": fields.pop("journal"), "pages": fields.pop("pages").replace("--", "-")}
    stated["doi"] = reference_doi(document) or ""
    places = [link.location, link.table, link.figure] if link else []
    stated["detail"] = "; ".join(filter(None, [description if lacking else None, *places]))
    left_out += [f"the reference's {key}" for key, text in fields.items() if text]
    return reference | {key: text for key, text in stated.items() if text}


def _apparatus_kind(document: Experiment, points: list[dict[str, Any]], left_out: list[str]) -> str:
    stated = names.apparatus_of(document)
    if len(stated) > 1:
        left_out.append("the mode of the apparatus")
    if names.is_compression_machine(stated):
        return "rapid compression machine"
    if "shock" in " ".join(stated).lower():
        return "shock tube"
    is_machine = any("rcm-data" in point or "time-histories" in point for point in points)
    kind = "rapid compression machine" if is_machine else "shock tube"
    warn(
        f"{title_of(document)}: ChemKED knows only shock tubes and rapid compression machines;"
        f" the apparatus ({', '.join(stated) or 'not stated'}) is written as a {kind}"
    )
    return kind


def _as_yaml(tree: dict[str, Any]) -> str:
    """A tuple, as the row of a history is, stands on one line."""
    import yaml

    base: Any = getattr(yaml, "CSafeDumper", yaml.SafeDumper)

    class Dumper(base):  # type: ignore[misc]
        def ignore_aliases(self, data: object) -> bool:
            return True

        def row(self, row: tuple[float, ...]) -> object:
            return self.represent_sequence("tag:yaml.org,2002:seq", row, flow_style=True)

    Dumper.add_representer(tuple, Dumper.row)
    text: str = yaml.dump(tree, Dumper=Dumper, sort_keys=False, allow_unicode=True, width=1000)
    return text
