"""Where two XSDs accept different documents, by the xmlschema package.

Type names, file layout and documentation are free, except for types chosen with xsi:type.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias
from xml.etree.ElementTree import ParseError

import xmlschema
from xmlschema.validators import XsdAnyAttribute, XsdAnyElement, XsdElement, XsdGroup

from .. import bundled
from ..errors import CodegenError
from .content import DONE, AnyOrder, Child, Term, in_order, one_of, repeat, telling_sequence

Schema: TypeAlias = xmlschema.XMLSchemaBase
XsdType: TypeAlias = Any
"""xmlschema's simple and complex types, whose attributes differ by their kind."""

_CML = "{http://www.xml-cml.org/schema}"
_XS = "{http://www.w3.org/2001/XMLSchema}"
_ANY_NAME = "*"
_ROOTS = {"DataReport": "thermoml", "XSAMSData": "xsams", "ThermoMLEquation": "thermoml_equation"}
_ROOTS |= dict.fromkeys(("experiment", "kdetermination"), "rkd")


def schema_differences(official: Path, ours: Path | None, root: str | None) -> list[str]:
    """Without `ours`, with the bundled schema that has the same root."""
    theirs = _load(official)
    known = [name for name in _ROOTS if name in theirs.elements and root in (None, name)]
    if ours is None and not known:
        raise CodegenError(f"{official}: no bundled schema has its root; name a second XSD")
    ours = ours or bundled.folders()[0] / bundled.SCHEMAS[_ROOTS[known[0]]]
    own = _load(ours)
    if theirs.target_namespace != own.target_namespace:
        namespaces = f"{theirs.target_namespace!r} in official, {own.target_namespace!r} in ours"
        return [f"the namespace is {namespaces}"]
    roots = [root] if root else known or sorted({*theirs.elements, *own.elements})
    return [line for name in roots for line in _below(theirs, own, name)]


def _below(official: Schema, ours: Schema, root: str) -> list[str]:
    sides = [side for side, s in (("official", official), ("ours", ours)) if root in s.elements]
    if not sides:
        raise CodegenError(f"neither schema has a global element {root}")
    if len(sides) == 1:
        return [f"{root}: only {sides[0]} has this root"]
    return list(differences(official, ours, root))


