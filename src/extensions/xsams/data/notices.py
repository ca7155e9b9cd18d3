"""What a VAMDC server says when it has not sent all that was asked for."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from ....runtime.errors import ReadError
from ....runtime.extras import Markup
from ....runtime.node import Node
from ....runtime.parsing import Element
from ....runtime.problems import Problem, quote

_TRUNCATED = re.compile(r"truncated by the node(?:.{0,60}?represent (.{0,40}?)[ %]*percent)?", re.I)
_SKIPPED = re.compile(r"error in making the XML output.{0,80}?skipped:(.*?)(?:-->)?$", re.I)
_LONGEST_REPLY = 500


def notices(comments: Iterable[str]) -> Iterator[Problem]:
    """They have no line, so that they come first and a warning of several problems names them."""
    for comment in comments:
        text = " ".join(comment.split())
        if (match := _TRUNCATED.search(text)) and (share := _share(match[1])):
            message = f"the download is incomplete: the server says that it sent {share}"
            yield Problem("warning", "truncated-download", message, path="/XSAMSData")
        if match := _SKIPPED.search(text):
            parts = ", ".join(map(quote, match[1].split()[:20])) or "some part"
            message = (
                f"the download is incomplete: after an error, the server skipped items of {parts}"
            )
            yield Problem("warning", "skipped-items", message, path="/XSAMSData")


def outer_comments(document: Node) -> list[str]:
    """The comments among the root's children and round the root, where servers write."""
    extras = document.xml_extras
    if extras is None:
        return []
    before, after = (extras.envelope.before, extras.envelope.after) if extras.envelope else ([], [])
    entries = (*before, *(extras.layout or ()), *after)
    return [e.xml for e in entries if isinstance(e, Markup) and e.xml.startswith("<!--")]


def refuse_error_reply(root: Element, name: str) -> None:
    """Raise for a VOTable in which a server explains why it refused a query."""
    for info in root.iter("{*}INFO"):
        if info.get("name") == "QUERY_STATUS" and info.get("value", "").upper() == "ERROR":
            said = " ".join(str(info.xpath("string()")).split())
            said = said if len(said) <= _LONGEST_REPLY else said[:_LONGEST_REPLY] + "..."
            cause = f"this is a server's error reply, not data; it says: {said!r}"
            raise ReadError(cause, name, info.sourceline)


def _share(stated: str | None) -> str | None:
    """Servers write the notice even when nothing is missing, with 100 or None for the share."""
    if stated is not None and stated.strip() in ("None", ""):
        return None
    with suppress(ValueError):
        percent = float(stated or "")
        return None if percent >= 100 else f"{percent:g} % of what matched the query"
    return "only a part of what matched the query"
