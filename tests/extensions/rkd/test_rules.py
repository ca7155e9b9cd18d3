"""Each rule with a file that passes and one that fails. The tables follow the specification's."""

import re

import pytest

import chemschema
from tests.extensions.rkd import files as f
from tests.extensions.rkd.files import deviation, edited, history, ignition, prop, uncertainty
from tests.support.reference import PROJECT


def found(text):
    return sorted({f"{p.severity} {p.code}" for p in chemschema.validate(text.encode())})


STATE = "temperature, pressure, initial composition"
TUBE = "reactor length, reactor diameter"
MICRO = f"{TUBE}, inlet velocity, Nusselt number"
# The mandatory properties, and those of them that have only one place.
TABLES = {
    f.ignition: (f"{STATE}, ignition delay", "ignition delay"),
    f.burning_velocity: (f"{STATE}, laminar burning velocity", "laminar burning velocity"),
    f.time_profile: (f"{STATE}, time, composition", "temperature, pressure, time, composition"),
    f.outlet: (f"{STATE}, residence time, composition", "composition"),
    f.tubular_outlet: (f"pressure, {TUBE}, volumetric flow rate", TUBE),
    f.micro_outlet: (f"pressure, {MICRO}, temperature, distance", MICRO),
    f.stirred_reactor: (f"{STATE}, residence time, volume, composition", "composition"),
    f.cooled_stirred_reactor: ("environment temperature, exchange area", "exchange area"),
    f.burner_flame: (f"{STATE}, flow rate, distance, composition", "pressure, flow rate, distance"),
    f.stagnation_flame: (
        f"{STATE}, plate distance, stagnation plate temperature, inlet velocity, distance",
        "plate distance, stagnation plate temperature, composition",
    ),
    f.micro_reactor: (
        f"{STATE}, {MICRO}, distance, composition",
        f"temperature, pressure, {MICRO}",
    ),
    f.rate: ("temperature, rate coefficient", "rate coefficient"),
    f.branching: ("temperature, branching ratio", "branching ratio"),
}


@pytest.mark.parametrize("make", f.EVERY_TYPE)
def test_mandatory_properties_and_their_places(make):
    mandatory, placed = (names.split(", ") for names in TABLES[make])
    assert found(make()) == []
    for name in mandatory:
        problems = chemschema.validate(f.without(make(), name).encode())
        assert any(p.code == "missing-property" and name in p.message for p in problems), name
    for name in placed:
        assert found(f.moved(make(), name)) == ["error misplaced-property"], name


@pytest.mark.parametrize(
    ("make", "names"),
    [
        (f.ignition, ["temperature", "pressure"]),
        (f.burning_velocity, ["temperature", "pressure"]),
        (f.outlet, ["temperature", "pressure", "residence time"]),
        (f.tubular_outlet, ["volumetric flow rate"]),
        (f.cooled_stirred_reactor, ["volume", "residence time", "environment temperature"]),
        (f.stagnation_flame, ["temperature", "pressure", "inlet velocity", "distance"]),
        (f.rate, ["temperature"]),
    ],
)
def test_properties_that_may_be_common_or_varied(make, names):
    for name in names:
        assert found(f.moved(make(), name)) == [], name


def defined(attributes):
    return ignition(definition=f"<ignitionType {attributes}/>")


def shifted(attributes):
    return f.time_profile(f"<timeshift {attributes}/>")


def with_doi(doi):
    return edited(ignition(), "</description>", f"</description><referenceDOI>{doi}</referenceDOI>")


def apparatus(kind, more=""):
    return f"<apparatus><kind>{kind}</kind>{more}</apparatus>"


def gas(**amounts):
    return ignition(gas=f.mixture(**amounts))


def rate_of(equation, order=2, units="cm3 mol-1 s-1"):
    return f.rate(reactions=f.reaction(equation, order), units=units)


def varied_gas(*oxygen, name="composition"):
    columns = (prop(name, "percent", list(oxygen), "O2"), prop(name, "percent", [60, 70], "H2"))
    return ignition(*columns, gas="")


def swapped(pressure):
    columns = prop("pressure", "atm", [pressure]), prop("ignition delay", "us", [3.9])
    kind = "ignition delay measurement"
    text = f.document(kind, f.TEMPERATURE, f.AIR_AND_FUEL, f.IGNITION_TYPE, *columns)
    return re.sub("(<x1>.*</x1>)(<x2>.*</x2>)", r"\2\1", text)


