"""The files of a schema: found on this machine only, checked, and made self-contained."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from chemschema.runtime.parsing import Element, split_tag
from chemschema.runtime.reading.loading import parse_source

from ..errors import CodegenError
from .parser import XS

XML = "http://www.w3.org/XML/1998/namespace"

_XML_SCHEMA = Path(__file__).with_name("xml-attributes.xsd")
_UNSUPPORTED = ["override", "assert", "assertion", "alternative", "openContent"]
_UNSUPPORTED += ["defaultOpenContent", "explicitTimezone"]
_LOCATION = re.compile(r"""(\sschemaLocation\s*=\s*)(["'])(.*?)\2""", re.DOTALL)
LINKS = tuple(f"{{{XS}}}{name}" for name in ("include", "import", "redefine"))


@dataclass(frozen=True)
class SchemaFile:
    path: Path
    namespace: str
    root: Element
    text: str
    links: dict[str, Path]
    """The file that each schemaLocation stands for."""
    missing: dict[str, str] = field(default_factory=dict[str, str])
    """For each schemaLocation that leads nowhere, which XSD allows, the message that says so."""


def main_file(path: Path) -> Path:
    """The path itself; for a folder, the XSD in it that draws in the most others."""
    if not path.is_dir():
        return path
    sizes = {candidate: len(find_files(candidate)) for candidate in sorted(path.glob("*.xsd"))}
    largest = [candidate for candidate, size in sizes.items() if size == max(sizes.values())]
    if len(largest) != 1:
        raise CodegenError(f"{path}: cannot tell which XSD in this folder is the main one; name it")
    return largest[0]


def find_files(main: Path) -> list[SchemaFile]:
    """A schema and all that it includes and imports, the main file first."""
    files: dict[tuple[Path, str], SchemaFile] = {}
    pending = [(main, "")]
    for path, inherited in pending:
        if (path.resolve(), inherited) in files:
            continue
        parsed = parse_source(path)
        root = parsed.with_blanks(parsed.root)
        if root.tag != f"{{{XS}}}schema":
            raise CodegenError(f"{path}: not an XML Schema: its root element is {root.tag!s}")
        _refuse_unsupported(root, path)
        namespace = root.get("targetNamespace", inherited).strip()
        if (path.resolve(), namespace) in files:
            continue
        file = SchemaFile(path, namespace, root, parsed.data.decode(), {})
        files[path.resolve(), namespace] = file
        for link in root.iterchildren(*LINKS):
            if target := _local_file(link, file):
                file.links[link.get("schemaLocation", "")] = target
                is_import = split_tag(str(link.tag))[1] == "import"
                pending.append(
                    (target, link.get("namespace", "").strip() if is_import else namespace)
                )
    return list(files.values())


def portable_copies(files: list[SchemaFile]) -> dict[str, str]:
    """The files' texts by new names, linked to each other within one folder."""
    names = flat_names(files)
    copies: dict[str, str] = {}
    for file in files:
        links = {location: names[path.resolve()] for location, path in file.links.items()}

        def relink(match: re.Match[str], links: dict[str, str] = links) -> str:
            name = links.get(match[3].replace("&amp;", "&"))
            return match[0] if name is None else f'{match[1]}"{name}"'

        text = _LOCATION.sub(relink, file.text)
        if "" in links and not re.search(r"""schemaLocation\s*=\s*(""|'')""", file.text):
            own = rf"""(<[\w:]*import\b[^>]*namespace\s*=\s*["']{XML}["'])"""
            text = re.sub(own, rf'\1 schemaLocation="{links[""]}"', text)
        text = re.sub(r"""\A(<\?xml[^>]*encoding\s*=\s*)["'][^"']*["']""", r'\1"UTF-8"', text)
        copies[names[file.path.resolve()]] = text
    return copies


def flat_names(files: list[SchemaFile]) -> dict[Path, str]:
    names: dict[Path, str] = {}
    taken: set[str] = set()
    for file in files:
        if (path := file.path.resolve()) in names:
            continue
        stem = re.sub(r"[^A-Za-z0-9_-]", "_", file.path.stem)
        candidates = (f"{stem}{n if n > 1 else ''}.xsd" for n in range(1, len(files) + 2))
        names[path] = next(c for c in candidates if c.lower() not in taken)
        taken.add(names[path].lower())
    return names


def _refuse_unsupported(root: Element, path: Path) -> None:
    for element in root.iter(*(f"{{{XS}}}{name}" for name in _UNSUPPORTED)):
        if next(element.iterancestors(f"{{{XS}}}annotation"), None) is None:
            name = split_tag(str(element.tag))[1]
            raise CodegenError(f"{path}: line {element.sourceline}: xs:{name} is not supported")


def _local_file(link: Element, file: SchemaFile) -> Path | None:
    including, location = file.path, link.get("schemaLocation", "").strip()
    try:
        address = urlsplit(location)
    except ValueError:
        address = urlsplit(quote(location))
    remote = bool(address.netloc) or address.scheme not in ("", "file")
    is_xml = link.get("namespace") == XML
    if not location:
        return _XML_SCHEMA if is_xml else None
    relative = Path(unquote(address.path).replace("\\", "/"))
    path = including.parent / (relative.name if remote else relative)
    if is_xml and (remote or not os.path.isfile(path)):
        return _XML_SCHEMA
    if os.path.isfile(path) and not (remote and path.samefile(including)):
        return path
    cause = f"cannot find {location!r}"
    if remote:
        cause = f"{location!r} is never fetched over the network; save a copy as {path}"
    file.missing[link.get("schemaLocation", "")] = f"{including}: line {link.sourceline}: {cause}"
    return None
