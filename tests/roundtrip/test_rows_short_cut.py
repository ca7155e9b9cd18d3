"""Rows of numbers are cut out before parsing. Objects, problems and errors must be the same."""

import re
import warnings
from random import Random

import pytest

import chemschema
from chemschema import ChemSchemaError, rkd, thermoml
from chemschema._formats import load
from chemschema._packages import find_bindings
from chemschema.runtime.binding import binding_of
from chemschema.runtime.rows import AbridgedReader, cutting
from chemschema.runtime.source import Source
from chemschema.runtime.splicing.comparing import Comparer
from chemschema.runtime.writing.saving import dumps_checked, keep_source
from tests.extensions.thermoml import fixtures as f
from tests.roundtrip.test_fuzz import mutate_xml
from tests.support.bindings import generated, schema_file
from tests.support.documents import read_quietly
from tests.support.kinds import changed_package, kinds_of, package_of
from tests.support.reference import PROJECT, corpus

COUNT = 40
KINDS = [(name, kind) for name in ("thermoml", "rkd") for kind in kinds_of(name)]
ROW = {"thermoml": b"NumValues", "rkd": b"dataPoint"}


def thermoml_row(n):
    """Three shapes, in stretches of different lengths."""
    size = f.xml(PropUncertainty=f.xml(nUncertAssessNum=1, nStdUncertValue=f"{n}e-3"))
    second = f.value(2, -n) if n % 7 == 0 else ""
    return f.point(f.setting(1, 300 + n), f.value(1, f"{n}.5", size * (n % 5 > 1)), second)


def thermoml_file(first=COUNT, second=3):
    blocks = (range(first), range(first, first + second))
    rest = (f.variable(1) + "".join(map(thermoml_row, numbers)) for numbers in blocks)
    return f.report(*(f.mixture(rest=each) for each in rest))


def rkd_file(count=COUNT):
    data = (PROJECT / "examples" / "rkd-shock-tube.xml").read_bytes()
    last = [f"<x3>+{n}E0</x3>" * (n % 4 > 0) for n in range(count)]
    cells = (f"<x1>{1000 + n}</x1><x2>{n}.25</x2>{last[n]}" for n in range(count))
    rows = (f"<dataPoint> {each}</dataPoint>" for each in cells)
    return re.sub(rb"(?s)<dataPoint>.*</dataPoint>", "\n".join(rows).encode(), data)


FILES = {"thermoml": thermoml_file(), "rkd": rkd_file()}


@pytest.fixture
def restored(monkeypatch):
    """Takes the short cut for files of any size, and lists the documents that it gave."""
    documents, read_root = [], AbridgedReader.read_root

    def watched(*arguments):
        documents.append(read_root(*arguments))
        return documents[-1]

    monkeypatch.setattr(cutting, "SMALLEST_TEXT", 0)
    monkeypatch.setattr(AbridgedReader, "read_root", watched)
    return documents


def outcome(data, package):
    try:
        return load(Source(data, "name"), thorough=False, bindings=find_bindings(package))[1:]
    except ChemSchemaError as error:
        return None, (type(error), str(error))


def written(document, data):
    keep_source(document, data)
    return chemschema.dumps(document)


def assert_same_both_ways(data, package=None, *, and_written=False):
    quick, problems = outcome(data, package)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cutting, "SMALLEST_TEXT", len(data) * 9)
        plain, expected = outcome(data, package)
        xml = and_written and plain and written(plain, data)
    assert problems == expected
    if plain is not None:
        assert Comparer(binding_of(type(plain))).same(plain, quick)
        assert not xml or written(quick, data) == xml
        assert plain.xml_extras == quick.xml_extras
    return problems


@pytest.mark.parametrize("kind", kinds_of("thermoml"))
def test_thermoml_rows_have_their_own_numbers(kind, restored, tmp_path_factory):
    report = (package_of("thermoml", kind, tmp_path_factory) or thermoml).read(FILES["thermoml"])
    assert restored == [report]
    assert [len(block.num_values) for block in report.pure_or_mixture_data] == [COUNT, 3]
    points = [point for block in report.pure_or_mixture_data for point in block.num_values]
    for n, point in enumerate(points):
        (setting,), (value, *more) = point.variable_value, point.property_value
        assert repr((setting.n_var_number, setting.n_var_value)) == f"(1, {300 + n}.0)"
        assert (value.n_prop_value, value.n_prop_digits, value.prop_limit) == (n + 0.5, 3, None)
        sizes = [each.n_std_uncert_value for each in value.prop_uncertainty]
        assert sizes == [n / 1000] * (n % 5 > 1)
        assert [(v.n_prop_number, v.n_prop_value) for v in more] == [(2, -n)] * (n % 7 == 0)


