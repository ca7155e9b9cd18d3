"""The result objects that a release pickled open whole, and still work."""

import dataclasses
import inspect
import pickle
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pytest

import chemschema
from chemschema import rkd, thermoml
from tests.compatibility.results import DOCUMENTS, MAKERS

pytestmark = pytest.mark.filterwarnings("ignore::chemschema.DocumentWarning")

RESULTS = Path(__file__).with_name("stored") / "results"
PICKLES = sorted(RESULTS.glob("*/*.pickle"))
RELEASES = sorted(folder.name for folder in RESULTS.iterdir())
# The first release did not keep a data set's report, and nothing else in its pickle has it.
NOT_KEPT = {("67bd21e", "report")}
# Nor did a case keep its species' formulas, or a score those of its series.
NOT_KEPT |= {("67bd21e", "formulas")}
NOT_KEPT |= {("d3c3742", name) for name in ("formulas", "median", "bias", "heaviest")}


def opened(release, name):
    return pickle.loads((RESULTS / release / f"{name}.pickle").read_bytes())


def public_state(value, release, depth=4):
    """All public attributes and properties as plain data. A missing one raises."""
    if isinstance(value, np.ndarray):
        return repr(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): public_state(item, release, depth) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [public_state(item, release, depth) for item in value]
    if isinstance(value, BaseException):
        return type(value), str(value)
    if not type(value).__module__.startswith(("chemschema.extensions", "chemschema.batch")):
        return repr(value)
    if not depth:
        return type(value)
    names = {name for name in dir(value) if name[0] != "_" and (release, name) not in NOT_KEPT}
    members = {name: _member(value, name) for name in names}
    return type(value), {
        name: public_state(member, release, depth - 1)
        for name, member in members.items()
        if not inspect.isroutine(member)
    }


def _member(value, name):
    try:
        return getattr(value, name)
    except chemschema.ChemSchemaError as refusal:
        return refusal


def unset_fields(value, seen):
    """Anywhere in an object, private parts included."""
    if id(value) in seen:
        return
    seen.add(id(value))
    parts = []
    if isinstance(value, dict):
        parts = [*value, *value.values()]
    elif isinstance(value, list | tuple | set):
        parts = value
    elif dataclasses.is_dataclass(value) and not isinstance(value, type):
        names = [field.name for field in dataclasses.fields(value)]
        yield from (f"{type(value).__name__}.{n}" for n in names if not hasattr(value, n))
        parts = [getattr(value, name, None) for name in names]
    elif type(value).__module__.startswith("chemschema."):
        parts = getattr(value, "__dict__", {}).values()
    for part in parts:
        yield from unset_fields(part, seen)


@pytest.mark.parametrize("path", PICKLES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_result_opens_as_todays_would_be(path):
    release, old = path.parent.name, pickle.loads(path.read_bytes())
    assert set(unset_fields(old, set())) == set(), "give its class @opens_old_pickles"
    assert public_state(old, release) == public_state(MAKERS[path.stem](), release)


def test_the_old_module_paths_need_no_import_beforehand():
    code = "import pickle, sys\nfor path in sys.argv[1:]: pickle.load(open(path, 'rb'))"
    done = subprocess.run([sys.executable, "-c", code, *PICKLES], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("release", RELEASES)
def test_old_results_are_still_taken_as_arguments(release):
    report = thermoml.read(DOCUMENTS / "thermoml.xml")
    assert chemschema.select(report, opened(release, "Selection")).num_rows == 3
    simulated = rkd.simulate(opened(release, "rkd.Case"), "h2o2.yaml")
    assert set(simulated["status"].to_pylist()) == {"ok"}
    equation = opened(release, "thermoml.BoundEquation")
    assert equation(350.0) == MAKERS["thermoml.BoundEquation"]()(350.0)
    refitted = thermoml.fit_equation(equation.dataset, "Antoine")
    assert refitted(350.0) == pytest.approx(equation(350.0), rel=0.01)
    assert thermoml.deviations(equation).num_rows == 1
    assert opened(release, "xsams.Fit")(T=5000) == MAKERS["xsams.Fit"]()(T=5000)
    fluid, fresh = opened(release, "thermoml.Fluid"), MAKERS["thermoml.Fluid"]()
    assert fluid.pressure(400.0, 100.0) == fresh.pressure(400.0, 100.0)


def test_a_substance_of_the_first_release_regains_its_other_names():
    substance = opened("67bd21e", "thermoml.Substance")
    substance.compound.s_common_name.append("spirit of wine")
    first_fields = [getattr(substance, f.name) for f in dataclasses.fields(substance)[:7]]
    substance.__setstate__(first_fields)
    assert substance.names == ("ethanol", "spirit of wine")
