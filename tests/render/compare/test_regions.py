import numpy as np
import pytest

from validator.render.compare.regions import MAX_REGIONS, regions_of


def test_neighbours_join_and_strangers_do_not():
    changed = np.zeros((400, 300), bool)
    changed[10:18, 20:25] = changed[12:20, 30:35] = changed[200:203, 290:300] = True
    assert regions_of(changed, 72) == [(20, 10, 35, 20), (290, 200, 300, 203)]


@pytest.mark.parametrize("density", [0.00002, 0.001, 0.3])
def test_a_few_regions_cover_every_changed_pixel_once(density):
    changed = np.random.default_rng(1).random((1101, 853)) < density
    covered = np.zeros(changed.shape, int)
    regions = regions_of(changed, 100)
    for left, top, right, bottom in regions:
        covered[top:bottom, left:right] += 1
    assert 0 < len(regions) <= MAX_REGIONS and (covered[changed] == 1).all()
