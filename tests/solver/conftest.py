import pytest

from tests.side_tables import BARE, BRIEF, use


@pytest.fixture(autouse=True)
def side_tables(monkeypatch):
    """Most tests here read the size alone."""
    use(monkeypatch, BARE)


@pytest.fixture
def brief(monkeypatch, side_tables):
    """For a test that reads a row of a side table, or words that could come from one."""
    use(monkeypatch, BRIEF)
