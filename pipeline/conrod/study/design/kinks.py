"""What earlier slopes still tell of a margin that has a kink.

A split that begins to open turns the slopes of the close-in and of the bolts' fatigue around. The
lightest rod often lies just there. With the slopes of one side alone, each round would leap to the
other side.
"""

from collections.abc import Iterator

import numpy as np

from conrod.study.design.margins import Margins, check_of, is_spot
from conrod.study.design.shape_slopes import Fence
from conrod.study.design.stepping import STANDS_IN, Outlook

KINK = 0.5  # slopes that changed by this share of their length are those of another side


def kink_fences(earlier: Outlook, now: Outlook, wanted: Margins) -> Iterator[Fence]:
    """The earlier tangents of those rows. One that is broken already may be broken no further."""
    travel = earlier.freedom.between(earlier.rod, now.rod)
    for row in wanted:
        if is_spot(row) or check_of(row) in STANDS_IN or row not in earlier.margins:
            continue
        old, new = (each.slopes_by(now.keys, row) for each in (earlier, now))
        if np.linalg.norm(new - old) > KINK * max(np.linalg.norm(old), np.linalg.norm(new)):
            change = earlier.slopes_by(earlier.keys, row) @ list(travel.values())
            foreseen = max(earlier.margins[row] + float(change), now.margins[row])
            yield Fence(row, max(foreseen - wanted[row], 0), old)
