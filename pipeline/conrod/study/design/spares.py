"""The margin that a search keeps in hand, for what its meshes and its linear steps get wrong."""

from conrod.study.design.aims import BALANCE
from conrod.study.design.margins import check_of
from conrod.study.design.shape_rows import RADII

# By how far a finer mesh moves a check. A stress at a point moves most.
LOCAL = ("fatigue_", "yield_", "fretting_", "ruiz_", "small_end_close_in")
ELASTIC = ("split_", "big_end_close_in", "big_end_ovality", "small_end_ovality", "bolt_thread_")
ELASTIC += ("buckling_", "overload_")
OF_LOCAL, OF_ELASTIC, OF_OTHERS = 0.015, 0.006, 0.003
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
