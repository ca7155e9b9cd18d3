"""The quantum numbers of atomic and molecular states, by name."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import TypeAlias, cast

from ....generated.xsams import classes as xs
from ....runtime.binding import binding_of
from ....runtime.node import Node
from ....runtime.parsing import Element, split_tag
from ....runtime.values import DOUBLE
from ...common.bindings import view
from .contents import class_of, tidy
from .kept import kept_elements, unreadable_text

QuantumNumber: TypeAlias = int | float | str
_Stated: TypeAlias = tuple[str, QuantumNumber | Decimal | None]

_LETTERS = "SPDFGHIKLMNOQRTUVWXYZ"
# These are numbered by an attribute: vi with mode="2" is v2.
_NUMBERED = {"vi": "mode", "li": "mode", "Fj": "j"}


def quantum_numbers(item: Node) -> dict[str, QuantumNumber]:
    """A state's quantum numbers and symmetry labels, by name.

    Args:
        item: An atomic state, which also gives the term of its leading component; a molecular
            state, which gives those of its first Case; or any one Case.

    Example:
        >>> index = xsams.Index(xsams.read("examples/xsams-lines.xml"))
        >>> xsams.quantum_numbers(index.states["Sv1J1"])
        {'v': 1, 'J': 1}
    """
    item = view(item, xs.AtomicState, xs.MolecularState, xs.BaseCase)
    if isinstance(item, xs.AtomicState):
        stated = _of_atom(item)
    elif isinstance(item, xs.MolecularState):
        stated = _of_case(item.case[0]) if item.case else iter(())
    else:
        stated = _of_case(item)
    numbers: dict[str, QuantumNumber] = {}
    counts: dict[str, int] = {}
    for name, value in stated:
        if (plain := _plain(value)) is not None:
            counts[name] = count = counts.get(name, 0) + 1
            numbers[name if count == 1 else f"{name}#{count}"] = plain
    return numbers


def leading_component(state: xs.AtomicState) -> xs.AtomicComponent | None:
    """The one with the largest share, or the first."""

    def share(component: xs.AtomicComponent) -> float:
        mixing = component.mixing_coefficient
        size = abs(mixing.value or 0.0) if mixing else 0.0
        return size if mixing and mixing.mixing_class == "squared" else size * size

    components = state.atomic_composition.component if state.atomic_composition else []
    return max(components, key=share, default=None)


def configuration_label(configuration: xs.Configuration | None) -> str | None:
    """The stated label, or one such as `[Ne] 3s2 3p`."""
    if configuration is None:
        return None
    core = configuration.atomic_core
    words = [f"[{core.element_core}]" if core and core.element_core else None]
    words.append(configuration_label(core.configuration) if core else None)
    for shell in configuration.shells.shell if configuration.shells else []:
        count = "" if shell.number_of_electrons in (1, None) else _plain(shell.number_of_electrons)
        letter = _letter(shell.orbital_angular_momentum).lower()
        words.append(f"{shell.principal_quantum_number or '?'}{letter}{count}")
    return tidy(configuration.configuration_label) or " ".join(filter(None, words)) or None


def term_label(term: xs.Term | None) -> str | None:
    """The stated label, or for LS coupling one such as `3P`."""
    label = tidy(term.term_label) if term else None
    if label or not term or not term.ls:
        return label
    spin = term.ls.s
    multiplicity = term.ls.multiplicity if spin is None else _plain(2 * float(spin) + 1)
    return f"{multiplicity or ''}{_letter(term.ls.l)}"


def _letter(momentum: xs.OrbitalAngularMomentum | None) -> str:
    value = momentum.value if momentum else None
    if value is None:
        return "?"
    return _LETTERS[value] if 0 <= value < len(_LETTERS) else f"({value})"


def _of_atom(state: xs.AtomicState) -> Iterator[_Stated]:
    if numbers := state.atomic_quantum_numbers:
        yield "J", numbers.total_angular_momentum
        yield "F", numbers.hyperfine_momentum
        yield "M", numbers.magnetic_quantum_number
        yield "kappa", numbers.kappa
        yield "parity", numbers.parity
    component = leading_component(state)
    term = component and component.term
    if not term:
        return
    if term.ls:
        yield "L", term.ls.l.value if term.ls.l else None
        yield "S", term.ls.s
        yield "seniority", term.ls.seniority
    for letter, coupling in (("j", term.jj), ("J", term.j1_j2)):
        yield from ((f"{letter}{n}", j) for n, j in enumerate(coupling.j if coupling else [], 1))
    if term.j_k:
        yield from (("j", term.j_k.j), ("K", term.j_k.k), ("S2", term.j_k.s2))
    if term.lk:
        yield "L", term.lk.l.value if term.lk.l else None
        yield from (("K", term.lk.k), ("S2", term.lk.s2))


def _of_case(case: xs.BaseCase) -> Iterator[_Stated]:
    numbers: Node | None = getattr(case, "qns", None)
    if numbers is None:
        # A case without its xsi:type, or of a kind that the schema lacks.
        yield from (
            _of_element(child) for kept in kept_elements(case) for child in kept.iterchildren("*")
        )
        return
    for field, name in _fields(class_of(numbers)):
        held = getattr(numbers, field)
        if isinstance(held, list):
            items = cast("list[object]", held)
            if name in _NUMBERED:
                items = sorted(items, key=lambda item: getattr(item, _NUMBERED[name]) or 0)
            yield from (_of_field(name, item) for item in items)
        elif held is not None:
            yield _of_field(name, held)
        elif numbers.xml_extras and (text := unreadable_text(numbers, field)):
            # Such as a half-integer J in a case for closed shells.
            yield name, _number_or_text(text)
    yield from map(_of_element, kept_elements(numbers))


@cache
def _fields(cls: type[Node]) -> list[tuple[str, str]]:
    return [(f.name, f.local_name) for f in binding_of(cls).model_of(cls).children.values()]


def _of_field(name: str, item: object) -> _Stated:
    label = getattr(item, _NUMBERED.get(name, "name"), None) if isinstance(item, Node) else None
    value = getattr(item, "value", item)
    return _full_name(name, label), cast("QuantumNumber | None", value)


def _of_element(element: Element) -> _Stated:
    name = split_tag(str(element.tag))[1]
    label = element.get(_NUMBERED.get(name, "name"))
    return _full_name(name, label), _number_or_text(element.text or "")


def _number_or_text(text: str) -> float | str:
    try:
        return DOUBLE.parse(text)
    except ValueError:
        return text


def _full_name(name: str, label: object) -> str:
    text = None if label is None else tidy(str(label))
    return f"{name[0]}{text}" if text and name in _NUMBERED else text or name


def _plain(value: QuantumNumber | Decimal | None) -> QuantumNumber | None:
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, str):
        return tidy(value)
    number = float(value)
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
