"""The slopes of margins that need no mesh, and the planes that fence off a broken forging rule."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from conrod.arrays import Floats
from conrod.inputs.rod import ForgedRod
from conrod.study.design.margins import Margins
from conrod.study.design.shape_rows import forging_margins
from conrod.study.design.variables import Freedom

FORGING_STEP = 3e-3
LEAST_SLOPE = 1e-6
HALVINGS = 4  # of a step, to find where it first breaks a rule


@dataclass(frozen=True)
class Fence:
    """A step d is to keep margin + slopes · d ≥ 0."""

    row: str
    margin: float
    slopes: Floats


def slopes_of(
    margins_of: Callable[[ForgedRod], Margins], rod: ForgedRod, freedom: Freedom, step: float
) -> dict[str, Floats]:
    """By row. Those that no variable touches are left out."""
    own = margins_of(rod)
    nudged = []
    for key in freedom:
        try:
            nudged.append(margins_of(freedom.moved(rod, {key: step})))
        except ValueError:  # it stands at an edge, past which no step is taken either
            nudged.append(own)
    slopes = {
        row: np.array([each.get(row, margin) - margin for each in nudged]) / step
        for row, margin in own.items()
    }
    return {row: each for row, each in slopes.items() if np.abs(each).max() > LEAST_SLOPE}


def fences(rod: ForgedRod, freedom: Freedom, step: Floats, wanted: Margins) -> list[Fence]:
    """The tangents of the `wanted` rows, where that step first takes one below what is wanted.

    A radius of the blank can be level over a wide range, and then fall steeply as two blends meet.
    Its slopes at the step's start give no sign of that.
    """

    def rod_at(share: float) -> ForgedRod:
        return freedom.moved(rod, dict(zip(freedom, (share * step).tolist(), strict=True)))

    def lacking(share: float) -> Margins:
        found = forging_margins(rod_at(share))
        left = {row: found[row] - least for row, least in wanted.items() if row in found}
        return {row: margin for row, margin in left.items() if margin < 0}

    kept, broken = 0.0, 1.0
    try:
        for _ in range(HALVINGS):
            middle = (kept + broken) / 2
            kept, broken = (kept, middle) if lacking(middle) else (middle, broken)
    except ValueError:  # some rod on the way cannot be drawn
        return []
    slopes = slopes_of(forging_margins, rod_at(broken), freedom, FORGING_STEP)
    return [
        Fence(row, max(margin - float(slopes[row] @ step) * broken, 0), slopes[row])
        for row, margin in lacking(broken).items()
        if row in slopes
    ]
