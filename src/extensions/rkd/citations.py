"""The publication that a file cites: its DOI, and a BibTeX entry."""

from __future__ import annotations

import re
import unicodedata
from urllib.parse import unquote

from ...generated.rkd.classes import BibtexDetails, Xmlinfo
from ...runtime.node import Node, field_names
from ..common.bibtex import entry
from ..common.doi import find_doi
from .data import vocabulary as names
from .data.reporting import MissingDataError, title_of
from .data.vocabulary import Document

_ACCENTS = dict(
    zip(
        "`'^~=u.\"rHvck",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328",
        strict=True,
    )
)
_ACCENTED = re.compile(r"""\\([`'^~=."]|[urHvck](?![A-Za-z]))[\s{]{0,3}\\?([A-Za-z])""")
_SYMBOLS = {"textless": "<", "textgreater": ">", "mathplus": "+", "textendash": "\u2013"}
_SYMBOLS |= {"ss": "ß", "o": "ø", "O": "Ø", "l": "ł", "L": "Ł", "aa": "å", "AA": "Å", "ae": "æ"}
_SYMBOLS |= dict.fromkeys(("text", "textit", "textbf", "textrm", "mathrm", "emph"), "")


def encode_doi(doi: str) -> str:
    """Encode the three characters that RKD demands, and nothing twice."""
    return re.sub(r"[<>]|%(?![0-9A-Fa-f]{2})", lambda match: f"%{ord(match[0]):02X}", doi)


def reference_doi(document: Document) -> str | None:
    """The publication's DOI, decoded."""
    link = None if isinstance(document, Xmlinfo) else document.bibliography_link
    doi = find_doi(link.reference_doi or link.doi) if link else None
    return unquote(doi) if doi else None


def citation(document: Document) -> str:
    link = None if isinstance(document, Xmlinfo) else document.bibliography_link
    return " ".join((link.description or link.preferred_key or "").split()) if link else ""


def bibtex(doc: Node) -> str:
    """The cited publication as one BibTeX entry.

    Args:
        doc: An experiment or a rate determination.

    Raises:
        MissingDataError: The document cites nothing, as an info file does not.

    Example:
        >>> print(rkd.bibtex(rkd.read("examples/rkd-shock-tube.xml")), end="")
        @misc{Example2024,
          author = {Example, A.},
          title = {Invented ignition delays of hydrogen in argon},
          year = {2024},
        }
    """
    document = names.checked(doc)
    link = None if isinstance(document, Xmlinfo) else document.bibliography_link
    if not link:
        raise MissingDataError(f"{title_of(document)} has no bibliographyLink to cite")
    details = link.details or BibtexDetails()
    fields: dict[str, str | None] = {
        name: without_latex(getattr(details, name) or "") for name in field_names(BibtexDetails)
    }
    authors = re.split(r"\s+and\s+", fields.pop("author") or "")
    kind = "misc"
    for field, entry_type in (
        ("institution", "techreport"),
        ("school", "phdthesis"),
        ("booktitle", "inproceedings"),
        ("journal", "article"),
    ):
        kind = entry_type if fields[field] else kind
    fields["doi"] = reference_doi(document)
    fields["note"] = None if fields["title"] else citation(document)
    surname = authors[0].partition(",")[0] if "," in authors[0] else authors[0].rpartition(" ")[2]
    key = surname + (fields["year"] or "") if surname else fields["doi"] or ""
    return entry(kind, key, authors, fields)


def without_latex(text: str) -> str:
    """Files hold LaTeX, some of it unbalanced. Accents and formulas become text; none is run."""
    text = _ACCENTED.sub(lambda match: match[2] + _ACCENTS[match[1]], text)
    text = re.sub(r"\\([A-Za-z]+)", lambda match: _SYMBOLS.get(match[1], match[0]), text)
    text = re.sub(r"\$[_^]?([^$]*)\$", r"\1", text)
    text = re.sub(r"[{}]|\\(?=[&%#_])", "", text)
    return unicodedata.normalize("NFC", re.sub(r"</?(?:su[bp]|i)>", "", text)).strip()
