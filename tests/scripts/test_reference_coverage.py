import pytest

from scripts.reference_coverage import PAGE, cited_tables, render, survey

TABLES_IN = {"3": 35, "4": 44, "5": 23, "6": 7, "7": 15, "8": 80, "9": 51}
TABLES_IN |= {"A": 1, "C": 1, "D": 1, "F": 10, "G": 6, "H": 3}


def test_every_table_of_the_reference_is_accounted_for():
    chapters, problems = survey()
    numbers = [f"{chapter}.{index + 1}" for chapter, count in TABLES_IN.items() for index in range(count)]
    assert [row.number for rows in chapters.values() for row in rows] == numbers
    assert problems == []


def test_the_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == render(survey()[0]), "run: make docs"


@pytest.mark.parametrize(
    ("source", "numbers"),
    [
        ("PDF Reference 1.4, Table 3.18", ["3.18"]),
        ("PDF Reference 1.4, Tables 8.10, 8.11 and 8.14", ["8.10", "8.11", "8.14"]),
        ("PDF Reference 1.4, Tables F.3 to F.5", ["F.3", "F.4", "F.5"]),
        ("PDF Reference 1.4, 9.10.2 and Table 9.43", ["9.43"]),
        ("PDF Reference 1.4, Table 8.49 and 8.6.2", ["8.49"]),
        ("PDF Reference 1.4, Table 3.4; PDF Reference 1.7, Table 8.21", ["3.4"]),
        ("ISO 32000-1, Table C.1", []),
    ],
)
def test_citations_are_read(source, numbers):
    assert cited_tables(source) == numbers
