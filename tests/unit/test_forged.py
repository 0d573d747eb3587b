"""The forged family before any solid is built: its defaults, blank, rules and advice."""

import math
import re
from functools import reduce

import numpy as np
import pytest
import yaml
from scipy.spatial import KDTree

from conrod import InputError, load_rod
from conrod.assess.finishing import changes_for
from conrod.assess.topics.forging import forging_checks
from conrod.inputs.check_names import OF_FORGING
from conrod.inputs.rod import Rod
from conrod.loading.sources import Source
from conrod.records.check import margin
from conrod.shape.forged.blank import Blank
from conrod.study.forging import nearest_forged
from random_rods import random_pair
from support import FORGED, ROOT, STOCK

DOZEN = """\
format: 1
family: forged
length_mm: 144
material: C70S6
small_end: {bore_mm: 23, width_mm: 22}
big_end: {bore_mm: 50.6, width_mm: 22, shells: {inner_diameter_mm: 47.8}}
bolts: {thread_mm: 8, material: 12.9, torque_nm: 40, thread_friction: 0.12, head_friction: 0.12}
"""


@pytest.fixture
def dozen(tmp_path):
    (tmp_path / "rod.yaml").write_text(DOZEN)
    return tmp_path / "rod.yaml"


def checks_of(rod):
    return {check.name: check for check in forging_checks(rod)}


@pytest.mark.parametrize("kind", ["", "bolts=null", "bolts.nut_mm=13", "big_end.split_deg=-40"])
def test_a_dozen_values_give_a_rod_that_a_forge_takes(dozen, kind):
    rod = load_rod(dozen, kind.split())
    assert [name for name, check in checks_of(rod).items() if not check.passed] == []
    assert Rod.model_validate(rod.model_dump()).model_dump() == rod.model_dump()


def test_a_dimension_that_is_left_out_follows_those_that_are_given(dozen):
    usual, wide = (load_rod(dozen, more).shank for more in ([], ["shank.top_width_mm=24"]))
    assert wide.bottom_width_mm / 24 == pytest.approx(
        usual.bottom_width_mm / usual.top_width_mm, 0.01
    )
    assert load_rod(dozen, ["shank.web_mm=null"]).shank == usual


@pytest.mark.parametrize("seed", range(5))
def test_a_random_blank_is_closed_and_smooth_and_has_its_draft(seed, tmp_path):
    (tmp_path / "rod.yaml").write_text(yaml.safe_dump(random_pair(seed)[0]))
    rod = load_rod(tmp_path / "rod.yaml")
    patches = Blank(rod).patches((2,))
    places, normals = [], []
    for patch in patches:
        for side in (np.s_[0, 1:-1], np.s_[-1, 1:-1], np.s_[1:-1, 0], np.s_[1:-1, -1]):
            places.append(patch.sampled()[side])
            # The flat web's parameters can turn back beside the pocket's corner.
            facing = np.sign(patch.normals[side][:, 2:]) if patch.name == "web" else 1
            normals.append(facing * patch.normals[side])
    places, normals = np.vstack(places), np.vstack(normals)
    above = places[:, 2] > 1e-6
    distance, pairs = KDTree(places).query(places[above], 2)
    assert distance.max() < 1e-6  # what the kernel sews
    kinks = np.degrees(np.arccos((normals[pairs[:, 0]] * normals[pairs[:, 1]]).sum(1).clip(-1, 1)))
    assert np.median(kinks) < 1 and kinks.max() < 10  # the import calls 15° a sharp edge
    assert checks_of(rod)["forging_draft"].value == pytest.approx(rod.forging.draft_deg, abs=0.5)


def test_the_splines_pass_through_their_stations():
    factors = ["width.middle=0.9", "thickness.middle=1.1", "web.middle=0.6", "flange.middle=1.2"]
    rod = load_rod(FORGED, [f"shank.along.{each}" for each in factors])
    y = (-22 + 35 - 215) / 2

    def at_middle(name, column):
        (patch,) = (
            p for p in Blank(rod).distinct if p.name == name and np.ptp(p.grid[..., 1]) > 80
        )
        line = patch.sampled(8)[:, column]
        line = line[line[:, 1].argsort()]
        return [np.interp(y, line[:, 1], line[:, axis]) for axis in (0, 2)]

    (width, _), (outer, top), (rim, _) = (
        at_middle(*each) for each in (("flank", -1), ("edge", 0), ("rim", 0))
    )
    radii = 2 * rod.forging.edge_mm * math.tan(math.radians(45 - 5 / 2))
    expected = [0.9 * (32 - 6 * y / 215), 1.1 * 24, 0.6 * 7, 1.2 * 6.2]
    # Smoothing the parting line over 2.45 mm fills 0.03 mm of this waist.
    found = [2 * width, 2 * top, 2 * at_middle("web", 0)[1], outer - rim + radii]
    assert found == pytest.approx(expected, abs=0.04)