RCM = apparatus("rapid compression machine")
RISE = prop("pressure rise", "ms-1", 0.02, kind="relative")
PLAIN = ignition()
NO_SOURCE_TYPE = edited(PLAIN, ' sourcetype="reported"', "")
OLD_TYPE = edited(PLAIN, ">ignition delay measurement", ">Ignition delay measurement")
VERSION_1 = edited(
    f.as_version(OLD_TYPE, 1, 0).replace(' sourcetype="reported"', ""),
    f.SOURCE,
    '<bibliographyLink preferredKey="Invented data"/>',
)
DELAY_AXIS = '<Yaxis name="ignition delay" units="ms" scale="log10"/>'
WATER_AXIS = '<Yaxis name="composition" units="ppm" scale="lin"/>'
ERROR_AXIS = (
    '<Xaxis name="uncertainty" units="K" scale="inv" reference="temperature" kind="absolute"'
)
LINK = '<speciesLink preferredKey="H2O"/>'
FUEL = f.mixture(stream="fuel", H2=1)
COMPRESSION = prop("time", "s", [0, 1]), prop("volume", "cm3", [9, 1])

PASSING = [
    VERSION_1,
    ignition(RCM, history()),
    ignition(
        deviation("pressure", "atm", 1, method="combined from scatter and estimated uncertainty")
    ),
    f.stirred_reactor(prop("composition", "percent", [1, 59], "H2")),
    f.time_profile(prop("concentration", "mol/m3", [23, 23], "O2")),
    f.outlet(prop("composition", "ppm", [0, 500], "CO H2")),
    f.outlet(prop("composition", "percent", [70, 70], "soot")),
    f.burner_flame(prop("composition", "percent", [1, 70], "H2")),
    with_doi("10.1002/(SICI)1097-4601(1999)31:2%3C113::AID-KIN5%3E3.0.CO;2-0"),
    ignition(apparatus("shock tube", "<mode>reflected shock</mode>")),
    f.stirred_reactor(apparatus("stirred reactor", "<type>adiabatic</type>")),
    ignition(RISE, prop("equivalence ratio", "unitless", 1), prop("density", "kg m-3", 1)),
    ignition(
        prop("compressed temperature", "K", [900, 950]), prop("compressed pressure", "bar", 9)
    ),
    ignition(RCM, history(kind="nonreactive", link="1;2;")),
    ignition(RCM, history("pressure", "bar", link="1", kind="reactive")),
    ignition(history(link="1"), history(link="2", id="dg3"), history("temperature", "K", id="dg4")),
    f.as_version(ignition(RCM, history("pressure", "bar", link=None)), 2, 0),
    ignition(uncertainty("ignition delay", "ms", [0.1, 0.1], sigmarange=2)),
    ignition(uncertainty("ignition delay", "percent", 10, kind="relative")),
    ignition(deviation("ignition delay", None, 0.1), uncertainty("pressure", "kPa", 3)),
    f.outlet(deviation("composition", "ppm", 5, "H2O"), prop("composition", "ppm", [-2, 50], "OH")),
    f.outlet(f.group(f.TEMPERATURES, prop("concentration", "mol/m3", [1, 2], "NO NO2"), id="dg2")),
    f.without(f.burner_flame(f.TEMPERATURES), "temperature"),
    f.without(f.burner_flame(prop("inlet velocity", "m/s", 1)), "flow rate"),
    f.time_profile(f.TEMPERATURES),
    f.rate(f.PRESSURE, prop("composition", "mole fraction", 1, "Ar")),
    defined('target="CO;O;" type="d/dt max"'),
    defined('target="CO2" type="concentration" amount="1e15" units="molecule cm-3"'),
    defined('target="CO2" type="concentration" amount="10" units="ppm"'),
    defined('target="OH" type="relative concentration" amount="0.5" units="unitless"'),
    defined('target="T" type="relative increase" amount="0.1" units="unitless"'),
    shifted('target="H2O" type="half increase"'),
    shifted('target="H2O" type="relative increase" amount="0.3"'),
    # Outside their types these are not handled.
    f.outlet('<timeshift target="X" type="relative increase"/>', f.IGNITION_TYPE),
    gas(H2=0.333, O2=0.333, N2=0.333),
    gas(H2=0.009, CO=0.165, O2=0.175, N2=0.652),
    ignition(gas=FUEL + f.mixture(stream="oxidizer", O2=0.21, N2=0.79)),
    ignition(gas=f.mixture(stream="fuel", H2=0.6) + f.mixture(stream="oxidizer", O2=0.4)),
    varied_gas(40, 30),
    varied_gas(40, 30, name="initial composition"),
    swapped(40),
    rate_of("LP H+O2+M=HO2+M", 3, "cm6 mol-2 s-1"),
    rate_of("HP C2H5OH(+M)=PRODUCTS", 1, "s-1"),
    f.info(
        f.plotting(ERROR_AXIS + ' bound="plus"/>', DELAY_AXIS, WATER_AXIS, LINK), history(link=None)
    ),
]

