"""The hand-written names of `chemschema.thermoml`."""

from ..equations.expression import ExpressionError
from .authoring.public import (
    AuthoringError,
    Data,
    add_compound,
    add_dataset,
    add_reaction,
    cite,
    new_report,
    read_spreadsheet,
)
from .authoring.sheets.template import spreadsheet_template
from .citations import bibtex
from .data.datasets import DataSet, SeriesLookupError, datasets
from .data.reactions import Reaction, ReactionTerm
from .data.series import PropertySeries, ReferenceState, Series
from .data.substances import Phase, StatedPurity, Substance
from .data.uncertainty import Precision, Uncertainty
from .equations.fitting.problems import fit_form
from .equations.public import (
    BoundEquation,
    EquationError,
    EquationVariable,
    EquationWarning,
    Fluid,
    Saturation,
    deviations,
    equations,
    fit_equation,
    fluid,
    register_equation,
)
from .upgrade import upgrade

__all__ = [
    "AuthoringError",
    "BoundEquation",
    "Data",
    "DataSet",
    "EquationError",
    "EquationVariable",
    "EquationWarning",
    "ExpressionError",
    "Fluid",
    "Phase",
    "Precision",
    "PropertySeries",
    "Reaction",
    "ReactionTerm",
    "ReferenceState",
    "Saturation",
    "Series",
    "SeriesLookupError",
    "StatedPurity",
    "Substance",
    "Uncertainty",
    "add_compound",
    "add_dataset",
    "add_reaction",
    "bibtex",
    "cite",
    "datasets",
    "deviations",
    "equations",
    "fit_equation",
    "fit_form",
    "fluid",
    "new_report",
    "read_spreadsheet",
    "register_equation",
    "spreadsheet_template",
    "upgrade",
]
