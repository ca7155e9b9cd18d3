"""From a Chemkin file or its JSON to a document and its problems."""

from __future__ import annotations

from dataclasses import replace

from pydantic import ValidationError

from ....generated.chemkin import ThermoDocument
from ....runtime.errors import ReadError, UnknownFormatError
from ....runtime.parsing import is_xml
from ....runtime.problems import Problem, in_line_order, report
from ....runtime.reading.collector import collection_paused
from ....runtime.source import load_source
from ....runtime.text.decoding import Text, decode
from .. import rules
from ..data.checks import first_error, shape_faults
from .characters import to_text
from .reader import Parsed, parse


def load(text: Text, *, thorough: bool) -> tuple[ThermoDocument, list[Problem]]:
    # From the original bytes, so that they can be written back.
    content, encoding, newline = to_text(text.source.data)
    with collection_paused():
        parsed = parse(content, encoding)
    if not parsed.is_chemkin:
        cause = (
            "the file is in none of the known formats: it is neither XML nor JSON,"
            " and has no Chemkin thermo entries or declarations"
        )
        raise UnknownFormatError(cause, text.name)
    parsed.document.encoding, parsed.document.newline = encoding, newline
    return _with_problems(parsed, text, thorough)


def load_json(text: Text, *, thorough: bool) -> tuple[ThermoDocument, list[Problem]]:
    try:
        with collection_paused():
            document = ThermoDocument.model_validate_json(text.utf8, strict=True)
    except ValidationError as invalid:
        raise ReadError(first_error(invalid), text.name) from None
    if fault := next(shape_faults(document), None):
        raise ReadError(fault, text.name)
    return _with_problems(Parsed(document), text, thorough)


def read_file(path: str) -> ThermoDocument:
    """A second file, which an option names."""
    text = decode(load_source(path))
    if is_xml(text):
        raise ReadError("expected a Chemkin mechanism, not XML", text.name)
    is_json = text.utf8.lstrip().startswith(b"{")
    document, problems = (load_json if is_json else load)(text, thorough=False)
    report(text.name, problems, strict=False)
    return document


def _with_problems(
    parsed: Parsed, text: Text, thorough: bool
) -> tuple[ThermoDocument, list[Problem]]:
    repairs = [replace(problem, path="") for problem in text.repairs]
    problems = [*parsed.problems, *repairs]
    if thorough:
        return parsed.document, in_line_order([*problems, *rules.problems(parsed)])
    # The warning names the first problem, and a lost entry matters more than a repaired one.
    return parsed.document, sorted(problems, key=lambda problem: problem.severity != "error")
