"""A new report, its citation and its compounds."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any, Literal, Protocol, TypeVar, overload

from ....generated.thermoml import classes
from ....runtime.node import Node
from ...common.authoring import AuthoringError
from ...common.bindings import in_bindings, original, view
from ...common.cas import is_cas_number
from .data import significant_digits
from .scanning import next_number

R_co = TypeVar("R_co", bound=Node, covariant=True)

_PURITY_FIELDS = {
    "mole": "n_purity_mol",
    "mass": "n_purity_mass",
    "volume": "n_purity_vol",
    "unknown": "n_unknown_per_cent",
}


class Bindings(Protocol[R_co]):
    """A package that was generated from a ThermoML schema."""

    @property
    def DataReport(self) -> type[R_co]: ...


@overload
def new_report(citation: Node, *, bindings: None = None) -> classes.DataReport: ...
@overload
def new_report(citation: Node, *, bindings: Bindings[R_co]) -> R_co: ...
def new_report(citation: Node, *, bindings: Bindings[Node] | None = None) -> Node:
    """An empty ThermoML 4.0 report.

    Args:
        citation: As `cite` gives it.
        bindings: A package that you generated. The report and all that is added to it are then of
            its classes, and take the names that its schema adds. By default, that of `citation`.

    Example:
        >>> thermoml.new_report(thermoml.cite("Invented densities")).citation.s_title
        'Invented densities'
    """
    version = classes.Version(n_version_major=4, n_version_minor=0)
    report = classes.DataReport(version=version, citation=view(citation, classes.Citation))
    return original(in_bindings(report, bindings or citation))


def cite(
    title: str,
    authors: Sequence[str] = (),
    *,
    year: int | None = None,
    journal: str | None = None,
    volume: str | int | None = None,
    pages: str | None = None,
    doi: str | None = None,
) -> classes.Citation:
    """A citation from its usual parts. `Citation` has fields for all others.

    Example:
        >>> thermoml.cite("Invented densities", ["Example, A."], year=2024).yr_pub_yr
        '2024'
    """
    _require_text(title=title, journal=journal, pages=pages, doi=doi)
    authors = (
        list(authors)
        if isinstance(authors, Iterable) and not isinstance(authors, str)
        else [authors]
    )
    for author in authors:
        _require_text(author=author)
    return classes.Citation(
        e_type=classes.PublicationType("journal" if journal else "unspecified"),
        s_author=authors,
        s_pub_name=journal,
        yr_pub_yr=None if year is None else str(year),
        s_title=title,
        s_doi=doi,
        s_vol=None if volume is None else str(volume),
        s_page=pages,
    )


@overload
def add_compound(
    report: classes.DataReport,
    name: str,
    *,
    formula: str | None = None,
    cas_number: str | None = None,
    inchi: str | None = None,
    inchikey: str | None = None,
    smiles: str | None = None,
    purity: tuple[float, Literal["mole", "mass", "volume", "unknown"]] | None = None,
) -> classes.Compound: ...
@overload
def add_compound(
    report: Node,
    name: str,
    *,
    formula: str | None = None,
    cas_number: str | None = None,
    inchi: str | None = None,
    inchikey: str | None = None,
    smiles: str | None = None,
    purity: tuple[float, Literal["mole", "mass", "volume", "unknown"]] | None = None,
) -> Any: ...
def add_compound(
    report: Node,
    name: str,
    *,
    formula: str | None = None,
    cas_number: str | None = None,
    inchi: str | None = None,
    inchikey: str | None = None,
    smiles: str | None = None,
    purity: tuple[float, Literal["mole", "mass", "volume", "unknown"]] | None = None,
) -> Any:
    """Add a compound under the next free number.

    Args:
        report: As `new_report` or `read` gives it.
        name: Its common name.
        formula: Such as "C2H6O". It gives the molar mass, which compositions by mass need.
        cas_number: Its check digit is verified.
        inchi: The standard InChI.
        inchikey: Its key.
        smiles: The structure as SMILES.
        purity: A percentage and its basis.

    Example:
        >>> report = thermoml.new_report(thermoml.cite("Invented densities"))
        >>> thermoml.add_compound(report, "ethanol", smiles="CCO", purity=(99.8, "mass")).s_smiles
        ['CCO']
    """
    report = view(report, classes.DataReport)
    _require_text(name=name, formula=formula, inchi=inchi, inchikey=inchikey, smiles=smiles)
    number = next_number(report, "compound.reg_num.n_org_num")
    compound = classes.Compound(
        reg_num=classes.CompoundRegNum(n_casrnum=_cas(cas_number), n_org_num=number),
        s_standard_in_ch_i=inchi,
        s_standard_in_ch_ikey=inchikey,
        s_common_name=[name],
        s_formula_molec=formula,
        s_smiles=[smiles] if smiles else [],
        sample=[] if purity is None else [_sample(purity)],
    )
    report.compound.append(compound)
    return original(report.compound[-1])


def _cas(text: str | None) -> int | None:
    if text is None:
        return None
    digits = str(text).strip().replace("-", "")
    if not re.fullmatch("[0-9]{5,12}", digits) or not is_cas_number(int(digits)):
        raise AuthoringError(f"{text!r} is no CAS Registry Number: its form or last digit is wrong")
    return int(digits)


def _require_text(**arguments: object) -> None:
    for name, value in arguments.items():
        if not isinstance(value, str | None):
            raise AuthoringError(f"{name}: expected text, not {type(value).__name__}")


def _sample(purity: Any) -> classes.Sample:
    percent, basis = purity if isinstance(purity, tuple | list) and len(purity) == 2 else (0, "")
    if str(basis) not in _PURITY_FIELDS or not (
        isinstance(percent, Real) and 0 < float(percent) <= 100
    ):
        raise AuthoringError(f"a purity is a percentage and one of {', '.join(_PURITY_FIELDS)}")
    field = _PURITY_FIELDS[basis]
    stated: dict[str, Any] = {
        field: float(percent),
        f"{field}_digits": significant_digits(float(percent)),
    }
    return classes.Sample(n_sample_nm=1, purity=[classes.Purity(n_step=1, **stated)])
