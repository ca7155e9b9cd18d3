"""An XML tree that is parsed only as far as it is walked, and shed behind the walk."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from lxml import etree

from ..errors import ReadError
from ..parsing import Element, check_depth, new_pull_parser, without_lead
from ..problems import Problem
from ..source import BinaryReader
from ..text.decoding import decode_blocks
from ..text.repair import repair_blocks
from ..text.syntax_errors import explain_syntax_error, is_out_of_memory
from .roots import listed

MAX_ELEMENT_BYTES = 64 << 20
"""Of what must be held whole: the start of the file, or one element that is read."""

_BLOCK_BYTES = 1 << 18
_MOST_COMMENTS = 1000


class GrowingTree:
    """An element is whole once anything follows it, so the parser need not report events."""

    def __init__(
        self, file: BinaryReader, name: str, *root_names: str, keep_blanks: bool = False
    ) -> None:
        """`root_names` are the local names that the root may have."""
        self.name = name
        self.repairs: list[Problem] = []
        raw = iter(partial(file.read, _BLOCK_BYTES), b"")
        self._blocks = repair_blocks(decode_blocks(raw, name, self.repairs), self.repairs)
        self._head, named = self._read_head(root_names)
        self._ended = False
        self._comments: list[str] = []
        self._parser = new_pull_parser(
            self._head, [f"{{*}}{n}" for n in named], keep_blanks=keep_blanks
        )
        self._parse(self._head)
        self.root = self._find_root(root_names)
        check_depth(self.root, name)

    def children(
        self, parent: Element, keep: Callable[[Element], bool] | None = None
    ) -> Iterator[Element]:
        """Each child as soon as it has begun. Afterwards it is dropped, unless `keep` says not."""
        self._grow_until(lambda: len(parent) > 0 or self._is_whole(parent))
        child = next(iter(parent), None)
        while child is not None:
            if isinstance(child.tag, str):
                yield child
            elif parent is self.root:
                self._keep_comment(child)
            stays = keep is not None and keep(child)
            if (following := child.getnext()) is None:
                self.finish(child) if stays else self.skip(child)
                following = child.getnext()
            if not stays:
                child.clear()
                parent.remove(child)
            child = following

    def outer_comments(self) -> list[str]:
        """The wanted ones among the root's children and round the root, after the walk."""
        for sibling in (*self.root.itersiblings(preceding=True), *self.root.itersiblings()):
            self._keep_comment(sibling)
        return self._comments

    def is_wanted_comment(self, text: str) -> bool:
        return text not in self._comments

    def refuse_foreign(self, data: bytes) -> None:
        """Called with a whole file that lacks the root, to raise an error that says more."""

    def _keep_comment(self, node: Element) -> None:
        text = node.text or ""
        has_room = len(self._comments) < _MOST_COMMENTS
        is_comment = isinstance(node, etree._Comment)  # pyright: ignore[reportPrivateUsage]
        if is_comment and has_room and self.is_wanted_comment(text):
            self._comments.append(text)

    def finish(self, element: Element) -> Element:
        """The element with all its content."""
        if element.getnext() is None:
            self._grow_until(partial(self._is_whole, element))
        return element

    def skip(self, element: Element) -> None:
        """Parse to the end of an element, and keep none of it."""
        while not self._is_whole(element):
            branch = element
            while len(branch):
                del branch[:-1]
                branch = branch[0]
            self._grow()
            check_depth(self.root, self.name)

    def _is_whole(self, element: Element) -> bool:
        lineage = (element, *element.iterancestors())[:-1]
        return self._ended or any(member.getnext() is not None for member in lineage)

    def _grow_until(self, is_done: Callable[[], bool]) -> None:
        size = 0
        while not is_done():
            size += self._grow()
            self._check_size(size)
        if size:
            check_depth(self.root, self.name)

    def _grow(self) -> int:
        # An element below the root may have a root's name, and the events would keep them all.
        deque(self._parser.read_events(), maxlen=0)
        block = next(self._blocks, None)
        self._parse(block)
        return len(block or b"")

    def _parse(self, block: bytes | None) -> None:
        try:
            if block is None:
                self._ended = True
                self._parser.close()
            else:
                self._parser.feed(block)
                # lxml keeps some errors until the end, by when wrong rows would have gone out.
                if self._parser.feed_error_log.filter_from_errors():
                    self._parser.close()
        except etree.XMLSyntaxError as error:
            if block is None and "Extra content" not in str(error) and not is_out_of_memory(error):
                cause = "the file ends early, as a truncated download does"
                raise ReadError(cause, self.name, error.lineno) from None
            # The last byte keeps the head from being taken for a file that is cut off.
            raise explain_syntax_error(error, self._head + b">", self.name) from None

    def _read_head(self, root_names: Sequence[str]) -> tuple[bytes, set[str]]:
        """All that comes before the root element, where any entities are declared.

        With it come the names in it that may be the root's.
        """
        names = b"|".join(re.escape(name.encode()) for name in root_names)
        start = re.compile(rb"<(?:[^\s<>:]{1,100}:)?(%b)[\s>/]" % names)
        head = b""
        for block in self._blocks:
            head += block
            if named := start.findall(head, max(0, len(head) - len(block) - 200)):
                return without_lead(head, self.repairs), {name.decode() for name in named}
            self._check_size(len(head))
        self.refuse_foreign(head)
        cause = f"this is not an XML file with the root element {listed(root_names)}"
        raise ReadError(cause, self.name)

    def _find_root(self, root_names: Sequence[str]) -> Element:
        while (event := next(self._parser.read_events(), None)) is None and not self._ended:
            self._grow()
        if event and event[1].getparent() is None:
            return event[1]
        raise ReadError(f"the root element is not {listed(root_names)}", self.name)

    def _check_size(self, size: int) -> None:
        if size > MAX_ELEMENT_BYTES:
            cause = f"one element passes the limit of {MAX_ELEMENT_BYTES:,} bytes for streaming"
            raise ReadError(cause, self.name)
