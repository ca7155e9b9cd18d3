"""An RKD experiment from a ChemKED file.

It is made as XML text and then read, since a document keeps its text, and with it the digits.
"""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from lxml import etree
from lxml.builder import E

from ....runtime.errors import InvalidDocumentError, ReadError, UnknownFormatError
from ....runtime.problems import quote, warn
from ....runtime.reading import loading
from ....runtime.source import STANDARD_INPUT, SourceLike, load_source
from ....runtime.wording import and_more, listed
from ....runtime.writing.saving import keep_source
from ...common.bindings import package_binding
from ..data import vocabulary as names
from ..format import FORMAT
from . import comments
from .columns import Column, mixture_columns, new_column, quantity_columns
from .header import header_elements
from .histories import History
from .mixtures import Species
from .points import Point, read_points
from .tree import Section, read_tree
from .vocabulary import CRITERIA, IGNITION, LATER_CRITERIA, TARGETS

if TYPE_CHECKING:
    from ....runtime.parsing import Element
    from ..authoring.documents import E_co, WithExperiment

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MOST_NAMED = 8


def from_chemked(source: SourceLike, *, bindings: WithExperiment[E_co] | None = None) -> E_co:
    """A valid RKD 2.5 experiment from a ChemKED file of ignition delays.

    What RKD cannot hold goes into its comments, with a warning. It needs the extra `chemked`.

    Args:
        source: A path, bytes or a binary file.
        bindings: A package that you generated. The result has its classes.

    Example:
        >>> experiment = rkd.from_chemked("examples/chemked-shock-tube.yaml")
        >>> rkd.cases(experiment)[0].mixture["NO"]
        0.001
    """
    loaded = load_source(source)
    root = read_tree(loaded)
    if not isinstance(root, Section) or "datapoints" not in root:
        raise UnknownFormatError("is not ChemKED: it has no datapoints", loaded.name)
    if (kind := root.text("experiment-type")) != IGNITION:
        raise root.error(f"only ignition delays are read from ChemKED, not {quote(kind)}")
    if _has_control_character(root):
        raise ReadError("has a control character, which XML cannot hold", loaded.name)
    is_path = isinstance(source, str | os.PathLike) and source != STANDARD_INPUT
    points = read_points(root, Path(loaded.name).parent if is_path else None)
    kept: dict[str, Any] = {}
    experiment = E(
        "experiment", *header_elements(root, kept), *_data_elements(points), _ignition_type(points)
    )
    if atoms := {name: each for point in points for name, each in point.mixture.atoms.items()}:
        kept[comments.ATOMS] = atoms
    experiment.extend(E("comment", text) for text in _comments(kept, points))
    document = _checked(experiment, loaded.name, bindings)
    _warn_of_comments(loaded.name, kept, points)
    return cast("E_co", document)


def _has_control_character(tree: object) -> bool:
    if isinstance(tree, str):
        return bool(_NOT_IN_XML.search(tree))
    parts = tree.items() if isinstance(tree, Section) else cast("Sequence[object]", tree)
    return any(map(_has_control_character, parts))


def _data_elements(points: Sequence[Point]) -> list[Element]:
    """What all points share is common. An uncertainty stays with its quantity."""
    common = E("commonProperties")
    varied: list[Column] = []
    for together in quantity_columns(points):
        is_result = together[0].attributes["name"] == IGNITION
        if is_result or not all(column.is_constant for column in together):
            varied += together
        else:
            common.extend(map(_common_property, together))
    species = mixture_columns(points)
    if all(column.is_constant for together in species for column in together):
        common.extend(_common_mixture(species))
    else:
        varied += [column for together in species for column in together]
    ids = (f"x{number}" for number in count(1))
    groups = [_group(varied, ids, id="dg1")]
    for history, numbers in _points_by_history(points).items():
        columns = _history_columns(history)
        link = ";".join(map(str, numbers))
        groups.append(_group(columns, ids, id=f"dg{len(groups) + 1}", dataPointLink=link))
    return [common, *groups] if len(common) else groups


def _property(column: Column, **attributes: str) -> Element:
    links = [_species_link(column.species)] if column.species else []
    return E("property", column.attributes | attributes, *links)


def _common_property(column: Column) -> Element:
    element = _property(column)
    element.append(E("value", column.texts[0]))
    return element


def _species_link(species: Species) -> Element:
    attributes = {"preferredKey": species.name, "InChI": species.inchi, "SMILES": species.smiles}
    return E("speciesLink", {key: text for key, text in attributes.items() if text})


