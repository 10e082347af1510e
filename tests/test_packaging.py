"""An editable install sees every file, so only this shows that a wheel would too."""

import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
SETUP = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]


def folder_of(package):
    return ROOT / SETUP["package-dir"].get(package, package.replace(".", "/"))


def test_every_file_of_the_product_goes_into_the_wheel():
    shipped = set()
    for package in SETUP["packages"]:
        for pattern in ["*.py", *SETUP["package-data"].get(package, [])]:
            shipped.update(folder_of(package).glob(pattern))
    files = {path for top in SETUP["package-dir"].values() for path in (ROOT / top).rglob("*") if path.is_file()}
    assert sorted(path for path in files - shipped if "__pycache__" not in path.parts) == []
    assert all(folder_of(package).is_dir() for package in SETUP["packages"])