@pytest.mark.parametrize(
    ("name", "settings", "value"),
    [
        ("forging_draft", "forging.draft_deg=1", 1),
        ("forging_edge", "forging.edge_mm=0.5", 0.5),
        ("forging_fillet", "shank.fillet_mm=0.8", 0.8),
        ("forging_web", "shank.web_mm=2", 2),
        (
            "forging_rib",
            "shank.flange_mm=2.5 shank.pocket_top_mm=60 shank.pocket_bottom_mm=70",
            8.5 / 2.5,
        ),
        ("forging_bolt_wall", "bolts.spacing_mm=85.6", (85.6 - 70 - 14.2) / 2),
    ],
)
def test_each_forging_rule_measures_its_fault_and_its_advice_helps(name, settings, value):
    rod = load_rod(FORGED, settings.split())
    before = checks_of(rod)[name]
    assert not before.passed
    if name in ("forging_edge", "forging_fillet"):  # a radius is tighter where its path bends
        assert 0.7 * value < before.value <= value
    else:
        assert before.value == pytest.approx(value, rel=0.1)
    key, sign = changes_for(before, rod)[0]
    changed = reduce(getattr, key.split("."), rod) * (1 + 0.1 * sign)
    after = checks_of(load_rod(FORGED, [*settings.split(), f"{key}={changed:.3f}"]))[name]
    assert margin(after) > margin(before)


def test_the_examples_meet_every_forging_rule():
    for path in (FORGED, ROOT / "geometry/turbo-petrol-forged.yaml"):
        assert [c.name for c in forging_checks(load_rod(path)) if c.passed] == list(OF_FORGING)


@pytest.mark.parametrize(
    "setting",
    [
        "shank.thickness_mm=45", "shank.fillet_mm=9", "forging.edge_mm=4", "shank.top_width_mm=70",
        "shank.pocket_top_mm=20", "shank.pocket_bottom_mm=30", "small_end.blend_mm=2",
        "small_end.top_width_mm=44", "small_end.pad.length_mm=5", "big_end.boss_radius_mm=22",
        "big_end.boss_radius_mm=10", "big_end.boss_height_mm=20", "cap.rib_height_mm=1",
        "cap.rib_width_mm=42", "cap.seat_height_mm=10", "bolts.spacing_mm=80", "shank.oil_way_mm=7",
    ],
)  # fmt: skip
def test_a_refusal_names_the_dimension_and_a_value_that_mends_it(setting):
    key = setting.partition("=")[0]
    with pytest.raises(InputError, match=rf"--set {setting}: {key} is .*, but") as refusal:
        load_rod(FORGED, [setting])
    bound = re.search(r"Use at \w+ ([\d.]+),", str(refusal.value))[1]
    try:
        load_rod(FORGED, [f"{key}={bound}"])
    except InputError as error:  # so large a change may need a second one
        assert str(error).partition(", but ")[2][:20] not in str(refusal.value)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("shank.flange_mm=13", "flange_mm is 13, but .* no floor"),
        ("shank.pocket_top_mm=165", "ends overlap|no length"),
        ("shank.neck_radius_mm=2000", "no flank"),
        ("big_end.blend_mm=4000", "blend_mm is 4000, but .* middle"),
        ("length_mm=90", "length_mm is 90"),
        ("big_end.split_deg=40", "pocket_bottom_mm is 46, but .* bolt's hole"),
        ("bolts=null", "cap needs bolts"),
        ("small_end.step_radius_mm=8", "top_width_mm is missing"),
        ("shank.section=H", "section is not a key"),
        ("family=cast", "family is cast"),
    ],
)
def test_what_cannot_be_drawn_is_refused_by_its_key(settings, message):
    with pytest.raises(InputError, match=message):
        load_rod(FORGED, settings.split())


def test_a_drawn_rod_whose_boss_is_too_large_is_told_so():
    # The bolt's axis at x = 43.4 lies 14.98 from the line through (37, 16) and (0.5, 21).
    narrow = ["big_end.width_mm=32", "big_end.boss_radius_mm=15.5"]
    with pytest.raises(InputError, match=r"boss_radius_mm is 15.5, but .* Use at most 14.98"):
        load_rod(STOCK, narrow)


DRAWN = [
    path
    for path in sorted(ROOT.glob("geometry/**/*.yaml"))
    if not re.search("forged|measured|designed", str(path))
]


@pytest.mark.parametrize("path", DRAWN, ids=lambda path: path.stem)
def test_every_drawn_example_becomes_a_forged_rod_with_the_same_machined_sizes(path, tmp_path):
    (tmp_path / "rod.yaml").write_text(nearest_forged(Source.of_rod(path)).source.as_yaml(tmp_path))
    old, new = load_rod(path), load_rod(tmp_path / "rod.yaml")
    mating = {"bore_mm", "width_mm", "bush", "shells", "split_deg", "oil_hole_mm"}
    same = dict.fromkeys(("length_mm", "material", "bolts", "assembly", "limits", "fatigue"), True)
    same |= {"small_end": mating, "big_end": mating}
    assert new.family == "forged" and new.model_dump(include=same) == old.model_dump(include=same)
