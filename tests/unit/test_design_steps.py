"""The parts of `conrod design` that choose a step, on problems with known answers."""

import itertools
import math

import numpy as np
import pytest

from conrod import load_rod
from conrod.assess.topics.forging import forging_checks
from conrod.inputs.dimensions import GIVEN, WIDTHS, changed, dimensions_of
from conrod.inputs.engine import Engine
from conrod.loading.sources import Source, typed_settings
from conrod.mechanics.bolts import scatter, yield_force
from conrod.records.check import Check
from conrod.shape.feasibility import check_shape
from conrod.shape.forged.half import Half
from conrod.shape.forged.machining import lowest_seat, seat_wall_x
from conrod.shape.forged.parting import NO_FLANK, parting_line
from conrod.shape.forged.pocket import NO_FLOOR
from conrod.study.design.aims import AIM
from conrod.study.design.linear import FURTHER, LENIENT, PENALTY, RELUCTANCE, Linear
from conrod.study.design.margins import corrected, corrections, margin_of, worst_by_check
from conrod.study.design.rod_file import write_rod
from conrod.study.design.rounding import with_thread
from conrod.study.design.shape_rows import (
    DRAWN,
    RADII,
    SCALE,
    SPARE,
    THIN_AT_SEAT,
    forging_margins,
    rooms_of,
)
from conrod.study.design.shape_slopes import fences
from conrod.study.design.stepping import Outlook
from conrod.study.design.swing import GAP, swing_margins
from conrod.study.design.threads import drawn_with_thread
from conrod.study.design.variables import (
    THREAD,
    Freedom,
    is_retightened,
    matches,
    usual_threads,
    variables_of,
)
from support import FORGED, ROOT

NEAR_BOLTS = ("bolts", "big_end.boss_*", "cap.seat_*", "cap.rib_height_mm")
PETROL = ROOT / "geometry/turbo-petrol-forged.yaml"


def freedom_of(rod, fixed=()):
    return Freedom(variables_of(rod, fixed, [6, 16]), is_retightened(rod, fixed))


@pytest.mark.parametrize("start", [(0.3, 0.3), (5, 5)], ids=["failing", "heavy"])
def test_steps_reach_the_lightest_beam_and_its_prices(start):
    """Its mass is b h. Its strength b h² must be 8, and h at most 2 b. So b = 2^⅓ and h = 2 b."""
    logs, slopes = np.log(start), np.array([[1.0, 2.0], [1.0, -1.0]])
    for _ in range(20):
        margins = slopes @ logs - np.log([8, 0.5])
        linear = Linear(np.ones(2), margins, slopes, ["strength", "slenderness"])
        chosen = linear.best(np.full(2, -0.2), np.full(2, 0.2))
        logs += chosen.step
    assert np.exp(logs) == pytest.approx(np.array([1, 2]) * 2 ** (1 / 3))
    assert chosen.prices == pytest.approx([2 / 3, 1 / 3], abs=2 * RELUCTANCE)


@pytest.mark.parametrize(("slope", "bought"), [(2 / LENIENT, 0.05), (0.5 / LENIENT, 0.01)])
def test_a_lenient_margin_is_bought_only_if_it_is_cheap(slope, bought):
    """It lacks 5 %, of which 4 % may wait."""
    lenient = np.array([0.04])
    linear = Linear(np.ones(1), np.array([-0.05]), np.array([[slope]]), ["a"], leniency=lenient)
    chosen = linear.best(np.full(1, -1.0), np.full(1, 1.0))
    assert slope * chosen.step == pytest.approx([bought])
    assert chosen.prices == pytest.approx([(1 + RELUCTANCE) / slope])


def test_a_check_that_passes_is_not_given_up_for_one_that_fails():
    """One variable mends the first three times as fast as it breaks the second."""
    margins, slopes = np.array([-0.5, 0.02]), np.array([[3.0], [-1.0]])
    linear = Linear(np.zeros(1), margins, slopes, list("ab"), leniency=np.array([0.49, 0]))
    assert linear.best(np.full(1, -0.1), np.full(1, 0.1)).step == pytest.approx([0.02])


def test_a_step_that_only_mends_saves_nothing():
    """Two bars, of which the first is too weak and the second too strong."""
    linear = Linear(np.ones(2), np.array([-0.02, 0.1]), np.eye(2), list("ab"), only_mends=True)
    assert linear.best(np.full(2, -0.2), np.full(2, 0.2)).step == pytest.approx([0.02, 0])


