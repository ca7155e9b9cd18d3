"""Fits that survive wrong points, the warning of a plain fit, and what a pooled fit takes in."""

import numpy as np
import pytest
from chemicals import Wagner
from scipy.optimize import curve_fit
from typer.testing import CliRunner

import chemschema
from chemschema import thermoml
from chemschema.cli import thermoml as commands
from chemschema.runtime.problems import collecting_warnings
from chemschema.thermoml import EquationError, EquationWarning
from tests.extensions.thermoml.equations.reports import WAGNER
from tests.extensions.thermoml.equations.test_many_papers import CRITICAL, VAPOR, paper, rows
from tests.support.documents import codes

once = pytest.mark.bundled_only

RANGES = [(290, 350), (300, 380), (320, 400), (295, 395), (340, 400)]
FORMS = {
    "Antoine": {},
    "Wagner25Linear": CRITICAL,
    "Wagner36Linear": {"critical_temperature": 513.92},
}


def true_pressure(t):
    return np.array([Wagner(each, 513.92, 6132, *WAGNER["A"]) for each in np.atleast_1d(t)])


def measured(number, t, factor=1.0, u=0.003):
    noise = np.random.default_rng(number).normal(size=len(t))
    p = true_pressure(t) * (1 + u * noise) * factor
    return paper(number, {"T/K": t, VAPOR: p, f"u({VAPOR})": u * p})


def good_papers():
    return [measured(n, np.linspace(*ends, 7)) for n, ends in enumerate(RANGES, 1)]


@pytest.fixture(scope="module")
def good():
    return good_papers()


def typo():
    """One pressure is ten times too high, and claims to be precise."""
    return measured(9, np.array([310.0, 330, 350]), np.array([1, 10, 1]), u=0.0005)


def wrong_temperature():
    """Far from all other points, where a curve can bend to it."""
    return paper(9, {"T/K": [230.0], VAPOR: true_pressure(330), f"u({VAPOR})": [0.05]})


def biased_paper():
    return measured(9, np.linspace(300, 390, 40), 1.2, u=0.001)


@once
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("bad", "count"), [(typo, 1), (wrong_temperature, 1), (biased_paper, 40)])
def test_a_bad_paper_is_set_aside_or_named(good, form, bad, count):
    table, t = rows(*good, bad()), np.linspace(295, 395, 9)
    with pytest.warns(EquationWarning, match=f"set aside {count} of .* from 10.0000/9$"):
        robust = thermoml.fit_equation(table, form, robust=True, **FORMS[form])
    np.testing.assert_allclose(robust(t), true_pressure(t), rtol=0.01)
    assert robust.valid_range == {"T": (290, 400)}
    assert thermoml.deviations(robust)["set_aside"].to_pylist() == [0, 0, 0, 0, 0, count]

    with collecting_warnings() as messages:
        try:
            thermoml.fit_equation(table, form, **FORMS[form])
        except EquationError as error:  # Antoine's C may have no best value.
            messages.append(str(error))
    (message,) = messages
    assert "from 10.0000/9, far" in message and "--robust" in message
    assert message.count("10.0000/") == 1


@once
def test_a_plain_fit_keeps_its_numbers_when_it_warns():
    t, y = np.linspace(280, 340, 13), 1100 - np.linspace(280, 340, 13)
    y[4] += 90
    (data,) = thermoml.datasets(
        paper(1, {"T/K": t, "Mass density": y, "u": [0.2] * 13}, phases="Liquid")
    )
    with pytest.warns(EquationWarning, match="ruled by 1 point from data set 1.* kg/m3 at"):
        plain = thermoml.fit_equation(data, "polynomial", terms=2)
    np.testing.assert_allclose(plain(t), np.polyval(np.polyfit(t, y, 1), t))


@once
def test_good_points_are_not_blamed_for_a_form_that_is_too_simple():
    cold = measured(9, np.linspace(165, 200, 6), u=0.001)
    warm = [measured(n, np.linspace(300, 500, 9) + n) for n in range(1, 5)]
    with pytest.warns(EquationWarning, match="need not be wrong"):
        thermoml.fit_equation(rows(*warm, cold), "Antoine")


