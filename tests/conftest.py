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
def side_tables(monkeypatch):
    """A plan's side tables are most of its work, so they keep only a few rows. The examples' plans keep all."""
    from tests.side_tables import BRIEF, use

    use(monkeypatch, BRIEF)


@pytest.fixture
def whole(monkeypatch, side_tables):
    """Gives side tables all their rows back: `whole("curve")`."""
    from tests.side_tables import WHOLE, use

    return lambda *names: use(monkeypatch, {name: WHOLE[name] for name in names})


@pytest.fixture
def rough(monkeypatch):
    """For a test that needs a size but not an exact one: no more studies than the design asks for, and coarse grids."""
    from planner.solver.simulation import search
    from planner.solver.what_if import worst_case

    monkeypatch.setattr(search, "FEWEST", 1000)
    monkeypatch.setattr(worst_case, "_steps", lambda sizer: 2)


def pytest_collection_modifyitems(items):
    """Those that share the examples' plans and pictures go together, and so to one worker."""
    items.sort(key=lambda item: not ("remembered" in item.fixturenames and _uses_examples(item)))


def _uses_examples(item):
    return "user" in item.fixturenames or bool({"examples", "example_plan"} & vars(item.module).keys())
