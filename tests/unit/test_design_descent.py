"""A descent on margins that are formulas, so that the lightest rod is known."""

import math
from types import SimpleNamespace

import pytest

from conrod import load_rod
from conrod.inputs.dimensions import dimensions_of
from conrod.records.design import Trial
from conrod.study.design.aims import AIM
from conrod.study.design.descent import LONGEST_REACH, Descent
from conrod.study.design.mending import settle
from conrod.study.design.variables import Freedom, Variable
from support import FORGED, ROOT

LIGHT, HEAVY = "bolts.torque_nm", "assembly.shell_fit.crush_mm"  # neither changes the shape
ROW = "big_end_close_in@rated"


class Ridge:
    """With u and v the logarithms of the two, the mass is v and the margin v - |u - 0.13| + 0.2.

    So the lightest rod that passes lies on the kink: u = 0.13 and v = -0.2.
    """

    def __init__(self):
        self.start = load_rod(FORGED)
        self.freedom = Freedom(
            [Variable(key, 1e-3, 1e3, {key: 1}) for key in (LIGHT, HEAVY)], False
        )

    def place(self, rod):
        values, first = dimensions_of(rod), dimensions_of(self.start)
        return [math.log(values[key] / first[key]) for key in (LIGHT, HEAVY)]

    def trial(self, rod, donor=None, freedom=None, slopes=False):
        u, v = self.place(rod)
        found = {LIGHT: {AIM: 0, ROW: math.copysign(1, 0.13 - u)}, HEAVY: {AIM: 1, ROW: 1}}
        margins = {ROW: v - abs(u - 0.13) + 0.2}
        return Trial(figures={AIM: v}, margins=margins, slopes=found if slopes else {})

    on_own_mesh = trial

    def descent(self):
        trial = self.trial(self.start, slopes=True)
        rod = self.start
        return Descent(self, self.freedom, rod, rod, trial, lambda row: 0, lambda descent: None)


def one_round(descent):
    for _ in range(3):
        descent.advance()
    descent.move_to(descent.rod, with_slopes=True)
    descent.set_pace(LONGEST_REACH)


def test_a_descent_stops_on_a_kink_once_it_has_seen_both_sides():
    ridge = Ridge()
    descent = ridge.descent()
    one_round(descent)
    assert ridge.place(descent.rod)[0] > 0.2
    for _ in range(2):
        one_round(descent)
        assert ridge.place(descent.rod) == pytest.approx([0.13, -0.2], abs=0.04)
    assert ridge.place(descent.rod) == pytest.approx([0.13, -0.2], abs=1e-6)


def test_a_variable_that_new_slopes_send_back_goes_more_slowly():
    descent = Ridge().descent()
    one_round(descent)
    assert descent.reach[LIGHT] < 0.6 * LONGEST_REACH


def test_mending_finds_new_slopes_when_the_old_ones_lead_away():
    """The rod lies beyond the kink and fails, and its slopes are those of the near side."""
    ridge = Ridge()
    descent = ridge.descent()
    for share in (1 / 3, 2 / 3, 1):
        steps = {LIGHT: 0.25 * share, HEAVY: -0.1 * share}
        descent.move_to(ridge.freedom.moved(ridge.start, steps), with_slopes=False)
    descent.go_on_own_mesh()
    assert descent.margins[ROW] == pytest.approx(-0.02)
    settle(descent, only_mends=True)
    assert descent.margins[ROW] > -1e-9
    assert ridge.place(descent.rod)[0] < 0.25


def test_slopes_are_renewed_at_a_rod_whose_tightening_a_small_step_hardly_changes():
    """A rounded angle would jump back in the first step, and into every slope of the bolts."""
    rod = load_rod(ROOT / "geometry/designed/turbo-petrol.yaml")
    freedom, asked = Freedom([Variable(HEAVY, 1e-3, 1e3, {HEAVY: 1})], True), []
    bench = SimpleNamespace(trial=lambda rod, *_, slopes: asked.append(rod) or Trial())
    Descent(bench, freedom, rod, rod, Trial(), lambda row: 0, print).renew_slopes_in_place()
    nudged = freedom.moved(asked[0], {HEAVY: 1e-4})
    assert nudged.bolts.angle_deg == pytest.approx(asked[0].bolts.angle_deg)
    assert nudged.bolts.angle_deg != pytest.approx(rod.bolts.angle_deg)
