"""`chemschema evaluate`: list the fits of a document, or tabulate one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np
import pyarrow as pa

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ...equations.arguments import common_shape
from ...equations.functions import Array
from ...format import Evaluation
from ..data import contents
from ..data.index import Index
from ..table.cells import INTEGER, TEXT, as_batch
from .fit import Fit, FitVariable, fit

_POINTS = 11
_LIST_SCHEMA = pa.schema(
    {
        "number": INTEGER,
        "process": TEXT,
        "quantity": TEXT,
        "unit": TEXT,
        "expression": TEXT,
        "arguments": TEXT,
    }
)


def evaluate(document: xs.XSAMSData, request: Evaluation) -> pa.Table:
    fits, index = list(_fits(document)), Index(document)
    if not fits:
        raise ChemSchemaError("the document has no fits to evaluate")
    if not request.choice:
        bound = ((process, name, fit(parameters, index)) for process, name, parameters in fits)
        rows = [
            (number, process, name, f.unit, f.expression, ", ".join(map(_described, f.arguments)))
            for number, (process, name, f) in enumerate(bound, start=1)
        ]
        return pa.Table.from_batches([as_batch(rows, _LIST_SCHEMA)])
    by_number = {str(number): entry for number, entry in enumerate(fits, start=1)}
    if len(request.choice) > 1 or request.choice[0] not in by_number:
        raise ChemSchemaError(f"choose one fit by its number, from 1 to {len(fits)}")
    _, name, parameters = by_number[request.choice[0]]
    return _tabulated(fit(parameters, index), name or "value", request.variables)


def _fits(document: xs.XSAMSData) -> Iterator[tuple[str, str, xs.FitParameters | xs.FitData]]:
    for line in contents.lines(document):
        for node in contents.walk(line) if line.broadening or line.shifting else ():
            if isinstance(node, xs.DatumOrFit):
                yield from ((line.id, node.name, held) for held in node.fit_parameters)
    for collision in contents.collisions(document):
        for data_set, data in contents.collision_data(collision):
            if isinstance(data, xs.FitData):
                yield collision.id, data_set.data_description, data


def _described(variable: FitVariable) -> str:
    low, high = ("" if limit is None else f"{limit:g}" for limit in variable.limits)
    return f"{variable.name} {low}..{high} {variable.unit or ''}".strip()


def _tabulated(bound: Fit, name: str, given: Mapping[str, Array]) -> pa.Table:
    """One argument that is not given runs over its valid range."""
    values = dict(given)
    missing = [v for v in bound.arguments if v.name.lower() not in map(str.lower, given)]
    if len(missing) == 1:
        low, high = missing[0].limits
        if low is not None and high is not None and np.isfinite(high - low):
            values[missing[0].name] = np.linspace(low, high, _POINTS)
    shape = common_shape(values.values()) or (1,)
    columns = [np.broadcast_to(column, shape) for column in (*values.values(), bound(**values))]
    heading = f"{name} ({bound.unit})" if bound.unit else name
    return pa.Table.from_arrays([pa.array(column) for column in columns], [*values, heading])