@pytest.mark.parametrize("kind", kinds_of("rkd"))
def test_rkd_rows_have_their_own_numbers(kind, restored, tmp_path_factory):
    document = (package_of("rkd", kind, tmp_path_factory) or rkd).read(FILES["rkd"])
    assert restored == [document]
    points = document.data_group[0].data_point
    assert [[(cell.xml_name, cell.value) for cell in point.cells] for point in points] == [
        [("x1", 1000 + n), ("x2", n + 0.25), *[("x3", n)] * (n % 4 > 0)] for n in range(COUNT)
    ]


def test_a_file_of_ordinary_size_takes_it_from_xml_and_from_json(monkeypatch):
    built, build = [], AbridgedReader._build
    monkeypatch.setattr(AbridgedReader, "_build", lambda *a: built.append(a) or build(*a))
    report = chemschema.read(FILES["thermoml"])
    assert len(built) == 4
    assert chemschema.read(chemschema.to_json(report).encode()) == report
    assert len(built) == 8


def test_rows_share_no_list(restored):
    points = thermoml.read(FILES["thermoml"]).pure_or_mixture_data[0].num_values
    values = [value for point in points for value in point.property_value]
    lists = [held for v in values for held in (v.curve_dev, v.combined_uncertainty)]
    assert restored
    assert len(set(map(id, lists))) == len(lists)


