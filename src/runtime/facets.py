"""What a simple type asks of a text beyond its being a number, a name and so on."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache

from lxml import etree

Facet = tuple[str, str]
"""Such as `("minInclusive", "0")`."""

_XS = "http://www.w3.org/2001/XMLSchema"
# libxml2 checks these against the document that they stand in.
_LEXICAL_TYPES = {"ID": "NCName", "IDREF": "NCName", "ENTITY": "NCName"}
_LEXICAL_TYPES |= {"QName": "token", "NOTATION": "token", "anySimpleType": "string", "": "token"}
_LENGTHS = ("length", "minLength", "maxLength")


class Facets:
    """A built-in type and its restrictions. A list or a union has no built-in type.

    A text must meet every facet, except that one of the `enumeration` values is enough.
    """

    def __init__(self, builtin: str, *facets: Facet) -> None:
        self.builtin = builtin
        self.facets = facets

    def values(self, name: str) -> list[str]:
        return [value for facet, value in self.facets if facet == name]

    @property
    def white_space(self) -> str:
        """What happens to spaces before the facets apply: preserve, replace or collapse."""
        usual = {"string": "preserve", "anySimpleType": "preserve", "normalizedString": "replace"}
        return (self.values("whiteSpace") or [usual.get(self.builtin, "collapse")])[-1]

    @property
    def lengths(self) -> tuple[int, int | None]:
        """The least and the most characters, or items of a list."""
        exact = self.values("length")
        least = max(map(int, exact + self.values("minLength")), default=0)
        return least, min(map(int, exact + self.values("maxLength")), default=None)

    def admit(self, text: str) -> bool:
        base = _LEXICAL_TYPES.get(self.builtin, self.builtin)
        return self._admit(text, base, ignored=())

    def admit_list(self, items: list[str]) -> bool:
        least, most = self.lengths
        is_long_enough = least <= len(items) and (most is None or len(items) <= most)
        return is_long_enough and self._admit(" ".join(items), "token", ignored=_LENGTHS)

    def _admit(self, text: str, base: str, ignored: tuple[str, ...]) -> bool:
        if self.white_space != "preserve":
            text = re.sub(r"[\t\n\r]", " ", text)
        if self.white_space == "collapse":
            text = re.sub(" +", " ", text).strip(" ")
        # One restriction at a time, since some facets may not stand side by side.
        listed = tuple(facet for facet in self.facets if facet[0] == "enumeration")
        skipped = ("enumeration", "whiteSpace", *ignored)
        steps = [listed, *((facet,) for facet in self.facets if facet[0] not in skipped)]
        return all(matcher(base, step)(text) for step in steps)


@lru_cache(maxsize=1024)
def matcher(builtin: str, facets: tuple[Facet, ...]) -> Callable[[str], bool]:
    """libxml2's verdict on texts, for one restriction. None passes one that it cannot compile."""
    schema = etree.Element(f"{{{_XS}}}schema", nsmap={"xs": _XS})
    declaration = etree.SubElement(schema, f"{{{_XS}}}element", name="a")
    simple = etree.SubElement(declaration, f"{{{_XS}}}simpleType")
    restriction = etree.SubElement(simple, f"{{{_XS}}}restriction", base=f"xs:{builtin}")
    for name, value in facets:
        etree.SubElement(restriction, f"{{{_XS}}}{name}", value=value)
    try:
        compiled = etree.XMLSchema(schema)
    except etree.XMLSchemaParseError:
        return lambda _: False

    def fits(text: str) -> bool:
        element = etree.Element("a")
        try:
            element.text = text
            return compiled.validate(element)
        except (ValueError, etree.XMLSchemaValidateError):
            return False

    return fits
