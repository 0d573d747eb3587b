"""What a forge asks of a blank, measured on its patches. Each figure comes with its place."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from conrod.arrays import Floats
from conrod.inputs.rod import ForgedRod, Rod
from conrod.inputs.usual import RUN_ON_PITCHES
from conrod.shape.forged.blank import Blank
from conrod.shape.forged.edges import in_plan
from conrod.shape.forged.half import Half
from conrod.shape.forged.patches import Patch
from conrod.shape.outline import bolt_line_of
from conrod.units import KG, KG_PER_M3

FLAT_MM = 1000.0  # stands for the radius of a surface with no such curvature


@dataclass(frozen=True)
class Measure:
    value: float
    at: list[float]


def blank_kg(rod: Rod) -> float | None:
    """With its holes punched and its flash trimmed. None unless the rod is of the forged family."""
    if not isinstance(rod, ForgedRod):
        return None
    return Blank(rod).volume * rod.material.density_kg_m3 * KG_PER_M3 / KG


def least(patches: Iterable[Patch], of: Callable[[Patch], Floats], density: int = 2) -> Measure:
    """`of` gives a value at each of a patch's places, sampled at that density."""
    found = []
    for patch in patches:
        values = of(patch).ravel()
        place = patch.sampled(density).reshape(-1, 3)[values.argmin()]
        found.append(Measure(float(values.min()), place.tolist()))
    return min(found, key=_value)


def shaped(blank: Blank) -> list[Patch]:
    """The web is nearly flat, and its patches have corners with no normal."""
    return [patch for patch in blank.distinct if patch.name != "web"]


def plates(blank: Blank) -> list[Patch]:
    """Those that lie along the parting plane: the web, or the cap's rib."""
    return [patch for patch in blank.distinct if patch.name in ("web", "face")]


def drafts_deg(patch: Patch) -> Floats:
    """Against the die's stroke. It is negative on an undercut."""
    return np.degrees(np.arcsin(patch.normals[..., 2].clip(-1, 1)))


def thicknesses(patch: Patch) -> Floats:
    return 2 * patch.sampled()[..., 2]


def edge_radii(patch: Patch) -> Floats:
    return 1 / np.maximum(patch.curvatures[..., 1], 1 / FLAT_MM)


def fillet_radii(patch: Patch) -> Floats:
    return 1 / np.maximum(-patch.curvatures[..., 0], 1 / FLAT_MM)


def least_draft_deg(blank: Blank) -> Measure:
    return least(shaped(blank), drafts_deg)


def least_edge_mm(blank: Blank) -> Measure:
    return least(shaped(blank), edge_radii)


def least_fillet_mm(blank: Blank) -> Measure:
    return least(shaped(blank), fillet_radii)


def least_web_mm(blank: Blank) -> Measure:
    return least(plates(blank), thicknesses)


def rib_ratio(blank: Blank) -> Measure:
    """The largest height of a flange above the web, over its thickness at its tip."""
    found = []
    for quarter in blank.quarters:
        half, pocket = quarter.half, quarter.pocket
        rim = pocket.side(np.linspace(pocket.start, pocket.end, 60))[0]
        ratio = (half.top(rim) - half.floor(rim)) / half.flange(rim.imag)
        worst = rim[[ratio.argmax()]]
        place = [half.side * worst[0].real, worst[0].imag, half.top(worst)[0]]
        found.append(Measure(float(ratio.max()), place))
    return max(found, key=_value)


def forged_wall_mm(blank: Blank, names: tuple[str, ...] = ()) -> Measure:
    """From the bolts' holes to the forged faces of those names, or to any of them.

    It is taken from seat to seat, or to the end of the thread or of a blind hole.
    """
    rod, line = blank.rod, bolt_line_of(blank.rod)
    half = blank.quarters[0].half
    low, high = min(line.seats), max(*line.seats, line.thread[1])

    def wall(patch: Patch) -> Floats:
        places = patch.sampled(4)
        local = half.local(in_plan(places))
        is_blind = local.real * rod.big_end.split_deg > 0
        beyond = np.maximum(local.imag - high - RUN_ON_PITCHES * line.bolts.pitch_mm, 0)
        from_axis = np.hypot(np.abs(local.real) - line.x, places[..., 2])
        counts = (low <= local.imag) & (is_blind | (local.imag <= high))
        return np.where(counts, np.hypot(from_axis, beyond) - line.bolts.hole_mm / 2, math.inf)

    chosen = [p for p in blank.distinct if (p.name in names if names else p.name != "hole")]
    return least(chosen, wall, density=4)


def bolt_wall_mm(blank: Blank) -> Measure:
    """The same, or to the bore or its notch if that is nearer."""
    return min(forged_wall_mm(blank), wall_to_bore_mm(blank.quarters[0].half), key=_value)


def _value(measure: Measure) -> float:
    return measure.value


def wall_to_bore_mm(half: Half) -> Measure:
    big, bolts = half.rod.big_end, half.rod.bolts
    assert bolts
    root = big.bore_mm / 2 + (big.notch_mm or 0)
    place = half.big_centre + root * half.turn
    return Measure((bolts.spacing_mm - bolts.hole_mm) / 2 - root, [place.real, place.imag, 0])
