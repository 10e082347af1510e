"""Our plates agree with those of Ghostscript's tiffsep device, to within 3 points of ink."""

import shutil
import subprocess

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from PIL import Image

import validator
from corpus.parts.plate_scenes import SCENES, build
from validator.render.plates.separation import Separation, grid, trim_of

pytestmark = pytest.mark.skipif(not shutil.which("gs"), reason="Ghostscript (gs) is not installed")

PER_MM = 4
TOLERANCE = 3


def percent(levels):
    return np.asarray(levels, float) * 100 / 255


@pytest.fixture(scope="module")
def separated(tmp_path_factory):
    """One run serves every scene, as Ghostscript takes longer to start than to separate."""
    folder = tmp_path_factory.mktemp("tiffsep")
    for name in SCENES:
        (folder / f"{name}.pdf").write_bytes(build(name))
    options = ["-q", "-dSAFER", "-sDEVICE=tiffsep", f"-r{PER_MM * 25.4}", "-dPrinted", "-o", folder / "%d.tif"]
    subprocess.run(["gs", *options, *(folder / f"{name}.pdf" for name in SCENES)], check=True, capture_output=True)
    return folder


def tiffsep(name, folder):
    plates = {}
    for path in folder.glob(f"{list(SCENES).index(name) + 1}(*).tif"):
        with Image.open(path) as plate:
            plates[path.stem.partition("(")[2][:-1]] = 100 - percent(plate)
    return plates


def is_edge(plate):
    """Mark the pixels within half a millimetre of a step, which two renderers place and smooth differently."""
    windows = sliding_window_view(np.pad(plate, 2, mode="edge"), plate.shape)
    return np.ptp(windows, axis=(0, 1)) > 2 * TOLERANCE


@pytest.mark.parametrize("name", SCENES)
def test_scene(name, separated):
    theirs = tiffsep(name, separated)
    with validator.open(separated / f"{name}.pdf") as document:
        page = document.pages[0]
        view = grid(page, trim_of(page), PER_MM)
        ours = {ink: percent(plate) for ink, plate in Separation(page, view.dpi).plates(view).items()}
    blank = np.zeros((view.height, view.width))
    is_compared = ~np.any([is_edge(plate) for plate in theirs.values()], axis=0)
    assert is_compared.mean() > 0.7
    differences = {ink: ours.get(ink, blank) - theirs.get(ink, blank) for ink in ours | theirs}
    differences["total"] = sum(differences.values())
    worst = {ink: round(abs(difference)[is_compared].max(), 1) for ink, difference in differences.items()}
    assert max(worst.values()) <= TOLERANCE, worst
