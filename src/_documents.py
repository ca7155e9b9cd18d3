"""The functions that work on documents of every format."""

from __future__ import annotations

from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, cast, overload

from ._formats import format_of, format_of_binding, is_document, load
from ._packages import Packages, find_bindings
from ._registry import ENTRIES, data_endings, format_named
from .extensions.common.plausibility import without_plausibility
from .extensions.format import OwnFormat, TextFormat, XmlFormat
from .runtime import documents
from .runtime.binding import binding_of
from .runtime.errors import ChemSchemaError, WriteError
from .runtime.files import Target, save, target_name
from .runtime.node import Node
from .runtime.problems import Problem, report
from .runtime.reading import loading
from .runtime.reading.collector import collection_paused
from .runtime.source import Source, SourceLike, load_source
from .runtime.writing import saving

if TYPE_CHECKING:
    import pyarrow as pa

    from ._document_types import Document

    AnyDocument: TypeAlias = Node | Document

D = TypeVar("D")


@overload
def read(source: SourceLike, strict: bool = False, *, bindings: None = None) -> Document: ...
@overload
def read(source: SourceLike, strict: bool = False, *, bindings: Packages) -> Any: ...
def read(source: SourceLike, strict: bool = False, *, bindings: Packages = None) -> Any:
    """Read a document of any format, which is found from the content.

    Everything in the file is kept. Problems give one `DocumentWarning`, and a required value
    that is absent or unreadable is then None.

    Args:
        source: A path, bytes or a binary file; compressed or not.
        strict: Validate in full, and raise for an error or anything that would be warned of.
        bindings: Packages that you generated, each as a module, a name or a folder. One that
            fits the document reads it in place of the bundled classes.

    Example:
        >>> chemschema.read("examples/thermoml-density.xml").citation.s_title
        'Invented densities of ethanol + water'
    """
    return read_as(None, source, strict=strict, bindings=bindings)


def read_as(
    expected: str | None, source: SourceLike, *, strict: bool, bindings: Packages = None
) -> object:
    """`read`, for the module of one format."""
    own = find_bindings(bindings)
    loaded = load_source(source)
    with collection_paused(), without_plausibility():
        _, document, problems = load(loaded, thorough=strict, expected=expected, bindings=own)
        if strict and any(problem.severity == "warning" for problem in problems):
            # A rule's warning does not raise, but one that plain reading meets does.
            plain = load(loaded, thorough=False, expected=expected, bindings=own)[2]
            met = set(plain)
            problems = [p for p in problems if p.severity == "error" or p in met] or plain
        report(loaded.name, problems, strict=strict)
        if isinstance(document, Node):
            saving.keep_source(document, loaded.data)
    return document


def checked_as(expected: str, doc: D) -> D:
    """A document that was given to the module of one format, which it must be in."""
    if (name := _format_name(doc)) != expected:
        kind = type(doc).__name__
        raise ChemSchemaError(f"expected a document of {expected}, not a {kind} of {name}")
    return doc


def _format_name(doc: object) -> str:
    """A part is in the format of its package's roots."""
    if not _is_part(doc):
        return format_of(doc).name
    binding = binding_of(type(cast("Node", doc)))
    formats = (format_of_binding(binding, root) for root in binding.roots)
    return next((each.name for each in formats if not isinstance(each, OwnFormat)), binding.package)


def _is_part(doc: object) -> bool:
    from .runtime.parts import is_part

    return isinstance(doc, Node) and is_part(binding_of(type(doc)), doc)


def dumps(doc: AnyDocument, *, reformat: bool = False, name: str | None = None) -> bytes:
    """Return a document as bytes in its own format. Only the types of its values are checked.

    Args:
        doc: One that was read gives the same bytes, changed only where it was edited. A part of
            an XML document, such as a citation, gives its element alone.
        reformat: Write XML afresh, with even indentation and the shortest numbers.
        name: The name of a part's element, where the schema has several for its class.

    Example:
        >>> from pathlib import Path
        >>> data = Path("examples/rkd-shock-tube.xml").read_bytes()
        >>> chemschema.dumps(chemschema.read(data)) == data
        True
    """
    if isinstance(doc, Node):
        return documents.dumps(doc, reformat=reformat, name=name)
    if name is not None:
        raise ChemSchemaError(f"name= is for a part of an XML document, not a {type(doc).__name__}")
    return _text_format(doc).dumps(doc)


def write(doc: AnyDocument, path: Target, strict: bool = False, *, reformat: bool = False) -> None:
    """Validate a document, then replace the file in one step.

    Args:
        doc: A document of any format.
        path: A path, compressed if it ends in .gz, .bz2 or .xz; or a binary file.
        strict: Errors raise, and nothing is written. Otherwise they give one `DocumentWarning`.
        reformat: As in `dumps`.

    Example:
        >>> report = chemschema.read("examples/thermoml-density.xml")
        >>> chemschema.write(report, "copy.xml.gz")
        >>> chemschema.read("copy.xml.gz") == report
        True
    """
    name = target_name(path)
    file_format = format_of(doc)
    try:
        if isinstance(doc, Node) and not strict:
            data, is_sound = saving.dumps_checked(doc, reformat=reformat)
        else:
            data, is_sound = dumps(doc, reformat=reformat), False
    except WriteError as error:
        raise WriteError(f"{name}: {error}") from None
    # Reading it once more is the surest check, and gives the problems their lines.
    with without_plausibility():
        if not is_sound or _breaks_rules(doc):
            problems = _validate_written(doc, Source(data, name))
            report(name, [each for each in problems if each.severity == "error"], strict=strict)
    own = [
        ending for entry in ENTRIES if entry.name == file_format.name for ending in entry.endings
    ]
    save(data, path, file_format.suffix, others=data_endings().difference(own))


