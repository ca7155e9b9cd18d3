"""Thermo data from our reader and reactions from Cantera's converter, as one YAML text."""

from __future__ import annotations

import io
import json
import re
import tempfile
from collections.abc import Collection, Mapping
from contextlib import redirect_stdout
from dataclasses import dataclass
from pathlib import Path

from .....runtime.problems import quote
from ..errors import MechanismError, cause_of
from .declarations import declared_species, note_layout
from .files import ChemkinFile, Part
from .plog import sum_negative_duplicates
from .reactions import Reaction, read_reactions
from .thermo import Chosen, choose_entries, thermo_yaml
from .transport import transport_yaml

_DUPLICATE = "  duplicate: true\n"
_ORIGIN = re.compile(r"^  note: (?:\|-?\s+)?line (\d+)$", re.M)
_CONVERTER_FAULT = re.compile(r'starting on line (\d+):\n""".*?"""\n(.*?)(?:\n\*|\nPlease|$)', re.S)
_CANTERA_FAULT = re.compile(
    r"Error on lines? (\d+)(?: and (\d+))? of [^\n]*:\n((?:[^|\n].*\n|\n)*)"
)
_UNKNOWN_ELEMENT = re.compile(r"element not found: (\w+)")
# The converter wants thermo data, though it does not use them for the reactions.
_STAND_IN_THERMO = "\n".join(
    [" 1" + " " * 8 + "H   1.00".ljust(40) + " 0", f"{200:11}{6000:10}", *[f"{0:16}" * 5] * 2]
)


@dataclass(slots=True, eq=False)
class _Item:
    """A species or a reaction in the YAML, and where it is from."""

    text: str
    file: ChemkinFile
    line: int


class Conversion:
    """`yaml` is for Cantera to try, and `mend` takes what it finds fault with."""

    def __init__(self, files: Mapping[Part, ChemkinFile]) -> None:
        self._kinetics = kinetics = files["kinetics"]
        thermo_files = [kinetics]
        if database := files.get("thermo"):
            # Only its declaration tells the isotope C3 from three atoms of C.
            isotopes = [e.symbol for e in kinetics.document.elements if not e.symbol.isalpha()]
            thermo_files.append(ChemkinFile(database.path, isotopes) if isotopes else database)
        transport = files.get("transport")
        self._files = [*thermo_files, transport] if transport else thermo_files
        for file in thermo_files:
            note_layout(file)
        chosen = choose_entries(declared_species(kinetics), thermo_files)
        thermo = thermo_yaml(kinetics, chosen)
        transport_data = transport_yaml(chosen, kinetics, transport)
        self._species = _species_items(thermo, chosen, transport_data)
        units, reactions = read_reactions(kinetics, chosen)
        converted = _convert(kinetics, chosen, units, sum_negative_duplicates(kinetics, reactions))
        self._reactions = _reaction_items(converted, kinetics)
        self._head = (
            _section(converted, "units")
            + _phase(chosen, has_transport=len(transport_data) == len(chosen))
            + _section(thermo, "elements")
        )

    def yaml(self) -> str:
        species = "".join(item.text for item in self._species)
        reactions = "".join(item.text for item in self._reactions)
        return f"{self._head}species:\n{species}reactions:\n{reactions}"

    def mend(self, error: BaseException) -> None:
        """Put right the marks of duplicates. Any other fault is raised, with its file and line."""
        by_line = self._items_by_line()
        faults = [
            ([by_line[int(n)] for n in numbers if n and int(n) in by_line], cause)
            for *numbers, cause in _CANTERA_FAULT.findall(str(error))
        ]
        is_mended = False
        for items, cause in faults:
            for item in items:
                if "Undeclared duplicate" in cause and _DUPLICATE not in item.text:
                    item.text += _DUPLICATE
                    repair = "reactions that repeat without DUPLICATE are summed"
                elif "No duplicate found" in cause and _DUPLICATE in item.text:
                    item.text = item.text.replace(_DUPLICATE, "")
                    repair = "the mark DUPLICATE on a reaction that has none is skipped"
                else:
                    continue
                item.file.repaired(item.line, repair)
                is_mended = True
        if is_mended:
            return
        for items, cause in faults:
            if items:
                raise items[0].file.error(items[0].line, cause_of(Exception(cause))) from error
        if unknown := _UNKNOWN_ELEMENT.search(str(error)):
            for item in self._species:
                if f'"{unknown[1]}": ' in item.text:
                    cause = f"the element {unknown[1]} has no known or declared weight"
                    raise item.file.error(item.line, cause) from error
        names = ", ".join(file.path for file in self._files)
        raise MechanismError(f"{names}: Cantera cannot load it: {cause_of(error)}") from error

    def warn_of_repairs(self) -> None:
        for file in self._files:
            file.warn_of_repairs()

    def _items_by_line(self) -> dict[int, _Item]:
        by_line: dict[int, _Item] = {}
        last = self._head.count("\n")
        for items in (self._species, self._reactions):
            last += 1
            for item in items:
                first, last = last + 1, last + item.text.count("\n")
                by_line |= dict.fromkeys(range(first, last + 1), item)
        return by_line


