"""A mechanism and a database: which entries the one needs from the other."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import takewhile

from ...generated.chemkin import Section, Species, ThermoDocument
from ...runtime.errors import ChemSchemaError
from ...runtime.problems import quote, warn
from .data.checks import checked, expect
from .data.names import Names
from .reading.declarations import declared_weights
from .reading.reader import context_of, parse_entry
from .writing.tidying import as_heading, in_columns, plain_encoding, without_temp_line

_ADVICE = "to use another, put the one that chemkin.find gives into the mechanism"


def merge(mechanism: ThermoDocument, database: ThermoDocument) -> ThermoDocument:
    """Copy a mechanism, and add the thermo entries that it lacks from a database.

    Declared species that are still without data give a warning, and so do entries that are
    passed over for an earlier one of the same name in the same file.

    Args:
        mechanism: It needs the entries of its declared species, or all if it declares none.
            With THERMO ALL it takes none.
        database: A thermo file.

    Example:
        >>> mechanism = chemkin.read("examples/chemkin-mechanism.inp")
        >>> merged = chemkin.merge(mechanism, chemkin.read("examples/chemkin-thermo.dat"))
        >>> [species.name for species in merged.species]
        ['H2O', 'H2', 'O2', 'AR']
    """
    merged = expect(mechanism, ThermoDocument, "mechanism").model_copy(deep=True)
    expect(database, ThermoDocument, "database")
    if merged.default_temperatures is None and database.default_temperatures is not None:
        _take_defaults(merged, database)
    own = Names(list(merged.species))
    offered = Names([] if merged.thermo_all else database.species)
    wanted = [*merged.declared_species, *_surface_words(merged)]
    declared, missing, taken = set(merged.declared_species), list[str](), list[str]()
    weights = declared_weights(merged.elements)
    for name in dict.fromkeys(wanted if declared else offered):
        # A name in another case is the same species only if it is not wanted in its own right.
        mine = own.get(name)
        if mine and (mine.name == name or mine.name not in (declared or offered)):
            continue
        if entry := offered.get(name):
            copy = _moved(entry, name)
            copy.atomic_weights |= {s: weights[s] for s in copy.composition if s in weights}
            merged.species.append(copy)
            taken.append(entry.name)
        elif name in declared:
            missing.append(name)
    used = [entry.name for entry in map(own.get, wanted) if entry] if declared else own
    own.warn_of_others(used, "they are the mechanism's own")
    offered.warn_of_others(taken, _ADVICE)
    if missing:
        reason = "; THERMO ALL rules out the database" if merged.thermo_all else ""
        warn(f"{len(missing)} declared species have no data: {_listed(missing)}{reason}")
    return merged


def subset(
    database: ThermoDocument, species_of: ThermoDocument | Iterable[str], *, keep_all: bool = False
) -> ThermoDocument:
    """A database cut down to the species of a mechanism. A warning names those that it lacks.

    Entries keep their text, unless other programs would refuse or misread it.

    Args:
        database: A thermo file.
        species_of: A mechanism, which stands for the species that it declares, or else for those
            of its entries. Or names, each of which may have a note as in `find`.
        keep_all: Whether to keep the later entries of a name too, where they differ.

    Example:
        >>> small = chemkin.subset(chemkin.read("examples/chemkin-thermo.dat"), ["CH4", "O2"])
        >>> [species.name for species in small.species]
        ['CH4', 'O2']
    """
    database = checked(expect(database, ThermoDocument, "database"), ChemSchemaError)
    offered = Names(database.species)
    needed, optional, own = _wanted(species_of)
    entries: list[Species] = []
    missing, taken = list[str](), list[str]()
    for name in dict.fromkeys([*needed, *optional]):
        if len(name.split()) > 1:
            entries.append(_moved(offered.select(name), name.split()[0]))
        elif entry := offered.get(name):
            others = offered.passed_over(entry.name) if keep_all else []
            entries += [_moved(kept, name) for kept in (entry, *others)]
            taken.append(entry.name)
        elif name in needed:
            missing.append(name)
    offered.warn_of_others([] if keep_all else taken, "keep_all, or --keep-all, keeps them")
    if missing:
        supplied = [name for name in missing if own.get(name)]
        remark = f"; the mechanism has its own data for {_listed(supplied)}" if supplied else ""
        warn(f"the database lacks {len(missing)} of the species: {_listed(missing)}{remark}")
    # What stands at the top is the database's credit and terms.
    above = takewhile(lambda section: section.kind not in ("nasa7", "nasa9"), database.sections)
    top = as_heading("".join(section.text for section in above if section.kind == "text"))
    return ThermoDocument(
        species=[in_columns(without_temp_line(entry), database.encoding) for entry in entries],
        default_temperatures=database.default_temperatures,
        sections=[Section(kind="text", text=top)] if top else [],
        encoding=plain_encoding(database.encoding),
        newline=database.newline,
    )


def _wanted(species_of: object) -> tuple[dict[str, None], list[str], Names]:
    """The names that must be found, words that may be names, and the mechanism's own entries."""
    if isinstance(species_of, ThermoDocument):
        own, optional = Names(species_of.species), _surface_words(species_of)
        names = species_of.declared_species or ([] if optional else own)
        if not (names or optional):
            raise ChemSchemaError("the mechanism declares no species and has no entries")
        return dict.fromkeys(names), optional, own
    if isinstance(species_of, str | bytes) or not isinstance(species_of, Iterable):
        raise ChemSchemaError(
            "species_of: expected a ThermoDocument or a list of names,"
            f" not {type(species_of).__name__}"
        )
    return dict.fromkeys(expect(name, str, "a name") for name in species_of), [], Names([])


def _moved(entry: Species, name: str) -> Species:
    return entry.model_copy(update={"name": name, "section": None}, deep=True)


def _listed(names: Sequence[str]) -> str:
    return ", ".join(map(quote, names))


def _take_defaults(mechanism: ThermoDocument, database: ThermoDocument) -> None:
    """A mechanism with no line of temperatures has its default Tmid from the database."""
    before = context_of(mechanism)
    mechanism.default_temperatures = database.default_temperatures and (
        database.default_temperatures.model_copy()
    )
    after = context_of(mechanism)
    for species in mechanism.species:
        source = species.source or ""
        is_untouched = parse_entry(source, mechanism.encoding, before) == species
        if is_untouched and (again := parse_entry(source, mechanism.encoding, after)):
            species.t_mid, species.t_high = again.t_mid, again.t_high
            species.coefficients = again.coefficients


def _surface_words(mechanism: ThermoDocument) -> list[str]:
    """The names in SITE and BULK sections, among other words."""
    texts = (section.text for section in mechanism.sections if section.kind == "surface")
    lines = (line.partition("!")[0] for text in texts for line in text.splitlines())
    return [word for line in lines for word in " ".join(line.split("/")[::2]).split()]
