"""The hand-written names of `chemschema.rkd`."""

from ..common.authoring import AuthoringError
from .authoring.data import Data
from .authoring.documents import new_experiment, new_kdetermination
from .authoring.upgrade import upgrade
from .cases.building import cases
from .cases.case import Case
from .chemked.exporting import to_chemked
from .chemked.importing import from_chemked
from .citations import bibtex
from .data.criteria import Ignition, ProfileShift
from .data.groups import Group, groups
from .data.histories import History
from .data.reactions import ParsedReaction
from .data.reporting import MissingDataError
from .data.uncertainties import Uncertainty, Value
from .info import Pair, read_pair
from .simulation.errors import MechanismError
from .simulation.mechanisms import Mechanism, MechanismLike, read_mechanism
from .simulation.options import FlameGrid, Thermal, Transport
from .simulation.scores import Score, SeriesScore, compare, score
from .simulation.simulate import Simulator, simulate

__all__ = [
    "AuthoringError",
    "Case",
    "Data",
    "FlameGrid",
    "Group",
    "History",
    "Ignition",
    "Mechanism",
    "MechanismError",
    "MechanismLike",
    "MissingDataError",
    "Pair",
    "ParsedReaction",
    "ProfileShift",
    "Score",
    "SeriesScore",
    "Simulator",
    "Thermal",
    "Transport",
    "Uncertainty",
    "Value",
    "bibtex",
    "cases",
    "compare",
    "from_chemked",
    "groups",
    "new_experiment",
    "new_kdetermination",
    "read_mechanism",
    "read_pair",
    "score",
    "simulate",
    "to_chemked",
    "upgrade",
]
