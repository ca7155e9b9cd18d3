"""The sources as a table and as BibTeX."""

from __future__ import annotations

import re

import pyarrow as pa

from ...generated.xsams import classes as xs
from ...runtime.errors import ChemSchemaError
from ...runtime.node import Node
from ..common.bibtex import entry
from ..common.bindings import view
from ..common.doi import without_prefix
from .data import contents
from .table.cells import COUNT, TEXT, TEXTS, Row, schema

SCHEMA = schema(
    {
        "id": TEXT,
        "category": TEXT,
        "authors": TEXTS,
        "title": TEXT,
        "year": COUNT,
        "source_name": TEXT,
        "volume": TEXT,
        "pages": TEXT,
        "article_number": TEXT,
        "doi": TEXT,
        "url": TEXT,
        "publisher": TEXT,
        "comments": TEXT,
        "bibtex": TEXT,
    }
)

# The kind of BibTeX entry, and its field for the SourceName.
_ENTRY_KINDS = {
    "journal": ("article", "journal"),
    "book": ("book", "series"),
    "proceedings": ("inproceedings", "booktitle"),
    "report": ("techreport", "institution"),
    "thesis": ("phdthesis", "school"),
}
_YEAR = re.compile(r"(\d{1,9})(?:Z|[+-]\d\d:\d\d)?", re.ASCII)


def bibtex(item: Node, cited_by: pa.Table | None = None) -> str:
    """A BibTeX entry for each source, with its id as the key.

    Entries are built from the fields. The database's own, which may hold any LaTeX, stays in
    `Source.bibtex`.

    Args:
        item: A document, or one Source.
        cited_by: Rows of one of the document's tables. Only the sources that they cite are
            given, whether directly or through a method.

    Example:
        >>> xsams.bibtex(xsams.read("examples/xsams-lines.xml")).splitlines()[0]
        '@article{B1,'
    """
    item = view(item, xs.XSAMSData, xs.Source)
    sources = [item] if isinstance(item, xs.Source) else contents.sources(item)
    if cited_by is not None:
        cited = _cited(cited_by)
        sources = [source for source in sources if contents.tidy(source.source_id) in cited]
    return "\n".join(map(_entry, sources))


def _cited(rows: pa.Table) -> set[str]:
    names = rows.column_names if isinstance(rows, pa.Table) else []
    if "source_ids" in names:
        return {key for keys in rows["source_ids"].to_pylist() for key in keys or ()}
    if "sources" in names:
        return {key for text in rows["sources"].to_pylist() for key in (text or "").split()}
    raise ChemSchemaError("cited_by must be a table with the column source_ids or sources")


def source_row(source: xs.Source) -> Row:
    return (
        contents.tidy(source.source_id),
        _text(source.category),
        _authors(source),
        _text(source.title),
        _year(source),
        _text(source.source_name),
        _text(source.volume),
        _pages(source, "-"),
        _text(source.article_number),
        doi(source),
        _text(source.uniform_resource_identifier),
        _text(source.publisher),
        _text(source.comments),
        _entry(source),
    )


def doi(source: xs.Source) -> str | None:
    return without_prefix(_text(source.digital_object_identifier) or "") or None


def in_short(source: xs.Source) -> str:
    """Such as `Example, A. et al., 2020, doi:10.5555/1`."""
    authors = _authors(source)
    first = f"{authors[0]} et al." if len(authors) > 1 else "".join(authors)
    identifier = doi(source)
    parts = (
        first,
        str(_year(source) or ""),
        _text(source.source_name),
        identifier and f"doi:{identifier}",
    )
    return ", ".join(filter(None, parts)) or source.source_id


def _entry(source: xs.Source) -> str:
    kind, container = _ENTRY_KINDS.get(source.category, ("misc", "howpublished"))
    title, name = _text(source.title), _text(source.source_name)
    if kind == "book" and title is None:
        title, name = name, None
    editors = source.editors.name if source.editors else []
    fields = {
        "title": title,
        container: name,
        "editor": " and ".join(filter(None, map(_text, editors))),
        "year": _year(source),
        "volume": _text(source.volume),
        "pages": _pages(source, "--"),
        "eid": _text(source.article_number),
        "publisher": _text(source.publisher),
        "address": _text(source.city),
        "version": _text(source.version),
        "doi": doi(source),
        "url": _text(source.uniform_resource_identifier),
        "note": _text(source.category) if kind == "misc" else None,
    }
    return entry(kind, source.source_id or "", _authors(source), fields)


def _text(text: str | None) -> str | None:
    """VAMDC's server software writes Python's None where a database has no value."""
    return None if (tidied := contents.tidy(text)) == "None" else tidied


def _authors(source: xs.Source) -> list[str]:
    names = (_text(author.name) for author in (source.authors.author if source.authors else []))
    return list(filter(None, names))


def _year(source: xs.Source) -> int | None:
    match = _YEAR.fullmatch((source.year or "").strip())
    return int(match[1]) if match else None


def _pages(source: xs.Source, dash: str) -> str | None:
    ends = dict.fromkeys(map(_text, (source.page_begin, source.page_end)))
    return dash.join(filter(None, ends)) or None
