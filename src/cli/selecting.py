"""The flags that choose rows, for every command that takes them."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Generator, Iterable
from contextlib import contextmanager
from dataclasses import fields
from functools import wraps
from typing import Annotated, Any

import typer

from .._selection.conditions import ORIGINS, Selection
from .._stored import is_stored_table
from ..extensions.format import OptionError
from ..runtime.errors import ChemSchemaError, MissingExtraError
from .help import RKD, SELECTION, THERMOML, XSAMS
from .startup import start_arrow_without_pandas


def _repeated(
    flag: str, metavar: str, help: str, heading: str = SELECTION, item: type = str
) -> object:
    option = typer.Option(flag, metavar=metavar, help=help, rich_help_panel=heading)
    return Annotated[list[item] | None, option]  # type: ignore[valid-type]


def _range(flag: str, help: str, heading: str = SELECTION) -> object:
    return _repeated(flag, "LOW:HIGH", help, heading)


# Each flag stands under the field of `Selection` that it fills.
_COMMON_FLAGS = {
    "compounds": _repeated(
        "--compound",
        "NAME",
        "Keep systems that contain this compound: a name, formula, CAS number or InChIKey."
        " Repeat it for mixtures.",
    ),
    "exact": Annotated[
        bool,
        typer.Option(
            "--exact",
            help="Keep only systems with no compounds besides those given.",
            rich_help_panel=SELECTION,
        ),
    ],
    "components": _repeated("--components", "N", "Keep systems with N compounds.", item=int),
    "property": _repeated("--property", "NAME", "Keep rows of this property."),
    "phase": _repeated("--phase", "NAME", "Keep rows that involve this phase, such as Liquid."),
    "temperature_K": _range(
        "--temperature", "Keep rows in this temperature range: in K, or with a unit, as in 20:30C."
    ),
    "pressure_kPa": _range(
        "--pressure", "Keep rows in this pressure range: in kPa, or with a unit, as in 1:5bar."
    ),
    "doi": _repeated("--doi", "DOI", "Keep data from this publication."),
    "substructure": _repeated(
        "--substructure", "SMARTS", "Keep systems with a compound that matches this pattern."
    ),
    "having": _repeated(
        "--having",
        "PROPERTY",
        "Keep systems for which this property was measured. Repeat it to require several.",
    ),
}
_FLAGS_BY_FORMAT = {
    "thermoml": {
        "origin": _repeated(
            "--origin", "|".join(ORIGINS), "Keep values that were obtained in this way.", THERMOML
        ),
    },
    "rkd": {
        "experiment_type": _repeated(
            "--experiment-type", "NAME", "Keep experiments of this type.", RKD
        ),
    },
    "xsams": {
        "frequency": _range(
            "--frequency", "Keep lines in this frequency range, such as 100:120GHz.", XSAMS
        ),
        "wavelength": _range(
            "--wavelength",
            "Keep lines in this range of vacuum wavelength, such as 500:600nm.",
            XSAMS,
        ),
        "wavenumber": _range("--wavenumber", "Keep lines in this wavenumber range (1/cm).", XSAMS),
        "upper_energy": _range(
            "--upper-energy",
            "Keep lines whose upper state's energy is in this range, such as :300K or 1:2eV.",
            XSAMS,
        ),
        "einstein_a": _range(
            "--einstein-a", "Keep lines whose Einstein A coefficient is in this range (1/s).", XSAMS
        ),
    },
}
_RANGES = {field.name for field in fields(Selection) if field.type == "Ranges"}


def selecting(
    command: Callable[..., None], formats: Iterable[str] = _FLAGS_BY_FORMAT
) -> Callable[..., None]:
    """Replace a command's parameter `selection` by flags, and fill it from them.

    The flags are the common ones, and those of these formats.
    """
    offered = dict(_COMMON_FLAGS)
    for file_format in formats:
        offered |= _FLAGS_BY_FORMAT.get(file_format, {})

    @wraps(command)
    def with_flags(**arguments: Any) -> None:
        given = {name: value for name in offered if (value := arguments.pop(name))}
        for name in _RANGES & given.keys():
            given[name] = [
                text if ":" in text or not text else f"{text}:{text}" for text in given[name]
            ]
        if "exact" in given and "compounds" not in given:
            raise typer.BadParameter("needs --compound", param_hint="--exact")
        try:
            selection = Selection(**given) if given else None
        except MissingExtraError:
            raise
        except ChemSchemaError as error:
            raise typer.BadParameter(str(error)) from None
        if any(map(is_stored_table, arguments.get("paths", ()))):
            start_arrow_without_pandas()
        command(**arguments, selection=selection)

    signature = inspect.signature(command, eval_str=True)
    parameters: list[inspect.Parameter] = []
    for parameter in signature.parameters.values():
        flags = (
            parameter.replace(
                name=name, annotation=hint, default=False if name == "exact" else None
            )
            for name, hint in offered.items()
        )
        parameters += flags if parameter.name == "selection" else [parameter]
    vars(with_flags)["__signature__"] = signature.replace(parameters=parameters)
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_flags


@contextmanager
def wrong_usage() -> Generator[None]:
    """An option that cannot apply ends the run as a wrong flag does."""
    try:
        yield
    except OptionError as error:
        raise typer.BadParameter(str(error)) from None