def validate(
    source_or_doc: SourceLike | AnyDocument, *, bindings: Packages = None
) -> list[Problem]:
    """List every problem that the schema and the format's rules find, in line order.

    Args:
        source_or_doc: For a document in memory the lines are those of `dumps`. A source that
            cannot be read at all raises, as in `read`. A part of an XML document, such as a
            citation, is checked against the schema alone.
        bindings: As in `read`. A document is always checked against its own classes' schema.

    Example:
        >>> report = chemschema.read("examples/thermoml-density.xml")
        >>> report.citation.e_type = "blog"
        >>> [problem.code for problem in chemschema.validate(report)]
        ['unknown-value']
    """
    return validate_as(None, source_or_doc, bindings=bindings)


def validate_as(
    expected: str | None, source_or_doc: SourceLike | AnyDocument, *, bindings: Packages = None
) -> list[Problem]:
    """`validate`, for the module of one format."""
    if is_document(source_or_doc):
        doc = cast("AnyDocument", source_or_doc)
        if expected is not None:
            checked_as(expected, doc)
        if isinstance(doc, Node) and _is_part(doc):
            return documents.validate(binding_of(type(doc)), doc)
        return _validate_written(doc, Source(dumps(doc), "<document>"))
    source = load_source(cast("SourceLike", source_or_doc))
    return load(source, thorough=True, expected=expected, bindings=find_bindings(bindings))[2]


def table(doc: AnyDocument, kind: str | None = None, *, identify: bool = False) -> pa.Table:
    """Return a document's numbers as a table, whose columns depend only on format and kind.

    Args:
        doc: A document of any format.
        kind: Which of the format's tables, such as "flat" for ThermoML or "states" for XSAMS.
        identify: For ThermoML, look up the identifiers that its compounds lack.

    Example:
        >>> rows = chemschema.table(chemschema.read("examples/thermoml-density.xml"))
        >>> rows.select(["temperature_K", "value", "unit"]).to_pylist()[0]
        {'temperature_K': 298.15, 'value': 918.6, 'unit': 'kg/m3'}
    """
    with collection_paused():
        file_format = format_of(doc)
        options = file_format.checked_options("table", {"identify": identify})
        return file_format.table(file_format.prepared(doc), file_format.table_kind(kind), **options)


def to_json(doc: AnyDocument) -> str:
    """Return a document as JSON. `read` takes it back, as bytes or a file, with nothing lost.

    A part of an XML document gives the JSON that pydantic takes for its class.

    Example:
        >>> report = chemschema.read("examples/thermoml-density.xml")
        >>> chemschema.read(chemschema.to_json(report).encode()) == report
        True
    """
    if isinstance(doc, Node):
        from .runtime import json

        return json.to_json(binding_of(type(doc)), doc)
    return _text_format(doc).to_json(doc)


def json_schema(format: str | ModuleType, strict: bool = False) -> dict[str, object]:
    """The JSON Schema of what `to_json` gives.

    Args:
        format: "thermoml", "xsams", "rkd" or "chemkin", or a package generated from an XSD.
        strict: Describe valid documents alone, with the XSD's enumerations, bounds, patterns,
            counts and choices. Otherwise the JSON of faulty files fits too.

    Example:
        >>> "species" in chemschema.json_schema("chemkin")["properties"]
        True
        >>> schema = chemschema.json_schema("thermoml", strict=True)
        >>> schema["$defs"]["PureOrMixtureData"]["properties"]["Property"]["minItems"]
        1
    """
    from .runtime import json

    if isinstance(format, ModuleType):
        return json.json_schema(find_bindings(format)[0], strict=strict)
    file_format = format_named(format)
    if strict and isinstance(file_format, XmlFormat):
        return json.json_schema(file_format.binding, strict=True)
    return file_format.json_schema()


def _breaks_rules(doc: object) -> bool:
    xml = cast("XmlFormat[Any]", format_of(doc))
    with collection_paused():
        seen = xml.prepared(doc)
        has_errors = any(problem.severity == "error" for problem in xml.adjust(seen, []))
        return has_errors or any(finding.severity == "error" for finding in xml.findings(seen))


def _text_format(doc: object) -> TextFormat[Any]:
    return cast("TextFormat[Any]", format_of(doc))


def _validate_written(doc: AnyDocument, written: Source) -> list[Problem]:
    if not isinstance(doc, Node):
        return load(written, thorough=True, expected=format_of(doc).name)[2]
    xml = cast("XmlFormat[Any]", format_of(doc))
    return xml.load(loading.parse_source(written), thorough=True, binding=binding_of(type(doc)))[1]
