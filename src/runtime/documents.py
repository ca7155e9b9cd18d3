"""The `read`, `validate`, `dumps` and `write` of a generated package."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from .binding import Binding, binding_of
from .errors import ReadError, WriteError
from .files import Target, save, target_name
from .node import Node
from .parsing import ParsedXml
from .problems import Problem, report, warn
from .reading.collector import collection_paused
from .reading.loading import load, parse_text
from .reading.roots import check_root, check_root_class, find_root
from .source import Source, SourceLike, load_source
from .text.decoding import Text, decode
from .text.sniffing import is_json
from .writing import saving

N = TypeVar("N", bound=Node)
Loader = Callable[[ParsedXml], tuple[Node, list[Problem]]]

format_loader: Callable[[Binding], Loader | None] = lambda _: None  # noqa: E731
"""For a package whose schema is that of a known format, the format's own way to read a tree."""


def read(
    binding: Binding, source: SourceLike, *, strict: bool = False, root: type[Node] | None = None
) -> Node:
    """The `read` of a generated package. With `Node` as `root`, it is its `read_any`."""
    if root is not None:
        check_root_class(binding, root)
    with collection_paused():
        text = decode(load_source(source))
        loader = format_loader(binding)
        if strict and loader:
            report(text.name, _load_text(binding, text, thorough=True)[1], strict=True)
        document, problems = _load_text(binding, text, thorough=strict, loader=loader)
        check_root(binding, document, root, text.name)
        report(text.name, problems, strict=strict)
        saving.keep_source(document, text.source.data)
    return document


def validate(binding: Binding, source: SourceLike | Node) -> list[Problem]:
    """The `validate` of a generated package."""
    from . import parts

    if isinstance(source, Node) and parts.is_part(its_binding := binding_of(type(source)), source):
        problems = parts.check(its_binding, source)[1]
    else:
        problems = _problems(binding, dumps(source) if isinstance(source, Node) else source)
    if binding.unchecked:
        warn(f"{binding.package}.validate cannot check {binding.unchecked}")
    return problems


def _problems(binding: Binding, source: SourceLike) -> list[Problem]:
    return _load_text(binding, decode(load_source(source)), thorough=True)[1]


def dumps(item: Node, *, reformat: bool = False, name: str | None = None) -> bytes:
    """A document or a part as UTF-8 XML."""
    from . import parts

    binding = binding_of(type(item))
    if parts.is_part(binding, item) or name not in (None, *_spellings(binding.root_name(item))):
        return parts.dumps(binding, item, name)
    return saving.dumps(item, reformat=reformat)


def _spellings(name: str) -> tuple[str, str]:
    return name, name.rpartition(":")[2]


def write(document: Node, path: Target, *, strict: bool = False, reformat: bool = False) -> None:
    """The `write` of a generated package."""
    name = target_name(path)
    data = saving.dumps(document, reformat=reformat)
    report(name, _problems(binding_of(type(document)), data), strict=strict)
    save(data, path, ".xml")


def _load_text(
    binding: Binding, text: Text, *, thorough: bool, loader: Loader | None = None
) -> tuple[Node, list[Problem]]:
    def load_xml(parsed: ParsedXml) -> tuple[Node, list[Problem]]:
        if loader and find_root(binding, parsed).name in binding.roots:
            return loader(parsed)
        loaded = load(binding, parsed, thorough=thorough)
        return loaded.document, loaded.problems

    abridge_for = [] if thorough else [binding]
    if not is_json(text):
        return load_xml(parse_text(text, abridge_for))
    from .json.roots import from_json

    return through_xml(from_json(binding, text), text, load_xml, abridge_for)


def through_xml(
    from_json: Node | bytes,
    text: Text,
    load_xml: Callable[[ParsedXml], tuple[N, list[Problem]]],
    abridge_for: Sequence[Binding] = (),
) -> tuple[N, list[Problem]]:
    """Give a document from JSON the same checks and warnings as XML, less their lines."""
    try:
        xml = from_json if isinstance(from_json, bytes) else dumps(from_json)
        document, problems = load_xml(parse_text(decode(Source(xml, text.name)), abridge_for))
    except WriteError as error:
        raise ReadError(str(error).replace("cannot write", "at", 1), text.name) from None
    except ReadError as error:
        raise ReadError(error.cause, text.name) from None
    return document, [*text.repairs, *(replace(problem, line=None) for problem in problems)]


def root_class(binding: Binding, local_name: str) -> type[Node] | None:
    roots = binding.roots.items()
    return next((cls for name, cls in roots if name.rpartition(":")[2] == local_name), None)
