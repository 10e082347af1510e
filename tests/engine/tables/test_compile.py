"""A mistake in a table is refused, with its file and key."""

import pytest

from validator.engine.tables.compile import compile_tables
from validator.engine.tables.library import Library
from validator.errors import UsageError

HEAD = '[Box]\ntitle = "box"\nsource = "here"\n'


def compiled(folder, text):
    (folder / "boxes.toml").write_text(HEAD + text)
    return compile_tables(folder)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('Lid = "Lidd"', "Box.Lid: there is no table or type Lidd"),
        ('Lid = "[number"', "Box.Lid: the type '[number' is malformed"),
        ('Lid = "[number* name]"', "Box.Lid: only the end of an array may vary"),
        ('Lid = "(name name)"', "Box.Lid: a run of items belongs directly inside an array"),
        ('Lid = { type = "name", requierd = true }', "Box.Lid.requierd: Extra inputs"),
        ('Lid = { type = "name", require = "value" }', "require and must go together"),
        ('Lid = { type = "name", require = "valeu", must = "be" }', "Box.Lid: "),
        ("Lid = { required = true }", "Box.Lid: the entry has no type"),
        ('extends = "Box"', "Box extends itself"),
        ('by = "Kind"', "the family has no entry Kind"),
        ('[types]\nLoop = "name | Loop"', "Loop: a type can hold itself only inside"),
        ('[types]\nBox = "name"', "Box is already defined"),
    ],
)
def test_a_mistake_is_named(tmp_path, text, words):
    with pytest.raises(UsageError, match=r"^boxes\.toml: ") as raised:
        compiled(tmp_path, text)
    assert words in str(raised.value)


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        ("[name number?]", [1, 2]),
        ("[number{2,4}]", [2, 3, 4]),
        ("[(name number)*]", [0, 2, 4, 6]),
        ("[name (number{2})+]", [3, 5]),
        ("matrix", [6]),
    ],
)
def test_the_lengths_of_an_array(tmp_path, text, lengths):
    (option,) = Library(compiled(tmp_path, f'Lid = "{text}"'), 1.7).table("Box").entry("Lid").type.options
    assert [length for length in range(7) if option.detail.fits(length)] == lengths
