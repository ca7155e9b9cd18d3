"""Whether a text is XML or JSON, told from more than its first character."""

from __future__ import annotations

import re

from .decoding import Text

LEAD = re.compile(rb"\s*+(?:([^<!{\s][^<\n]{0,300}+)\n\s*+)?(?=<[?!A-Za-z_\x80-\xff])")
"""Blank lines, and at most one line of text such as browsers put above an XML page."""
PROLOGUE = re.compile(rb"(?:\s++|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)

_HTML = re.compile(rb"<(?:!doctype\s+html|(?:html|head|body)[\s>])", re.IGNORECASE)
_TAG = re.compile(rb"<([A-Za-z_\x80-\xff][\w:.\x80-\xff-]*+)(?=[\s>]|/>|/?\Z)([^>]*+)>?\s*+")
_JSON_OBJECT = re.compile(rb'\s*+\{\s*+(?:\Z|"[^"]*+(?:\Z|"\s*+(?::|\Z)))')
_BRACKETED = re.compile(rb"\s*+(?:(\[)|\{(?!\\))")
# No JSON, but the JSON parser's message says best what to take out.
_JSON_BEHIND_REMARKS = re.compile(rb'(?:\s*+(?://|/\*|```)[^\n]*+\n)++\s*+\{\s*+"')
_JSON_ARRAY = re.compile(rb'\s*+\[\s*+(?:\{\s*+"|\[\s*+[-\d\["{])')


def is_xml(text: Text) -> bool:
    """Whether the text is meant as XML, well-formed or not. A title in `<>` is not."""
    data = text.utf8
    if (lead := LEAD.match(data)) is None:
        return False
    start = _prologue_end(data, lead.end())
    is_declared = data.startswith(b"<?xml", lead.end())
    if is_declared or start == len(data) or _HTML.match(data, start):
        return True
    if (tag := _TAG.match(data, start)) is None:
        return data.startswith((b"<!--", b"<!DOCTYPE", b"<?"), start)
    if tag.end() == len(data) or data.startswith(b"<", tag.end()):
        return True
    return b'="' in tag[2] or b"='" in tag[2] or b"</" + tag[1] in data


def is_json(text: Text) -> bool:
    """Whether the text is meant as JSON, valid or not. A title in `[]` or `{}` is not."""
    data = text.utf8
    if (opening := _BRACKETED.match(data)) is None:
        return _JSON_BEHIND_REMARKS.match(data) is not None
    if _JSON_OBJECT.match(data) or _JSON_ARRAY.match(data):
        return True
    return data.rstrip().endswith(b"]" if opening[1] else b"}")


def is_html(data: bytes) -> bool:
    return _HTML.match(data, _prologue_end(data, 0)) is not None


def root_name(text: Text) -> str | None:
    """The local name of an XML text's root, without parsing it; None if that is not plain."""
    lead = LEAD.match(text.utf8)
    start = _prologue_end(text.utf8, lead.end() if lead else 0)
    tag = _TAG.match(text.utf8, start)
    if tag is None or tag.end(1) == len(text.utf8):
        return None
    return tag[1].rpartition(b":")[2].decode()


def _prologue_end(data: bytes, start: int) -> int:
    prologue = PROLOGUE.match(data, start)
    return prologue.end() if prologue else start