@pytest.mark.parametrize("seed", range(5))
def test_rounding_takes_the_best_of_all_the_ways(seed):
    random = np.random.default_rng(seed)
    aim, slopes, margins = random.uniform(size=5), random.normal(size=(4, 5)), np.full(4, -0.5)
    steps = np.sort(random.uniform(size=(5, 4)) * [-1, -1, 1, 1])

    def cost(choices):
        step = steps[range(5), choices]
        near = step.clip(steps[:, 1], steps[:, 2])
        further = (FURTHER + aim * np.abs(step - near)) @ (step != near)
        lacking = np.minimum(margins + slopes @ step, 0).sum()
        return aim @ (near - steps[:, 1]) + further - PENALTY * lacking

    best = min(map(cost, itertools.product(range(4), repeat=5)))
    found = Linear(aim, margins, slopes, list("abcd")).best_of_four(steps)
    assert cost(found) == pytest.approx(best, rel=0.02)


@pytest.mark.parametrize("sense", ["at_least", "at_most"])
@pytest.mark.parametrize("limit", [0, 2])
def test_a_margin_grows_towards_the_safe_side_and_is_zero_at_the_limit(sense, limit):
    values = limit + np.linspace(-3, 3, 61)
    margins = [margin_of(Check("any", value, "", limit, True, "", sense)) for value in values]
    assert margins[30] == pytest.approx(0)
    assert (np.diff(margins) * (1 if sense == "at_least" else -1) > 0).all()


def test_corrected_margins_miss_no_hot_spot_of_the_fine_mesh():
    coarse = {"split_gap@rated": 0.1, "fatigue_cap@0,0,0": 0.2, "fatigue_cap@5,0,0": 0.3}
    fine = {"split_gap@rated": 0.08, "fatigue_cap@0,0,0": 0.25, "fatigue_cap@1,0,0": -0.1}
    found = corrected(coarse, corrections(coarse, fine | {"fatigue_cap@5,0,0": 0.4}))
    assert list(found.values()) == pytest.approx([0.08, -0.1, 0.4])


def test_what_mates_with_the_engine_is_no_variable_and_the_rest_is():
    keys = set(freedom_of(load_rod(FORGED)))
    assert not keys & ({*GIVEN, *WIDTHS, "assembly.big_end_clearance_mm"} - {THREAD})
    wanted = ("shank.along.web.middle", "cap.wall_mm", "bolts.spacing_mm", "bolts.torque_nm")
    assert keys >= {*wanted, THREAD, "assembly.shell_fit.crush_mm"}


def test_what_is_fixed_stays_however_the_variables_move():
    rod = load_rod(PETROL)
    freedom = freedom_of(rod, ["cap", "shank.web_mm", "bolts.head_mm", "bolts.torque_nm"])
    moved = freedom.moved(rod, dict.fromkeys(freedom, 0.05))
    assert (moved.cap, moved.shank.along.web) == (rod.cap, rod.shank.along.web)
    assert (moved.bolts.head_mm, moved.bolts.torque_nm) == (13.5, 30)
    assert moved.bolts.thread_mm == pytest.approx(8 * math.exp(0.05))


def test_another_thread_has_its_standard_pitch_and_is_turned_past_yield():
    rod = load_rod(PETROL)
    bolts = with_thread(rod, freedom_of(rod), 12.0).bolts
    assert (bolts.thread_mm, bolts.pitch_mm, bolts.hole_mm) == pytest.approx((12, 1.25, 12.6))
    assert scatter(bolts).least == pytest.approx(yield_force(bolts), rel=1e-6)


def test_the_bosses_make_room_for_a_larger_bolt(monkeypatch):
    monkeypatch.setattr("conrod.study.design.threads.STRIDE", 0.08)
    rod = load_rod(PETROL)
    freedom = Freedom([v for v in freedom_of(rod).variables if matches(v.key, NEAR_BOLTS)], False)
    outlook = Outlook(rod, freedom, {}, {key: {AIM: 0.01} for key in freedom})
    with pytest.raises(ValueError):
        check_shape(with_thread(rod, freedom, rod.bolts.thread_mm + 2))
    drawn = drawn_with_thread(outlook, rod.bolts.thread_mm + 2, {})
    check_shape(drawn)
    assert drawn.bolts.thread_mm == rod.bolts.thread_mm + 2


def test_a_small_bolt_keeps_the_least_fillet_that_a_file_may_give():
    rod = load_rod(PETROL, ["bolts.head_fillet_mm=0.6"])
    assert with_thread(rod, freedom_of(rod), 6.0).bolts.head_fillet_mm == pytest.approx(0.5)


