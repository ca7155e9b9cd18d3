"""Each format's commands stand in a group, and still answer to their earlier names."""

import pytest

from tests.support.documents import run_command
from tests.support.reference import PROJECT

EXAMPLES = PROJECT / "examples"
CALLS = [
    ("thermoml", "fit", EXAMPLES / "equation-antoine.xml", "--form", "Antoine"),
    ("thermoml", "import", EXAMPLES / "spreadsheet-densities.csv", "-o", "-"),
    ("rkd", "simulate", EXAMPLES / "rkd-shock-tube.xml", "-m", "h2o2.yaml", "-o", "-"),
    ("chemkin", "refit", EXAMPLES / "chemkin-database.dat", "-o", "new.dat"),
    ("chemkin", "compare", EXAMPLES / "chemkin-database.dat", EXAMPLES / "chemkin-thermo.dat"),
]


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[1])
def test_old_and_new_commands_print_the_same(call, tmp_path):
    new, old = (run_command(*arguments, cwd=tmp_path) for arguments in (call, call[1:]))
    assert new.returncode == 0 and new.stdout
    assert (old.returncode, old.stdout, old.stderr) == (0, new.stdout, new.stderr)


def test_the_help_lists_the_groups_and_not_the_old_names():
    lines = run_command("--help").stdout.partition("Commands:")[2].splitlines()
    names = {line.split()[0] for line in lines if line.strip()}
    assert {"thermoml", "rkd", "chemkin"} <= names
    assert not names & {call[1] for call in CALLS}


def test_a_formats_command_offers_only_the_options_that_apply():
    text = run_command("thermoml", "fit", "--help").stdout
    assert "--compound" in text
    assert "--einstein-a" not in text and "--experiment-type" not in text


@pytest.mark.parametrize("command", ["convert", "plot"])
def test_help_is_grouped_by_format(command):
    sections = run_command(command, "--help").stdout.split("\n\n")
    by_heading = {section.partition(":")[0]: section for section in sections}
    assert "--einstein-a" in by_heading["XSAMS options"]
    assert "--experiment-type" in by_heading["RKD options"]
    assert "--identify" in by_heading["ThermoML options"]


def test_an_option_that_does_not_apply_is_named_as_it_was_typed(tmp_path):
    done = run_command(
        "plot", EXAMPLES / "thermoml-density.xml", "-T", 300, "-o", tmp_path / "a.png"
    )
    assert done.returncode == 2
    assert "-T (in Python" in done.stderr and "--temperature" not in done.stderr
