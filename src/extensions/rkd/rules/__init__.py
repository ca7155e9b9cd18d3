"""The rules of RKD that its schema cannot state."""

from __future__ import annotations

from collections.abc import Iterator

from ....runtime.reading.places import Finding
from ..data.criteria import ignition_of, time_shift_of
from ..data.histories import Histories
from ..data.sheet import Sheet
from ..data.vocabulary import Document
from .balance import check_balance
from .groups import check_groups
from .header import check_header, check_plots
from .identifiers import check_identifiers
from .properties import check_properties
from .rates import check_rates
from .requirements import check_needs
from .values import check_values


def findings(document: Document) -> Iterator[Finding]:
    sheet = Sheet(document)
    notes = list(sheet.notes)
    Histories(sheet, notes)
    ignition_of(sheet, notes)
    time_shift_of(sheet, notes)
    yield from notes
    for block in sheet.measured:
        yield from check_needs(sheet, block)
    for check in (check_header, check_plots, check_properties, check_groups, check_rates):
        yield from check(sheet)
    yield from check_values(sheet)
    yield from check_balance(sheet)
    yield from check_identifiers(sheet)
