"""What the dimensions of a forged rod must meet, so that it can be drawn at all.

Whether a forge would take it is judged later, by `assess/topics/forging.py`.
"""

import math

import numpy as np

from conrod.inputs.forged import ForgedPad
from conrod.inputs.rod import ForgedRod
from conrod.shape.bolt_rules import check_bolts
from conrod.shape.end_rules import LEAST_CHAMFER_MM, check_bearings
from conrod.shape.forged.blank import Blank
from conrod.shape.forged.half import Half
from conrod.shape.forged.machining import (
    eye_half_width,
    eye_top,
    lowest_seat,
    seat_heights,
    seat_wall_x,
    step_length,
)
from conrod.shape.forged.measures import forged_wall_mm, least, least_draft_deg
from conrod.shape.forged.parting import PAD_ROUNDNESS
from conrod.shape.outline import bolt_line_of
from conrod.shape.rules import FACE_MM, WALL_MM, Rules

FLAT_MM = 0.3  # the narrowest face between two radii
FOLDED_DEG = -5  # an undercut this deep is a surface that has folded over
LEAST_SPLIT_DEG = 15


# fmt: off
def check_forged(rod: ForgedRod, quick: bool, rules: Rules | None = None) -> None:
    rules, half = rules or Rules(rod), Half(rod)
    check_bearings(rod, rod.small_end, rod.big_end)
    if half.between_bores[1] - half.between_bores[0] < rod.small_end.bore_mm:
        rules.refuse("length_mm", "the two ends leave no shank between them", "increase it")
    _section(rules, half)
    _rings(rules, half)
    _eye(rules, half)
    if rod.bolts:
        check_bolts(rules, bolt_line_of(rod))
        _bosses(rules, half)
        _cap(rules, half)
    _blends(rules, half)
    if not quick:
        _skin(rules, Blank(rod, drafted_holes=False))


def _inset(half: Half, width: float) -> float:
    """From the parting line in to a face of that width: the wall's draft and the edge's radius."""
    stock = half.rod.forging
    return (width / 2 + stock.allowance_mm) * math.tan(half.draft) + stock.edge_mm


def _section(rules: Rules, half: Half) -> None:
    rod, shank, edge = half.rod, half.rod.shank, half.rod.forging.edge_mm
    y = np.linspace(*half.between_bores, 41)
    thicknesses = half.flange_top(y) / (shank.thickness_mm / 2)
    narrower_end = min(rod.small_end.width_mm, rod.big_end.width_mm)
    rules.at_most_all("shank.thickness_mm", (narrower_end - 2 * WALL_MM) / thicknesses,
                      "the shank must be thinner than both ends", "widen the ends")
    webs = half.floor(1j * y) / (shank.web_mm / 2)
    rules.at_most("shank.web_mm", (2 * (half.flange_top(y) - 2 * WALL_MM - FLAT_MM) / webs).min(),
                  "the pockets would have no depth", "increase shank.thickness_mm")
    for_radii = half.flange_top(y) - half.floor(1j * y) - FLAT_MM
    rules.at_most("forging.edge_mm", for_radii.min() - WALL_MM,
                  "the pocket is not that deep", "reduce shank.web_mm")
    rules.at_most_all("shank.fillet_mm", for_radii / (1 - math.sin(half.draft)) - edge,
                      "with the rim's radius it is deeper than the pocket", "reduce shank.web_mm")
    rules.at_most_all("forging.edge_mm", (half.flange(y) - FLAT_MM) / (2 * half.radius_share),
                      "two such radii do not fit on a flange", "increase shank.flange_mm")
    towards_big = -y[-1] / rod.length_mm
    room = 0.9 * rod.small_end.outer_diameter_mm / shank.along.width.top
    room -= towards_big * shank.bottom_width_mm
    rules.at_most("shank.top_width_mm", room / (1 - towards_big),
                  "the shank must be narrower than the eye", "increase small_end.outer_diameter_mm")
    rules.at_least("shank.web_mm", WALL_MM / webs.min(), "no web is that thin", "thicken it more")
    if shank.oil_way_mm:
        rules.at_least("shank.oil_way_mm", WALL_MM, "no drill is that thin", "leave it out")
        rules.at_most("shank.oil_way_mm", shank.web_mm * webs.min() - 2 * WALL_MM,
                      "the hole would break out of the web", "increase shank.web_mm")
        rules.at_most("shank.oil_way_mm", rod.small_end.pin_mm / 2,
                      "it would take away the bearing under the pin", "leave it out")


