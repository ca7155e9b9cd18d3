"""The renames that a schema declares with bind:was."""

from __future__ import annotations

import re
from collections.abc import Iterable

from chemschema.runtime.problems import warn

from ..definitions import Definition, Package
from ..errors import CodegenError


def carry_names_over(package: Package) -> None:
    """The types inside a renamed declaration keep their Python names, which pickles hold."""
    names = dict(package.earlier_names)
    for old, new in sorted(package.renamed_keys, key=lambda pair: pair[1].count("/")):
        declaration = re.compile(f"(?<= ){re.escape(old)}(?=[/ ]|$)")
        for key in [key for key in names if old in key]:
            if match := declaration.search(key):
                names.setdefault(key[: match.start()] + new + key[match.end() :], names[key])
    package.earlier_names = names


def check_renames(package: Package) -> None:
    """An old name must have one meaning, or old documents could not be told from new ones."""
    for cls in package.classes:
        for kind in ("element", "attribute"):
            fields = (field for field in cls.fields if field.kind == kind)
            _check(cls, ((field.xml.local, field.was or ()) for field in fields))
    for enum in package.enums:
        _check(enum, ((member.value, member.was or ()) for member in enum.members))


def drop_changes_of_unit(package: Package) -> None:
    """To follow one would give every old number another meaning."""
    for enum in package.enums:
        for member in enum.members:
            for old in member.was or ():
                if is_other_unit(old, member.value):
                    warn(
                        f"{enum.file}: line {enum.line}: {member.value!r} has another unit than"
                        f" {old!r}, so it is no rename, and its bind:was is not followed"
                    )
                    member.was = tuple(each for each in member.was or () if each != old) or None


def is_other_unit(old: str, new: str) -> bool:
    """Whether two values are, or end after a comma in, units of different sizes.

    >>> is_other_unit("kg", "g"), is_other_unit("kg", "kilogram"), is_other_unit("T, K", "T, degC")
    (True, False, True)
    """
    from chemschema.extensions.units import UnitError
    from chemschema.extensions.units.spelling import convert_typed, pint_expression, read_unit

    (_, old_comma, old_unit), (_, new_comma, new_unit) = old.rpartition(", "), new.rpartition(", ")
    if new_comma and not old_comma:
        old_unit = "1"
    if old_unit == new_unit:
        return False
    for given, target in ((old_unit, new_unit), (new_unit, old_unit)):
        try:
            wanted = read_unit(target)
            return bool(convert_typed(wanted.factor**-1, given, wanted.expression) != 1)
        except UnitError:
            continue
    if old_comma and new_comma:
        return pint_expression(old_unit) is not None
    # Units of different dimensions, as eV and THz are. A single letter is more likely a code.
    units = old_unit, new_unit
    return any(map(pint_expression, units)) and all(len(u) > 1 and _is_unit(u) for u in units)


def _is_unit(text: str) -> bool:
    from chemschema.extensions.units import UnitError
    from chemschema.extensions.units.spelling import read_unit

    try:
        read_unit(text)
    except UnitError:
        return False
    return True


def _check(where: Definition, declared: Iterable[tuple[str, tuple[str, ...]]]) -> None:
    entries = list(declared)
    meanings = {name: name for name, _ in entries}
    for name, former in entries:
        for old in former:
            if meanings.setdefault(old, name) != name:
                other = "is still in use" if meanings[old] == old else f"became {meanings[old]!r}"
                cause = f"{name!r} cannot have been {old!r} (bind:was), since that {other} here"
                raise CodegenError(f"{where.file}: line {where.line}: {cause}")