def _load(path: Path) -> Schema:
    """From this machine only. Faults are let pass, since the official XSAMS has some."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            schema = xmlschema.XMLSchema(str(path.resolve()), allow="local", validation="lax")
    except (xmlschema.XMLSchemaException, ParseError, OSError) as error:
        cause = str(error).strip().partition("\n")[0]
        raise CodegenError(f"{path}: cannot be read as an XML Schema: {cause}") from None
    # Without a part of it, the comparison would blame the other schema.
    if missing := [text for part in schema.maps.iter_schemas() for text in part.warnings]:
        raise CodegenError(f"{path}: {missing[0]}")
    return schema


def differences(official: Schema, ours: Schema, root: str) -> Iterator[str]:
    """From the root down: the children, attributes and values that each element accepts."""
    queue = [(official.elements[root].type, ours.elements[root].type, root)]
    seen: set[tuple[int, int]] = set()
    for a, b, path in queue:
        if (id(a), id(b)) in seen:
            continue
        seen.add((id(a), id(b)))
        yield from _only(path, _facts(a), _facts(b))
        (x, xs), (y, ys) = _model(a), _model(b)
        if difference := telling_sequence(x, y, sorted({*xs, *ys, _ANY_NAME})):
            side, children = (
                "official" if difference[0] else "ours",
                " ".join(map(_short, difference[1])),
            )
            yield f"{path}: only {side} accepts the children [{children}]"
        for name in sorted(name for name in xs.keys() & ys.keys() if not name.startswith(_CML)):
            inner = f"{path}/{_short(name)}"
            yield from _only(inner, _element_facts(xs[name]), _element_facts(ys[name]))
            queue.append((xs[name].type, ys[name].type, inner))
        theirs, own = _substitutes(official, a), _substitutes(ours, b)
        for name, derived in theirs.items():
            if name in own:
                queue.append((derived, own[name], f"{path}[{name}]"))
        yield from _only(path, *({f"xsi:type {name}" for name in s} for s in (theirs, own)))


def _only(path: str, official: set[str], ours: set[str]) -> Iterator[str]:
    yield from (f"{path}: only official has {fact}" for fact in sorted(official - ours))
    yield from (f"{path}: only ours has {fact}" for fact in sorted(ours - official))


def _short(name: str) -> str:
    return name.rpartition("}")[2]


def _model(kind: XsdType) -> tuple[Term, dict[str, XsdElement]]:
    if kind.is_simple() or kind.has_simple_content():
        return DONE, {}
    declared = [e for e in kind.content.iter_elements() if isinstance(e, XsdElement)]
    return _expression(kind.content), {e.name: e for each in declared for e in _group(each)}


def _group(element: XsdElement) -> list[XsdElement]:
    """The element and those that may stand in its place."""
    return [each for each in (element, *element.iter_substitutes()) if not each.abstract]


def _expression(particle: XsdGroup | XsdElement | XsdAnyElement) -> Term:
    term: Term = Child(_ANY_NAME)
    if isinstance(particle, XsdElement):
        term = one_of(Child(each.name) for each in _group(particle))
    elif isinstance(particle, XsdGroup):
        parts = [_expression(child) for child in particle]
        if particle.model == "all":
            term = AnyOrder(frozenset(parts))
        else:
            term = in_order(parts) if particle.model == "sequence" else one_of(parts)
    return repeat(term, particle.min_occurs, particle.max_occurs)


def _element_facts(element: XsdElement) -> set[str]:
    given = {"fixed": element.fixed, "default": element.default}
    facts = {f"{name} {value!r}" for name, value in given.items() if value is not None}
    return facts | ({"nillable"} if element.nillable else set())


def _facts(kind: XsdType) -> set[str]:
    if kind.is_simple():
        return _value_rules(kind)
    if kind.has_simple_content():
        facts = _value_rules(kind.content)
    else:
        wildcards = (e for e in kind.content.iter_elements() if isinstance(e, XsdAnyElement))
        facts = {f"any element {_wildcard(e)}" for e in wildcards}
        facts |= {"mixed content"} if kind.mixed else set()
    for name, attribute in kind.attributes.items():
        if name is None:
            facts |= {f"any attribute {_wildcard(attribute)}"} if attribute.namespace else set()
        elif attribute.use != "prohibited":
            rules = {attribute.use, f"fixed {attribute.fixed}", f"default {attribute.default}"}
            facts |= {f"@{name} {rule}" for rule in rules | _value_rules(attribute.type)}
    return facts


def _wildcard(wildcard: XsdAnyElement | XsdAnyAttribute) -> str:
    return f"of {' '.join(sorted(wildcard.namespace))}, {wildcard.process_contents}"


def _value_rules(kind: XsdType) -> set[str]:
    """Everything that decides which texts a simple type accepts, as a set of facts."""
    rules, narrowed = set[str](), set[str]()
    while kind is not None and not (kind.name or "").startswith(_XS):
        if hasattr(kind, "member_types") and getattr(kind, "base_type", None) is None:
            return rules.union(*map(_value_rules, kind.member_types))
        if getattr(kind, "item_type", None) is not None and kind.derivation != "restriction":
            return rules | {f"item {rule}" for rule in _value_rules(kind.item_type)}
        for tag, facet in getattr(kind, "facets", {}).items():
            name = _short(tag or "")
            if name == "pattern":
                rules |= {f"pattern {p}" for p in facet.regexps}
            elif name == "enumeration" and name not in narrowed:
                rules |= {f"value {v!r}" for v in facet.enumeration}
            elif name and name not in narrowed:
                rules.add(f"{name} {facet.value}")
            narrowed.add(name)
        kind = kind.base_type
    return rules | {f"type {_short(kind.name) if kind is not None else 'anySimpleType'}"}


def _substitutes(schema: Schema, base: XsdType) -> dict[str, XsdType]:
    """The types of other namespaces that a document may put in place of `base`."""
    if base.is_simple() or base.name is None or base.name.startswith(_XS):
        return {}
    return {
        name: kind
        for name, kind in schema.maps.types.items()
        if kind.is_complex()
        and kind.target_namespace != base.target_namespace
        and not kind.abstract
        and kind.is_derived(base)
    }
