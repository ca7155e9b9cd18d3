"""Older files brought to version 2.5, by the specification's change log."""

from __future__ import annotations

import copy
import datetime
from contextlib import suppress
from dataclasses import fields
from typing import TypeVar, overload

from ....generated.rkd import classes as rkd
from ....runtime.access import content, set_content
from ....runtime.errors import ChemSchemaError
from ....runtime.extras import Extras, Markup, Spelling
from ....runtime.node import Node
from ....runtime.reading.loading import parse_source
from ....runtime.values import Enumeration
from ....runtime.writing.saving import dumps
from ...common.bindings import SchemaMismatchError, models_for, original, view
from ...common.doi import find_doi
from ..citations import encode_doi
from ..data import vocabulary as names
from ..data.criteria import FOREIGN_CRITERIA
from ..data.reporting import title_of, warn_of
from ..data.series import Series
from ..data.sheet import Sheet
from ..data.vocabulary import Document
from ..rules import findings

N = TypeVar("N", bound=Node)


@overload
def upgrade(doc: rkd.Experiment, source_type: str = ...) -> rkd.Experiment: ...
@overload
def upgrade(doc: rkd.Kdetermination, source_type: str = ...) -> rkd.Kdetermination: ...
@overload
def upgrade(doc: rkd.Xmlinfo, source_type: str = ...) -> rkd.Xmlinfo: ...
@overload
def upgrade(doc: N, source_type: str = ...) -> N: ...
def upgrade(doc: Node, source_type: str = "reported") -> Node:
    """A copy in version 2.5, with every number as it was. Errors that remain give a warning.

    Args:
        doc: A document of any version. The copy has the same bindings.
        source_type: Version 1.0 does not say where numbers came from. Properties without a
            `sourcetype` get this one, and a comment in the file records that.

    Example:
        >>> upgraded = rkd.upgrade(rkd.read("examples/rkd-rate-1.0.xml"), "digitized")
        >>> type(upgraded).__name__, upgraded.respecth_version.minor
        ('Kdetermination', 5)
    """
    document = names.checked(copy.deepcopy(original(names.checked(doc))))
    if source_type not in (known := _source_types(document)):
        raise ChemSchemaError(f"source_type must be one of {', '.join(known)}")
    source = rkd.SourceType(source_type)
    if isinstance(document, rkd.Kmeasurement):
        document = _renamed(document)
    sheet = Sheet(document)
    if sheet.version > names.CURRENT_VERSION:
        raise ChemSchemaError(f"{title_of(document)} is of a version later than 2.5")
    if any(series.source.sourcetype is None for series in sheet.series):
        document.comment.append(
            "Upgraded from RKD {}.{}. ".format(*sheet.version)
            + f'Where no sourcetype was given, "{source}" was assumed.'
        )
    for series in sheet.series:
        _upgrade_property(series, source)
    for block in sheet.blocks:
        if block.role == "history" and sheet.version < (2, 1):
            block.source.data_point_link = block.source.data_point_link or "all"
    if isinstance(document, rkd.Experiment):
        _upgrade_experiment(document, sheet)
    if not isinstance(document, rkd.Xmlinfo) and document.bibliography_link:
        _upgrade_bibliography(document.bibliography_link)
    if sheet.version < names.CURRENT_VERSION:
        document.last_modification_date = datetime.date.today().isoformat()
    version = document.re_spec_th_version or rkd.FormatVersion(major=0, minor=0)
    version.major, version.minor = names.CURRENT_VERSION
    document.re_spec_th_version = version
    warn_of(document, (finding for finding in findings(document) if finding.severity == "error"))
    return original(document)


def _source_types(document: Document) -> list[str]:
    """Those of the document's own schema."""
    kinds = (
        field.type
        for model in models_for(rkd.Property, document)
        for field in model.attributes
        if field.is_called("sourcetype")
    )
    listed = next((kind.members for kind in kinds if isinstance(kind, Enumeration)), None)
    return list(listed or map(str, rkd.SourceType))


