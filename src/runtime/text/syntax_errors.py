"""Plain messages for what is not well-formed XML."""

from __future__ import annotations

import re

from lxml import etree

from .. import limits
from ..errors import OUT_OF_MEMORY, ReadError

TOO_DEEP = f"elements are nested deeper than the limit of {limits.MAX_NESTING} levels"

_LONGEST_TEXT_BYTES = 10_000_000
_EXTERNAL_ENTITY = rb"<!ENTITY\s+%s\s+(?:SYSTEM|PUBLIC\s+\S+)\s+([\"'])(.*?)\1"
_ENDS_EARLY = re.compile("Premature end|not finished|not terminated|Couldn't find end")
_TOO_LONG = re.compile("too long|too big|[Bb]uffer size limit|XML_PARSE_HUGE")
_AMPERSAND = "an '&' starts no reference that XML knows; for the character itself, write '&amp;'"
_LESS_THAN = "a '<' starts no proper tag; for the character itself, write '&lt;'"
_ADVICE = (
    ("EntityRef|CharRef: invalid|Entity '.*' not defined", _AMPERSAND),
    ("invalid element name|Unescaped '<'|attribute name|mandates value", _LESS_THAN),
    ("Couldn't find end of Start Tag|attributes construct", _LESS_THAN),
    ("tag mismatch", "an element is not closed, or a '<' in a text is not written as '&lt;'"),
)


def is_out_of_memory(error: etree.XMLSyntaxError) -> bool:
    return error.code == etree.ErrorTypes.ERR_NO_MEMORY


def is_too_long(error: etree.XMLSyntaxError, data: bytes) -> bool:
    """Whether a text, comment or the like has met libxml2's usual limit."""
    return len(data) > _LONGEST_TEXT_BYTES and _TOO_LONG.search(str(error)) is not None


def explain_syntax_error(error: etree.XMLSyntaxError, data: bytes, name: str) -> ReadError:
    """Say in plain words why `data` is not well-formed."""
    cause = re.sub(r",? line \d+, column \d+$", "", error.msg or "").strip()
    line = error.lineno or 1
    if is_out_of_memory(error):
        return ReadError(OUT_OF_MEMORY, name)
    if entity := re.search(r"Entity '([^']+)' not defined", cause):
        external = re.search(_EXTERNAL_ENTITY % re.escape(entity[1].encode()), data)
        if external:
            target = external[2].decode(errors="replace")
            cause = f"needs the external entity {entity[1]!r} ({target!r}), which is never loaded"
            return ReadError(cause, name, line)
    if "Excessive depth" in cause:
        return ReadError(TOO_DEEP, name, line)
    if re.search("amplification|entity reference loop|entity nesting", cause):
        return ReadError("entities expand past the limit on entity expansion", name, line)
    if _TOO_LONG.search(cause) and "Name" not in cause and b"<!ENTITY" in data:
        cause = "a text passes the limit of 10 MB for files that declare entities"
        return ReadError(cause, name, line)
    on_last_line = line > data.rstrip().count(b"\n")
    cut_in_a_tag = not data.rstrip().endswith(b">") and "Extra content" not in cause
    if on_last_line and (_ENDS_EARLY.search(cause) or cut_in_a_tag):
        return ReadError(f"the file ends early, as a truncated download does ({cause})", name, line)
    if advice := next((text for pattern, text in _ADVICE if re.search(pattern, cause)), None):
        cause = f"{advice} ({cause})"
    return ReadError(f"not well-formed XML: {cause}", name, line)
