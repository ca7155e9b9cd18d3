from typing import assert_type

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

import chemschema
from chemschema import batch, thermoml

report = thermoml.read("examples/equation-antoine.xml")
value = report.pure_or_mixture_data[0].num_values[0].property_value[0]
assert_type(value.n_prop_number, int)
assert_type(value.n_prop_value, float | None)
assert_type(report.citation.s_author, list[str])
report.version = thermoml.Version(n_version_major=4, n_version_minor=0)

assert_type(thermoml.datasets(report)[0].properties[0].values, NDArray[np.float64])
equation = thermoml.equations(report)[0]
assert_type(equation(350.0), float)
assert_type(equation(T=np.array([350.0])), NDArray[np.float64])

assert_type(chemschema.table(report), pa.Table)
assert_type(chemschema.dumps(report), bytes)
assert_type(chemschema.validate(report), list[chemschema.Problem])
assert_type(next(batch.info("examples/equation-antoine.xml")).summary, dict[str, str])
anything = chemschema.read("examples/equation-antoine.xml")
if isinstance(anything, thermoml.DataReport):
    assert_type(anything.compound, list[thermoml.Compound])


def title(checked: chemschema.Valid[thermoml.DataReport]) -> str | None:
    return assert_type(checked, thermoml.DataReport).citation.s_title


def mistakes() -> None:
    print(report.citation.s_titel)  # mistake: a misspelt field
    report.citation.e_type = thermoml.Language.ENGLISH  # mistake: another enumeration
    thermoml.Version(n_version_major=4)  # mistake: a required argument is missing
    print(value.n_prop_value * 2)  # mistake: it may be None
