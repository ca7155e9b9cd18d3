"""Codecs between XML text and Python values, one for each kind of simple type."""

from __future__ import annotations

import math
import re
from abc import ABC, abstractmethod
from numbers import Integral, Real
from typing import TYPE_CHECKING, Generic, TypeVar, cast

from .names import XML, Namespaces, QName
from .node import OpenEnum
from .parsing import is_name
from .writing.escaping import escape_attribute, escape_text

if TYPE_CHECKING:
    from decimal import Decimal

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

    @abstractmethod
    def parse(self, text: str) -> T:
        """The value of a text."""

    @abstractmethod
    def format(self, value: object) -> str:
        """The text of a value."""

    def parse_in(self, text: str, namespaces: Namespaces) -> T:
        """The value of a text that stands where these prefixes are bound."""
        return self.parse(text)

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
        if not isinstance(value, bool):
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

    def format(self, value: object) -> str:
        if not isinstance(value, list | tuple):
            raise self.wrong_type(value)
        items = list(map(self.item.format, cast("list[object]", value)))
        text = " ".join(items)
        if split_items(text) != items:
            raise ValueError("an item of a space-separated list is empty or has a space")
        return text


class Either(Codec[T | U]):
    """A union: the first type that fits."""

    def __init__(self, first: Codec[T], second: Codec[U]) -> None:
        self.first = first
        self.second = second
        self.expected = f"{first.expected} or {second.expected}"
        self.has_names = first.has_names or second.has_names

    def parse(self, text: str) -> T | U:
        try:
            return self.first.parse(text)
        except ValueError:
            return self.second.parse(text)

    def parse_in(self, text: str, namespaces: Namespaces) -> T | U:
        try:
            return self.first.parse_in(text, namespaces)
        except ValueError:
            return self.second.parse_in(text, namespaces)

    def format(self, value: object) -> str:
        if isinstance(value, float) and isinstance(self.second, Double):
            return self.second.format(value)
        try:
            return self.first.format(value)
        except (TypeError, ValueError) as error:
            try:
                return self.second.format(value)
            except TypeError:
                raise self.wrong_type(value) if isinstance(error, TypeError) else error from None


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