def _rings(rules: Rules, half: Half) -> None:
    rod = half.rod
    rules.at_least("forging.allowance_mm", 2 * FACE_MM,
                   "the cutter would only graze the faces", "leave it out")
    ends = (("small_end", rod.small_end, "top"), ("big_end", rod.big_end, "bottom"))
    for name, end, side in ends:
        inset = _inset(half, end.width_mm)
        rules.at_least(f"{name}.outer_diameter_mm", end.bore_mm + 2 * (inset + WALL_MM),
                       "the draft and the edge's radius would leave no side face",
                       "reduce forging.draft_deg or forging.edge_mm")
        rules.leaves(0.4 * end.bore_mm - inset - rod.forging.allowance_mm,
                     "forging.draft_deg", f"the hole of {name} would close",
                     "reduce it, forging.allowance_mm or forging.edge_mm")
        rules.at_least(f"{name}.land_mm", WALL_MM + (end.chamfer_mm or 0),
                       "there would be no side face", "leave out any chamfer")
        rules.at_least(f"{name}.blend_mm", 0.4 * (end.width_mm - rod.shank.thickness_mm) + 1,
                       "the fall to the shank would be a step", "increase shank.thickness_mm")
        rules.at_least(f"shank.pocket_{side}_mm", end.bore_mm / 2 + end.land_mm + WALL_MM,
                       "the pocket would cut into the side face", f"reduce {name}.land_mm")
        if end.chamfer_mm:
            rules.at_least(f"{name}.chamfer_mm", LEAST_CHAMFER_MM,
                           "so small a chamfer cannot be meshed", "leave it out")
            rules.at_most(f"{name}.chamfer_mm", (end.outer_diameter_mm - end.bore_mm) / 2 - inset,
                          "the chamfer would leave no side face", "leave it out")


def _eye(rules: Rules, half: Half) -> None:
    eye = half.rod.small_end
    if eye.step_radius_mm:
        rules.given_if("small_end.top_width_mm", True, "a stepped eye")
    if eye.top_width_mm:
        rules.given_if("small_end.chamfer_mm", False, "an eye with parallel faces")
        rules.at_most("small_end.top_width_mm", eye.width_mm - 2 * WALL_MM,
                      "the eye can only narrow towards its top", "leave it out")
        rules.at_least("small_end.top_width_mm", eye.width_mm / 4,
                       "the eye would end in an edge", "reduce small_end.width_mm")
    if eye.step_radius_mm and eye.top_width_mm:
        step = (eye.width_mm - eye.top_width_mm) / 2
        rules.at_least("small_end.step_radius_mm", 1.2 * step,
                       f"the step is {step:g} mm high", "increase small_end.top_width_mm")
        rules.leaves(0.45 * eye.bore_mm - step_length(eye),
                     "small_end.step_radius_mm", "the step would run on under the pin",
                     "reduce it, or increase small_end.top_width_mm")
    top_width = 2 * float(eye_half_width(eye, eye_top(eye)))
    if eye.pad:
        _pad(rules, "small_end.pad", eye.pad, _inset(half, eye.width_mm), eye.outer_diameter_mm)
        if top_width < 2 * WALL_MM:
            rules.refuse("small_end.pad.height_mm", "the trapezoid faces meet below its top",
                         "reduce it, or increase small_end.top_width_mm")
    if eye.oil_hole_mm:
        rules.at_least("small_end.oil_hole_mm", WALL_MM, "no drill is that thin", "leave it out")
        rules.at_most("small_end.oil_hole_mm", min(eye.pin_mm / 2, top_width) - 2 * WALL_MM,
                      "the hole would cut through the eye", "leave the hole out")


