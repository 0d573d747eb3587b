"""Where a forged rod's machined faces lie."""

import math

import numpy as np

from conrod.arrays import Floats
from conrod.inputs.forged import ForgedEye
from conrod.inputs.rod import ForgedRod
from conrod.shape.arcs import rise


def seat_wall_x(rod: ForgedRod) -> float:
    """From the big-end centre across to the wall that the cutter of a bolt's seat leaves."""
    assert rod.bolts and rod.cap
    rim = (rod.bolts.spacing_mm - rod.bolts.widest_mm) / 2
    return rim - rod.cap.seat_clearance_mm - rod.cap.seat_fillet_mm


def seat_heights(rod: ForgedRod) -> dict[str, float]:
    """Of the seats of heads and nuts, from the split, by key."""
    assert rod.bolts and rod.cap and rod.big_end.boss_height_mm
    of_nuts = {"big_end.boss_height_mm": rod.big_end.boss_height_mm} if rod.bolts.nut_mm else {}
    return {"cap.seat_height_mm": rod.cap.seat_height_mm} | of_nuts


def lowest_seat(rod: ForgedRod, wall: float) -> float:
    """The height at which the radius beside a seat leaves that wall to the bore."""
    assert rod.cap
    fillet = rod.cap.seat_fillet_mm
    to_centre, across = rod.big_end.bore_mm / 2 + wall + fillet, seat_wall_x(rod) + fillet
    return math.sqrt(max(to_centre**2 - across**2, 0)) - fillet


def eye_top(eye: ForgedEye) -> float:
    return eye.outer_diameter_mm / 2 + (eye.pad.height_mm if eye.pad else 0)


def step_length(eye: ForgedEye) -> float:
    """How far below the centre a stepped eye reaches its full width."""
    assert eye.step_radius_mm and eye.top_width_mm
    return rise(eye.step_radius_mm, (eye.width_mm - eye.top_width_mm) / 2)


def eye_half_width(eye: ForgedEye, y: float | Floats) -> Floats:
    """The z of the small end's side face. A trapezoid has the full width at the end of its land."""
    narrow = (eye.top_width_mm or eye.width_mm) / 2
    if radius := eye.step_radius_mm:
        below = np.clip(-y, 0, step_length(eye))
        return np.asarray(narrow + radius - np.sqrt(radius**2 - below**2))
    land = -eye.bore_mm / 2 - eye.land_mm
    share = (y - land) / (eye.outer_diameter_mm / 2 - land)
    return np.asarray(eye.width_mm / 2 + share * (narrow - eye.width_mm / 2))
