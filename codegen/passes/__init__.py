"""Small passes over a package, each named for what it does."""

from ..definitions import Package
from .groups import find_groups
from .keys import number_keys
from .likeness import borrow_names
from .modules import assign_modules
from .names import (
    assign_aliases,
    assign_prefixes,
    name_definitions,
    name_fields,
    name_groups,
    name_members,
)
from .occurrences import count_occurrences, order_children
from .renames import carry_names_over, check_renames, drop_changes_of_unit
from .restrictions import subclass_restrictions
from .sharing import collect_enums

PASSES = (
    subclass_restrictions,
    order_children,
    count_occurrences,
    number_keys,
    carry_names_over,
    borrow_names,
    collect_enums,
    drop_changes_of_unit,
    check_renames,
    assign_prefixes,
    name_definitions,
    name_fields,
    assign_aliases,
    name_members,
    find_groups,
    name_groups,
    assign_modules,
)


def run_passes(package: Package) -> Package:
    for step in PASSES:
        step(package)
    return package
