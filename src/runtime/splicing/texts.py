"""A changed value, put into the text of the old one."""

from __future__ import annotations

import re
from itertools import zip_longest
from typing import Any

from ..children.sequences import equal_pairs
from ..values import XML_SPACE, Boolean, Codec, Double, ExactDecimal, Integer, ListOf
from .scanning import texts_and_remarks
from .shells import Value
from .spacing import with_line_ends

_SPACES = re.compile(r"([ \t\r\n]+)")
_ONE_CDATA = re.compile(r"<!\[CDATA\[((?:(?!\]\]>).)*)\]\]>", re.DOTALL)
_IGNORING_SPACES = (Boolean, Double, ExactDecimal, Integer, ListOf)


def changed_content(raw: str, old: Value, new: Value, line_end: str) -> str:
    """`raw` is an element's content in the source. `old` and `new` are as the writer has them."""
    codec = new.codec
    texts, remarks = texts_and_remarks(raw)
    old_texts, old_remarks = texts_and_remarks(old.text)
    new_texts, new_remarks = texts_and_remarks(new.text)
    old_text, new_text = "".join(old_texts), "".join(new_texts)
    blank = XML_SPACE if isinstance(codec, _IGNORING_SPACES) else ""
    filled = [at for at, text in enumerate(texts) if text.strip(blank)]
    has_elements = "<" in old_text + new_text
    if len(filled) != 1 or has_elements or old_remarks != new_remarks:
        return with_line_ends(new.text, line_end)
    text = texts[filled[0]]
    if (cdata := _ONE_CDATA.fullmatch(text)) and "&#" not in new_text and "]]&gt;" not in new_text:
        inner = changed_value(cdata[1], _unescaped(old_text), _unescaped(new_text), codec, line_end)
        texts[filled[0]] = f"<![CDATA[{inner}]]>"
    else:
        texts[filled[0]] = changed_value(text, old_text, new_text, codec, line_end)
    if not new_text:
        texts = []
    return "".join(a + b for a, b in zip_longest(texts, remarks, fillvalue=""))


def changed_value(raw: str, old: str, new: str, codec: Codec[Any] | None, line_end: str) -> str:
    """The same for plain text. Spaces round a number stay, as do the other items of a list."""
    core = raw.strip(XML_SPACE)
    if not (isinstance(codec, _IGNORING_SPACES) and core and new and new == new.strip(XML_SPACE)):
        return with_line_ends(new, line_end)
    if isinstance(codec, ListOf) and not codec.has_names and "&" not in core and "<" not in core:
        new = _changed_items(core, old.strip(XML_SPACE), new)
    start = len(raw) - len(raw.lstrip(XML_SPACE))
    return raw[:start] + new + raw[start + len(core) :]


def _changed_items(raw: str, old_text: str, new_text: str) -> str:
    pieces = _SPACES.split(raw)
    spelt, spaces = pieces[::2], pieces[1::2]
    old, new = _SPACES.split(old_text)[::2], _SPACES.split(new_text)[::2]
    if len(old) != len(spelt):
        return new_text
    head = _common_length(old, new)
    tail = _common_length(old[head:][::-1], new[head:][::-1])
    origins = {at: at for at in range(head)} | {
        len(new) - n: len(old) - n for n in range(1, tail + 1)
    }
    if len(old) == len(new):
        origins |= {at: at for at in range(head, len(new)) if old[at] == new[at]}
    before = sorted(set(range(len(old))).difference(origins.values()))
    after = [at for at in range(len(new)) if at not in origins]
    moved = equal_pairs([old[at] for at in before], [new[at] for at in after])
    origins |= {after[at]: before[origin] for at, origin in moved.items()}
    items = [spelt[origins[at]] if at in origins else item for at, item in enumerate(new)]
    if len(old) != len(new):
        spaces = _spaces_after_edit(spaces, head, tail, len(new))
    return "".join(a + b for a, b in zip(items, [*spaces, ""], strict=True))


def _spaces_after_edit(spaces: list[str], head: int, tail: int, count: int) -> list[str]:
    """The spaces between `count` items, of which the first `head` and last `tail` are old."""
    first, last = spaces[: max(head - 1, 0)], spaces[len(spaces) - max(tail - 1, 0) :]
    needed = max(count - 1 - len(first) - len(last), 0)
    spare = spaces[len(first) : len(spaces) - len(last)]
    # Line ends stay as long as there is room for them.
    kept = sorted(sorted(range(len(spare)), key=lambda at: not spare[at].strip(" \t"))[:needed])
    usual = max(dict.fromkeys(spaces[:100]), key=spaces[:100].count, default=" ")
    return [*first, *[usual] * (needed - len(kept)), *(spare[at] for at in kept), *last]


def _common_length(a: list[str], b: list[str]) -> int:
    differing = (at for at, (x, y) in enumerate(zip(a, b, strict=False)) if x != y)
    return next(differing, min(len(a), len(b)))


def _unescaped(text: str) -> str:
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
