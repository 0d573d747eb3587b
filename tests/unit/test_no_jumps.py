"""Neither rounding nor a node that moves a little may make a result jump."""

from types import SimpleNamespace

import numpy as np
import pytest

from conrod import load_case, load_rod
from conrod.assess.governing import as_over_the_cycle, with_hardest
from conrod.assess.topics.split import _at_bolt
from conrod.fe.extremes import extremes
from conrod.mechanics.loads import load_steps
from conrod.mechanics.mass import MassProperties
from conrod.records.contact import Face, Rubbing
from conrod.records.solution import Exclusion
from support import OVERSPEED, ROOT

# Across the rod, along it at the crankpin, and along it at the small end.
LOADS = np.array(
    [
        [0, -90, -100],  # firing
        [5, -20, -25],
        [1, 3, 2],
        [-5, 4, 3],
        [0, 30, 20],  # the end of the exhaust stroke
        [5, 4, 3],  # as hard to the side as step 1, and the mirror image of step 3
        [-1, 3, 2],
        [-5, 4, 3],  # step 3 again
    ],
    dtype=float,
)


@pytest.mark.parametrize("seed", range(10))
def test_rounding_does_not_choose_the_governing_steps(seed):
    rounded = LOADS + np.random.default_rng(seed).normal(scale=1e-10, size=LOADS.shape)
    assert with_hardest(rounded, []).tolist() == [0, 1, 3, 4, 5]
    assert with_hardest(rounded, [6]).tolist() == [0, 1, 2, 3, 4, 5, 6]


def test_rounding_does_not_choose_which_of_four_equal_peaks_gets_a_step():
    case = load_case(OVERSPEED, ["step_deg=20"])
    for share in 1 + np.random.default_rng(0).normal(scale=1e-9, size=20):
        mass = MassProperties(2.671e-3 * share, 72.217, 27.0, 215)
        (peak,) = (angle for angle in load_steps(case, mass).crank_angle_deg if angle % 20)
        assert peak < 180  # the others are at 360° less and plus that, and 720° less


@pytest.mark.parametrize("repeats", [1, 5, 20])
def test_the_amplitude_is_half_the_longest_chord_wherever_the_path_lingers(repeats):
    """A triangle of shear stresses. Its apex is furthest from the mean, but its base is longest."""
    corners = np.array([[-1, 0], [1, 0], [0, 1.5], *[[0, 0]] * repeats])
    modes = np.eye(6, dtype=np.float32)[None, :, 3:5]
    amplitude = extremes(modes, corners.astype(np.float32)).amplitude
    assert amplitude == pytest.approx([3**0.5], rel=1e-6)


@pytest.fixture(scope="module")
def rod():
    return load_rod(ROOT / "geometry/zetor-1504.yaml")


def gap_at_bolt(rod, beyond, gap):
    """Of pairs that lie `beyond` each bolt's axis."""
    x = rod.bolts.spacing_mm / 2 + beyond
    points = np.column_stack([x, np.full_like(x, -rod.length_mm), np.zeros_like(x)])
    return _at_bolt(rod, np.tile(gap(beyond), (1, 2)), np.vstack([points, points * [-1, 1, 1]]))


@pytest.mark.parametrize("seed", range(5))
def test_the_gap_of_a_wedge_is_read_exactly_at_the_bolt(rod, seed):
    beyond = np.random.default_rng(seed).uniform(-8, 8, 30)
    assert gap_at_bolt(rod, beyond, lambda x: 2 - 0.2 * x) == pytest.approx(2)


def test_the_gap_at_the_bolt_does_not_jump_as_pairs_move_away(rod):
    beyond = np.linspace(-8, 8, 22)
    shifts = np.linspace(0, 1, 201)
    gaps = [gap_at_bolt(rod, beyond + shift, lambda x: np.minimum(x, 0) ** 2) for shift in shifts]
    assert np.abs(np.diff(gaps)).max() < 0.005 * np.mean(gaps)


def test_a_node_that_sticks_in_the_chosen_steps_does_not_become_the_most_rubbed():
    """The second's ratio is one of rounding errors. The third is not assessed."""
    faces = np.array([Face.SHELLS] * 3 + [Face.SPLIT])

    def rubbing(ruiz):
        ones = np.ones(4)
        return Rubbing(np.arange(4), faces, ones, 1e-3 * np.array(ruiz), ones, np.array(ruiz))

    exclusion = np.array([Exclusion.NONE, Exclusion.NONE, max(Exclusion), Exclusion.NONE])
    whole = SimpleNamespace(
        rubbing=rubbing([120, 0.004, 300, 2]), nodes=SimpleNamespace(exclusion=exclusion)
    )
    before, now = rubbing([100, 8e-15, 250, 1e-14]), rubbing([101, 4e-5, 200, 1e-9])
    found = as_over_the_cycle(now, before, whole)
    assert found.ruiz_over_friction == pytest.approx([121.2, 0.00404, 303, 2])
    assert found.slip.tolist() == whole.rubbing.slip.tolist()
