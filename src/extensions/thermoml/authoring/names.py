"""Where a name belongs in the schema of a report, which may be one that a user has changed."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import cache
from typing import Any, NamedTuple, TypeVar, cast

from ....generated.thermoml import classes
from ....runtime.binding import binding_of
from ....runtime.model import Field, Model
from ....runtime.node import Node, OpenEnum
from ...common.authoring import AuthoringError
from ...common.bindings import SchemaMismatchError, models_for, view
from ...units.thermoml import split_name
from .data import Data
from .vocabulary import Vocabulary

T = TypeVar("T")
N = TypeVar("N", bound=Node)
E = TypeVar("E", bound=OpenEnum)

_COMPOSITIONS = ("eComponentComposition", "eSolventComposition")
_OF_AN_EQUILIBRIUM = ("Criticals", "VaporPBoilingTAzeotropTandP", "PhaseTransition")
_ENUMERATIONS = {
    "phase": "PureOrMixtureData/PhaseID/ePhase",
    "presentation": "PureOrMixtureData/Property/ePresentation",
    "reference state": "PureOrMixtureData/Property/eRefStateType",
    "standard state": "PureOrMixtureData/Property/eStandardState",
    "reaction type": "ReactionData/eReactionType",
}


class Entry(NamedTuple):
    full_name: str
    element: str
    """Which child of a choice holds it, such as "VolumetricProp" or "eTemperature"."""


class Names:
    """Those that a schema has for one kind of block."""

    def __init__(self, root: Model, block: str) -> None:
        self._root = root
        self._groups = _model(_field(root, f"{block}/Property/Property-MethodID/PropertyGroup"))
        self._kinds = _model(_field(root, f"{block}/Variable/VariableID/VariableType"))
        self._properties, self._conditions = _index(self._groups), _index(self._kinds)
        every = (*self._properties.values(), *self._conditions.values())
        self.vocabulary = Vocabulary(each.full_name for each in every)

    def member(self, enum: type[E], name: str, what: str) -> E:
        """A presentation also goes by its formula."""
        listed = _values(_field(self._root, _ENUMERATIONS[what]))
        index = {each.casefold(): each for each in listed}
        if enum is classes.Presentation:
            index |= {each.rpartition(", ")[2].casefold(): each for each in listed}
        return enum(_look_up(index, listed, name, what))

    def is_property(self, name: str) -> bool:
        return name.casefold() in self._properties

    def is_of_equilibrium(self, name: str) -> bool:
        """Whether a property is the same whichever of the phases it is attached to."""
        entry = self._properties.get(name.casefold())
        return entry is not None and (entry.element in _OF_AN_EQUILIBRIUM or "tension" in name)

    def is_composition(self, name: str) -> bool:
        entry = self._conditions.get(name.casefold())
        return entry is not None and entry.element in _COMPOSITIONS

    def condition_type(self, name: str) -> tuple[str, classes.ConditionType]:
        """The full name, and the element that holds it."""
        full, element = _find(self._conditions, name, "condition")
        model = _having(element, classes.ConditionType, self._kinds)
        return full, cast("classes.ConditionType", _new(model, {element: full}))

    def property_group(self, choice: type[N], data: Data) -> tuple[Entry, N]:
        """The name, and the element that holds it together with the method."""
        entry = _find(self._properties, data.name, "property")
        method: Any = data.method or "Not stated"
        if isinstance(method, str):
            own = _model(_field(self._groups, entry.element)).children.values()
            listed = [v for field in own if field.is_called("eMethodName") for v in _values(field)]
            known = next((each for each in listed if each.casefold() == method.casefold()), None)
            held = {"eMethodName": known} if known else {"sMethodName": method}
        else:
            method = view(method, classes.Prediction, classes.CriticalEvaluation)
            held = {type(method).__name__: method}
        model = _having(entry.element, choice, self._groups)
        group = _new(_model(_field(model, entry.element)), {"ePropName": entry.full_name, **held})
        return entry, cast("N", _new(model, {entry.element: group}))


def names_of(report: classes.DataReport, block: str = "PureOrMixtureData") -> Names:
    return _names(models_for(classes.DataReport, report)[0], block)


def suggestion(name: str, names: Iterable[str]) -> str:
    """The end of a message, with the names that are near one that is unknown."""
    key, known = name.casefold(), {each.casefold(): each for each in names}
    containing = [each for each in known if len(key) > 2 and all(w in each for w in key.split())]
    near = dict.fromkeys(containing[:5] + get_close_matches(key, known, 3))
    return f"; did you mean {' or '.join(repr(known[each]) for each in near)}?" if near else ""


_names = cache(Names)


def _find(index: Mapping[str, Entry], name: str, what: str) -> Entry:
    return _look_up(index, (split_name(each.full_name)[0] for each in index.values()), name, what)


def _look_up(index: Mapping[str, T], names: Iterable[str], name: str, what: str) -> T:
    if str(name).casefold() not in index:
        raise AuthoringError(f"ThermoML has no {what} {name!r}{suggestion(str(name), names)}")
    return index[str(name).casefold()]


def _index(choice: Model) -> dict[str, Entry]:
    """By each name in lower case, with and without its unit."""
    index: dict[str, Entry] = {}
    for field in choice.children.values():
        is_group = isinstance(field.type, type)
        for name in _values(_field(_model(field), "ePropName") if is_group else field):
            entry = Entry(name, field.was[0] if field.was else field.local_name)
            index[name.casefold()] = index[split_name(name)[0].casefold()] = entry
    return index


def _having(element: str, bundled: type[Node], own: Model) -> Model:
    """The bundled choice, unless only the user's has the element."""
    model = binding_of(bundled).model_of(bundled)
    return model if any(each.local_name == element for each in model.fields) else own


def _new(model: Model, children: Mapping[str, object]) -> Node:
    values: dict[str, Any] = {}
    for element, value in children.items():
        field = _field(model, element)
        if enum := getattr(field.type, "cls", None):
            value = enum(value)
        values[field.name] = [value] if field.repeated else value
    return model.cls(**values)


def _field(model: Model, path: str) -> Field:
    element, _, rest = path.partition("/")
    field = next((each for each in model.children.values() if each.is_called(element)), None)
    if field is None:
        package, owner = binding_of(model.cls).package, model.cls.__name__
        raise SchemaMismatchError(
            f"the schema of {package} lacks the element {element} in {owner}, which authoring needs"
        )
    return _field(_model(field), rest) if rest else field


def _model(field: Field) -> Model:
    cls = cast("type[Node]", field.type)
    return binding_of(cls).model_of(cls)


def _values(field: Field) -> list[str]:
    return list(getattr(field.type, "members", ()))