def _pad(rules: Rules, key: str, pad: ForgedPad, inset: float, room: float) -> None:
    rules.at_least(f"{key}.length_mm", 1.2 * inset / PAD_ROUNDNESS,
                   "the draft and the edge's radius would leave it no top", "leave the pad out")
    rules.at_most(f"{key}.length_mm", room, "it is wider than what it stands on", "leave it out")


def _bosses(rules: Rules, half: Half) -> None:
    rod, big, bolts = half.rod, half.rod.big_end, half.rod.bolts
    assert bolts and big.boss_radius_mm and big.boss_height_mm
    if 0 < abs(big.split_deg) < LEAST_SPLIT_DEG:
        rules.refuse("big_end.split_deg", "so slight an angle cannot be drawn",
                     f"use 0, or at least {LEAST_SPLIT_DEG} either way")
    if big.split_deg:
        rules.given_if("bolts.nut_mm", False, "a square split")
    if big.notch_mm:
        rules.at_least("big_end.notch_mm", LEAST_CHAMFER_MM,
                       "so small a notch cannot be meshed", "leave it out")
        rules.at_most("big_end.notch_mm", big.land_mm - WALL_MM,
                      "the notch would cut through the side face", "increase big_end.land_mm")
    beside_bore = big.bore_mm + 2 * (big.notch_mm or 0) + bolts.hole_mm + 2 * WALL_MM
    rules.at_least("bolts.spacing_mm", beside_bore,
                   "the bolt holes would break into the bore", "reduce bolts.hole_mm")
    rules.at_most("bolts.nut_mm" if bolts.turned_mm > bolts.head_mm else "bolts.head_mm",
                  (big.width_mm - 4 * WALL_MM) * math.cos(half.draft) - 2 * FLAT_MM,
                  "its boss would be wider than the big end", "take a thinner bolt")
    rules.at_least("big_end.boss_radius_mm", (bolts.widest_mm / 2 + FLAT_MM) / math.cos(half.draft),
                   "the heads or nuts would overhang their seats", "reduce bolts.head_mm or nut_mm")
    rules.at_most("big_end.boss_radius_mm", big.width_mm / 2 - WALL_MM,
                  "the bosses would be wider than the big end", "increase big_end.width_mm")
    if not bolts.nut_mm:
        dome = big.boss_radius_mm - math.sqrt(big.boss_radius_mm**2 - bolts.hole_mm**2 / 4)
        rules.at_least("big_end.boss_height_mm", bolt_line_of(rod).thread[1] + dome + 2 * WALL_MM,
                       "the thread would run out of the boss", "reduce bolts.thread_length_mm")
    widest = half.half_width(np.linspace(*half.between_bores, 41)).max()
    room = seat_wall_x(rod) if bolts.nut_mm else (bolts.spacing_mm - bolts.hole_mm) / 2
    rules.leaves(room - 2 * WALL_MM - widest,
                 "shank.bottom_width_mm", "the bolts' holes or seats would cut into the shank",
                 "reduce it, or increase bolts.spacing_mm")


