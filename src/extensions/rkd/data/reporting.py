"""How findings reach someone who asked for numbers rather than for validation."""

from __future__ import annotations

from collections.abc import Iterable

from ....generated.rkd.classes import Xmlinfo
from ....runtime.errors import ChemSchemaError
from ....runtime.node import Node
from ....runtime.problems import quote, warn
from ....runtime.reading.places import Finding
from .vocabulary import Document


class MissingDataError(ChemSchemaError):
    """A document lacks data that are needed. The message names them."""


def error(code: str, message: str, node: Node, field: str | None = None) -> Finding:
    return Finding("error", code, message, node, field)


def warning(code: str, message: str, node: Node, field: str | None = None) -> Finding:
    return Finding("warning", code, message, node, field)


def title_of(document: Document) -> str:
    """Objects do not know their file, so messages name them by what they say of themselves."""
    name = document.reference_xmlfile if isinstance(document, Xmlinfo) else document.file_doi
    kind = "info file of" if isinstance(document, Xmlinfo) else "document"
    return f"RKD {kind} {quote(name.strip())}" if name else "RKD document"


def warn_of(document: Document, findings: Iterable[Finding]) -> None:
    """Emit one warning that counts the distinct findings and names the first."""
    texts = list(dict.fromkeys(f"{finding.code}: {finding.message}" for finding in findings))
    if texts:
        count = "1 problem" if len(texts) == 1 else f"{len(texts)} problems, the first"
        warn(f"{title_of(document)}: {count}: {texts[0]}")
