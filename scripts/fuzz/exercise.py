"""Does to one file all that a user can ask for, and raises if the answer is not one that a damaged file may get."""

from contextlib import suppress
from random import Random

import validator
from validator.cos.spelling import spell
from validator.engine.catalog import catalog
from validator.engine.inventories import MAKERS
from validator.engine.summary import overview
from validator.errors import LockedError, UnreadableError

_EXCUSES = ("exceeds the limit", "password", "encrypted", "has no decoder", "cannot verify")
_FAMILY_ODDS = {"pdfa-": 1, "pdfua-": 0.7, "pdfx-": 0.4, "archive": 0.3, "print-": 0.08, "gwg": 0.04}
"""The press profiles render pages, which takes as long as all the rest together."""


def random_profiles(random: Random) -> list[str]:
    names = sorted(catalog().profile_names)
    families = [family for family, odds in _FAMILY_ODDS.items() if random.random() < odds]
    return ["pdf", *(random.choice([name for name in names if name.startswith(family)]) for family in families)]


def exercise(data: bytes, profiles: list[str]) -> None:
    """Needs PDFVET_DEBUG=1, which lets a fault of our own through."""
    report = validator.check(data, profiles, decode_images=True, inventories=MAKERS)
    for undecided in report.undecided:
        is_decisive = any(report.verdicts[name] == "undecided" for name in undecided.profiles)
        assert not is_decisive or any(excuse in undecided.cause for excuse in _EXCUSES), undecided.cause
    for finding in report.findings:
        finding.message.encode()  # a lone surrogate would break every report
    with suppress(UnreadableError, LockedError), validator.open(data) as document:
        overview(document)
        spell(document.trailer)
