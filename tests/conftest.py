import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def one_core(monkeypatch, request):
    """The tests fill the cores themselves, so the search for a counterexample waits its turn."""
    if "two_cores" not in request.fixturenames:
        monkeypatch.setattr("combinatorics.runtime.isolation.has_spare_core", lambda: False)


@pytest.fixture
def two_cores(monkeypatch):
    monkeypatch.setattr("combinatorics.runtime.isolation.has_spare_core", lambda: True)
