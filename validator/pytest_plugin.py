"""The pytest plugin. Every test run on the machine loads it, so it imports nothing of ours until a test asks."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    update_help = "store each PDF that assert_pdf_looks_like finds changed or new"
    parser.getgroup("pdfvet").addoption("--pdfvet-update", action="store_true", help=update_help)


@pytest.fixture(scope="session")
def assert_pdf_conforms(pytestconfig: pytest.Config) -> Callable[..., Any]:
    """`assert_pdf_conforms(path_or_bytes, *profiles)`: fail unless it passes, under the project's pdfvet settings."""
    from validator.api import read_settings
    from validator.testing import assert_conforms

    return partial(assert_conforms, settings=read_settings(pytestconfig.rootpath))


@pytest.fixture
def assert_pdf_looks_like(request: pytest.FixtureRequest) -> Callable[..., None]:
    """`assert_pdf_looks_like(path_or_bytes, stored)`: fail unless it looks like `stored`, found beside the test."""
    from validator.testing import assert_looks_like

    def compare(pdf: Any, stored: Any, **options: Any) -> None:
        __tracebackhide__ = True
        assert_looks_like(pdf, request.path.parent / stored, update=request.config.option.pdfvet_update, **options)

    return compare
