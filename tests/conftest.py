import pytest
from hypothesis import HealthCheck, settings

from tests.support.bindings import LAB_SCHEMA, generated

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def lab(tmp_path_factory):
    """The bindings of an invented schema that uses every supported construct."""
    return generated(LAB_SCHEMA, tmp_path_factory.mktemp("lab"))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One worker runs mypy, whose cache makes all but its first run quick, and starts with that."""
    for item in items:
        if item.path.parent.name == "installed":
            item.add_marker(pytest.mark.xdist_group("installed"))
    items.sort(key=lambda item: item.path.parent.name != "installed")
