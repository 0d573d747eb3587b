"""The constraints that need no mesh: what can be drawn, and what a forge would take."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from conrod.assess.topics.forging import forging_checks
from conrod.differentiation import UNROUNDED
from conrod.inputs.rod import ForgedRod
from conrod.inputs.schema import Conflict
from conrod.shape.forged import measures
from conrod.shape.forged.blank import Blank
from conrod.shape.forged.half import Half
from conrod.shape.forged.machining import lowest_seat, seat_heights
from conrod.shape.forged.parting import NO_FLANK
from conrod.shape.forged.pocket import NO_FLOOR, pocket_of
from conrod.shape.forged.rules import check_forged
from conrod.shape.outline import bolt_line_of
from conrod.shape.rules import PLACE, Rooms
from conrod.study.design.margins import Margins, margin_of

DRAWN = "shape"  # the check's name in the rows of what can be drawn
# Of the big-end bore. A shape at the very edge of a rule has faces that mesh into slivers.
SPARE = 0.002
IN_PROPORTION = ("bolts.hole_mm", "bolts.pitch_mm")  # to the thread, which keeps their rules
WAVE = "wave"  # the same for the shank's smoothness, which is wished for and not demanded
RADII = ("forging_edge", "forging_fillet")
# The rules that take the least of a figure over some patches.
OVER_PATCHES = {
    "forging_edge": (measures.shaped, measures.edge_radii),
    "forging_fillet": (measures.shaped, measures.fillet_radii),
    "forging_draft": (measures.shaped, measures.drafts_deg),
    "forging_web": (measures.plates, measures.thicknesses),
}
STRETCH = 8  # of a patch's sampled sections, which share a row
BOLT_WALL = "forging_bolt_wall"  # the least of several walls, which a step must know apart
WALL_SPARE, DOME_SPARE = 0.01, 2.0  # the parting line is smoothed, which flattens the dome
LEAST_FLANK = 3  # times what can be drawn, since a flank that is too short has no measure
# Of that bore. A search would cut the cap down to a hinge there, whose stress no mesh agrees on.
LEAST_AT_SEAT = 0.03
THIN_AT_SEAT = "the seats would leave too thin a wall to the bore"
SCALE = 0.1  # of that bore: the room that counts as a margin of one


def rooms_of(rod: ForgedRod) -> Margins:
    rooms, bore = Rooms(rod), rod.big_end.bore_mm
    check_forged(rod, quick=True, rules=rooms)
    with suppress(Conflict):  # another rule is broken, which leaves no pocket to measure
        pocket = pocket_of(Half(rod))
        line = pocket.outside.line
        flank = (line.neck.start - line.shoulder.start).imag - LEAST_FLANK * pocket.half.detail
        rooms.leaves(flank, "shank.neck_radius_mm", NO_FLANK, "")
        for place, room in enumerate(pocket.floor_rooms()):
            rooms.leaves(room, "shank.flange_mm", f"{NO_FLOOR}{PLACE}{place}", "")
    found = {
        f"{DRAWN}@{rule}": (room / bore - SPARE) / SCALE
        for rule, room in rooms.found.items()
        if rule.partition(":")[0] not in IN_PROPORTION
    }
    if rod.bolts:
        lowest = lowest_seat(rod, LEAST_AT_SEAT * bore)
        for key, height in seat_heights(rod).items():
            found[f"{DRAWN}@{key}: {THIN_AT_SEAT}"] = (height - lowest) / bore / SCALE
    if rod.bolts and rod.limits.bolt_wall_mm and not rod.waive.get(BOLT_WALL):
        limit = rod.limits.bolt_wall_mm
        to_bore = measures.wall_to_bore_mm(Half(rod)).value
        found[f"{BOLT_WALL}@bore"] = to_bore / limit - 1 - WALL_SPARE
        if not rod.bolts.nut_mm:
            found[f"{BOLT_WALL}@dome"] = _height_to_spare(rod, limit) / limit
    return found


def _height_to_spare(rod: ForgedRod, wall: float) -> float:
    """Of a boss, whose dome must leave that wall at the thread's end.

    The check finds this wall at sample points, and so has no slope by the thread's length.
    """
    radius, height = rod.big_end.boss_radius_mm, rod.big_end.boss_height_mm
    assert rod.bolts and radius and height
    around = rod.bolts.hole_mm / 2 + DOME_SPARE * wall
    dome = radius - math.sqrt(max(radius**2 - around**2, 0))
    return height - dome - bolt_line_of(rod).thread[1]


def waves_of(rod: ForgedRod) -> Margins:
    """How each of the shank's splines bends at its inner stations, up and down.

    Many sections of one area weigh the same, and steps would zigzag between them along the rod.
    """
    found: Margins = {}
    for name, stations in rod.shank.along:
        for index, bend in enumerate(np.diff(np.log(list(dict(stations).values())), 2).tolist()):
            found |= {f"{WAVE}@{name} {index} up": bend, f"{WAVE}@{name} {index} down": -bend}
    return found


def forging_margins(rod: ForgedRod) -> Margins:
    """The worst place leaps about, so each stretch of each patch has a row.

    Those of the radii follow the curvature, which is smooth where a face is flat.
    """
    return dict(_forging_margins(rod.model_dump_json()))


@lru_cache(maxsize=200)  # the rods around a few steps
def _forging_margins(stored: str) -> Margins:
    rod = ForgedRod.model_validate_json(stored)
    blank = Blank(rod)
    found: Margins = {}
    for check in forging_checks(rod, UNROUNDED):
        if rod.waive.get(check.name):
            continue
        if check.name not in OVER_PATCHES:
            found[f"{check.name}@blank"] = margin_of(check)
            continue
        patches, figure = OVER_PATCHES[check.name]
        for number, values in enumerate(map(figure, patches(blank))):
            for start in range(0, len(values), STRETCH):
                least = float(values[start : start + STRETCH].min())
                found[f"{check.name}@patch {number}, {start}"] = (
                    1 - check.limit / least
                    if check.name in RADII
                    else margin_of(replace(check, value=least))
                )
    return found