@once
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("form", ["Wagner25Linear", "polynomial"])
def test_on_clean_points_the_two_fits_agree_and_neither_warns(form, seed):
    random, reports = np.random.default_rng(seed), []
    for number, (ends, share) in enumerate(zip(RANGES, [1e-4, 2e-3, 1e-2], strict=False)):
        t = np.linspace(*ends, 6 + 8 * number)
        y = true_pressure(t) if form != "polynomial" else 1100 - t + 1e-3 * t**2
        noisy = y * (1 + share * random.normal(size=len(t)))
        reports.append(paper(number, {"T/K": t, VAPOR: noisy, f"u({VAPOR})": share * y}))
    options, t = FORMS.get(form, {}), np.linspace(290, 400, 12)
    plain = thermoml.fit_equation(rows(*reports), form, **options)
    robust = thermoml.fit_equation(rows(*reports), form, robust=True, **options)
    assert (np.abs(robust(t) - plain(t)) < plain.standard_uncertainty(t)).all()
    np.testing.assert_allclose(robust.standard_uncertainty(t), plain.standard_uncertainty(t), 0.3)


@once
def test_a_few_clean_points_without_uncertainties_are_not_blamed():
    t, random = np.linspace(280, 340, 7), np.random.default_rng(0)
    for _ in range(8):
        report = paper(
            1, {"T/K": t, "Mass density": 1100 - t + random.normal(size=7)}, phases="Liquid"
        )
        fit = thermoml.fit_equation(thermoml.datasets(report)[0], "polynomial", robust=True)
        assert thermoml.deviations(fit)["set_aside"].to_pylist() == [0]


@pytest.mark.parametrize("uncertainty", [{"u": [0.1] * 11}, {}], ids=["stated", "unstated"])
def test_the_weights_of_one_data_set_are_written_with_it(uncertainty):
    t = np.linspace(280, 330, 11)
    y = 1100 - t + 0.1 * np.random.default_rng(1).normal(size=11)
    y[3] += 4
    report = paper(1, {"T/K": t, "p/kPa": 100, "Mass density": y} | uncertainty, phases="Liquid")
    (data,) = thermoml.datasets(report)
    with pytest.warns(EquationWarning, match="ruled by"):
        thermoml.fit_equation(data, "polynomial", terms=2)
    with pytest.warns(EquationWarning, match="set aside 1 of 11"):
        thermoml.fit_equation(data, "polynomial", terms=2, robust=True)
    written = chemschema.dumps(report)
    assert b"Tukey" in written
    plain, robust = thermoml.equations(thermoml.read(written, strict=True))
    others = np.polyfit(np.delete(t, 3), np.delete(y, 3), 1)
    np.testing.assert_allclose(robust(t), np.polyval(others, t), atol=0.03)

    by_point = thermoml.deviations(robust, by_point=True).to_pydict()
    assert by_point["variable"] == t.tolist()
    assert by_point["deviation"] == pytest.approx(100 * (y / robust(t) - 1))
    assert by_point["weight"][3] == 0 < 0.5 < min(np.delete(by_point["weight"], 3))
    assert thermoml.deviations(robust)["weights"].to_pylist() == [by_point["weight"]]
    assert thermoml.deviations(plain, by_point=True)["weight"].to_pylist() == [1] * 11


@once
def test_the_plot_of_a_written_fit_marks_what_was_set_aside(good):
    with pytest.warns(EquationWarning, match="set aside"):
        fit = thermoml.fit_equation(rows(*good, typo()), "Wagner", robust=True, **CRITICAL)
    written = chemschema.dumps(fit.dataset.report)
    assert codes(chemschema.validate(written)) == ["conflicting-values"]
    whole, off = chemschema.plot(thermoml.read(written)).axes
    for axes in (whole, off):
        (marks,) = (line for line in axes.lines if line.get_label() == "Set aside")
        assert marks.get_xdata().tolist() == [330]
    assert off.get_ylim()[1] < 10


@once
def test_a_pressure_of_zero_stops_only_a_plain_fit(good):
    table = rows(*good, paper(9, {"T/K": [300], VAPOR: [0.0]}))
    with pytest.raises(EquationError, match="above zero, unlike those of 10.0000/9"):
        thermoml.fit_equation(table, "Wagner", **CRITICAL)
    with pytest.warns(EquationWarning, match="left out 1 point .* not above zero"):
        thermoml.fit_equation(table, "Wagner", robust=True, **CRITICAL)


@once
def test_a_paper_is_left_out_by_its_doi_or_file(good):
    expected = thermoml.fit_equation(rows(*good), "Wagner", **CRITICAL).parameters
    table = rows(*good, typo())
    for name in ("https://doi.org/10.0000/9", ["5.XML"]):
        fit = thermoml.fit_equation(table, "Wagner", exclude_doi=name, **CRITICAL)
        assert fit.parameters == expected
    with pytest.warns(EquationWarning, match="none of the rows is of 10.0000/99"):
        thermoml.fit_equation(rows(*good), "Wagner", exclude_doi="10.0000/99", **CRITICAL)


