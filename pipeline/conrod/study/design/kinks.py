"""What earlier slopes still tell of a margin that has a kink.

A split that begins to open turns the slopes of the close-in and of the bolts' fatigue around. The
lightest rod often lies just there. With the slopes of one side alone, each round would leap to the
other side.
"""

from collections.abc import Iterator

import numpy as np

from conrod.study.design.margins import OF_SECTIONS, Margins, check_of, is_spot
from conrod.study.design.shape_slopes import Fence
from conrod.study.design.stepping import STANDS_IN, Outlook

KINK = 0.5  # slopes that changed by this share of their length are those of another side
BELOW = 0.01  # a tangent of the other side lies above the margin. One this far below is outdated


def kink_fences(earlier: Outlook, now: Outlook, wanted: Margins) -> Iterator[Fence]:
    """The earlier tangents of those rows. One that is broken already may be broken no further."""
    travel = list(earlier.freedom.between(earlier.rod, now.rod).values())
    for row in filter(_may_hide_a_kink, wanted):
        if row not in earlier.margins:
            continue
        old, new = (each.slopes_by(now.keys, row) for each in (earlier, now))
        has_turned = np.linalg.norm(new - old) > KINK * np.linalg.norm([old, new], axis=1).max()
        foreseen = earlier.margins[row] + float(earlier.slopes_by(earlier.keys, row) @ travel)
        if has_turned and foreseen > now.margins[row] - BELOW:
            yield Fence(row, max(max(foreseen, now.margins[row]) - wanted[row], 0), old)


def _may_hide_a_kink(row: str) -> bool:
    """Fatigue and buckling have a row for each place that may be the worst."""
    return not is_spot(row) and check_of(row) not in (*OF_SECTIONS, *STANDS_IN)
