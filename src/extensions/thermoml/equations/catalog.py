"""The equations of a report."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ....runtime.node import Node
from ...common.bindings import original
from ...equations.arguments import EquationError
from ..data.datasets import DataSet, datasets
from ..data.fields import text
from .companions import TAIT, tait
from .custom import REGISTERED, EquationFunction, from_definition, from_function
from .definitions import Definition, DefinitionSource, read_definitions
from .equation import BoundEquation
from .forms import FORMS, Form, full_name
from .integrals import Fingerprint, fingerprint, is_heat_capacity
from .links import EquationVariable, Linker, block_of
from .model import Model
from .symbols import Coefficient, coefficients, spellings

if TYPE_CHECKING:
    from ....generated.thermoml.classes import Equation


class _Context(NamedTuple):
    """What an equation needs to know of the rest of its report."""

    equations: list[BoundEquation]
    heat_capacities: set[Fingerprint]
    by_tde: bool


def equations(
    report: Node, definitions: DefinitionSource | Iterable[DefinitionSource] = ()
) -> list[BoundEquation]:
    """One callable for each Equation element, in document order.

    An equation that cannot be evaluated is listed all the same, and its `problem` says why.
    After editing the report, ask again.

    Args:
        report: A `DataReport`, of the bundled bindings or of your own.
        definitions: ThermoMLEquation files, folders of them or their bytes, for forms that are
            not built in. urlMathSource is never fetched.

    Example:
        >>> (antoine,) = thermoml.equations(thermoml.read("examples/equation-antoine.xml"))
        >>> round(antoine(350.0), 1), antoine.unit
        (95.4, 'kPa')
    """
    defined = {
        full_name(name): each for each in read_definitions(definitions) for name in each.names
    }
    return bind_all(datasets(report), defined)


def bind_all(blocks: Sequence[DataSet], defined: Mapping[str, Definition]) -> list[BoundEquation]:
    linker = Linker(blocks)
    elements = (element for dataset in blocks for element in block_of(dataset).equation)
    by_tde = any(_name(element, ()).startswith("TDE.") for element in elements)
    bound: list[BoundEquation] = []
    context = _Context(bound, set(), by_tde)
    for dataset in blocks:
        for element in block_of(dataset).equation:
            name = _name(element, {*defined, *REGISTERED})
            links, values = list(linker.links(element, dataset)), list(coefficients(element))
            result = _result(links, FORMS.get(full_name(name)), dataset)
            inputs = sorted(
                (e for e in links if e is not result), key=lambda e: e.role != "variable"
            )
            if result and is_heat_capacity(result.name):
                context.heat_capacities.add(fingerprint(values))
            source = defined.get(full_name(name)) or REGISTERED.get(full_name(name)) or name
            make_model = partial(_model, dataset, source, result, inputs, values, context)
            number = len(bound) + 1
            bound.append(
                BoundEquation(
                    number,
                    name,
                    original(element),
                    dataset,
                    result,
                    inputs,
                    values,
                    make_model,
                    by_tde,
                )
            )
    return bound


def molar_mass(dataset: DataSet) -> float | None:
    """In g/mol, for a data set on one compound."""
    return dataset.components[0].molar_mass if len(dataset.components) == 1 else None


def _name(element: Equation, custom: Collection[str]) -> str:
    """An equation may go by several names. One that we can evaluate is preferred."""
    names = list(filter(None, map(text, [*element.e_eq_name, *element.s_eq_name])))
    names.sort(key=lambda name: (full_name(name) not in custom, full_name(name) not in FORMS))
    return names[0] if names else ""


def _result(
    links: Sequence[EquationVariable], form: Form | None, own: DataSet
) -> EquationVariable | None:
    """The property that an equation gives. Any others are inputs, such as a critical point."""
    properties = [each for each in links if each.role == "property"]
    symbols = spellings(form.result) if form else ()
    return min(
        properties,
        key=lambda each: (each.symbol not in symbols, each.series not in own.properties),
        default=None,
    )


def _form(source: Definition | EquationFunction | str, result: str) -> Form | None:
    if isinstance(source, Definition):
        return from_definition(source, result)
    return FORMS.get(full_name(source)) if isinstance(source, str) else from_function(source)


def _model(
    dataset: DataSet,
    source: Definition | EquationFunction | str,
    result: EquationVariable | None,
    inputs: Sequence[EquationVariable],
    values: Sequence[Coefficient],
    context: _Context | set[Fingerprint],
) -> Model:
    if isinstance(context, set):  # The first release pickled only the heat capacities.
        context = _Context([], context, by_tde=False)
    if result is None:
        raise EquationError("it names no property, and only holds its parameters")
    form = tait(context.equations, dataset) if source == TAIT else _form(source, result.symbol)
    if form is None:
        raise EquationError("its form is unknown; give a definition file, or register a function")
    has_twin = fingerprint(values) in context.heat_capacities
    return Model(form, result, inputs, values, has_twin, molar_mass(dataset), context.by_tde)
