import pytest

import validator
from corpus.builder import Sample
from validator.engine.expressions import ExpressionError, compile_expression, compile_template
from validator.engine.runtime import bind
from validator.engine.wording import render
from validator.model.pages import Page


@pytest.fixture(scope="module")
def page():
    pdf = Sample()
    pdf.page.update(Lang="(en)", One="1", Gone="null", List=f"[1 {pdf.add('2')} /x]", Evil="/a#1B#5B2J")
    return validator.open(pdf.build()).pages[0]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2 * 3 - -1", 8),
        ("Parent.Kids[0].Type == 'Page' and number == 1", True),
        ("Missing.Deeper[3]", None),
        ("Missing + 1", None),
        ("1 / 0", None),
        ("Missing < 1 or Missing >= 1 or 1 in Missing", False),
        ("One == true", False),
        ("0 <= One <= 1", True),
        ("2 in List and 'Gone' not in dict", True),
        ("[x * 2 for x in List if type_of(x) == 'integer']", [2, 4]),
        ("all(x > 0 for x in List)", False),
        ("sum(List) + max(List) + min(4, 5)", 9),
        ("text(Lang) == 'en' and matches(Lang, '[a-z]{2}')", True),
        ("bit(4, 3) and not bit(4, 1) and 6 & 3 == 2", True),
        ("'a' if is_indirect(dict, 'Parent') else 'b'", "a"),
        ("limit.most", 3),
    ],
)
def test_values(page, text, value):
    assert bind(compile_expression(text, Page, limits=["most"]), {"most": 3})(page) == value


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("rotaton == 0", "did you mean rotation"),
        ("document", "has no fact document"),
        ("number.real", "has no fact real"),
        ("dict.__class__", "cannot read"),
        ("open('x')", "no function open"),
        ("place()", "no function place"),
        ("len(1, 2)", "called wrongly"),
        ("limit.least", "no limit least"),
        ("1 +", "ends too soon"),
        ("not " * 2000 + "1", "too deeply"),
    ],
    ids=lambda text: text[:20],
)
def test_mistakes_fail_when_the_rule_loads(text, message):
    with pytest.raises(ExpressionError, match=message):
        compile_expression(text, Page)


def test_a_value_of_unknown_type_gives_no_python_attribute(page):
    assert bind(compile_expression("[Parent.owner, Parent.items, Lang.decode]", Page))(page) == [None] * 3


def test_messages_escape_and_withhold(page):
    parts = bind(compile_template("{{{Evil}}} {Lang} {List} {1 / 3} {Parent}", Page, ()))(page)
    assert render(parts, may_quote=True) == r"{a\x1b[2J} en 1, object 5, x 0.333 object 2"
    assert "(withheld) 1" in render(parts, may_quote=False)
