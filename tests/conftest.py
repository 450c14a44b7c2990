import gc
from collections import defaultdict
from itertools import count

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
gc.set_threshold(200_000, 50, 100)  # as the command does: trees are many objects without cycles


@pytest.hookimpl(tryfirst=True)  # before -m chooses
def pytest_collection_modifyitems(items):
    """Of a test that is marked `sampled(k)`, all cases but every k-th are heavy."""
    places = defaultdict(count)
    for item in items:
        if (mark := item.get_closest_marker("sampled")) and not item.get_closest_marker("slow"):
            if next(places[item.function]) % mark.args[0]:
                item.add_marker("heavy")


def pytest_collection_finish():
    """The modules and the tests stay to the end, so the collector need not walk them again."""
    gc.freeze()


@pytest.fixture(autouse=True)
def one_core(monkeypatch, request):
    """The tests fill the cores themselves, so the search for a counterexample waits its turn."""
    if "two_cores" not in request.fixturenames:
        monkeypatch.setattr("combinatorics.runtime.isolation.has_spare_core", lambda: False)


@pytest.fixture
def two_cores(monkeypatch):
    monkeypatch.setattr("combinatorics.runtime.isolation.has_spare_core", lambda: True)
