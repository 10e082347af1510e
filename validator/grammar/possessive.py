"""Makes possessive repeats work on Python 3.11.0 to 3.11.4, which Debian 12 ships."""

import re
import sys

# A class or an escape is passed over whole, so that only a real closing parenthesis is seen.
_REPEATED_GROUP_END = r"(?s)\\.|\[\^?\]?(?:\\.|[^]\\])*\]|(\))(?=(?:[*+?]|\{[0-9,]+\})\+)"


def with_failing_branches(regex: str) -> str:
    """End each possessively repeated group with a branch that never matches. The meaning stays the same.

    Those releases keep what the last, failed try of such a group had consumed. Trying one more branch gives it back.
    """
    return re.sub(_REPEATED_GROUP_END, lambda found: "|(?!))" if found[1] else found[0], regex)


def portable(regex: str) -> str:
    return with_failing_branches(regex) if sys.version_info < (3, 11, 5) else regex
