"""The margin that a search keeps in hand, for what its meshes and its linear steps get wrong."""

from conrod.inputs.check_names import OF_FORGING
from conrod.study.design.aims import BALANCE
from conrod.study.design.margins import check_of
from conrod.study.design.shape_rows import RADII

# The checks that a converged mesh moves. Those at a point move most.
LOCAL = ("fatigue_", "yield_", "fretting_", "ruiz_", "small_end_close_in")
ELASTIC = ("split_", "big_end_close_in", "big_end_ovality", "small_end_ovality", "bolt_thread_")
OF_LOCAL, OF_ELASTIC, OF_OTHERS = 0.015, 0.008, 0.004
ENOUGH_OF_OTHERS = 0.001
UNCONVERGED = 0.015  # more for the first kind, until a sign-off has corrected the margins
OF_BALANCE = 3e-4
OF_OPEN_AREA = 0.1  # it counts nodes, and so moves in jumps
OF_RADIUS = 0.04  # curvatures are far from linear in the dimensions


def spare_of(row: str, has_signed_off: bool, failures: int) -> float:
    """Each of the failed sign-offs adds half as much again."""
    name = check_of(row)
    if name == BALANCE:
        return OF_BALANCE
    if name == "split_open_area":
        return OF_OPEN_AREA
    if name in RADII:
        return OF_RADIUS
    if name.startswith(LOCAL):
        return OF_LOCAL * (1 + failures / 2) + (0 if has_signed_off else UNCONVERGED)
    return (OF_ELASTIC if name.startswith(ELASTIC) else OF_OTHERS) * (1 + failures / 2)


def enough_of(row: str, spare: float) -> float:
    """A step aims at the spare. A rod that has this much on its own mesh is worth a sign-off."""
    name = check_of(row)
    if name in OF_FORGING:
        return 0.0
    return spare / 2 if name.startswith((*LOCAL, *ELASTIC, BALANCE)) else ENOUGH_OF_OTHERS