FAILING = {
    "error missing-element": [
        edited(PLAIN, "<fileAuthor>Example, A.</fileAuthor>", ""),
        edited(PLAIN, f.SOURCE, ""),
        edited(PLAIN, "<minor>5</minor>", ""),
        edited(f.rate(), f.reaction(), ""),
        edited(f.info(), "<referenceXMLFile>main.xml</referenceXMLFile>", ""),
    ],
    "error repeated-element": [ignition("<fileAuthor>Another</fileAuthor>")],
    "error missing-attribute": [
        edited(PLAIN, ' id="dg1"', ""),
        edited(f.rate(), ' bulkgas="Ar"', ""),
        edited(PLAIN, ' units="mole fraction"', ""),
    ],
    "error unknown-value": [edited(PLAIN, '"reported"', '"diitized"')],
    "warning unknown-value": [ignition(prop("compression time", "ms", 38))],
    "error bad-value": [
        ignition("<firstPublicationDate>1.2.2020</firstPublicationDate>"),
        ignition("<lastModificationDate>2020-02-01Z</lastModificationDate>"),
        edited(PLAIN, ">400<", ">long<"),
    ],
    "warning unknown-version": [f.as_version(PLAIN, 3, 0)],
    "error missing-text": [
        edited(PLAIN, "Example, A.", " "),
        edited(PLAIN, f.SOURCE, '<bibliographyLink preferredKey="Invented data"/>'),
        edited(VERSION_1, ' preferredKey="Invented data"', ""),
        edited(f.info(), "main.xml", ""),
    ],
    "error old-name": [OLD_TYPE, f.rate().replace("kdetermination", "kmeasurement")],
    "warning name-spelling": [
        edited(f.rate(), "rate coefficient", "rate constant"),
        defined('target="[O]*[CO]" type="max"'),
    ],
    "error bad-doi": [
        with_doi("https://doi.org/10.1000/1"),
        with_doi("TO DO"),
        with_doi("10.1000/1&lt;2"),
        with_doi("10.1000/100%"),
        ignition("<fileDOI>doi:10.1000/1</fileDOI>"),
        f.info("<referenceFileDOI>x1</referenceFileDOI>"),
    ],
    "warning apparatus": [
        ignition(apparatus("shock tube", "<mode>laminar</mode>")),
        f.stirred_reactor(apparatus("stirred reactor", "<type>warm</type>")),
    ],
    "error missing-sourcetype": [NO_SOURCE_TYPE],
    "warning missing-sourcetype": [
        ignition(
            gas=edited(f.mixture(H2=1), ' sourcetype="reported"', "").replace(
                "/>", ' sourcetype="reported"/>'
            )
        )
    ],
    "error missing-unit": [
        edited(PLAIN, ' units="us"', ""),
        ignition(uncertainty("pressure", None, 1)),
    ],
    "warning missing-unit": [
        edited(
            ignition(deviation("ignition delay", "unitless", [1, 2])),
            "<x3>",
            '<x3 kind="absolute">',
        )
    ],
    "error unknown-unit": [edited(PLAIN, '"atm"', '"psi"'), edited(PLAIN, '"atm"', '"ATM"')],
    "warning unit-spelling": [edited(PLAIN, '"atm"', '"KPa"'), f.rate(units="mol-1 cm3 s-1")],
    "warning doubtful-unit": [edited(f.burning_velocity(), '"atm"', '"mPa"')],
    "error unit-mismatch": [
        edited(PLAIN, '"atm"', '"K"'),
        edited(f.burning_velocity(), '"cm/s"', '"ms-1"'),
        f.rate(units="s-1"),
        rate_of("H+O2+M=HO2+M", 3),
        ignition(uncertainty("ignition delay", "K", 1)),
        ignition(uncertainty("ignition delay", "us", 1, kind="relative")),
        defined('target="OH" type="relative concentration" amount="0.5" units="mol/cm3"'),
        f.info(f.plotting(edited(DELAY_AXIS, '"ms"', '"K"'))),
    ],
    "warning unit-mismatch": [
        edited(f.time_profile(), f.AIR_AND_FUEL, f.mixture("mol/cm3", H2=2e-5, O2=6e-5))
    ],
    "error missing-property": [edited(f.micro_reactor(), f.profile(), "")],
    "warning misplaced-property": [f.moved(ignition(RISE), "pressure rise")],
    "error forbidden-property": [f.branching(prop("rate coefficient", "cm3 mol-1 s-1", [1, 2]))],
    "warning common-and-varied": [ignition(prop("pressure", "atm", [2.1, 1.9]))],
    "warning duplicate-property": [ignition(RISE, RISE)],
    "error duplicate-property": [
        ignition(prop("pressure", "atm", 3)),
        edited(PLAIN, '"O2"', '"H2"'),
    ],
    "error missing-value": [edited(PLAIN, "<value>2</value>", "")],
    "error misplaced-component": [edited(PLAIN, "initial composition", "density")],
    "warning misplaced-component": [edited(PLAIN, "initial composition", "composition")],
    "error missing-species": [
        edited(f.outlet(), LINK, ""),
        edited(PLAIN, '"O2"', '""'),
        f.outlet(deviation("composition", "ppm", 5)),
        f.info(f.plotting(WATER_AXIS)),
    ],
    "error uncertainty-attribute": [
        *(ignition(uncertainty("pressure", "atm", 1, **{key: None})) for key in ("kind", "bound")),
        ignition(uncertainty(None, "atm", 1)),
        ignition(uncertainty("pressure", "atm", 1, kind="reactive")),
        ignition(uncertainty("pressure", "atm", 1, sigmarange=0)),
        ignition(deviation("ignition delay", "unitless", 1, method=None)),
        f.info(f.plotting(ERROR_AXIS + "/>", DELAY_AXIS)),
    ],
    "error uncertainty-reference": [ignition(uncertainty("volume", "cm3", 1))],
    "warning uncertainty-reference": [
        ignition(uncertainty("x1", "K", [1, 1])),
        f.outlet(deviation("composition", "ppm", 5, "H2")),
    ],
    "error missing-ignition-type": [ignition(definition="")],
    "error ignition-type": [
        defined('target=";" type="max"'),
        defined('target="OH" type="max" amount="1"'),
        defined('target="OH" type="max" units="ppm"'),
        defined('target="OH" type="concentration" units="ppm"'),
        defined('target="OH" type="relative concentration" amount="50" units="unitless"'),
    ],
    "warning ignition-type": [defined('target="p" type="concentration" amount="1" units="ppm"')],
    "error timeshift": [
        shifted('target="CO" type="half increase"'),
        shifted('target="H2O;H2" type="half increase"'),
        shifted('target="H2O" type="half increase" amount="0.5"'),
        shifted('target="H2O" type="relative increase"'),
    ],
    "error missing-link": [
        ignition(history(link=None)),
        edited(f.tubular_outlet(), ' dataPointLink="all"', ""),
    ],
    "error bad-link": [ignition(history(link=link)) for link in ("0", "3", "1,2", "", "first")],
    "warning rival-histories": [ignition(history(link="1"), history(link="1;2", id="dg3"))],
    "error history-coordinate": [
        ignition(f.group(COMPRESSION[1], id="dg2", link="all")),
        f.outlet(f.group(f.TEMPERATURES, id="dg2", link="all")),
    ],
    "warning history-order": [ignition(edited(history(), ">20<", ">5<"))],
    "warning element-balance": [
        f.stirred_reactor(prop("composition", "percent", [1, 61], "H2")),
        f.outlet(prop("composition", "ppm", [0, 500], "CO CO2")),
        # 15 % of O2 at 2 atm and 300 K are 12.2 mol/m3.
        f.time_profile(prop("concentration", "mol/m3", [25, 25], "O2")),
    ],
    "error history-kind": [
        ignition(RCM, history("pressure", "bar")),
        ignition(history(kind="relative")),
    ],
    "warning rise-with-history": [ignition(RISE, history())],
    "warning doubtful-rise": [ignition(edited(RISE, "0.02", "2"))],
    "warning duplicate-id": [ignition(history(id="dg1"))],
    "error duplicate-id": [re.sub("<x2>.*?</x2>", "", edited(PLAIN, '"x2"', '"x1"'))],
    "error missing-id": [re.sub("<x2>.*?</x2>", "", edited(PLAIN, ' id="x2"', ""))],
    "error missing-cell": [edited(PLAIN, "<x2>70</x2>", "")],
    "error unknown-cell": [edited(PLAIN, "<x2>70</x2>", "<x2>70</x2><x9>1</x9>")],
    "error duplicate-cell": [edited(PLAIN, "<x2>70</x2>", "<x2>70</x2><x2>71</x2>")],
    "error mixture-sum": [
        gas(H2=0.5, O2=0.4),
        gas(H2=30, O2=70, units="ppm"),
        varied_gas(40, 40),
        ignition(gas=FUEL + f.mixture(stream="oxidizer", O2=0.21)),
    ],
    "warning mixture-sum": [gas(H2=0.189, O2=0.198, N2=0.622)],
    "error impossible-value": [
        edited(PLAIN, ">1000<", ">-5<"),
        edited(PLAIN, ">400<", ">0<"),
        edited(PLAIN, ">400<", ">NaN<"),
        edited(f.branching(), ">70<", ">170<"),
        gas(H2=-0.5, O2=0.75, N2=0.75),
        ignition(uncertainty("pressure", "atm", -1)),
    ],
    "warning placeholder": [
        edited(f.outlet(), ">100<", f">{mark}<") for mark in (-1, "-99999E+99")
    ],
    "warning swapped-ids": [swapped(989)],
    "error bad-reaction": [rate_of(text) for text in ("H+O2", "H+O2=", "A=B=C", "A+B=PRODUCTS+C")],
    "warning reaction-order": [rate_of("LP H+O2+M=HO2+M"), rate_of("C2H6=CH3+CH3")],
    "error branching": [
        f.branching(reactions=f.reaction()),
        f.branching(reactions=f.reaction() + f.reaction("H+H2O=OH+H2")),
        f.branching(reactions=f.reaction() + f.reaction("O2+H=O+OH")),
    ],
    "error plot-axis": [
        f.info(f.plotting()),
        f.info(f.plotting(DELAY_AXIS, '<Xaxis name="pressure" units="Pa" scale="lin"/>')),
    ],
}


