import gc
import os

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# With a core to each worker, threads only queue for Python's lock. The tests of threads ask for theirs by number.
if (worker := os.environ.get("PYTEST_XDIST_WORKER")) and hasattr(os, "sched_setaffinity"):
    cores = sorted(os.sched_getaffinity(0))
    os.sched_setaffinity(0, {cores[int(worker.removeprefix("gw")) % len(cores)]})

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Hypothesis also draws the literals of whichever of our modules are loaded, so that a test's examples would change
# with every edit, and with the tests that ran before it. It has no setting for this.
providers.is_local_module_file = lambda path: False


def pytest_collection_finish():
    """The collector would otherwise search every loaded library for garbage, again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture
def remembered(monkeypatch):
    from tests.remembered import remember

    remember(monkeypatch)


@pytest.fixture(autouse=True)
def brief(monkeypatch):
    """A plan's side tables are most of its work, so they keep only a few rows. The examples' plans keep all."""
    from tests.remembered import BRIEF, side_tables

    side_tables(monkeypatch, BRIEF)


@pytest.fixture
def whole(monkeypatch, brief):
    """For a test that reads every row of a side table."""
    from tests.remembered import WHOLE, side_tables

    side_tables(monkeypatch, WHOLE)


@pytest.fixture
def rough(monkeypatch):
    """For a test that needs a size but not an exact one: the search takes no more studies than the design asks for."""
    from planner.solver.simulation import search

    monkeypatch.setattr(search, "FEWEST", 1000)


def pytest_collection_modifyitems(items):
    """Those that share the examples' plans and pictures go together, and so to one worker."""
    items.sort(key=lambda item: "remembered" not in item.fixturenames)
