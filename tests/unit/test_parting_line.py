"""The parting line meets its bands exactly, and follows the dimensions without a jump."""

import math

import numpy as np
import pytest

from conrod import load_rod
from conrod.inputs.dimensions import changed
from conrod.shape.forged.half import Half
from conrod.shape.forged.parting import Band, parting_line
from support import ROOT

# Its upper side is the tangent of both discs, whose normal leans by asin(3 / 10).
CONE = Band(np.array([0j, 10 + 0j]), np.array([5.0, 2.0]))
LEANING = math.acos(0.3)


@pytest.mark.parametrize(
    ("point", "distance", "normal"),
    [
        (-120 + 160j, 195, math.atan2(4, -3)),
        (10 + 24 - 7j, 23, math.atan2(-7, 24)),
        ((205 - 4j) * np.exp(1j * LEANING), 200, LEANING),
        ((205 + 4j) * np.exp(-1j * LEANING), 200, -LEANING),
        (-3 + 1j, math.hypot(3, 1) - 5, math.atan2(1, -3)),
    ],
)
def test_a_band_knows_a_points_distance_and_normal(point, distance, normal):
    found, angle = CONE.seen_from(np.array([point]))
    assert found[0] == pytest.approx(distance, abs=1e-9)
    assert np.exp(1j * angle[0]) == pytest.approx(np.exp(1j * normal), abs=1e-9)


@pytest.mark.parametrize(
    "key", ["small_end.outer_diameter_mm", "big_end.boss_radius_mm", "big_end.outer_diameter_mm"]
)
def test_with_large_radii_the_lines_length_has_no_jump(key):
    rod = load_rod(ROOT / "geometry/designed/zetor-balanced.yaml", ["shank.neck_radius_mm=250"])
    lengths = [parting_line(Half(changed(rod, {key: 0.05 * step}))).length for step in range(30)]
    assert np.abs(np.diff(lengths, 2)).max() < 2e-3
