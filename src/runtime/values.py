"""Codecs between XML text and Python values, one for each kind of simple type."""

from __future__ import annotations

import copy
import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar, cast

from .arrays import array_as_list, is_boolean
from .names import XML, Namespaces, QName
from .node import OpenEnum
from .parsing import is_name
from .writing.escaping import escape_attribute, escape_text

if TYPE_CHECKING:
    from decimal import Decimal

    from .facets import Facet, Facets

T = TypeVar("T")
U = TypeVar("U")
E = TypeVar("E", bound=OpenEnum)

XML_SPACE = " \t\n\r"
_SPECIAL_FLOATS = {"INF": math.inf, "+INF": math.inf, "-INF": -math.inf, "NaN": math.nan}
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


class Codec(ABC, Generic[T]):
    """Reads and writes the values of one simple type.

    Reading raises ValueError for anything that the schema would not accept as it stands.
    Writing raises TypeError for a value of another type.
    """

    expected: str
    """What a value must be, for messages."""
    has_names = False
    """Whether a value may hold a `QName`, which only `parse_in` can read."""
    facets: Facets | None = None
    """They choose among the members of a union. Enforcing them is left to validation."""

    @abstractmethod
    def parse(self, text: str) -> T:
        """The value of a text."""

    @abstractmethod
    def format(self, value: object) -> str:
        """The text of a value."""

    def parse_in(self, text: str, namespaces: Namespaces) -> T:
        """The value of a text that stands where these prefixes are bound."""
        return self.parse(text)

    def restricted(self, builtin: str, *facets: Facet) -> Self:
        """The same codec, knowing what else its type asks of a text."""
        from .facets import Facets

        narrowed = copy.copy(self)
        narrowed.facets = Facets(builtin, *facets)
        return narrowed

    def meets_facets(self, text: str) -> bool:
        return self.facets is None or self.facets.admit(text)

    def parse_exactly(self, text: str) -> T:
        """Like `parse`, but only for a text that `format` gives again."""
        value = self.parse(text)
        if self.format(value) != text:
            raise ValueError
        return value

    def text(self, value: object) -> str:
        """A value as the content of an element."""
        return escape_text(self.format(value))

    def attribute(self, value: object) -> str:
        """A value as it stands between an attribute's quotes."""
        return escape_attribute(self.format(value))

    def wrong_type(self, value: object) -> TypeError:
        return TypeError(f"expected {self.expected}, not {type(value).__name__} {value!r:.60}")


class String(Codec[str]):
    expected = "a str"

    def parse(self, text: str) -> str:
        return text

    def format(self, value: object) -> str:
        if not isinstance(value, str):
            raise self.wrong_type(value)
        return value


class Integer(Codec[int]):
    expected = "an integer"

    def parse(self, text: str) -> int:
        if "_" in text or not text.isascii():
            raise ValueError
        return int(text)

    def format(self, value: object) -> str:
        if isinstance(value, bool) or not isinstance(value, Integral):
            raise self.wrong_type(value)
        return str(int(value))

    def text(self, value: object) -> str:
        return f"{value}" if type(value) is int else self.format(value)


class Double(Codec[float]):
    expected = "a number"

    def parse(self, text: str) -> float:
        value = float(text)
        if value - value == 0.0 and "_" not in text and text.isascii():
            return value
        special = _SPECIAL_FLOATS.get(text.strip(XML_SPACE))
        if special is None:
            raise ValueError
        return special

    def format(self, value: object) -> str:
        if isinstance(value, bool) or not isinstance(value, Real):
            raise self.wrong_type(value)
        number = float(value)
        if math.isfinite(number):
            return repr(number)
        return "NaN" if math.isnan(number) else "INF" if number > 0 else "-INF"

    def text(self, value: object) -> str:
        if type(value) is float and value - value == 0.0:
            return repr(value)
        return self.format(value)


class ExactDecimal(Codec["Decimal"]):
    expected = "a decimal number"

    def parse(self, text: str) -> Decimal:
        from decimal import Decimal

        if not re.fullmatch(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)", text.strip(XML_SPACE)):
            raise ValueError
        return Decimal(text)

    def format(self, value: object) -> str:
        from decimal import Decimal

        if isinstance(value, bool) or not isinstance(value, Decimal | Real):
            raise self.wrong_type(value)
        number = Decimal(str(value if isinstance(value, Decimal | int) else float(value)))
        if not number.is_finite():
            raise ValueError(f"a decimal number cannot be {number}")
        return f"{number:f}"


class Boolean(Codec[bool]):
    expected = "true or false"

    def parse(self, text: str) -> bool:
        value = _BOOLEANS.get(text.strip(XML_SPACE))
        if value is None:
            raise ValueError
        return value

    def format(self, value: object) -> str:
        if not is_boolean(value):
            raise self.wrong_type(value)
        return "true" if value else "false"


