"""One of each public result object, made from the stored documents.

A release stores its own with `python -m tests.compatibility.results FOLDER`.
"""

import pickle
import sys
import warnings
from pathlib import Path

import chemschema
from chemschema import batch, chemkin, rkd, thermoml, xsams

DOCUMENTS = Path(__file__).parent / "stored" / "documents"


def _read(name):
    return chemschema.read((DOCUMENTS / name).read_bytes())


def _line():
    return _read("xsams.xml").processes.radiative.radiative_transition[1]


def _index():
    return xsams.Index(_read("xsams.xml"))


def _molecule():
    return _read("xsams.xml").species.molecules.molecule[0]


def _data_set():
    return thermoml.datasets(_read("thermoml.xml"))[0]


def _reaction():
    report = thermoml.new_report(thermoml.cite("Invented", authors=["Example, A."], year=2020))
    graphite, diamond = (thermoml.add_compound(report, name, formula="C") for name in "GD")
    heat = thermoml.Data("Molar enthalpy of reaction", [1.9], unit="kJ/mol", method="Invented")
    thermoml.add_reaction(
        report,
        [(-1, graphite, "Crystal"), (1, diamond, "Crystal")],
        [heat],
        [thermoml.Data("Temperature", 298.15, unit="K")],
    )
    return thermoml.datasets(report)[0]


def _summary():
    summary = batch.Summary()
    summary.add(batch.FileResult(file="a.xml", format="thermoml", warnings=("a warning",)))
    return summary


def _fit():
    index = xsams.Index(_read("collisions.xml"))
    return xsams.fit(index.processes["Pdissociation"].data_sets.data_set[0].fit_data[0], index)


def _vectors():
    vector = xsams.Vector(ref="a1", x3=1.0, y3=2.0, z3=3.0)
    return xsams.vectors(xsams.Vectors(vector=[vector], units=xsams.Units("A")))


def _matrix():
    data = xsams.MatrixData(
        row_refs=["a"],
        col_refs=["b"],
        matrix=["2"],
        nrows=1,
        ncols=1,
        form="arbitrary",
        values="real",
        units=xsams.Units("A"),
    )
    return xsams.matrix(data)


def _error():
    try:
        _index().states["none"]
    except xsams.UnknownIdError as error:
        return error


def _score():
    return rkd.score(rkd.simulate(_read("rkd.xml"), "h2o2.yaml", default_sigma=0.2))


def _water():
    return chemkin.find(_read("chemkin.dat"), "H2O")


MAKERS = {
    "Selection": lambda: chemschema.Selection(compounds=["water"], temperature_K=(None, 300)),
    "Problem": lambda: chemschema.Problem("error", "missing-element", "invented", 3, "/a"),
    "FileResult": lambda: batch.FileResult(
        file="a.xml", format="thermoml", warnings=("a warning",)
    ),
    "Summary": _summary,
    "thermoml.Data": lambda: thermoml.Data("Temperature", [300, 310], unit="K", digits=4),
    "thermoml.DataSet": _data_set,
    "thermoml.Series": lambda: _data_set().variables[0],
    "thermoml.PropertySeries": lambda: _data_set().properties[0],
    "thermoml.Uncertainty": lambda: _data_set().properties[0].uncertainties[0],
    "thermoml.Substance": lambda: _data_set().components[0],
    "thermoml.Phase": lambda: _data_set().phases[0],
    "thermoml.Reaction": lambda: _reaction().reaction,
    "thermoml.DataSet-of-a-reaction": _reaction,
    "thermoml.BoundEquation": lambda: thermoml.equations(_read("antoine.xml"))[0],
    "thermoml.Fluid": lambda: thermoml.fluid(_read("helmholtz.xml")),
    "xsams.Index": _index,
    "xsams.Measurement": lambda: xsams.measurement(
        _index().states["S3p"].atomic_numerical_data.state_energy
    ),
    "xsams.Columns": lambda: xsams.columns(
        _molecule().molecular_chemical_species.partition_function[0]
    ),
    "xsams.Fit": _fit,
    "xsams.LineParameter": lambda: xsams.line_parameters(_line(), _index()),
    "xsams.PartitionCurve": lambda: xsams.partition_function(_molecule()),
    "xsams.VectorArray": _vectors,
    "xsams.Matrix": _matrix,
    "xsams.UnknownIdError": _error,
    "rkd.Case": lambda: rkd.cases(_read("rkd.xml")),
    "rkd.Case-of-a-rate": lambda: rkd.cases(_read("rate.xml")),
    "rkd.Group": lambda: rkd.groups(_read("rkd.xml"))[0],
    "rkd.Data": lambda: rkd.Data("pressure", 2, "atm"),
    "rkd.Pair": lambda: rkd.Pair(_read("rkd.xml"), None),
    "rkd.History": lambda: rkd.History("volume", "time", (0.0, 1.0), (2.0, 1.0), None, "dg2"),
    "rkd.ProfileShift": lambda: rkd.ProfileShift("H2", "half", None),
    "rkd.Mechanism": lambda: rkd.Mechanism("invented", "phases: []", None),
    "rkd.Score": _score,
    "chemkin.SpeciesProperties": lambda: chemkin.evaluate(_water(), [300, 1000]),
    "chemkin.Properties": lambda: chemkin.evaluate([_water()], [300, 1000]),
}


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True)
    warnings.simplefilter("ignore")
    for name, make in MAKERS.items():
        try:
            (folder / f"{name}.pickle").write_bytes(pickle.dumps(make()))
        except Exception as error:  # An earlier release lacks some, or cannot pickle them.
            print(f"{name} is not stored: {error!r}")
