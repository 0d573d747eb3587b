"""Every constraint of a design as a margin: a number that is negative if it is broken.

A margin is the logarithm of a ratio. Stresses are nearly powers of the dimensions, so margins are
nearly linear in the steps of the variables.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from conrod.arrays import Floats
from conrod.assess.topics.fatigue import required_safety
from conrod.inputs.check_names import OF_FORGING
from conrod.inputs.rod import ForgedRod
from conrod.records.check import Check
from conrod.records.mesh import ASSESSED_REGIONS
from conrod.records.solution import History
from conrod.records.stability import Stability

CELLS_PER_BORE = 10
WATCHED = 2.2  # a cell is left out if its safety is over this many times the limit
STRAIGHT_BELOW = 0.25  # of a limit: a logarithm would run off to infinity at a value of zero
# No dimension changes the first. The forging rules need no mesh, and are measured apart.
UNSTEERED = ("equilibrium", *OF_FORGING)
OF_SECTIONS = ("buckling_in_plane", "buckling_out_of_plane")

Margins = dict[str, float]  # by row: `check@case`, or `check@cell`


def check_of(row: str) -> str:
    return row.partition("@")[0]


def margin_of(check: Check) -> float:
    """
    >>> round(margin_of(Check("split_gap", 11, "µm", 10, False, "", "at_most")), 3)
    -0.095
    """
    sign = 1 if check.sense == "at_least" else -1
    if check.limit <= 0:
        return sign * (check.value - check.limit)
    ratio = check.value / check.limit
    if ratio >= STRAIGHT_BELOW:
        return sign * math.log(ratio)
    return sign * (math.log(STRAIGHT_BELOW) + ratio / STRAIGHT_BELOW - 1)


def check_margins(checks: Mapping[str, Sequence[Check]]) -> Margins:
    """`checks` are by case. Spots stand in for those of fatigue."""
    return {
        f"{check.name}@{case}": margin_of(check)
        for case, of_case in checks.items()
        for check in of_case
        if not check.waived and check.name not in UNSTEERED and not is_spot(check.name)
    }


def is_spot(row: str) -> bool:
    return row.startswith("fatigue_")


@dataclass(frozen=True)
class Spot:
    """The least safe node of a region in one cube of a grid.

    A fatigue check knows only its region's worst node. In a light rod many places are nearly as
    bad, and a step that mends one would break another unless each is a constraint.
    """

    node: int
    required: float


def spots_of(history: History, safety: Floats, rod: ForgedRod) -> dict[str, Spot]:
    """By row. Mirror images share a cell."""
    places = history.mesh.points * (CELLS_PER_BORE / rod.big_end.bore_mm)
    mirrored = [2] if rod.big_end.split_deg else [0, 2]
    places[:, mirrored] = np.abs(places[:, mirrored])
    cells = np.floor(places).astype(int)
    spots = {}
    for region in ASSESSED_REGIONS:
        name = region.name.lower()
        if rod.waive.get(f"fatigue_{name}"):
            continue
        required, nodes = required_safety(name, rod), history.nodes.assessed(region)
        nodes = nodes[safety[nodes] < WATCHED * required]
        nodes = nodes[np.argsort(safety[nodes], kind="stable")]
        for node in nodes[np.unique(cells[nodes], axis=0, return_index=True)[1]].tolist():
            x, y, z = cells[node]
            spots[f"fatigue_{name}@{x},{y},{z}"] = Spot(node, required)
    return spots


def spot_margins(spots: Mapping[str, Spot], safety: Floats) -> Margins:
    """`safety` has a value for each spot."""
    pairs = zip(spots.items(), safety.tolist(), strict=True)
    return {row: math.log(max(value, 1e-3) / spot.required) for (row, spot), value in pairs}


def at_worst_corner(of_spots: Margins, checks: Mapping[str, Sequence[Check]]) -> Margins:
    """What the tolerances take from a region's check, all its spots lose."""
    every = [check for of_case in checks.values() for check in of_case]
    found: Margins = {}
    for name in dict.fromkeys(map(check_of, of_spots)):
        rows = {row: margin for row, margin in of_spots.items() if check_of(row) == name}
        lost = min(rows.values()) - min(margin_of(check) for check in every if check.name == name)
        found |= {row: margin - lost for row, margin in rows.items()}
    return found


def section_margins(margins: Margins, modes: Stability | None) -> Margins:
    """A buckling check follows the least section. These are its margins at every other one."""
    if not (modes and modes.in_plane and modes.least_section_mm2):
        return {}
    gains = np.log(np.sum(modes.in_plane.areas_mm2, axis=1) / modes.least_section_mm2).tolist()
    found: Margins = {}
    for name in OF_SECTIONS:
        if own := [margin for row, margin in margins.items() if check_of(row) == name]:
            found |= {f"{name}@slice {index}": min(own) + gain for index, gain in enumerate(gains)}
    return found


def counterpart(row: str, among: Collection[str]) -> str | None:
    """The same row, or for a spot the nearest of its region.

    >>> counterpart("fatigue_cap@1,-9,0", ["fatigue_cap@4,-9,0", "fatigue_cap@2,-9,1"])
    'fatigue_cap@2,-9,1'
    """
    if row in among:
        return row
    if not is_spot(row):
        return None
    check, cell = check_of(row), _cell(row)
    alike = [other for other in among if check_of(other) == check]
    return min(alike, key=lambda other: math.dist(cell, _cell(other)), default=None)


def _cell(row: str) -> list[int]:
    return [int(index) for index in row.partition("@")[2].split(",")]


def worst_by_check(margins: Margins) -> Margins:
    """The least first."""
    worst: Margins = {}
    for row in sorted(margins, key=margins.__getitem__):
        worst.setdefault(check_of(row), margins[row])
    return worst


def corrections(coarse: Margins, fine: Margins) -> Margins:
    """What to add to the margins on the search's mesh, to get those of the same rod's sign-off."""
    least: Margins = {}
    for row, margin in fine.items():
        if like := counterpart(row, coarse):
            least[like] = min(margin, least.get(like, math.inf))
    return {row: margin - coarse[row] for row, margin in least.items()}


def corrected(margins: Margins, by: Margins) -> Margins:
    """A spot that has no correction takes its neighbour's."""
    return {row: margin + by.get(counterpart(row, by) or "", 0) for row, margin in margins.items()}