def _renamed(document: rkd.Kmeasurement) -> rkd.Kdetermination:
    """On the user's own object, so that the fields that their schema adds come along."""
    own = original(document)
    held = {field.name: getattr(own, field.name) for field in fields(own)}
    for model in models_for(rkd.Kdetermination, document):
        if model.cls is not type(own) and {field.name for field in fields(model.cls)} == set(held):
            return view(model.cls(**held), rkd.Kdetermination)
    raise SchemaMismatchError("the schema lacks a kdetermination with the content of kmeasurement")


def _upgrade_property(series: Series, source: rkd.SourceType) -> None:
    node = series.source
    node.sourcetype = node.sourcetype or source
    if series.name:
        node.name = rkd.PropertyName(series.name)
    if series.unit and isinstance(series.node, rkd.Property | rkd.Amount):
        series.node.units = series.unit.name
    if series.name == "pressure rise" and node.kind is None:
        described = (node.description or "").strip()
        if described in ("relative", "absolute"):
            node.kind, node.description = rkd.PropertyKind(described), None


def _upgrade_experiment(document: rkd.Experiment, sheet: Sheet) -> None:
    if sheet.type:
        document.experiment_type = rkd.ExperimentType(sheet.type)
    if document.ignition_type:
        _upgrade_ignition(document.ignition_type)
    holder = document.common_properties
    loose = [s for s in sheet.common if s.role == "mixture" and s.name != names.MIXTURE]
    if not holder or not loose or sheet.results != names.SPECIES_AMOUNTS:
        return
    # Version 1.0 could give the initial mixture as one common composition for each species.
    first = loose[0].source
    first.component = [
        rkd.Component(
            species_link=s.links[0], amount=rkd.Amount(value=s.values[0], units=s.unit.name)
        )
        for s in loose
        if len(s.links) == 1 and s.values[0] is not None and s.unit
    ]
    if len(first.component) < len(loose):
        first.component = []
        return
    _carry_over(document, [series.source for series in loose], first.component)
    first.name, first.value, first.units = rkd.PropertyName.INITIAL_COMPOSITION, None, None
    first.species_link, first.label = [], None
    merged = {id(series.source) for series in loose[1:]}
    holder.property = [node for node in holder.property if id(node) not in merged]


def _carry_over(
    document: rkd.Experiment, sources: list[rkd.Property], components: list[rkd.Component]
) -> None:
    """The digits of each property's value, and its comments, go to the component for it."""
    assert document.common_properties is not None
    root = parse_source(dumps(original(document))).root
    elements = root.iterfind("{*}commonProperties/{*}property")
    texts = {
        id(node): (element.findtext("{*}value") or "").strip()
        for node, element in zip(document.common_properties.property, elements, strict=False)
    }
    for source, component in zip(sources, components, strict=True):
        amount, text = component.amount, texts.get(id(source), "")
        with suppress(ValueError):
            if float(text) == amount.value:
                spelling = Spelling(amount.value, [text])
                original(amount).xml_extras = Extras(spellings={"value": spelling})
        own, merged = original(source), original(component)
        if kept := [piece for piece in content(own) if isinstance(piece, Markup)]:
            set_content(own, [piece for piece in content(own) if piece not in kept])
            set_content(merged, [*content(merged), *kept])


def _upgrade_ignition(node: rkd.IgnitionType) -> None:
    if node.target in ("P", "P;"):
        node.target = "p"
    if node.type in FOREIGN_CRITERIA:
        node.type, node.amount = FOREIGN_CRITERIA[node.type]
        node.units = "unitless" if node.amount else None


def _upgrade_bibliography(link: rkd.BibliographyLink) -> None:
    if link.description is None:
        link.description, link.preferred_key = link.preferred_key, None
    if link.reference_doi is None and link.doi:
        link.reference_doi, link.doi = link.doi, None
    if doi := find_doi(link.reference_doi):
        link.reference_doi = encode_doi(doi)