@pytest.mark.parametrize("seed", range(20))
def test_a_rod_has_room_in_every_rule_just_if_it_can_be_drawn(seed):
    rod, random = load_rod(FORGED), np.random.default_rng(seed)
    values = dimensions_of(rod)
    keys = random.choice([key for key in freedom_of(rod) if key != THREAD], 8, replace=False)
    rod = changed(rod, {key: values[key] * random.uniform(-0.4, 0.4) for key in keys})
    drawn = {row: room for row, room in rooms_of(rod).items() if row.startswith(DRAWN)}
    no_quick_rules = (NO_FLOOR, NO_FLANK, THIN_AT_SEAT)
    rooms = [room for row, room in drawn.items() if not any(n in row for n in no_quick_rules)]
    if min(rooms) >= -SPARE / SCALE:
        check_shape(rod, quick=True)
    else:
        with pytest.raises(ValueError):
            check_shape(rod, quick=True)


def test_a_step_sees_the_pockets_floor_shrink_as_the_flanges_grow():
    rod = load_rod(FORGED)
    thicker = changed(rod, {"shank.flange_mm": 0.5})
    before, after = rooms_of(rod), rooms_of(thicker)
    row = next(row for row in before if row.endswith(f"{NO_FLOOR} #3"))  # half way along
    lost_mm = (before[row] - after[row]) * SCALE * rod.big_end.bore_mm
    assert lost_mm == pytest.approx(0.5, rel=0.05)


def test_a_step_sees_the_flank_run_out_between_neck_and_shoulder():
    rod = load_rod(FORGED)
    radii = [freedom_of(rod)[f"shank.{name}_radius_mm"] for name in ("neck", "shoulder")]
    freedom = Freedom(radii, retightens=False)
    for _ in range(12):
        outlook = Outlook(rod, freedom, {}, {key: {AIM: -0.1} for key in freedom})
        step = outlook.step(np.full(2, 0.12), {})
        rod = step.rod
    line = parting_line(Half(rod))
    assert any(NO_FLANK in row for row in step.prices)
    assert 0 < (line.neck.start - line.shoulder.start).imag < 0.05 * rod.length_mm


@pytest.mark.parametrize("wall", [1.0, 2.5])
def test_the_lowest_seat_leaves_that_wall_between_its_radius_and_the_bore(wall):
    rod = load_rod(FORGED, ["cap.seat_fillet_mm=8"])
    centre = seat_wall_x(rod) + 8 + 1j * (lowest_seat(rod, wall) + 8)
    radius = centre - 8 * np.exp(1j * np.linspace(0, np.pi / 2, 2000))
    assert np.abs(radius).min() - rod.big_end.bore_mm / 2 == pytest.approx(wall, abs=1e-4)


