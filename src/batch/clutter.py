"""Which files of a folder or an archive are not data, and why."""

from __future__ import annotations

import os
import re
from collections.abc import Container

from .._registry import data_endings
from ..runtime.files import COMPRESSED_ENDINGS, form_ending
from ..runtime.source import foreign_packing
from ..runtime.text.sniffing import is_html

LINK = "a link"
SPECIAL = "not a regular file"
OFFICE = "an office document"

_OTHER_ENDINGS = {
    *(".pdf", ".png", ".jpg", ".jpeg", ".gif", ".svg", ".tif", ".tiff", ".bmp", ".eps", ".ps"),
    *(".html", ".htm", ".xhtml", ".mht", ".css", ".js", ".md", ".rst", ".tex", ".bib", ".rtf"),
    *(".doc", ".docx", ".xls", ".xlsx", ".xlsm", ".ppt", ".pptx", ".odt", ".ods", ".odp"),
    *(".csv", ".tsv", ".parquet", ".yaml", ".yml", ".toml", ".xsd", ".xsl", ".xslt", ".dtd"),
    *(".py", ".pyc", ".ipynb", ".ini", ".lnk", ".url", ".webloc"),
}
_NOTE = re.compile(
    r"(?:read[ _-]?me|licen[cs]e|copying|changelog)(?:\.txt|\.1st)?|~\$.*|thumbs\.db"
)
_BYTE_ORDER_MARKS = b"\xef\xbb\xbf\xfe\xff"


def is_hidden(path: str) -> bool:
    parts = path.replace("\\", "/").split("/")
    return any(part == "__MACOSX" or (part[:1] == "." and part.strip(".")) for part in parts)


def claims_to_be_data(name: str) -> bool:
    """Whether a file's ending makes it an error that the file is in no known format."""
    return form_ending(name) in data_endings()


def reason_from_name(name: str, present: Container[str]) -> str | None:
    """Why to skip a file unopened. `present` has the names of the files beside it."""
    ending = form_ending(name)
    if ending in _OTHER_ENDINGS or _NOTE.fullmatch(re.split(r"[/\\]", name.lower())[-1]):
        return "not a data file"
    # NIST's archive has every report twice; reading both would double the rows.
    if ending == ".json":
        stem = re.sub(r"(?i)\.json(?:\.\w+)?$", "", name)
        if any(f"{stem}.xml{packing}" in present for packing in ("", *COMPRESSED_ENDINGS)):
            return "the XML file of the same name is read instead"
    return None


def reason_from_content(name: str, head: bytes, *, is_whole: bool) -> str | None:
    """Why to skip a file that starts so. Under a name for data it is a failed download instead."""
    if claims_to_be_data(name) or form_ending(name) == ".json":
        return None
    text = head.replace(b"\0", b"").lstrip(_BYTE_ORDER_MARKS)
    if cause := foreign_packing(head):
        return cause
    if is_whole and not text.strip():
        return "empty"
    if is_html(text):
        return "an HTML page"
    return "not text" if b"\0" * 8 in head else None


def is_office_document(members: Container[str]) -> bool:
    """Word, Excel and OpenDocument files are zips of XML."""
    is_open_document = "mimetype" in members and "META-INF/manifest.xml" in members
    return is_open_document or "[Content_Types].xml" in members


def reason_for_link(path: str, top: str) -> str | None:
    """A link in the folder `top` is followed only to what would not be read otherwise."""
    if not os.path.exists(path):
        return "a link to nothing"
    target, top = os.path.realpath(path), os.path.realpath(top)
    if _is_within(os.path.realpath(os.path.dirname(path)), target):
        return "a link to a folder above it"
    if _is_within(target, top) and not is_hidden(inner := os.path.relpath(target, top)):
        return f"a link to {inner}"
    return None


def _is_within(path: str, folder: str) -> bool:
    return os.path.join(path, "").startswith(os.path.join(folder, ""))
