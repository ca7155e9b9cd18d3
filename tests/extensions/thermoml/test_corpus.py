"""The table and the rules on real files. XPath on the raw XML is the oracle."""

import csv
import math
import warnings
from collections import defaultdict

import pytest
from lxml import etree

import chemschema
from chemschema import thermoml
from chemschema.extensions.thermoml.format import FORMAT
from chemschema.extensions.thermoml.rules import findings
from tests.support.documents import read_quietly, run_command
from tests.support.kinds import package_of
from tests.support.reference import corpus, reference


@pytest.fixture(scope="module")
def files():
    """For each file: its path, its report, its table and whether the table warned."""
    found = {}
    for path in corpus("thermoml"):
        report = read_quietly(path)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found[path.name] = path, report, chemschema.table(report), bool(caught)
    return found


def number(text):
    try:
        return None if text is None or math.isnan(float(text)) else float(text)
    except ValueError:
        return None


def plain_tree(path):
    root = etree.fromstring(path.read_bytes())
    for element in root.iter(etree.Element):
        element.tag = element.tag.rpartition("}")[2]
    return root


def expected_rows(path):
    root = plain_tree(path)
    for position, block in enumerate(root.xpath("PureOrMixtureData | ReactionData"), 1):
        sources = []
        for name, own in (("Temperature, K", "nTemperature-K"), ("Pressure, kPa", "nPressure-kPa")):
            variables = block.xpath("Variable[*/*/* = $name]/nVarNumber/text()", name=name)
            fixed = block.xpath("Constraint[*/*/* = $name]/nConstraintValue/text()", name=name)
            owns = {p.findtext("nPropNumber"): p.findtext(own) for p in block.iterfind("Property")}
            sources.append((variables, fixed, owns))
        for point, values in enumerate(block.iterfind("NumValues"), 1):
            settings = {
                each.findtext("nVarNumber"): each.findtext("nVarValue")
                for each in values.iterfind("VariableValue")
            }
            for each in values.iterfind("PropertyValue"):
                state = [
                    [*map(settings.get, variables), *fixed, owns[each.findtext("nPropNumber")]][0]
                    for variables, fixed, owns in sources
                ]
                yield position, point, *map(number, (each.findtext("nPropValue"), *state))


def test_the_table_has_exactly_the_values_that_xpath_finds(files):
    names = ("dataset", "point", "value", "temperature_K", "pressure_kPa")
    for path, _, table, _ in files.values():
        rows = list(zip(*(map(number, table[name].to_pylist()) for name in names), strict=True))
        assert rows == list(expected_rows(path)), path.name
    assert len({table.schema for _, _, table, _ in files.values()}) == 1


def test_only_odd_files_warn(files):
    warned = {name for name, (*_, warns) in files.items() if warns}
    negative = {name for name, (path, *_) in files.items() if b"UncertValue>-" in path.read_bytes()}
    assert {name for name in warned if not name.startswith("pythermoml")} == {
        "nist2017__j.tca.2005.12.020.xml",
        *negative,
    }


@pytest.mark.filterwarnings("ignore::chemschema.DocumentWarning")
def test_data_sets_agree_with_the_table(files):
    for path, report, table, _ in files.values():
        values = [
            value
            for found in thermoml.datasets(report)
            for point in zip(*(each.values.tolist() for each in found.properties), strict=True)
            for value in point
        ]
        assert list(map(number, values)) == list(map(number, table["value"].to_pylist())), path.name
        for fractions in filter(None, table["mole_fractions"].to_pylist()):
            assert min(fractions) >= 0 and abs(sum(fractions) - 1) < 1e-9, path.name


def test_the_repeated_compound_numbers(files):
    """The paper's title names the two oxides, and its cell reactions balance."""
    table = files["nist2017__j.tca.2005.12.020.xml"][2]
    rows = table.group_by(["dataset", "reaction"], use_threads=False).aggregate([]).to_pylist()
    systems = dict(zip(table["dataset"].to_pylist(), table["components"].to_pylist(), strict=True))
    assert [systems[n] for n in (1, 2, 3, 4)] == [["BaNd2Fe2O7"]] * 2 + [["BaNdFeO4"]] * 2
    assert {row["reaction"].replace(" (Crystal)", "") for row in rows if row["reaction"]} == {
        "CaO + BaF2 + 2 FeNdO3 = CaF2 + BaFe2Nd2O7",
        "CaF2 + 2 BaFeNdO4 = CaO + BaF2 + BaFe2Nd2O7",
    }


