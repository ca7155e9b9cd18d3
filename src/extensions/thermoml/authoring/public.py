"""The names for authoring in `chemschema.thermoml`."""

from ...common.authoring import AuthoringError
from .blocks import add_dataset, add_reaction
from .data import Data
from .reports import add_compound, cite, new_report
from .sheets.importing import read_spreadsheet

__all__ = [
    "AuthoringError",
    "Data",
    "add_compound",
    "add_dataset",
    "add_reaction",
    "cite",
    "new_report",
    "read_spreadsheet",
]
