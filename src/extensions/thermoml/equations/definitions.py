"""ThermoMLEquation files, which define the form of an equation in MathML."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias, cast

from ....generated.thermoml_equation.binding import BINDING
from ....generated.thermoml_equation.classes import ThermoMLEquation
from ....runtime.errors import ReadError
from ....runtime.problems import report
from ....runtime.reading import loading
from ...equations.expression import ExpressionError
from ...equations.mathml import read_statements
from ...equations.statements import Statement

MAX_STATEMENTS = 100

DefinitionSource: TypeAlias = str | os.PathLike[str] | bytes


@dataclass(frozen=True, slots=True)
class Definition:
    names: tuple[str, ...]
    statements: tuple[Statement, ...]


def read_definitions(
    sources: DefinitionSource | Iterable[DefinitionSource],
) -> Iterator[Definition]:
    """The definitions in files, and in the `.xml` files of folders."""
    is_many = isinstance(sources, Iterable) and not isinstance(sources, str | bytes)
    for source in cast("Iterable[DefinitionSource]", sources if is_many else [sources]):
        if isinstance(source, str | os.PathLike) and os.path.isdir(source):
            yield from map(read_definition, sorted(Path(source).glob("*.xml")))
        else:
            yield read_definition(source)


def read_definition(source: DefinitionSource) -> Definition:
    parsed = loading.parse_source(source)
    loaded = loading.load(BINDING, parsed)
    document = cast("ThermoMLEquation", loaded.document)
    statements: list[Statement] = []
    for element in parsed.root.iterfind("{*}EqMathContent/{*}math"):
        try:
            statements += read_statements(element)
        except ExpressionError as error:
            raise ReadError(str(error), parsed.name, element.sourceline) from None
    if not document.s_eq_name or not statements:
        raise ReadError("a definition needs sEqName, and math in EqMathContent", parsed.name)
    if len(statements) > MAX_STATEMENTS:
        raise ReadError(f"has more equations than the limit of {MAX_STATEMENTS}", parsed.name)
    # The first edition of the format had no namespace.
    report(parsed.name, [p for p in loaded.problems if p.code != "namespace"], strict=False)
    names = (document.s_eq_name, *document.s_eq_alt_name)
    return Definition(tuple(name.strip() for name in names if name), tuple(statements))
