"""What `chemschema.chemkin` adds to the generated models."""

from .choosing.matching import choices_text, match
from .choosing.merging import merge, subset
from .comparing import compare
from .comparison import Comparison
from .data.evaluation import Properties, RangeWarning, SpeciesProperties, evaluate, molar_mass
from .data.names import DuplicateWarning, IsomerWarning, by_name, find
from .fitting.files import refit_document
from .fitting.species import FitWarning, fit_species, refit
from .writing.cantera_yaml import to_yaml
from .writing.tidying import irregularities

__all__ = [
    "Comparison",
    "DuplicateWarning",
    "FitWarning",
    "IsomerWarning",
    "Properties",
    "RangeWarning",
    "SpeciesProperties",
    "by_name",
    "choices_text",
    "compare",
    "evaluate",
    "find",
    "fit_species",
    "irregularities",
    "match",
    "merge",
    "molar_mass",
    "refit",
    "refit_document",
    "subset",
    "to_yaml",
]
