"""No command replaces one of its inputs with less than that input held."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import typer
from typer.core import TyperCommand

from .._registry import data_endings
from ..runtime.files import form_ending, is_same_file

Arguments = Mapping[str, Any]

_OUTPUTS = {"output": "-o", "plot": "--plot"}
_rewritten_whole: dict[str, Callable[[Arguments], str | None]] = {}


def rewrites_whole(command: str, parameter: Callable[[Arguments], str | None]) -> None:
    """Declare which of a command's parameters, if any, names a file that it writes back whole."""
    _rewritten_whole[command] = parameter


class ProtectingInputs(TyperCommand):
    """Any argument that names a file is taken for an input, so no command can be forgotten."""

    def invoke(self, ctx: Any) -> Any:
        arguments: Arguments = ctx.params
        rewritten = _rewritten_whole.get(self.name or "", lambda _: None)(arguments)
        inputs = [
            os.fspath(value)
            for name, given in arguments.items()
            if name not in (*_OUTPUTS, rewritten)
            for value in (given if isinstance(given, list | tuple) else [given])
            if isinstance(value, str | os.PathLike)
        ]
        for name, flag in _OUTPUTS.items():
            output = os.fspath(arguments.get(name) or "-")
            if output == "-" or not os.path.isfile(output):
                continue
            for file in _files(inputs, output):
                if is_same_file(0 if file == "-" else file, output):
                    shown = "standard input" if file == "-" else file
                    cause = (
                        f"would replace the input {shown}, and lose some of it; give another file"
                    )
                    raise typer.BadParameter(cause, ctx, param_hint=flag)
        return super().invoke(ctx)


def _files(inputs: list[str], output: str) -> Iterator[str]:
    """In a folder only documents are read, so a table or a picture there is no input."""
    endings = {form_ending(output), form_ending(os.path.realpath(output))}
    may_be_in_folder = not endings.isdisjoint({*data_endings(), ".json", ".txt", ".yaml", ".yml"})
    for path in inputs:
        yield path
        if may_be_in_folder and os.path.isdir(path):
            for folder, _, names in os.walk(path):
                yield from (os.path.join(folder, name) for name in names)
