"""Tells whether a stored result was made under the same rules as this run's."""

from __future__ import annotations

import hashlib
from types import CodeType

from validator.engine.catalog import catalog, rules_version
from validator.engine.checker import CheckRequest, prepare

_CAPS = ("check_seconds", "check_bytes", "unpacked_bytes")


def rules_key(request: CheckRequest) -> str:
    """Return the built-in rules' version, then a hash of the profiles and options.

    Credentials and caps are left out: all they can do is leave a file undecided, and that is checked again anyway.
    """
    plan = prepare(request)
    checks = [
        (rule_id, None if catalog().has_rule(rule_id) else _plain(check.rule), _plain(check.limits), check.holdings)
        for rule_id, alike in sorted(plan.by_rule.items())
        for check in alike
    ]
    limits = {name: value for name, value in request.options.limits._asdict().items() if name not in _CAPS}
    options = bool(request.profiles), request.options.decode_images, request.inventories, request.job, limits
    return f"{rules_version()}/{hashlib.sha256(ascii((plan.names, checks, options)).encode()).hexdigest()[:16]}"


def _plain(value: object) -> object:
    """Return something that reads the same in every process: without addresses, or the order of a set."""
    if isinstance(value, CodeType):
        return _plain((value.co_code, value.co_names, value.co_consts))
    if isinstance(value, set | frozenset):
        return sorted(map(ascii, value))
    return [_plain(part) for part in value] if isinstance(value, tuple) else value
