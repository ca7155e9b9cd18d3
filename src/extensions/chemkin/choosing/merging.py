"""A mechanism and a database: which entries the one needs from the other."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import takewhile

from ....generated.chemkin import Section, Species, ThermoDocument
from ....runtime.errors import ChemSchemaError
from ....runtime.problems import quote, warn
from ..data.checks import checked, expect
from ..data.names import Names
from ..reading.declarations import declared_weights
from ..reading.reader import context_of, parse_entry
from ..writing.tidying import as_heading, in_columns, plain_encoding, without_temp_line
from .choices import Use, chosen_entries
from .mechanisms import Wanted
from .rivals import Rivals, warn_of_candidates, warn_of_passed_over, warn_of_strangers


def merge(
    mechanism: ThermoDocument, database: ThermoDocument, *, use: Use = None
) -> ThermoDocument:
    """Copy a mechanism, and add the thermo entries that it lacks from a database.

    Declared species that are still without data give a warning, and so do entries that are
    passed over: those that share a name with an earlier one, and more stable isomers.

    Args:
        mechanism: It needs the entries of its declared species, or all if it declares none.
            With THERMO ALL it takes none.
        database: A thermo file.
        use: The entries to take for some species, such as `{"CH2O": "HCHO"}`, each named as in
            `find`. Or a file of lines NAME=ENTRY, as `choices_text` gives.
            These replace the mechanism's own entries, too.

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
    wanted = Wanted(merged)
    offered, present = Names(wanted.as_it_reads(database).species), wanted.entries
    declared = set(merged.declared_species)
    if not declared:
        wanted.names |= dict.fromkeys(offered)
    chosen = chosen_entries(use, wanted, offered)
    replaced = {entry.name for name in chosen if (entry := _present(name, wanted, offered))}
    merged.species = [entry for entry in merged.species if entry.name not in replaced]
    taken: dict[str, Species] = {}
    missing: list[str] = []
    for name in dict.fromkeys([*wanted.names, *wanted.surface_words]):
        if name in chosen:
            merged.species.append(_moved(chosen[name], name, wanted, origin=offered))
        elif _present(name, wanted, offered):
            continue
        elif not merged.thermo_all and (entry := offered.get(name)):
            merged.species.append(_moved(entry, name, wanted))
            taken[name] = entry
        elif name in declared:
            missing.append(name)
    entries = map(present.get, [*wanted.names, *wanted.surface_words])
    kept = (entry.name for entry in entries if entry and entry.name not in replaced)
    present.warn_of_others(kept, "they are the mechanism's own")
    rivals = Rivals(offered, wanted.names, [*taken.values(), *chosen.values()])
    warn_of_passed_over(offered, taken, rivals)
    if missing:
        reason = "; THERMO ALL rules out the database" if merged.thermo_all else ""
        warn(f"{len(missing)} declared species have no data: {_listed(missing)}{reason}")
        warn_of_candidates(offered, [] if merged.thermo_all else missing, wanted)
    return merged


def _present(name: str, wanted: Wanted, offered: Names) -> Species | None:
    """The mechanism's own entry; in another case too, unless that is a species of its own."""
    entry = wanted.entries.get(name)
    if entry is None or entry.name == name:
        return entry
    others = wanted.names if wanted.is_declared else offered
    return None if entry.name in others else entry


def subset(
    database: ThermoDocument,
    species_of: ThermoDocument | Iterable[str],
    *,
    keep_all: bool = False,
    use: Use = None,
) -> ThermoDocument:
    """Cut a database down to the species of a mechanism.

    Warnings name the species that it lacks, and more stable isomers of those that were taken.
    Entries keep their text, unless other programs would refuse or misread it.

    Args:
        database: A thermo file.
        species_of: A mechanism, which stands for the species that it declares, or else for those
            of its entries. Or names, each of which may have a note as in `find`.
        keep_all: Whether to keep the later entries of a name too, where they differ.
        use: The entries to take for some species, such as `{"CH2O": "HCHO"}`, each named as in
            `find`. Or a file of lines NAME=ENTRY, as `choices_text` gives.

    Example:
        >>> small = chemkin.subset(chemkin.read("examples/chemkin-thermo.dat"), ["CH4", "O2"])
        >>> [species.name for species in small.species]
        ['CH4', 'O2']
    """
    database = checked(expect(database, ThermoDocument, "database"), ChemSchemaError)
    wanted = Wanted(species_of)
    if isinstance(species_of, ThermoDocument) and not (wanted.names or wanted.surface_words):
        raise ChemSchemaError("the mechanism declares no species and has no entries")
    offered = Names(wanted.as_it_reads(database).species)
    chosen = chosen_entries(use, wanted, offered)
    entries: list[Species] = []
    taken: dict[str, Species] = {}
    described: list[Species] = []
    missing: list[str] = []
    for name in dict.fromkeys([*wanted.names, *wanted.surface_words]):
        if name in chosen:
            entries.append(_moved(chosen[name], name, wanted, origin=offered))
        elif len(name.split()) > 1:
            described.append(offered.select(name))
            entries.append(_moved(described[-1], name.split()[0], wanted))
        elif entry := offered.get(name):
            others = offered.passed_over(entry.name) if keep_all else []
            entries += [_moved(kept, name, wanted) for kept in (entry, *others)]
            taken[name] = entry
        elif name in wanted.names:
            missing.append(name)
    rivals = Rivals(offered, wanted.names, [*taken.values(), *chosen.values(), *described])
    warn_of_passed_over(offered, taken, rivals, keeps_all=keep_all)
    warn_of_strangers(offered, taken, wanted)
    if missing:
        supplied = [name for name in missing if wanted.entries.get(name)]
        remark = f"; the mechanism has its own data for {_listed(supplied)}" if supplied else ""
        warn(f"the database lacks {len(missing)} of the species: {_listed(missing)}{remark}")
        warn_of_candidates(offered, missing, wanted)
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


def _moved(entry: Species, name: str, wanted: Wanted, origin: Names | None = None) -> Species:
    """A copy under the mechanism's name. With its `origin`, a comment says what it was called."""
    copy = entry.model_copy(update={"name": name, "section": None}, deep=True)
    weights = declared_weights(wanted.elements)
    copy.atomic_weights |= {s: weights[s] for s in copy.composition if s in weights}
    if origin is not None:
        copy.comments.append(f" {name} is the database's entry {origin.label(entry)}")
    return copy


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
