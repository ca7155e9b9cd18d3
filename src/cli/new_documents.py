"""What the commands that make a new XML document have in common."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType

import typer

from .. import _documents
from .._packages import find_bindings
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


def package_with_root(bindings: list[str] | None, root: str, title: str) -> ModuleType | None:
    """The one among a user's packages that is for the format with this root element."""
    fitting = [
        binding
        for binding in find_bindings(bindings)
        if any(name.endswith(root) for name in binding.roots)
    ]
    if bindings and len(fitting) != 1:
        raise typer.BadParameter(f"give one package for {title}", param_hint="--bindings")
    return import_module(fitting[0].package) if fitting else None
