"""Whether objects that a user built or edited hold what their types and shapes promise."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import TypeVar, cast

from pydantic import BaseModel, ValidationError

from ....generated.chemkin import Species, ThermoDocument
from ....runtime.errors import ChemSchemaError
from ....runtime.reading.collector import collection_paused

_SURROGATE = re.compile("[\ud800-\udfff]")
_SOURCES: dict[type, str] = {
    ThermoDocument: ", as chemkin.read gives",
    Species: ", as chemkin.find gives",
}

T = TypeVar("T")


def expect(value: object, kind: type[T], argument: str) -> T:
    """The argument of a public function, if it is of the right kind."""
    if not isinstance(value, kind):
        hint = _SOURCES.get(kind, "")
        raise ChemSchemaError(
            f"{argument}: expected a {kind.__name__}{hint}, not {type(value).__name__}"
        )
    return value


def checked_species(species: Species) -> Species:
    """`checked` for one entry."""
    expect(species, Species, "species")
    try:
        return checked(ThermoDocument(species=[species]), ChemSchemaError).species[0]
    except ChemSchemaError as error:
        raise ChemSchemaError(str(error).replace("species[0]", "species", 1)) from None


def checked(document: ThermoDocument, error: type[ChemSchemaError]) -> ThermoDocument:
    """A copy whose values have exactly their declared types; raises with the path if none can."""
    expect(document, ThermoDocument, "document")
    try:
        with collection_paused():
            copy = ThermoDocument.model_validate(_plain(document))
    except ValidationError as invalid:
        raise error(first_error(invalid)) from None
    except RecursionError:
        raise error("the document contains itself") from None
    if fault := next(shape_faults(copy), None):
        raise error(fault)
    for position, species in enumerate(copy.species):
        texts = (species.name, species.phase, species.note, *species.comments, *species.composition)
        if _SURROGATE.search("".join(texts)):
            raise error(f"species[{position}]: holds text that is not valid Unicode")
    return copy


def first_error(invalid: ValidationError) -> str:
    """Such as `species[2].t_low: Input should be a valid number`."""
    first = invalid.errors(include_url=False, include_input=False)[0]
    steps = (f"[{s}]" if isinstance(s, int) else f".{repr(s[:60])[1:-1]}" for s in first["loc"])
    path = "".join(steps).removeprefix(".")
    return f"{path}: {first['msg']}" if path else first["msg"]


def shape_faults(document: ThermoDocument) -> Iterator[str]:
    """What the schema cannot state, each with its path."""
    for position, species in enumerate(document.species):
        if fault := shape_fault(species) or (not _has_finite_sum(species) and _not_finite(species)):
            yield f"species[{position}].{fault}"
    for position, element in enumerate(document.elements):
        if fault := _not_finite(element):
            yield f"elements[{position}].{fault}"
    if document.default_temperatures and (fault := _not_finite(document.default_temperatures)):
        yield f"default_temperatures.{fault}"


def shape_fault(species: Species) -> str | None:
    rows = species.coefficients
    if species.t_mid is None and species.t_further:
        return "t_further: needs a t_mid before it"
    wanted = 1 if species.t_mid is None else 2 + len(species.t_further)
    if len(rows) != wanted:
        return f"coefficients: the temperatures make {wanted} intervals, but {len(rows)} are given"
    if {*map(len, rows)} not in ({7}, {9}):
        return "coefficients: the rows must all have 7 numbers, or all 9"
    return None


def _has_finite_sum(species: Species) -> bool:
    """A quick test that spares most entries the search, field by field, for NaN."""
    total = species.t_low + species.t_high + (species.t_mid or 0) + (species.h298_over_r or 0)
    total += sum(map(sum, species.coefficients)) + sum(species.composition.values())
    is_simple = not (species.t_further or species.nasa9 or species.atomic_weights)
    return is_simple and math.isfinite(total + (species.stated_molar_mass or 0))


def _not_finite(model: BaseModel) -> str | None:
    for name, value in model.__dict__.items():
        if value and not _is_finite(value):
            return f"{name}: holds a number that is not finite"
    return None


def _is_finite(value: object) -> bool:
    if isinstance(value, float):
        return math.isfinite(value)
    if isinstance(value, list):
        return all(map(_is_finite, cast("list[object]", value)))
    if isinstance(value, dict):
        return all(map(_is_finite, cast("dict[str, object]", value).values()))
    return not isinstance(value, BaseModel) or _not_finite(value) is None


def _plain(value: object) -> object:
    """Pydantic trusts instances of its models, so it is given their fields instead."""
    if isinstance(value, Species) and value.nasa9 is None:
        return value.__dict__
    if isinstance(value, BaseModel):
        return {name: _plain(field) for name, field in value.__dict__.items()}
    if isinstance(value, list | tuple):
        items = cast("list[object]", value)
        has_models = any(isinstance(item, BaseModel) for item in items)
        return [_plain(item) for item in items] if has_models else items
    return value
