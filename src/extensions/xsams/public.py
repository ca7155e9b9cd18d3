"""What `chemschema.xsams` offers beside the generated classes."""

from ..equations.arguments import EquationError, EquationWarning
from ..units import UnitError
from ..units.xsams import pint_unit
from .arrays.data_files import DataFileError, data_files
from .arrays.matrices import Matrix, matrix
from .arrays.series import (
    ArrayError,
    Column,
    Columns,
    Errors,
    VectorArray,
    column,
    columns,
    vectors,
)
from .citations import bibtex
from .data.index import Index, UnknownIdError
from .data.quantum_numbers import quantum_numbers
from .data.spectroscopy import convert_spectral
from .data.values import Measurement, Uncertainty, measurement
from .fits.fit import Fit, FitVariable, fit
from .fits.line_shapes import LineParameter, line_parameters
from .intensities.lte import lte_lines
from .intensities.partition import PartitionCurve, partition_function
from .lamda.writing import write_lamda
from .table.streaming.batches import stream_lines, stream_table
from .upgrade import upgrade

__all__ = [
    "ArrayError",
    "Column",
    "Columns",
    "DataFileError",
    "Errors",
    "Fit",
    "FitVariable",
    "Index",
    "LineParameter",
    "Matrix",
    "PartitionCurve",
    "lte_lines",
    "partition_function",
    "EquationError",
    "EquationWarning",
    "UnitError",
    "Measurement",
    "Uncertainty",
    "UnknownIdError",
    "VectorArray",
    "bibtex",
    "column",
    "columns",
    "convert_spectral",
    "data_files",
    "fit",
    "line_parameters",
    "matrix",
    "measurement",
    "pint_unit",
    "quantum_numbers",
    "stream_lines",
    "stream_table",
    "upgrade",
    "vectors",
    "write_lamda",
]