def _cap(rules: Rules, half: Half) -> None:
    rod, big, cap = half.rod, half.rod.big_end, half.rod.cap
    assert cap and rod.bolts and big.boss_radius_mm
    wall_x, fillet = seat_wall_x(rod), cap.seat_fillet_mm
    rules.at_most("cap.seat_fillet_mm", fillet + wall_x - big.bore_mm / 6,
                  "the seats leave no room for the cap's back", "reduce cap.seat_clearance_mm")
    for key in seat_heights(rod):
        rules.at_least(key, lowest_seat(rod, WALL_MM),
                       "the seats would cut into the bore", "increase bolts.spacing_mm")
    rules.at_least("cap.wall_mm", WALL_MM + (big.chamfer_mm or 0),
                   "there would be no side face", "leave out any chamfer")
    depths = np.array([big.outer_diameter_mm / 2, cap.seat_height_mm + big.boss_radius_mm])
    rules.at_least_all("cap.rib_height_mm", depths - big.bore_mm / 2 - cap.wall_mm,
                       "the rib must stand out beyond the ring and the bosses",
                       "reduce cap.seat_height_mm or big_end.outer_diameter_mm")
    rules.at_most("cap.rib_width_mm", big.width_mm - 2 * WALL_MM,
                  "the rib must be narrower than the cap", "increase big_end.width_mm")
    rules.at_least("cap.rib_width_mm", 2 * (rod.forging.edge_mm + WALL_MM),
                   "its edges' radii would meet", "reduce forging.edge_mm")
    rules.at_least("cap.blend_mm", 0.4 * (big.width_mm - cap.rib_width_mm) + 1,
                   "the fall to the rib would be a step", "increase cap.rib_width_mm")
    rules.at_least("cap.blend_mm", 0.4 * (big.width_mm - 2 * big.boss_radius_mm) + 1,
                   "the fall to the bosses would be a step", "increase big_end.boss_radius_mm")
    if cap.pad:
        _pad(rules, "cap.pad", cap.pad, _inset(half, cap.rib_width_mm), 2 * wall_x)


def _blends(rules: Rules, half: Half) -> None:
    """Each end's cutter stops half way between the bores, where it must be clear of the blank."""
    rod = half.rod
    middle = np.array([1j * np.mean(half.between_bores)])
    room = min(rod.small_end.width_mm, rod.big_end.width_mm) - WALL_MM - 2 * half.top(middle)[0]
    longer = "small_end" if rod.small_end.blend_mm > rod.big_end.blend_mm else "big_end"
    rules.leaves(room, f"{longer}.blend_mm", "the side faces would run on to the shank's middle",
                 "reduce it or shank.thickness_mm")


def _skin(rules: Rules, blank: Blank) -> None:
    """What only the drawn blank shows."""
    rod = blank.rod
    walls = [patch for patch in blank.distinct if patch.name in ("flank", "pocket_wall")]
    lowest = least(walls, lambda p: -p.sampled(by_v=1)[..., 2])
    if lowest.value < FACE_MM:
        rules.refuse("forging.edge_mm", f"the radii leave no wall {_near(lowest.at)}",
                     "reduce it or shank.fillet_mm")
    draft = least_draft_deg(blank)
    if draft.value < FOLDED_DEG:
        because = f"the blank's skin would fold over {_near(draft.at)}"
        if draft.at[1] > -rod.length_mm / 2:
            rules.refuse("shank.neck_radius_mm", because, "increase it or shank.pocket_top_mm")
        rules.refuse("shank.shoulder_radius_mm", because, "increase it or shank.pocket_bottom_mm")
    if not rod.bolts:
        return
    if forged_wall_mm(blank, ("rim", "pocket_wall", "fillet", "web")).value < WALL_MM:
        rules.refuse("shank.pocket_bottom_mm", "the pocket would cut into a bolt's hole",
                     "increase it, or reduce bolts.thread_length_mm")
    wall = forged_wall_mm(blank)
    if wall.value < WALL_MM:
        rules.refuse("big_end.boss_height_mm", f"a bolt's hole would break out {_near(wall.at)}",
                     "increase it or big_end.boss_radius_mm")
# fmt: on


def _near(place: list[float]) -> str:
    return f"near ({', '.join(format(each, 'z.0f') for each in place)}) mm"
