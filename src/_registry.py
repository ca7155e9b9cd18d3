"""The formats, and all that is known of each before it is imported."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import Any, cast

from .extensions.format import Format
from .extensions.other_formats import supply_formats
from .runtime.errors import ChemSchemaError


@dataclass(frozen=True, kw_only=True)
class Entry:
    """How to recognise one format. What to do with it stands on its `Format`."""

    name: str
    title: str
    module: str
    """Holds `FORMAT`."""
    endings: tuple[str, ...]
    """Of its files. The first is the usual one."""
    exports: tuple[str, ...] = ()
    """The endings of the foreign formats that it can be written as."""
    json_keys: Mapping[str, str] = field(default_factory=dict[str, str])
    """Keys that give away JSON which does not name its root, each with that root."""
    table_columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict[str, tuple[str, ...]])
    """By kind, columns that give away a stored table which does not name its format."""

    roots: tuple[str, ...] = ()
    """For XML: the names of the root element."""
    namespace_word: str = ""
    """What the namespaces of all its versions contain, in lower case."""
    children: tuple[str, ...] = ()
    """Children of the root, which tell the format from another with the same root."""
    foreign_roots: tuple[str, ...] = ()
    """Roots of what its servers send in place of a document."""

    document_class: str = ""
    """For text: the module and name of the class of its documents."""
    signature: bytes = b""
    """A pattern that its files start with. The format without one is offered all other text."""

    @cached_property
    def format(self) -> Format[Any]:
        return cast("Format[Any]", import_module(self.module, __package__).FORMAT)


ENTRIES = [
    Entry(
        name="thermoml",
        title="ThermoML",
        module=".extensions.thermoml.format",
        endings=(".xml",),
        exports=(".bib",),
        json_keys=dict.fromkeys(
            ("Citation", "Compound", "PureOrMixtureData", "ReactionData"), "DataReport"
        ),
        table_columns={
            "values": ("dataset", "mole_fractions", "inchikeys"),
            "flat": ("dataset", "component_count", "inchikey_1"),
            "lle": ("x_1_a", "x_1_b", "joined_dataset"),
            "sle": ("x_1", "solid_phase_1", "joined_dataset"),
            "ternary-vle": ("x_3", "y_3", "joined_dataset"),
            "vle": ("x_1", "y_1", "joined_dataset"),
        },
        roots=("DataReport",),
        namespace_word="thermoml",
        children=("Citation", "Compound", "PureOrMixtureData", "ReactionData"),
    ),
    Entry(
        name="xsams",
        title="XSAMS",
        module=".extensions.xsams.format",
        endings=(".xml", ".xsams"),
        exports=(".bib",),
        json_keys={"Species": "XSAMSData"},
        table_columns={
            "lines": ("upper_state_id", "einstein_a_per_s"),
            "states": ("energy_per_cm", "lande_factor"),
            "species": ("nuclear_charge", "state_count"),
            "collisions": ("process_codes", "reactant_species_ids"),
            "sources": ("article_number", "bibtex"),
        },
        roots=("XSAMSData",),
        namespace_word="xsams",
        children=("Sources", "Species", "States", "Processes", "Methods", "Functions"),
        foreign_roots=("VOTABLE",),
    ),
    Entry(
        name="rkd",
        title="RKD",
        module=".extensions.rkd.format",
        endings=(".xml",),
        exports=(".bib", ".yaml", ".yml"),
        json_keys={
            "experimentType": "experiment",
            "reaction": "kdetermination",
            "plottingInfo": "xmlinfo",
        },
        table_columns={"data": ("si_value", "is_placeholder")},
        roots=("experiment", "kdetermination", "kmeasurement", "xmlinfo"),
        namespace_word="respecth",
        children=("ReSpecThVersion", "fileAuthor", "dataGroup", "plottingInfo"),
    ),
    Entry(
        name="chemkin",
        title="Chemkin",
        module=".extensions.chemkin.format",
        endings=(".dat", ".therm", ".thermo", ".inp", ".ck"),
        exports=(".yaml", ".yml"),
        json_keys={"species": ""},
        table_columns={"species": ("t_mid", "cp_298")},
        document_class=f"{__package__}.generated.chemkin.ThermoDocument",
    ),
]


def entry_named(name: str) -> Entry:
    for entry in ENTRIES:
        if entry.name == name:
            return entry
    names = ", ".join(entry.name for entry in ENTRIES)
    raise ChemSchemaError(f"no format is called {name!r}; there are {names}")


def format_named(name: str) -> Format[Any]:
    return entry_named(name).format


def entry_with_root(root: str) -> Entry | None:
    return next((entry for entry in ENTRIES if root in entry.roots), None)


def data_endings() -> set[str]:
    return {ending for entry in ENTRIES for ending in entry.endings}


supply_formats(format_named)
