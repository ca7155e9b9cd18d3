"""Text made safe for XML."""

from __future__ import annotations

import re

from lxml import etree

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def check_characters(text: str) -> str:
    """Return the text, or raise ValueError if XML cannot hold one of its characters."""
    if not text.isprintable() and (match := _FORBIDDEN.search(text)):
        raise ValueError(f"XML cannot hold the character U+{ord(match[0]):04X}")
    return text


def escape_text(text: str) -> str:
    """Escape the content of an element."""
    if "&" in text or "<" in text or ">" in text:
        text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return text if text.isprintable() else check_characters(text).replace("\r", "&#13;")


def escape_attribute(text: str) -> str:
    """Escape an attribute value for double quotes."""
    text = escape_text(text).replace('"', "&quot;")
    return text if text.isprintable() else text.replace("\n", "&#10;").replace("\t", "&#9;")


def checked_name(name: object) -> str:
    """Guard a name that comes from data and not from the schema."""
    if isinstance(name, str) and name.isascii() and name.isidentifier():
        return name
    if not isinstance(name, str) or name.startswith("{"):
        raise TypeError(f"expected an XML name, not {name!r:.60}")
    return etree.QName(name).localname