def test_the_rules_flag_only_real_faults_in_nists_files(files):
    flagged = defaultdict(set)
    for name, (_, report, _, _) in files.items():
        if name.startswith(("nist", "tde", "fair")):
            for finding in findings(report):
                flagged[finding.severity, finding.code].add(name.partition("__")[2][:-4])
    negative = flagged.pop(("warning", "negative-uncertainty"))
    assert negative == {
        name.partition("__")[2][:-4]
        for name, (path, *_) in files.items()
        if b"UncertValue>-" in path.read_bytes()
    } | {"Decane"}  # It has a negative variance.
    # ThermoData Engine files a liquid's entropy at 298.15 K under the ideal gas, beside that of
    # the gas: 220.94 and 321.015 J/(K mol) for toluene.
    conflicting = flagged.pop(("warning", "conflicting-values"))
    assert "toluene" in conflicting
    assert {name for name in conflicting if f"tde__{name}.xml" not in files} == {
        "j.tca.2010.07.027",  # Vapour pressures of 0.12 and 21.5 kPa.
        "j.tca.2014.08.020",  # Heat capacities that are 9 % apart.
        "s10765-011-1147-z",  # Two densities near the critical point.
    }
    assert flagged == {
        ("error", "repeated-number"): {"j.tca.2005.12.020"},
        # A level of 0.02 percent.
        ("warning", "confidence-level"): {"j.tca.2012.10.024"},
        # An expanded uncertainty whose assessment is not declared.
        ("warning", "dangling-reference"): {"j.tca.2016.06.004"},
        # One phase, and no pressure.
        ("warning", "phase-rule"): {"j.tca.2006.08.011", "j.tca.2010.04.013", "j.tca.2012.12.012"},
        # A combustion without its fuel, and protons on the wrong side.
        ("warning", "unbalanced-reaction"): {"j.tca.2011.02.016", "legacy_2011_ex_006"},
    }


def binary_points(path):
    """Each value of a binary block: its property, its phases and all that the point states."""
    root = plain_tree(path)
    compounds = {c.findtext("RegNum/*"): c for c in root.iterfind("Compound")}

    def label(node):
        compound = compounds.get(node.findtext("*/RegNum/*"))
        (name,) = node.xpath("(.//ePropName | */VariableType/* | */ConstraintType/*)/text()")
        phase = node.xpath("string(*/ePropPhase | */eVarPhase | */eConstraintPhase)")
        return name if compound is None else (name, compound.findtext("sCommonName"), phase)

    for position, block in enumerate(root.iterfind("PureOrMixtureData"), 1):
        if len(block.findall("Component")) == 2:
            fixed = {
                label(c): float(c.findtext("nConstraintValue"))
                for c in block.iterfind("Constraint")
            }
            labels = {(n.tag, n[0].text): label(n) for n in block.xpath("Property | Variable")}
            for point, values in enumerate(block.iterfind("NumValues"), 1):
                stated = {labels[v.tag[:-5], v[0].text]: number(v[1].text) for v in values}
                yield position, point, set(block.xpath("PhaseID/ePhase/text()")), fixed | stated


def nists(files):
    return [
        path
        for name, (path, *_) in files.items()
        if name.startswith(("nist2017", "fairfluids__acs"))
    ]


def test_binary_densities_with_identifiers_are_one_command(files, tmp_path):
    from chemicals.elements import molecular_weight, nested_formula_parser
    from CoolProp import CoolProp

    paths = [path for path in nists(files) if b"Mass density" in path.read_bytes()]
    options = ["--kind", "flat", "--components", "2", "--identify", "--workers", "1", "-o"]
    done = run_command(
        "convert", *paths, "--property", "Mass density", *options, tmp_path / "a.csv"
    )
    assert done.returncode == 0, done.stderr
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    expected = {
        (str(path), str(position), str(point)): stated
        for path in paths
        for position, point, _, stated in binary_points(path)
        if "Mass density, kg/m3" in stated
    }
    assert [(row["source_file"], row["dataset"], row["point"]) for row in rows] == list(expected)
    checked = 0
    for row, stated in zip(rows, expected.values(), strict=True):
        assert float(row["value"]) == stated["Mass density, kg/m3"]
        grams = [molecular_weight(nested_formula_parser(row[f"formula_{n}"])) for n in (1, 2)]
        for own in (0, 1):
            name, mine, others = row[f"component_{own + 1}"], grams[own], grams[1 - own]
            ratios = {
                "Mole fraction": lambda x: (x, 1 - x),
                "Mass fraction": lambda w, a=mine, b=others: (w / a, (1 - w) / b),
                "Molality, mol/kg": lambda m, b=others: (m, 1000 / b),
                "Amount concentration (molarity), mol/dm3": (
                    lambda c, a=mine, b=others, rho=float(row["value"]): (c, (rho - c * a) / b)
                ),
            }
            for measure, amounts in ratios.items():
                if (given := stated.get((measure, name, "Liquid"))) is not None:
                    fraction = amounts(given)[0] / sum(amounts(given))
                    assert float(row[f"x_{own + 1}"]) == pytest.approx(fraction, rel=2e-4)
                    checked += 1
    assert checked > 0.9 * len(rows) > 5000
    found = {
        (r[f"component_{n}"], r[f"inchikey_{n}"])
        for r in rows
        for n in (1, 2)
        if r[f"looked_up_{n}"]
    }
    known = {
        name.lower(): CoolProp.get_fluid_param_string(fluid, "INCHI_Key")
        for fluid in CoolProp.FluidsList()
        for name in (fluid, *CoolProp.get_aliases(fluid))
    }
    for _, _, table, _ in files.values():
        for row in table.select(["components", "inchikeys"]).to_pylist():
            known |= {n: k for n, k in zip(*row.values(), strict=True) if k and n not in known}
    compared = [(name, key) for name, key in found if name in known]
    assert len(found) > 80 and len(compared) > 15
    assert [(name, key) for name, key in compared if known[name] != key] == []


