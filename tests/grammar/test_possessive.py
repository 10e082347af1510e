import re

import pytest

from validator.grammar.possessive import with_failing_branches


@pytest.mark.parametrize(
    ("regex", "changed", "text", "matched"),
    [
        ("(?:ab?c)*+", "(?:ab?c|(?!))*+", "aca", "ac"),
        ("(?:[0-9]+ ){1,3}+", "(?:[0-9]+ |(?!)){1,3}+", "1 2 3", "1 2 "),
        (r"[)*+]\)*+(?:a)*", r"[)*+]\)*+(?:a)*", "+))a", "+))a"),
    ],
)
def test_only_possessively_repeated_groups_change_and_match_as_before(regex, changed, text, matched):
    assert with_failing_branches(regex) == changed
    assert re.match(changed, text)[0] == matched