@pytest.mark.parametrize("number", range(len(PASSING)))
def test_a_file_that_passes(number):
    assert found(PASSING[number]) == []


@pytest.mark.parametrize("expected", FAILING)
def test_files_with_one_fault(expected):
    assert [found(text) for text in FAILING[expected]] == [[expected]] * len(FAILING[expected])


def test_a_mixture_cannot_mix_fractions_and_concentrations():
    assert "error unit-mismatch" in found(edited(PLAIN, '"mole fraction"', '"mol/cm3"'))


def test_a_gap_in_a_history_is_reported():
    text = ignition(edited(history(), "<x2>50</x2>", ""))
    assert found(text) == ["error missing-cell", "warning history-gap"]


def test_a_problem_has_the_line_and_path_of_its_attribute():
    (problem,) = chemschema.validate(edited(PLAIN, '"us"', '"K"').encode())
    assert (problem.line, problem.path) == (4, "/experiment/dataGroup/property[2]/@units")


def test_the_manual_lists_every_code():
    sources = "".join(path.read_text() for path in (PROJECT / "src/extensions/rkd").rglob("*.py"))
    codes = set(re.findall(r'(?:error|warning|report)\(\s*"([a-z-]+)"', sources))
    manual = (PROJECT / "docs/rkd-rules.md").read_text()
    assert len(codes) > 30
    assert {code for code in codes if f"| `{code}` |" not in manual} == set()
