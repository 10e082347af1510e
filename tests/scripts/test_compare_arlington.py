import pytest

from scripts.arlington.ours import OurTables
from scripts.arlington.theirs import read_model
from scripts.compare_arlington import compare, main

COLUMNS = "Key Type SinceVersion DeprecatedIn Required IndirectReference Inheritable PossibleValues Link"


def row(key, kind, *, since="1.0", required="FALSE", values="", link=""):
    return "\t".join([key, kind, since, "", required, "FALSE", "FALSE", values, link])


def write_model(folder, *label_rows):
    tables = {
        "FileTrailer": [row("Root", "dictionary", link="[Top]")],
        "Top": [row("PageLabels", "number-tree", since="1.3", link="[fn:SinceVersion(1.3,Label)]")],
        "Label": label_rows,
    }
    for name, rows in tables.items():
        (folder / f"{name}.tsv").write_text("\n".join([COLUMNS.replace(" ", "\t"), *rows]))


@pytest.fixture(scope="module")
def ours():
    return OurTables()


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        (row("St", "integer", since="1.3"), []),
        (row("St", "name", since="1.3"), ["PageLabel.St type"]),
        (row("St", "integer", since="1.3", required="TRUE"), ["PageLabel.St required"]),
        (row("St", "integer", since="1.5"), ["PageLabel.St since"]),
        (row("S", "name", since="1.3", values="[D,fn:SinceVersion(1.5,X)]"), ["PageLabel.S names"]),
        (row("Suffix", "string-text", since="1.3"), ["PageLabel.Suffix missing"]),
        (row("Suffix", "string-text", since="2.0"), []),
    ],
)
def test_differences_are_found_through_links(ours, tmp_path, changed, expected):
    write_model(tmp_path, row("P", "string-text", since="1.3"), changed)
    found = compare(ours, read_model(tmp_path), 1.7)
    assert [label for label in found if label.startswith("PageLabel.") and "extra" not in label] == expected


def test_an_unsettled_difference_fails(tmp_path, capsys):
    write_model(tmp_path, row("St", "name", since="1.3"))
    assert main([str(tmp_path)]) == 1
    assert "PageLabel.St type: ours integer, theirs name (Label)" in capsys.readouterr().out
