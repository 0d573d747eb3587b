"""What a design makes least, and what its brief asks besides the sign-off."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from conrod.arrays import Floats
from conrod.inputs.case import LoadCase, engine_case
from conrod.inputs.rod import ForgedRod
from conrod.records.design import Brief
from conrod.study.design.margins import Margins
from conrod.study.design.swing import swing_margins, wall_below_pin

AIM = "aim"  # among the figures and the slopes: the logarithm of what is to be least
BALANCE = "balance"
BALANCED_PERCENT = 0.05  # either side of 100
# Where the reciprocating mass is the aim, the total has this weight, so that none is wasted.
OF_TOTAL = 0.1

# From the rod's points, and its length. Each is measured with the bolts in.
ROOMS: dict[str, Callable[[Floats, float], float]] = {
    "across_mm": lambda points, _: 2 * np.abs(points[:, 0]).max(),
    "above_mm": lambda points, _: points[:, 1].max(),
    "below_mm": lambda points, length: -length - points[:, 1].min(),
    "shank_width_mm": lambda points, length: 2 * np.abs(_in_shank(points, length)[:, 0]).max(),
    "shank_thickness_mm": lambda points, length: 2 * np.abs(_in_shank(points, length)[:, 2]).max(),
}


def _in_shank(points: Floats, length: float) -> Floats:
    """Those in the middle third between the centres."""
    return points[np.abs(points[:, 1] + length / 2) <= length / 6]


def aim_of(brief: Brief, figures: Mapping[str, float]) -> float:
    total = math.log(figures["total_kg"])
    if brief.aim == "reciprocating":
        return math.log(figures["reciprocating_kg"]) + OF_TOTAL * total
    return total


def aimed_kg(brief: Brief, figures: Mapping[str, float]) -> float:
    return figures["reciprocating_kg" if brief.aim == "reciprocating" else "total_kg"]


def brief_margins(
    brief: Brief, figures: Mapping[str, float], points: Floats, rod: ForgedRod, case: LoadCase
) -> Margins:
    found = {
        f"room_{name}@rod": math.log(most / ROOMS[name](points, rod.length_mm))
        for name, most in brief.room_mm.items()
        if name in ROOMS
    }
    engine = engine_case(case, "a design").engine
    in_swing = swing_margins(points, rod.length_mm, engine, wall_below_pin(brief, engine)).tolist()
    found |= {f"room_in_cylinder@stretch {n}": margin for n, margin in enumerate(in_swing)}
    if brief.aim == "balance":
        excess = figures["second_order_percent"] - 100
        found[f"{BALANCE}@least"] = (BALANCED_PERCENT + excess) / 100
        found[f"{BALANCE}@most"] = (BALANCED_PERCENT - excess) / 100
    return found