def in_row(name, old, new):
    """The file with one change in the middle of its first run."""
    data = FILES[name]
    start = [row.start() for row in re.finditer(b"<%b>" % ROW[name], data)][COUNT // 2]
    changed = data[:start] + re.sub(old, new, data[start:], count=1, flags=re.DOTALL)
    assert changed != data
    return changed


NUMBER = rb"(<(?:nVarValue|x1)>)([^<]*)"
WHOLE_ROW = rb"<(NumValues|dataPoint)>.*?</\1>"
BAD_NUMBERS = [b"", b"-", b"1e999", b"1.2.3", b"1e", b"1,5", b"NaN", b"1_0", b" 7 ", b"&#55;"]
CHANGES = [
    *((NUMBER, rb"\g<1>" + text) for text in BAD_NUMBERS),
    (NUMBER, rb"\2\1"),
    (NUMBER, rb"\1<![CDATA[\2]]>"),
    (NUMBER, rb"\g<1>1<!-- c -->\2"),
    (rb"<(nVarNumber|x1)>[^<]*", rb"<\1>1.0"),
    (rb"<(nVarNumber|x1)>[^<]*", rb"<\1>" + b"9" * 5000),
    (rb"<(nVarValue|x1)>", rb'<\1 kind="relative">'),
    (rb"</(nVarValue|x1)>", rb"</\1><remark>5</remark>"),
    (rb"</(nVarValue|x1)>", rb"</\1><remark>words</remark>"),
    (rb"</(nVarValue|x1)>", rb"</\1><\1>5</\1>"),
    (rb"</(nVarValue|x1)>", rb"</other>"),
    (rb"<(nVarValue|x1)>.*?</\1>", rb""),
    (WHOLE_ROW, rb"<!-- \g<0> -->"),
    (WHOLE_ROW, rb"<?note \g<0> ?>"),
    (WHOLE_ROW, rb"<![CDATA[\g<0>]]>"),
    (WHOLE_ROW, rb"<unknown>\g<0></unknown>"),
    (WHOLE_ROW, rb"<\1>\g<0></\1>"),
    (WHOLE_ROW, rb"\g<0> <!-- a remark -->"),
    (WHOLE_ROW, rb"\g<0>5"),
    (WHOLE_ROW, rb"\g<0>&"),
    (WHOLE_ROW, rb"<\1/>"),
    (rb"<(NumValues|dataPoint)>", rb"<\1 >"),
    (rb"<(NumValues|dataPoint)>", rb'<\1 xmlns="urn:other">'),
    (rb"(</\w+>.*?</\w+>).*", rb"\1"),
]


@pytest.mark.parametrize(("name", "kind"), KINDS)
def test_an_odd_row_is_read_as_without_the_short_cut(name, kind, restored, tmp_path_factory):
    package = package_of(name, kind, tmp_path_factory)
    for old, new in CHANGES:
        assert_same_both_ways(in_row(name, old, new), package, and_written=True)
    assert 0 < len(restored) < 2 * len(CHANGES)


@pytest.mark.parametrize(("name", "kind"), KINDS)
def test_odd_surroundings_are_read_as_without_the_short_cut(name, kind, restored, tmp_path_factory):
    package = package_of(name, kind, tmp_path_factory)
    data = re.sub(rb"<\?xml.*?\?>\s*", b"", FILES[name])
    row = re.search(WHOLE_ROW, data, re.DOTALL)[0]
    defaults = b'<!ATTLIST x1 kind CDATA "relative"><!ATTLIST nVarValue a CDATA "b">'
    for changed in (
        data.replace(b"\n", b"\r\n"),
        data.replace(b"\n", b"\r"),
        data.decode().encode("utf-16"),
        b"Saved from the web\n" + data,
        b"<!DOCTYPE d [%b]>" % defaults + data,
        b'<!DOCTYPE d [<!ENTITY e "%b">]>' % row + data.replace(row, b"&e;&e;"),
        b"<!-- %b -->" % row + data,
        data + row,
        data.replace(f.NAMESPACE.encode(), b"urn:thermoml?a&amp;b"),
        re.sub(rb"<(dataGroup|PureOrMixtureData)", rb'<\1 xmlns="urn:other"', data),
        re.sub(rb"<(dataGroup|PureOrMixtureData)", rb'<\1 xml:space="preserve"', data),
        re.sub(rb"(</dataGroup>|</PureOrMixtureData>)", rb"\1<!-- c -->", data),
        re.sub(rb"(<description>|<sCommonName>)", rb"\1" + row, data),
        re.sub(rb"(<description>|<sCommonName>)", rb"\1a & b", data),
    ):
        assert_same_both_ways(changed, package, and_written=True)
    assert restored


@pytest.mark.parametrize("rows_before", [COUNT, 5000])
def test_a_problem_behind_the_rows_keeps_its_line_and_path(rows_before, restored):
    head, _, tail = thermoml_file(rows_before).rpartition(b"Liquid")
    (problem,) = assert_same_both_ways(head + b"Fluid" + tail)
    assert restored
    assert problem.line == head.count(b"\n") + 1
    assert problem.path == "/DataReport/PureOrMixtureData[2]/PhaseID/ePhase"


@pytest.mark.parametrize("name", FILES)
def test_it_agrees_on_mutated_documents(name, restored):
    small = {"thermoml": thermoml_file(9), "rkd": rkd_file(9)}[name]
    for seed in range(400):
        random = Random(seed)
        at = random.randrange(small.index(ROW[name]), len(small))
        put = random.choice([b"", b"1", b"-", b"e", b".", b" ", b"\n", b"<", b"/"])
        by_bytes = small[:at] + put + small[at + random.randrange(2) :]
        assert_same_both_ways(by_bytes if seed % 2 else mutate_xml(small, random))
    assert 50 < len(restored) < 350


@pytest.mark.parametrize(("name", "kind"), KINDS)
def test_it_agrees_on_the_corpus(name, kind, restored, tmp_path_factory):
    package = package_of(name, kind, tmp_path_factory)
    paths = corpus(name)[:: 1 if package is None else 8]
    for path in paths:
        assert_same_both_ways(path.read_bytes(), package)
    assert len(restored) > 0.8 * len(paths)


@pytest.mark.parametrize("name", FILES)
def test_an_edit_changes_only_its_number(name, restored):
    document = chemschema.read(FILES[name])
    assert dumps_checked(document) == (FILES[name], True)
    if name == "rkd":
        document.data_group[0].data_point[17].cells[1].value = 0.75
    else:
        document.pure_or_mixture_data[0].num_values[17].property_value[0].n_prop_value = 0.75
    assert chemschema.dumps(document) == re.sub(rb">17\.2?5<", b">0.75<", FILES[name])
    assert len(restored) == 3


def test_a_remark_in_a_point_keeps_its_spelling(restored):
    data = in_row("rkd", rb"</x1>", b"</x1><remark  by='me'>words</remark >")
    document = chemschema.read(data)
    document.data_group[0].data_point[17].cells[1].value = 0.75
    assert chemschema.dumps(document) == data.replace(b">17.25<", b">0.75<")


def test_write_validates_the_numbers_of_rows(restored, tmp_path):
    """Reading does not look at facets, and the abridged tree lacks the rows."""
    old = '<xs:element name="nVarValue" type="xs:float">'
    new = old.replace("xs:float", "xs:unsignedByte")
    package = changed_package("thermoml", tmp_path, ("points.xsd", old, new))
    report = package.read(FILES["thermoml"])
    assert restored == [report]
    with pytest.warns(chemschema.DocumentWarning, match="nVarValue.*300"):
        chemschema.write(report, tmp_path / "report.xml")


def own_package(folder, value='type="xs:double"', occurs='maxOccurs="unbounded"', more=""):
    body = f"""
    <xs:element name="Log"><xs:complexType><xs:sequence>
      <xs:element name="row" {occurs}><xs:complexType><xs:sequence>
        <xs:element name="v" maxOccurs="unbounded" {value}/>
      </xs:sequence></xs:complexType></xs:element>{more}
    </xs:sequence></xs:complexType></xs:element>"""
    return generated(schema_file(folder, body), folder)


OWN_LOG = b"<Log><row><v>1</v><v>02</v></row>\n<row><v>3</v><v>4</v></row>%b</Log>"


def test_rows_of_a_users_own_schema_take_it_too(restored, tmp_path):
    log = own_package(tmp_path).read(OWN_LOG % b"")
    assert restored == [log]
    assert [row.v for row in log.row] == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    "changes",
    [
        {"value": 'type="xs:decimal"'},
        {"value": 'type="xs:string"'},
        {"value": 'type="xs:int" fixed="1"'},
        {"value": 'type="xs:int" default="7"'},
        {"value": 'type="xs:int" nillable="true"'},
        {"occurs": 'minOccurs="2" maxOccurs="3"'},
    ],
)
def test_other_declarations_are_read_as_without_the_short_cut(changes, restored, tmp_path):
    assert assert_same_both_ways(OWN_LOG % b"", own_package(tmp_path, **changes)) == []


