"""What the commands that make a new XML document have in common."""

from __future__ import annotations

import typer

from .. import _documents
from ..runtime.files import form_ending
from ..runtime.node import Node
from ..runtime.problems import report
from .app import open_output, say


def check_xml_output(output: str | None) -> str:
    """Call it before the work, so that a wrong ending fails at once."""
    if output is None or (output != "-" and form_ending(output) != ".xml"):
        raise typer.BadParameter("give a file that ends in .xml, or - to print", param_hint="-o")
    return output


def put_document(document: Node, output: str) -> None:
    """Nothing is written unless it is valid."""
    problems = _documents.validate(document)
    report("the new document", [each for each in problems if each.severity == "error"], strict=True)
    for problem in problems:
        say(f"warning: {problem.path}: {problem.code}: {problem.message}")
    data = _documents.dumps(document)
    with open_output(output) as file:
        file.write(data)
