"""What a ChemKED file says of itself, its source and its apparatus, as RKD's elements."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

from lxml.builder import E

from ...common.doi import find_doi
from ..citations import encode_doi
from ..data import vocabulary as names
from . import points
from .tree import Section

if TYPE_CHECKING:
    from ....runtime.parsing import Element

_CITED = ("journal", "volume", "pages", "year")
_KEYS = ("file-authors", "file-author", "file-version", "chemked-version", "reference")
_KEYS_OF_DATA = ("experiment-type", "apparatus", "common-properties", "datapoints")


def header_elements(root: Section, kept: dict[str, Any]) -> list[Element]:
    """What RKD cannot hold is added to `kept`, under the keys that it had."""
    kept.update(root.others(*_KEYS, *_KEYS_OF_DATA))
    if "common-properties" in root:
        kept.update(root.section("common-properties").others(*points.KEYS))
    authors = _names(root, "file-author" if "file-author" in root else "file-authors", kept)
    elements = [E("fileAuthor", " and ".join(authors))]
    if version := root.optional_text("file-version"):
        if re.fullmatch("[0-9]{1,9}", version):
            elements.append(E("fileVersion", E("major", version), E("minor", "0")))
        else:
            kept["file-version"] = version
    major, minor = map(str, names.CURRENT_VERSION)
    return [
        *elements,
        E("ReSpecThVersion", E("major", major), E("minor", minor)),
        _bibliography(root.section("reference"), kept),
        E("experimentType", names.IGNITION),
        _apparatus(root.section("apparatus"), kept),
    ]


def _names(holder: Section, key: str, kept: dict[str, Any]) -> list[str]:
    people = holder.sections(key)
    for person in people:
        for other, value in person.others("name").items():
            kept.setdefault(other, {})[person.text("name")] = value
    return [person.text("name") for person in people]


def _bibliography(reference: Section, kept: dict[str, Any]) -> Element:
    authors = _names(reference, "authors", kept)
    cited = {key: reference.text(key) for key in _CITED if key in reference}
    link = E("bibliographyLink", E("description", ", ".join([*authors, *cited.values()])))
    others = reference.others("authors", *_CITED)
    if doi := find_doi(reference.optional_text("doi")):
        link.append(E("referenceDOI", encode_doi(doi)))
        del others["doi"]
    fields = {"author": " and ".join(authors), **cited}
    link.append(E("details", *(E(key, text) for key, text in fields.items())))
    if others:
        kept["reference"] = others
    return link


def _apparatus(apparatus: Section, kept: dict[str, Any]) -> Element:
    element = E("apparatus", E("kind", apparatus.text("kind")))
    if mode := apparatus.optional_text("mode"):
        element.append(E("mode", mode.removesuffix(" shock")))
    if others := apparatus.others("kind", "mode"):
        kept["apparatus"] = others
    return element