def test_an_element_of_the_same_name_and_another_type_keeps_its_type(restored, tmp_path):
    more = """
      <xs:element name="other"><xs:complexType><xs:sequence>
        <xs:element name="row" maxOccurs="unbounded"><xs:complexType><xs:sequence>
          <xs:element name="v" maxOccurs="unbounded" type="xs:string"/>
        </xs:sequence></xs:complexType></xs:element>
      </xs:sequence></xs:complexType></xs:element>"""
    package = own_package(tmp_path, more=more)
    for values in (["05", "6"], ["05"]):
        row = "".join(f"<v>{text}</v>" for text in values)
        with warnings.catch_warnings(action="error"):
            log = package.read(OWN_LOG % f"<other><row>{row}</row></other>".encode())
        assert (log.row[0].v, log.other.row[0].v) == ([1, 2], values)


def list_of_numbers(name, occurs='maxOccurs="unbounded"'):
    return f"""<xs:element name="{name}" {occurs}><xs:complexType><xs:sequence>
      <xs:element name="v" maxOccurs="unbounded" type="xs:int"/>
    </xs:sequence></xs:complexType></xs:element>"""


def test_rows_of_two_names_go_to_their_own_fields(restored, tmp_path):
    log = own_package(tmp_path, more=list_of_numbers("sum")).read(OWN_LOG % b"<sum><v>9</v></sum>")
    assert restored == [log]
    assert (len(log.row), [each.v for each in log.sum]) == (2, [[9]])


def test_a_row_that_may_stand_only_once_is_read(restored, tmp_path):
    more = f"""<xs:element name="last"><xs:complexType><xs:sequence>
      {list_of_numbers("row", occurs="")}
    </xs:sequence></xs:complexType></xs:element>"""
    log = own_package(tmp_path, more=more).read(OWN_LOG % b"<last><row><v>9</v></row></last>")
    assert log.last.row.v == [9]


def test_a_reader_that_adds_a_number_gives_no_stencil(restored, tmp_path):
    """Its 1 would be taken for the sample's first number."""
    package = own_package(tmp_path)
    binding = package.BINDING
    cls = binding.models[binding.roots["Log"]].children["row"].type
    read_row = binding.readers[cls]
    binding.readers[cls] = lambda *arguments: cls(v=[*read_row(*arguments).v, 1.0])
    assert [row.v for row in package.read(OWN_LOG % b"").row] == [[1, 2], [3, 4]]
    assert not restored


def test_rows_of_ever_new_shapes_are_all_read(restored):
    rows = "".join(f"<dataPoint><y{n}>{n}</y{n}></dataPoint>" for n in range(200))
    data = re.sub(rb"(?s)<dataPoint>.*</dataPoint>", rows.encode(), FILES["rkd"])
    points = read_quietly(data).data_group[0].data_point
    assert restored
    assert [(c.xml_name, c.value) for p in points for c in p.cells] == [
        (f"y{n}", n) for n in range(200)
    ]
