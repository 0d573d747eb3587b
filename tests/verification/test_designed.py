"""The committed winners of `conrod design`, each on its own mesh, with every check."""

from dataclasses import dataclass

import pytest

from conrod import analysis, load_rod
from conrod.inputs.envelope import signoff_study
from conrod.study.design.swing import USUAL_BELOW, swing_margins
from support import FORGED, ROOT


@dataclass
class Problem:
    start: object
    envelope: str
    most_kg: float
    binding: dict  # the limits that hold the winner
    of_envelope: tuple = ()


ZETOR = "zetor-1504-envelope.yaml"
PROBLEMS = {
    "zetor-lightest": Problem(
        FORGED, ZETOR, 1.95,
        {"buckling_out_of_plane": 2, "fatigue_big_end": 1.3, "fatigue_neck": 1.3, "yield_cap": 1,
         "small_end_close_in": 27, "big_end_close_in": 63, "shells_fit_pressure": 5,
         "forging_edge": 0.6, "forging_bolt_wall": 1},
    ),
    "zetor-balanced": Problem(
        FORGED, ZETOR, 2.201,
        {"buckling_out_of_plane": 2, "shells_fit_pressure": 5, "small_end_close_in": 27,
         "fatigue_shank": 1.3, "fatigue_big_end": 1.3, "fatigue_neck": 1.3, "yield_small_end": 1,
         "forging_draft": 3, "forging_edge": 0.6},
    ),
    "turbo-petrol": Problem(
        ROOT / "geometry/turbo-petrol.yaml", "turbo-petrol-envelope.yaml", 0.70,
        {"small_end_pressure": 150, "piston_pin_fatigue": 1.2, "shells_fit_pressure": 8,
         "small_end_close_in": 22.5, "big_end_close_in": 40.5, "fatigue_big_end": 1.2,
         "fatigue_shank": 1.2, "bolt_thread_fatigue": 1.2, "bolt_stripping": 1.5},
        ("engine.piston_pin.boss_gap_mm=23",),
    ),
}  # fmt: skip


def winner(name):
    return load_rod(ROOT / f"geometry/designed/{name}.yaml")


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_winner_fits_its_engine_and_eases_nothing(name):
    mating = {"bore_mm", "width_mm", "top_width_mm", "bush", "shells"}
    same = ("length_mm", "material", "model", "limits", "waive", "fatigue", "surface", "signoff")
    kept = dict.fromkeys(same, True) | {"small_end": mating, "big_end": mating}
    kept["assembly"] = {"small_end_clearance_mm", "big_end_clearance_mm"}
    if name == "zetor-balanced":
        kept |= {"bolts": True, "cap": {"seat_height_mm"}}
        kept["assembly"] |= {"bush_fit", "shell_fit"}
    start = load_rod(PROBLEMS[name].start)
    assert winner(name).model_dump(include=kept) == start.model_dump(include=kept)


@pytest.mark.slow
@pytest.mark.parametrize("name", PROBLEMS)
def test_a_winner_passes_and_stands_at_the_limits_that_bind(name):
    problem = PROBLEMS[name]
    study = signoff_study(winner(name), ROOT / "loadcases" / problem.envelope, problem.of_envelope)
    rod, cases = study.rods[0], [c.model_copy(update={"step_deg": 45}) for c in study.cases]
    found = analysis.analyse(rod, cases)
    checks, first = {check.name: check for check in found.verdict.checks}, found.cases[0]
    assert [key for key, check in checks.items() if not check.passed] == []
    assert {key: checks[key].limit for key in problem.binding} == pytest.approx(problem.binding)
    assert {key: checks[key].value for key in problem.binding} == pytest.approx(
        problem.binding, rel=0.08
    )
    assert first.summary.mass.total_kg <= problem.most_kg
    engine, points = cases[0].engine, first.solution.mesh.points
    assert swing_margins(points, rod.length_mm, engine, USUAL_BELOW * engine.bore_mm).min() > 0
    if name == "zetor-balanced":
        assert first.summary.balance.second_order_percent == pytest.approx(100, abs=0.05)
