"""Reads the reference data in rules/data/."""

import os
from functools import cache
from typing import Any

from validator.storage.cache import cached, fingerprint

RULES_FOLDER = os.path.join(os.path.dirname(__file__), "rules")


@cache
def load_data(name: str) -> dict[str, Any]:
    """Return rules/data/NAME.toml, parsed."""
    with open(os.path.join(RULES_FOLDER, "data", f"{name}.toml"), "rb") as file:
        content = file.read()

    def parse() -> dict[str, Any]:
        import tomllib

        return tomllib.loads(content.decode())

    return cached(f"data-{name}", fingerprint(content), parse)