def _phase(species: Mapping[str, Chosen], *, has_transport: bool) -> str:
    atoms = (atom for _, entry in species.values() for atom in entry.species.composition)
    lines = [
        "phases:",
        "- name: gas",
        "  thermo: ideal-gas",
        f"  elements: {json.dumps(list(dict.fromkeys(atoms)))}",
        "  species: all",
        "  kinetics: gas",
    ]
    if has_transport:
        lines.append("  transport: mixture-averaged")
    return "\n".join([*lines, "  state: {T: 300.0, P: 1 atm}\n"])


def _species_items(
    thermo: str, chosen: Mapping[str, Chosen], transport_data: Mapping[str, str]
) -> list[_Item]:
    texts = _list_items(thermo, "species")
    by_name = {json.loads(text.partition("\n")[0].removeprefix("- name: ")): text for text in texts}
    items: list[_Item] = []
    for name, (file, entry) in chosen.items():
        if name not in by_name:
            raise file.error(entry.header.number, f"the temperatures of {quote(name)} do not rise")
        text = by_name[name]
        if name in transport_data:
            text += f"  transport: {transport_data[name]}\n"
        items.append(_Item(text, file, entry.header.number))
    return items


def _reaction_items(converted: str, kinetics: ChemkinFile) -> list[_Item]:
    items: list[_Item] = []
    for text in _list_items(converted, "reactions"):
        # The reaction that a REV line becomes has no note, and follows its forward one.
        origin = _ORIGIN.search(text)
        items.append(_Item(text, kinetics, int(origin[1]) if origin else items[-1].line))
    return items


def _convert(
    kinetics: ChemkinFile, species: Collection[str], units: str, reactions: list[Reaction]
) -> str:
    from cantera import ck2yaml

    lines = ["ELEMENTS H END", f"SPECIES {' '.join(species)} END", f"REACTIONS {units}"]
    origins = [kinetics.lines("reactions")[0].number] * len(lines)
    for reaction in reactions:
        lines += reaction.lines()
        origins += [reaction.line] * (len(lines) - len(origins))
    stand_ins = "".join(f"{name}\n{_STAND_IN_THERMO}\n" for name in species)
    # The converter logs to standard output, which is for data.
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()):
        source, thermo, target = (Path(folder, name) for name in ("inp", "dat", "out.yaml"))
        source.write_text("\n".join([*lines, "END\n"]), errors="replace")
        thermo.write_text(f"THERMO NASA9\n200 1000 6000\n{stand_ins}END\n", errors="replace")
        try:
            ck2yaml.convert(
                str(source), str(thermo), out_name=str(target), quiet=True, permissive=True
            )
        except Exception as error:  # The converter raises errors of many unrelated kinds.
            if fault := _CONVERTER_FAULT.search(str(error)):
                cause = " ".join(fault[2].split())
                raise kinetics.error(origins[int(fault[1]) - 1], cause) from error
            message = f"{kinetics.path}: Cantera cannot convert it: {cause_of(error)}"
            raise MechanismError(message) from error
        return target.read_text()


def _section(yaml: str, key: str) -> str:
    """A key at the top of a YAML text in block style, with its value; empty if it is not there."""
    match = re.search(rf"^{key}:.*\n(?:[ -].*\n|\n)*", yaml, re.M)
    return match[0] if match else ""


def _list_items(yaml: str, key: str) -> list[str]:
    return re.findall(r"^- .*\n(?: .*\n|\n)*", _section(yaml, key), re.M)
