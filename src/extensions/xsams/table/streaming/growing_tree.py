"""The tree of an XSAMS file that is too large to hold, with what its server says."""

from __future__ import annotations

from contextlib import suppress

from lxml import etree

from .....runtime.parsing import new_parser
from .....runtime.reading import growing_tree
from ...data.notices import notices, refuse_error_reply


class GrowingTree(growing_tree.GrowingTree):
    def is_wanted_comment(self, text: str) -> bool:
        return any(notices([text]))

    def refuse_foreign(self, data: bytes) -> None:
        with suppress(etree.XMLSyntaxError):
            refuse_error_reply(etree.fromstring(data, new_parser(keep_blanks=False)), self.name)