def _common_mixture(species: list[list[Column]]) -> list[Element]:
    mixture = E("property", name=names.MIXTURE, sourcetype=species[0][0].attributes["sourcetype"])
    for amount, *_ in species:
        links = [_species_link(amount.species)] if amount.species else []
        size = E("amount", amount.texts[0], units=amount.attributes["units"])
        mixture.append(E("component", *links, size))
    return [mixture, *(_common_property(column) for each in species for column in each[1:])]


def _group(columns: Sequence[Column], ids: Iterator[str], **attributes: str) -> Element:
    keys = [next(ids) for _ in columns]
    group = E("dataGroup", attributes)
    group.extend(_property(column, id=key) for column, key in zip(columns, keys, strict=True))
    for row in zip(*(column.texts for column in columns), strict=True):
        point = etree.SubElement(group, "dataPoint")
        for key, text in zip(keys, row, strict=True):
            etree.SubElement(point, key).text = text
    return group


def _points_by_history(points: Sequence[Point]) -> dict[History, list[int]]:
    numbers: dict[History, list[int]] = {}
    for number, point in enumerate(points, 1):
        for history in dict.fromkeys(point.histories):
            numbers.setdefault(history, []).append(number)
    if any(history.name == "pressure" for history in numbers):
        warn(
            f"{points[0].stated.file}: ChemKED does not say whether a pressure history is that of"
            " the reacting mixture; it is marked 'reactive'"
        )
    return numbers


def _history_columns(history: History) -> list[Column]:
    column = new_column(history.name, history.unit, history.values)
    # ChemKED's volume is what a simulation imposes, so it has no heat release in it.
    if kind := {"volume": "nonreactive", "pressure": "reactive"}.get(history.name):
        column.attributes["kind"] = kind
    return [new_column("time", history.time_unit, history.times), column]


def _ignition_type(points: Sequence[Point]) -> Element:
    """RKD has one for the file, so it is that of most points."""
    stated = [point.stated.section("ignition-type") for point in points]
    keys = [
        (each.text("target"), each.text("type"), each.optional_text("amount")) for each in stated
    ]
    usual = Counter(keys).most_common(1)[0][0]
    target, kind, amount = usual
    for point, each, key in zip(points, stated, keys, strict=True):
        if key != usual or each.others("target", "type", "amount"):
            point.kept["ignition-type"] = each
    if others := [str(number) for number, key in enumerate(keys, 1) if key != usual]:
        warn(
            f"{stated[0].file}: RKD has one ignition type for a file, here {kind} of {target};"
            f" it is wrong for these points: {listed(others, _MOST_NAMED)}"
        )
    if kind in CRITERIA:
        criterion, implied = CRITERIA[kind]
        amount = str(implied) if implied else amount
    elif kind in LATER_CRITERIA:
        criterion = LATER_CRITERIA[kind]
    else:
        raise stated[keys.index(usual)].error(f"RKD has no ignition type for {quote(kind)}")
    threshold = {"amount": amount, "units": "unitless"} if amount else {}
    return E(
        "ignitionType", {"target": TARGETS.get(target, target), "type": criterion, **threshold}
    )


def _comments(kept: dict[str, Any], points: Sequence[Point]) -> Iterator[str]:
    if kept:
        yield comments.file_comment(kept)
    unit = points[0].quantities["ignition-delay"].number.unit
    for number, point in enumerate(points, 1):
        if point.kept:
            delay = point.quantities["ignition-delay"].number.text_in(unit)
            yield comments.point_comment(point.kept, number, delay, unit)


def _warn_of_comments(file: str, kept: dict[str, Any], points: Sequence[Point]) -> None:
    subjects = [key for point in points for key in point.kept]
    for key, value in kept.items():
        subjects += value if key in ("reference", "apparatus") else [key]
    if subjects:
        named = listed(dict.fromkeys(subjects), _MOST_NAMED)
        warn(f"{file}: kept only in comments, since RKD has no place for it: {named}")


def _checked(experiment: Element, file: str, bindings: object) -> object:
    data = etree.tostring(experiment, encoding="UTF-8", xml_declaration=True, pretty_print=True)
    binding = None if bindings is None else package_binding(bindings)
    document, problems = FORMAT.load(loading.parse_source(data), thorough=True, binding=binding)
    if errors := [problem for problem in problems if problem.severity == "error"]:
        cause = errors[0].message + and_more(len(errors) - 1)
        raise InvalidDocumentError(f"{file}: gives no valid RKD: {cause}", errors)
    for code, problem in {each.code: each for each in reversed(problems)}.items():
        others = sum(each.code == code for each in problems) - 1
        warn(f"{file}: {code}: {problem.message}{and_more(others)}")
    keep_source(document, data)
    return document
