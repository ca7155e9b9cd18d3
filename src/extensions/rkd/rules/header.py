"""Rules on what a file says of itself: version, source, apparatus and plots."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ....generated.rkd.classes import Axis, Experiment, ExperimentType, Kmeasurement, Xmlinfo
from ....runtime.node import Node
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ...common.doi import find_doi
from ..citations import encode_doi
from ..data import vocabulary as names
from ..data.axes import axes_of
from ..data.reporting import error, warning
from ..data.series import read_unit
from ..data.sheet import Sheet


def check_header(sheet: Sheet) -> Iterator[Finding]:
    document, is_version_1 = sheet.document, sheet.version < (2, 0)
    if not (1, 0) <= sheet.version <= names.CURRENT_VERSION:
        message = "this version is not known; the file is held to the rules of 2.5"
        yield warning("unknown-version", message, document, "re_spec_th_version")
    if document.file_author is not None and not document.file_author.strip():
        yield error("missing-text", "fileAuthor is empty", document, "file_author")
    for field in ("first_publication_date", "last_modification_date"):
        if re.fullmatch(r"\d{4}-\d\d-\d\d[Z+-].*", (getattr(document, field) or "").strip()):
            yield error("bad-value", "a date must be YYYY-MM-DD, with no zone", document, field)
    if isinstance(document, Xmlinfo):
        yield from _check_doi(document, "reference_file_doi")
        if document.reference_xmlfile is not None and not document.reference_xmlfile.strip():
            yield error("missing-text", "referenceXMLFile is empty", document, "reference_xmlfile")
        return
    yield from _check_doi(document, "file_doi")
    if link := document.bibliography_link:
        yield from _check_doi(link, "reference_doi")
        if not (link.description or (is_version_1 and link.preferred_key) or "").strip():
            wanted = "the attribute preferredKey" if is_version_1 else "a description"
            yield error("missing-text", f"bibliographyLink lacks {wanted}", link)
    if isinstance(document, Kmeasurement) and not is_version_1:
        yield error("old-name", "from version 2.0 the root is called kdetermination", document)
    if isinstance(document, Experiment):
        yield from _check_type(sheet, document)


def _check_type(sheet: Sheet, document: Experiment) -> Iterator[Finding]:
    written = ExperimentType(document.experiment_type or "")
    if written.is_known and written != sheet.type and sheet.version >= (2, 0):
        message = f"from version 2.0 this experiment type is {sheet.type!r}"
        yield error("old-name", message, document, "experiment_type")
    apparatus = document.apparatus
    if apparatus is None:
        return
    modes = " ".join(filter(None, apparatus.mode)).lower()
    is_shock_tube = sheet.type == names.IGNITION and "shock tube" in (apparatus.kind or "").lower()
    if is_shock_tube and modes and not re.search("reflected|incident", modes):
        message = "a shock tube's mode should be 'reflected' or 'incident'"
        yield warning("apparatus", message, apparatus, "mode")
    operation = (apparatus.type or "").strip().lower()
    if sheet.type == names.STIRRED_REACTOR and operation not in ("", "isothermal", "adiabatic"):
        message = "a stirred reactor's type should be 'isothermal' or 'adiabatic'"
        yield warning("apparatus", message, apparatus, "type")


def _check_doi(node: Node, field: str) -> Iterator[Finding]:
    text: str = (getattr(node, field) or "").strip()
    doi = find_doi(text)
    if text and doi != text:
        advice = f"write just {quote(doi)}" if doi else "a DOI looks like '10.1000/xyz'"
        yield error("bad-doi", f"{quote(text)} is not a plain DOI; {advice}", node, field)
    elif field == "reference_doi" and encode_doi(text) != text:
        message = f"'<', '>' and '%' in a DOI must be encoded: {quote(encode_doi(text))}"
        yield error("bad-doi", message, node, field)


def check_plots(sheet: Sheet) -> Iterator[Finding]:
    document = sheet.document
    for plot in document.plotting_info if isinstance(document, Xmlinfo) else []:
        if not plot.xaxis or not plot.yaxis:
            yield error("plot-axis", "plottingInfo needs an Xaxis and a Yaxis", plot)
        plotted = [axis for axis in plot.xaxis if axis.name not in names.ERRORS]
        for axis in plotted[1:]:
            yield error("plot-axis", "a second Xaxis property needs its own plottingInfo", axis)
        for axis, species in axes_of(plot):
            yield from _check_axis(axis, species)


def _check_axis(axis: Axis, species: str | None) -> Iterator[Finding]:
    name = names.current_name(axis.name)
    if name in names.SPECIES_AMOUNTS and not species:
        yield error("missing-species", f"the axis {name!r} lacks a speciesLink", axis)
    if name == names.UNCERTAINTY:
        for attribute in ("reference", "kind", "bound"):
            if not getattr(axis, attribute):
                message = f"the axis {name!r} lacks the attribute {attribute}"
                yield error("uncertainty-attribute", message, axis)
    if axis.units is not None:
        notes: list[Finding] = []
        read_unit(axis.units, names.SI_UNITS.get(name), f"the axis {quote(name)}", axis, notes)
        yield from notes