@pytest.mark.parametrize("above_mm", [0.0, 2.0])
def test_a_seat_has_no_room_left_where_it_leaves_3_percent_of_the_bore(above_mm):
    rod = load_rod(FORGED, ["cap.seat_fillet_mm=8"])
    bore = rod.big_end.bore_mm
    height = lowest_seat(rod, 0.03 * bore) + above_mm
    rod = changed(rod, {"cap.seat_height_mm": height - rod.cap.seat_height_mm})
    room = rooms_of(rod)[f"{DRAWN}@cap.seat_height_mm: {THIN_AT_SEAT}"]
    assert room * SCALE * bore == pytest.approx(above_mm, abs=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_the_steps_between_two_rods_are_those_that_were_taken(seed):
    """The head and the waist grow with the thread, and are variables too."""
    rod = load_rod(PETROL)
    freedom, random = freedom_of(rod), np.random.default_rng(seed)
    steps = {key: random.uniform(-0.01, 0.01) for key in freedom}
    assert freedom.between(rod, freedom.moved(rod, steps)) == pytest.approx(steps)


def test_a_fence_stands_where_a_step_breaks_a_radius():
    rod = load_rod(FORGED)
    freedom = Freedom([freedom_of(rod)["forging.edge_mm"]], retightens=False)
    before = forging_margins(rod)
    row = min((row for row in before if row.startswith("forging_edge")), key=before.get)
    (fence,) = fences(rod, freedom, np.array([-0.2]), {row: before[row] - 0.03})
    at_fence = freedom.moved(rod, {"forging.edge_mm": -fence.margin / fence.slopes[0]})
    assert forging_margins(at_fence)[row] == pytest.approx(before[row] - 0.03, abs=1e-3)


def test_rods_with_the_same_bores_have_the_same_ranges():
    stock = load_rod(FORGED)
    values = dimensions_of(stock)
    other = changed(stock, {key: -0.1 * values[key] for key in freedom_of(stock) if key != THREAD})
    ranges = [
        {each.key: (each.least, each.most) for each in freedom_of(rod, ["*.pad.*"]).variables}
        for rod in (stock, other)
    ]
    differing = {key for key in ranges[0] if ranges[0][key] != ranges[1][key]}
    fits = {"assembly.bush_fit.interference_mm", "assembly.shell_fit.crush_mm"}
    assert differing == {*fits, "bolts.torque_nm"}
    assert usual_threads(stock) == usual_threads(load_rod(FORGED, ["bolts.thread_mm=13"]))


def test_a_range_takes_in_a_start_that_lies_outside_it():
    rod = load_rod(FORGED, ["big_end.land_mm=0.8"])
    assert freedom_of(rod)["big_end.land_mm"].least == 0.8


def test_the_stretches_of_a_blank_have_the_least_radii_that_its_checks_find():
    rod = load_rod(PETROL)
    least = worst_by_check(forging_margins(rod))
    checks = {check.name: check for check in forging_checks(rod)}
    for name in RADII:
        assert checks[name].limit / (1 - least[name]) == pytest.approx(checks[name].value, abs=5e-3)


def test_a_step_can_leave_an_even_web_that_is_too_thin():
    """Its least thickness is everywhere at once, and no one station raises it."""
    rod = load_rod(PETROL, ["limits.web_mm=6.2"])
    webs = [each for each in freedom_of(rod).variables if ".along.web." in each.key]
    freedom = Freedom(webs, retightens=False)
    outlook = Outlook(rod, freedom, forging_margins(rod), {key: {AIM: 0.02} for key in freedom})
    step = outlook.step(np.full(5, 0.1), {})
    assert worst_by_check(forging_margins(step.rod))["forging_web"] == pytest.approx(0, abs=0.004)


@pytest.mark.parametrize("seed", range(10))
def test_a_point_has_room_to_swing_just_if_it_never_meets_the_cylinder(seed):
    """The point is carried round with the rod, in the engine's frame."""
    random = np.random.default_rng(seed)
    bore, crank, below = 80, random.uniform(30, 50), random.uniform(-10, 20)
    length, offset = crank * random.uniform(3, 4), random.uniform(-8, 8)
    sizes = {"bore_mm": bore, "stroke_mm": 2 * crank, "crank_offset_mm": offset}
    engine = Engine(**sizes, cylinders=1, compression_ratio=10, piston_group_kg=0.4)
    crankpin = crank * np.exp(1j * np.radians(np.arange(0, 360, 0.1))) - offset
    pin = 1j * (crankpin.imag + np.sqrt(length**2 - crankpin.real**2))
    down, radius = (crankpin - pin) / length, (0.5 - GAP) * bore
    outcomes = set()
    for x, along, z in random.uniform([5, 0, 0], [35, length / 2, 10], size=(40, 3)):
        path = pin + down * (along + 1j * np.array([[x], [-x]]))
        hits = (np.hypot(path.real, z) > radius) & (path.imag > pin.imag.min() - below)
        margin = swing_margins(np.array([[x, -along, z]]), length, engine, below).min()
        if abs(margin) > 0.02:
            assert hits.any() == (margin < 0)
            outcomes.add(margin < 0)
    assert outcomes == {True, False}


@pytest.mark.parametrize("path", [FORGED, PETROL])
def test_a_step_any_way_can_be_drawn_rounded_written_and_read_back(path, tmp_path):
    source = Source.of_rod(path).changed(typed_settings(["bolts.torque_nm={min: 28, max: 32}"]))
    rod, random = source.rod(), np.random.default_rng(1)
    freedom = freedom_of(rod, [THREAD])
    slopes = {key: {AIM: random.normal()} for key in freedom}
    step = Outlook(rod, freedom, {}, slopes).step(np.full(len(slopes), 0.1), {})
    assert np.median(np.abs(step.taken)) > 0.03
    rounded = Outlook(step.rod, freedom, {}, slopes).rounded({})
    write_rod(tmp_path / "rod.yaml", source, rounded, "a test")
    read = load_rod(tmp_path / "rod.yaml")
    assert dimensions_of(read) == pytest.approx(dimensions_of(rounded))
    assert np.ptp(read.tolerances["bolts.torque_nm"]) == pytest.approx(4)
    assert read.cap.wall_mm == round(read.cap.wall_mm, 1) != rod.cap.wall_mm