class QualifiedName(Codec[QName]):
    expected = "a QName with a declared prefix"
    has_names = True

    def parse(self, text: str) -> QName:
        raise ValueError

    def parse_in(self, text: str, namespaces: Namespaces) -> QName:
        prefix, colon, local_name = text.strip(XML_SPACE).rpartition(":")
        namespace = XML if prefix == "xml" else namespaces.get(prefix if colon else None, "")
        if not is_name(local_name) or (colon and not namespace):
            raise ValueError
        return QName(namespace, local_name, prefix)

    def format(self, value: object) -> str:
        if not isinstance(value, QName):
            raise self.wrong_type(value)
        for name in (value.local_name, value.prefix or "a"):
            if not is_name(name):
                raise ValueError(f"{name!r:.60} cannot be part of a QName")
        return f"{value.prefix}:{value.local_name}" if value.prefix else value.local_name


class Enumeration(Codec[E]):
    """`collapses` tells whether the schema allows spaces round a value.

    With `replaces`, tabs and line ends stand for spaces. With `has_synonyms`, a text that is
    not listed may still mean a listed value, as `P12M` does `P1Y`; that is left to validation.
    """

    def __init__(
        self,
        cls: type[E],
        *,
        collapses: bool = False,
        replaces: bool = False,
        has_synonyms: bool = False,
    ) -> None:
        self.cls = cls
        self.collapses = collapses
        self.replaces = replaces
        self.has_synonyms = has_synonyms
        self.expected = f"a value of {cls.__name__}"
        self.members: dict[str, E] = {member.value: member for member in cls}

    def parse(self, text: str) -> E:
        member = self.members.get(text)
        if member is None and self.collapses:
            member = self.members.get(" ".join(split_items(text)))
        if member is None and self.replaces:
            member = self.members.get(re.sub(r"[\t\n\r]", " ", text))
        if member is None and self.has_synonyms and text.strip(XML_SPACE):
            return self.cls(text.strip(XML_SPACE))
        if member is None:
            raise ValueError
        return member

    def format(self, value: object) -> str:
        if not isinstance(value, str):
            raise self.wrong_type(value)
        return value


class ListOf(Codec[list[T]]):
    """Values with spaces between them."""

    def __init__(self, item: Codec[T]) -> None:
        self.item = item
        self.expected = f"a list with each item {item.expected}"
        self.has_names = item.has_names

    def parse(self, text: str) -> list[T]:
        return list(map(self.item.parse, split_items(text)))

    def parse_in(self, text: str, namespaces: Namespaces) -> list[T]:
        return [self.item.parse_in(item, namespaces) for item in split_items(text)]

    def meets_facets(self, text: str) -> bool:
        items = split_items(text)
        is_admitted = self.facets is None or self.facets.admit_list(items)
        return is_admitted and all(map(self.item.meets_facets, items))

    def format(self, value: object) -> str:
        value = array_as_list(value)
        if not isinstance(value, list | tuple):
            raise self.wrong_type(value)
        items = list(map(self.item.format, cast("list[object]", value)))
        text = " ".join(items)
        if split_items(text) != items:
            raise ValueError("an item of a space-separated list is empty or has a space")
        return text


class Either(Codec[T | U]):
    """A union: the first type whose facets the text meets, or else the first that can read it."""

    def __init__(self, first: Codec[T], second: Codec[U]) -> None:
        self.first = first
        self.second = second
        self.expected = f"{first.expected} or {second.expected}"
        self.has_names = first.has_names or second.has_names

    def parse(self, text: str) -> T | U:
        return self._chosen(text, lambda member: member.parse(text))

    def parse_in(self, text: str, namespaces: Namespaces) -> T | U:
        return self._chosen(text, lambda member: member.parse_in(text, namespaces))

    def meets_facets(self, text: str) -> bool:
        members = (self.first, self.second)
        return super().meets_facets(text) and any(_takes(member, text) for member in members)

    def format(self, value: object) -> str:
        members: list[Codec[Any]] = [self.first, self.second]
        if isinstance(value, float) and isinstance(self.second, Double):
            members.reverse()
        texts: list[str] = []
        fault: ValueError | None = None
        for member in members:
            try:
                texts.append(member.format(value))
            except TypeError:
                continue
            except ValueError as error:
                fault = error
                continue
            if member.meets_facets(texts[-1]):
                return texts[-1]
        if not texts:
            raise fault or self.wrong_type(value)
        return texts[0]

    def _chosen(self, text: str, parse: Callable[[Codec[Any]], T | U]) -> T | U:
        readable: list[T | U] = []
        for member in (self.first, self.second):
            try:
                readable.append(parse(member))
            except ValueError:
                continue
            if member.meets_facets(text):
                return readable[-1]
        if not readable:
            raise ValueError
        return readable[0]


def _takes(member: Codec[Any], text: str) -> bool:
    """Whether a text is one of a type's. A name's prefix cannot be looked up here."""
    try:
        if not member.has_names:
            member.parse(text)
    except ValueError:
        return False
    return member.meets_facets(text)


class _Integers(dict[str | None, int]):
    def __missing__(self, text: str | None) -> int:
        return INTEGER.parse(text or "")


def split_items(text: str) -> list[str]:
    """Split at XML's white space, which a no-break space is not."""
    return text.split() if text.isascii() else re.findall(r"[^ \t\n\r]+", text)


STRING = String()
INTEGER = Integer()
DOUBLE = Double()
DECIMAL = ExactDecimal()
BOOLEAN = Boolean()
QNAME = QualifiedName()

INTEGERS = _Integers({str(number): number for number in range(256)})
"""Integers by their text. Most in a document are small, and a look-up is faster than parsing."""
