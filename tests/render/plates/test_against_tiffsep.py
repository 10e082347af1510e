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


def tiffsep(data, folder):
    (folder / "in.pdf").write_bytes(data)
    options = ["-q", "-dSAFER", "-sDEVICE=tiffsep", f"-r{PER_MM * 25.4}", "-dPrinted"]
    subprocess.run(["gs", *options, "-o", folder / "out.tif", folder / "in.pdf"], check=True, capture_output=True)
    plates = {}
    for path in folder.glob("out(*).tif"):
        with Image.open(path) as plate:
            plates[path.stem[4:-1]] = 100 - percent(plate)
    return plates


def is_edge(plate):
    """Mark the pixels within half a millimetre of a step, which two renderers place and smooth differently."""
    windows = sliding_window_view(np.pad(plate, 2, mode="edge"), (5, 5))
    return np.ptp(windows, axis=(2, 3)) > 2 * TOLERANCE


@pytest.mark.parametrize("name", SCENES)
def test_scene(name, tmp_path):
    data = build(name)
    theirs = tiffsep(data, tmp_path)
    with validator.open(data) as document:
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
