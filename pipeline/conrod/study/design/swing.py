"""How much room the cylinder's wall leaves the rod as it swings."""

import numpy as np

from conrod.arrays import Floats
from conrod.inputs.engine import Engine
from conrod.mechanics.kinematics import CrankTrain, piston_travel, swing
from conrod.records.design import Brief

WALL_BELOW_PIN = "wall_below_pin_mm"  # how far it reaches past the piston pin, at the stroke's end
USUAL_BELOW, GAP = 0.1, 0.02  # of the cylinder's bore. Both are estimates
STRETCHES = 10  # of the rod's length, each with a margin of its own


def wall_below_pin(brief: Brief, engine: Engine) -> float:
    return brief.room_mm.get(WALL_BELOW_PIN, round(USUAL_BELOW * engine.bore_mm, 1))


def assumptions(brief: Brief, engine: Engine) -> list[str]:
    if WALL_BELOW_PIN in brief.room_mm:
        return []
    return [
        f"The rod must swing clear of a cylinder that is taken to end "
        f"{wall_below_pin(brief, engine):g} mm below the piston pin's lowest place. "
        f"Give yours with --room {WALL_BELOW_PIN}=MM."
    ]


def swing_margins(points: Floats, length: float, engine: Engine, below_pin: float) -> Floats:
    """In each stretch: one less the rod's half width over what the wall allows."""
    radius = (0.5 - GAP) * engine.bore_mm
    places = np.linspace(0, length, 200)
    along = -points[:, 1]
    allowed = np.interp(along, places, _half_widths(places, length, engine, radius, below_pin))
    # The cylinder is round, so it leaves less room away from the rod's middle plane.
    reach = np.abs(points[:, 0]) + radius - np.sqrt(np.maximum(radius**2 - points[:, 2] ** 2, 0))
    used = np.zeros(STRETCHES)
    stretch = (STRETCHES * along / length).astype(int).clip(0, STRETCHES - 1)
    np.maximum.at(used, stretch, reach / np.maximum(allowed, 1e-3 * radius))
    return 1 - used


def _half_widths(
    places: Floats, length: float, engine: Engine, radius: float, below_pin: float
) -> Floats:
    """At each distance from the pin: the least, over a turn, that lies within the wall."""
    crank = CrankTrain(engine.stroke_mm / 2, length, engine.crank_offset_mm)
    angle = np.radians(np.arange(0, 360, 0.25))[:, None]
    tilt = np.abs(swing(angle, crank))
    travel = piston_travel(angle, crank)
    wall = travel.max() - travel + below_pin  # below the pin, at that angle
    half_width = (radius - places * np.sin(tilt)) / np.cos(tilt)
    is_at_wall = places * np.cos(tilt) - half_width * np.sin(tilt) <= wall
    return np.asarray(np.where(is_at_wall, half_width, length).min(axis=0))