@pytest.mark.filterwarnings("ignore::chemschema.DocumentWarning")
def test_vapour_liquid_points_are_those_of_the_file(files):
    """NIST lists the points of the two blocks in one order, which the join does not rely on."""
    whole = 0
    for path in nists(files):
        if b"<ePropPhase>Gas" not in path.read_bytes():
            continue
        points = {
            (at, n): stated
            for at, n, phases, stated in binary_points(path)
            if phases == {"Liquid", "Gas"}
        }
        expected = []
        for (at, n), vapour in points.items():
            if of := next((k[1] for k in vapour if k[::2] == ("Mole fraction", "Gas")), None):
                both = points[at - 1, n] | vapour
                state = (
                    next(v for k, v in both.items() if k[-len(u) :] == u) for u in (", K", ", kPa")
                )
                expected.append(
                    (of, *state, *(both["Mole fraction", of, p] for p in ("Liquid", "Gas")))
                )
        table = chemschema.table(files[path.name][1], "vle")
        rows = table.filter(table["y_1"].is_valid()).to_pylist()
        for row, (name, *numbers) in zip(rows, expected, strict=True):
            x, y = (row[z] if row["component_1"] == name else 1 - row[z] for z in ("x_1", "y_1"))
            assert [row["temperature_K"], row["pressure_kPa"], x, y] == pytest.approx(
                numbers, abs=1e-12
            )
        whole += len(rows)
    assert whole >= 52


def test_a_t_x_y_plot_is_one_command(tmp_path):
    path = reference("corpus", "thermoml", "fairfluids__acs.jced.6b00264.xml")
    chosen = ["--compound", "water", "--compound", "1,2-ethanediol", "--kind", "vle", "-o"]
    assert run_command("plot", path, *chosen, tmp_path / "a.svg").returncode == 0
    assert "Temperature / K" in (tmp_path / "a.svg").read_text()
    stated = [s for *_, phases, s in binary_points(path) if phases == {"Liquid", "Gas"}]
    kelvins = [s["Boiling temperature at pressure P, K"] for s in stated[:6]]
    curves = chemschema.plot(path).axes[0].containers
    for curve, phase in zip(curves, ("Liquid", "Gas"), strict=True):
        of_water = [s["Mole fraction", "water", phase] for s in stated[6:]]
        points = sorted((1 - z, t) for z, t in zip(of_water, kelvins, strict=True))
        assert curve.lines[0].get_xydata().tolist() == [pytest.approx(each) for each in points]


@pytest.mark.filterwarnings("ignore::chemschema.DocumentWarning")
@pytest.mark.parametrize("kind", ["regenerated", "official"])
def test_other_bindings_give_the_same_tables_and_findings(files, kind, tmp_path_factory):
    package = package_of("thermoml", kind, tmp_path_factory)
    for path, report, values, _ in list(files.values())[::8]:
        theirs = chemschema.read(path, bindings=package)
        assert same(chemschema.table(theirs), values), path.name
        found = (findings(FORMAT.prepared(each)) for each in (theirs, report))
        assert len({tuple(finding[:3] for finding in each) for each in found}) == 1, path.name


def same(one, other):
    return one == other or repr(one.to_pylist()) == repr(other.to_pylist())  # NaN is not NaN.
