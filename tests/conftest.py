import pytest


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    """A fault of our own must fail a test with its traceback, not pass as `undecided`."""
    monkeypatch.setenv("PDFVET_DEBUG", "1")
    monkeypatch.delenv("PDFVET_PASSWORD", raising=False)
