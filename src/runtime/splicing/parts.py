"""The two trees that are compared: the elements of the source, and those to be written."""

from __future__ import annotations

from ..binding import Binding
from ..children.layout import current_layout
from ..extras import Entry, Markup, Slot
from ..model import Field
from ..node import Node


class Part:
    """An element, comment or processing instruction, in its place in a document."""

    # Defaults on the class, since most parts keep them and a list may have very many.
    origin: Part | None = None
    """For a part of the edited document: the part of the source that it comes from."""
    is_unedited = False
    """Whether it is known to be the same as its origin."""
    children: list[Part] | None = None
    """None until `expand` is called, which an unedited element never needs."""
    texts: dict[int, str] | None = None
    """In mixed content, the text before each position."""

    def __init__(
        self, entry: Slot | Markup, field: Field | None, parent: Part | None, position: int
    ) -> None:
        self.entry = entry
        self.field = field
        """None for a comment or an unknown element."""
        self.value = entry.value if isinstance(entry, Slot) else entry
        self.parent = parent
        self.position = position

    def expand(self, binding: Binding) -> list[Part]:
        if self.children is None:
            self.children = []
            if isinstance(self.value, Node):
                model = binding.model_of(type(self.value))
                self._add(current_layout(self.value, model), model.children, self.children)
        return self.children

    def release(self) -> None:
        """Undo the cycles between parents and children, so that the collector has no work."""
        children, self.children = self.children, None
        for child in children or ():
            if child.children:
                child.release()

    def _add(self, layout: list[Entry], fields: dict[str, Field], children: list[Part]) -> None:
        for entry in layout:
            if isinstance(entry, Slot):
                children.append(Part(entry, fields[entry.field], self, len(children)))
            elif isinstance(entry, Markup):
                children.append(Part(entry, None, self, len(children)))
            else:
                self.texts = self.texts or {}
                self.texts[len(children)] = self.texts.get(len(children), "") + entry
