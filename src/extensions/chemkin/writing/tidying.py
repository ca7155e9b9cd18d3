"""Makes a document into one that strict programs read as we do."""

from __future__ import annotations

from ....generated.chemkin import Section, Species, ThermoDocument
from ....runtime.errors import WriteError
from ..data.checks import expect
from ..data.names import Names
from ..data.polynomials import as_nine, intervals
from ..reading.characters import Encoding
from ..reading.entries import Context
from ..reading.lines import Lines, split_lines
from ..reading.numbers import fortran_float
from ..reading.plain import PlainReader
from ..reading.reader import parse
from .columns import entry_lines
from .outline import USUAL_TEMPERATURES, ended, kind_of

_FRAME = ("thermo", "temperatures", "end")
_THERMO = (*_FRAME, "nasa7", "nasa9")


def as_comments(text: str) -> str:
    """With an exclamation mark before each line that holds more than a comment."""
    return "".join(f"!{line}" if _has_data(line) else _flush(line) for line in split_lines(text))


def as_heading(text: str) -> str:
    """Comments for the top of a file. Cantera garbles its YAML if the last ones are empty."""
    lines = split_lines(as_comments(text))
    while lines and not lines[-1].strip().removeprefix("!").strip():
        lines.pop()
    return "".join(lines)


def plain_encoding(encoding: Encoding) -> Encoding:
    """With no byte-order mark."""
    return encoding if encoding == "windows-1252" else "utf-8"


def in_columns(species: Species, encoding: Encoding) -> Species:
    """A copy that keeps its text if that keeps to the format, and is else written afresh."""
    breaks, rows = intervals(species)
    if len(rows) < len(species.coefficients) and (species.t_further or species.nasa9):
        used = {"t_mid": breaks[0] if breaks else None, "t_further": breaks[1:]}
        species = species.model_copy(update=used | {"coefficients": rows, "source": None})
    source = "".join(map(_flush, split_lines(species.source or "")))
    is_kept = source and (_is_regular(species, source, encoding) or not _has_columns(species))
    return species.model_copy(update={"source": source if is_kept else None})


def without_temp_line(species: Species) -> Species:
    """Cantera reads more than two intervals only with nine coefficients. The values are equal."""
    if not species.t_further or kind_of(species) == "nasa9":
        return species
    rows = [list(as_nine(row)) for row in species.coefficients]
    wide = species.model_copy(update={"coefficients": rows, "source": None})
    return wide if _has_columns(wide) else species


def _has_data(line: str) -> bool:
    return bool(line.partition("!")[0].strip())


def _flush(line: str) -> str:
    """Cantera refuses a line of blanks, and blanks before a comment."""
    return line if _has_data(line) else line.lstrip() or "\n"


def _is_regular(species: Species, source: str, encoding: Encoding) -> bool:
    if kind_of(species) == "nasa9":
        return not parse(f"THERMO NASA9\n{source}", encoding).problems
    rows = Lines(source, encoding).data
    if len(rows) != 4 or len(rows[0]) != 80 or not all(row in source for row in rows):
        return False
    limits = [fortran_float(rows[0][start : start + 10]) for start in (45, 55, 65)]
    is_aligned = limits == [species.t_low, species.t_high, species.t_mid]
    return is_aligned and PlainReader(Context()).read(*rows) is not None


def _has_columns(species: Species) -> bool:
    try:
        entry_lines(species)
    except WriteError:
        return False
    return True


def with_one_section(document: ThermoDocument) -> ThermoDocument:
    """A copy with one THERMO section for each kind of entry, and stray text as comments."""
    entries = [species.model_copy(update={"section": None}) for species in document.species]
    first_in = {old.section: n for n, old in reversed(list(enumerate(document.species)))}
    sections: list[Section] = []
    place, waiting = None, ""
    for position, section in enumerate(document.sections):
        if section.kind in _THERMO and place is None:
            place = len(sections)
        if section.kind in _FRAME:
            waiting += "".join(ended(f"!{c}") for c in _comments(section.text, document.encoding))
        elif section.kind == "text" and place is not None:
            waiting += ended(as_comments(section.text))
        elif position in first_in:
            entry = entries[first_in[position]]
            entry.comments = [*_comments(waiting, document.encoding), *entry.comments]
            entry.source, waiting = entry.source and waiting + entry.source, ""
        elif section.kind == "text":
            sections.append(Section(kind="text", text=as_heading(section.text)))
        elif section.kind not in _THERMO:
            if waiting:
                sections.append(Section(kind="text", text=waiting))
            sections.append(section)
            waiting = ""
    if waiting:
        sections.append(Section(kind="text", text=waiting))
    if entries and place is not None:
        is_nasa9 = all(kind_of(species) == "nasa9" for species in entries)
        keyword = Section(kind="thermo", text="THERMO NASA9\n" if is_nasa9 else "THERMO\n")
        sections[place:place] = [keyword, Section(kind="end", text="END\n")]
    defaults = document.default_temperatures or USUAL_TEMPERATURES.model_copy()
    fields = {"species": entries, "sections": sections, "default_temperatures": defaults}
    return document.model_copy(update=fields)


def _comments(text: str, encoding: Encoding) -> list[str]:
    lines = Lines(text, encoding)
    return lines.comments(0, len(lines.raw))


def tidied(document: ThermoDocument) -> ThermoDocument:
    """A copy with one section, and in it one entry in exact columns for each name."""
    document = with_one_section(document)
    names = Names(document.species)
    names.warn_of_others(names, "they are left out")
    document.species = [in_columns(names.first(name), document.encoding) for name in names]
    document.encoding = plain_encoding(document.encoding)
    return document


def irregularities(document: ThermoDocument) -> list[str]:
    """What a strict program such as Cantera may refuse, and `refit_document(tidy=True)` mends.

    Example:
        >>> chemkin.irregularities(chemkin.read("examples/chemkin-database.dat"))[0]
        'several entries under one name'
    """
    expect(document, ThermoDocument, "document")
    texts = (section.text for section in document.sections if section.kind == "text")
    read = (species for species in document.species if species.source)
    counts = {
        "several entries under one name": len(Names(document.species)) < len(document.species),
        "stray text": any(_has_data(line) for text in texts for line in split_lines(text)),
        "irregular entries": any(_is_doubtful(species, document.encoding) for species in read),
        "no THERMO line": all(section.kind != "thermo" for section in document.sections),
        "a byte-order mark": document.encoding != plain_encoding(document.encoding),
    }
    return [what for what, is_there in counts.items() if is_there]


def _is_doubtful(species: Species, encoding: Encoding) -> bool:
    if in_columns(species, encoding).source:
        return False
    is_weighed = species.stated_molar_mass is not None
    return is_weighed or bool(parse(f"THERMO\n{species.source}END\n", encoding).problems)
