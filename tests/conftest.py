import pytest

from validator.cli.main import main


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    """A fault of our own must fail a test with its traceback, not pass as `undecided`."""
    monkeypatch.setenv("PDFVET_DEBUG", "1")
    monkeypatch.delenv("PDFVET_PASSWORD", raising=False)


@pytest.fixture
def pdfvet(capsys, tmp_path, monkeypatch):
    """Run the command in an empty folder. Gives the exit code, standard output and standard error."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return run