@once
def test_the_flags_of_the_command(good, tmp_path):
    for number, report in enumerate([*good, typo()]):
        chemschema.write(report, tmp_path / f"{number}.xml")
    flags = ["--form=Antoine", "-j1", "--robust", "--by-point", "--exclude-doi=10.0000/2"]
    with pytest.warns(EquationWarning, match="set aside 1 of 31"):
        done = CliRunner().invoke(
            commands.app, ["fit", str(tmp_path), *flags], catch_exceptions=False
        )
    lines = [line.split() for line in done.stdout.splitlines() if line.startswith("10.0000/")]
    assert len(lines) == 31
    assert [line[:2] for line in lines if line[-1] == "0"] == [["10.0000/9", "330"]]


def test_boiling_temperatures_join_with_their_uncertainty_through_the_slope():
    def ln_p(t, a, b, c):
        return a + b / (t + c)

    exact, noise = (16.9, -3800, -42), np.random.default_rng(0).normal(size=11)
    t = np.linspace(290, 390, 11)
    t[-1] = exact[1] / (np.log(101.325) - exact[0]) - exact[2]
    p = np.exp(ln_p(t, *exact))
    p[:5] *= 1 + 0.002 * noise[:5]
    t[5:] += 0.05 * noise[5:]
    table = rows(
        paper(1, {"T/K": t[:5], VAPOR: p[:5], f"u({VAPOR})": 0.002 * p[:5]}),
        paper(2, {"p/kPa": p[5:-1], "Boiling point/K": t[5:-1], "u": [0.05] * 5}),
        paper(3, {"Normal boiling temperature": t[-1:], "u": [0.05]}),
    )
    fit = thermoml.fit_equation(table, "Antoine")
    slopes = -exact[1] / (t + exact[2]) ** 2
    sigma = np.concatenate([np.full(5, 0.002), 0.05 * slopes[5:]])
    expected, _ = curve_fit(ln_p, t, np.log(p), exact, sigma)
    np.testing.assert_allclose(fit(t), np.exp(ln_p(t, *expected)), rtol=1e-5)

    (again,) = thermoml.equations(thermoml.read(chemschema.dumps(fit.dataset.report), strict=True))
    assert thermoml.datasets(again.dataset.report)[1].properties[0].unit == "K"
    by_point = thermoml.deviations(again, by_point=True)
    assert by_point["variable"].to_pylist() == t.tolist()
    assert by_point["value"].to_pylist() == pytest.approx(p)


@once
def test_a_table_weighs_the_uncertainty_of_the_temperature():
    t, u_t = np.array([280.0, 300, 320, 340]), np.array([0.1, 2, 0.1, 3])
    y = 1100 - t + [0, 1, 0, -2]
    table = rows(
        paper(1, {"T/K": t, "u(T)/K": u_t, "Mass density": y, "u": [0.2] * 4}, phases="Liquid")
    )
    assert table["temperature_uncertainty_K"].to_pylist() == u_t.tolist()
    expected = np.polyval(np.polyfit(t, y, 1, w=1 / np.hypot(0.2, u_t)), t)
    fit = thermoml.fit_equation(table, "polynomial", terms=2)
    np.testing.assert_allclose(fit(t), expected, atol=1e-3)

    earlier = table.drop_columns(["temperature_uncertainty_K", "pressure_uncertainty_kPa"])
    with pytest.warns(EquationWarning, match="stored without the uncertainties|ruled"):
        fit = thermoml.fit_equation(earlier, "polynomial", terms=2)
    np.testing.assert_allclose(fit(t), np.polyval(np.polyfit(t, y, 1), t))


@once
@pytest.mark.parametrize("robust", [False, True])
def test_a_point_above_the_critical_temperature_is_left_out(robust):
    t = np.linspace(300, 510, 8)
    report = paper(1, {"T/K": [*t, 513.99], VAPOR: [*true_pressure(t), 6140]})
    for data in (rows(report), thermoml.datasets(report)[0]):
        with pytest.warns(EquationWarning, match=r"left out 1 point above .* \(up to 513.99 K\)"):
            fit = thermoml.fit_equation(data, "Wagner", robust=robust, **CRITICAL)
        assert [fit.parameters[f"A[{i}]"] for i in (1, 2, 3, 4)] == pytest.approx(WAGNER["A"])
        assert fit.valid_range == {"T": (300, 510)}
