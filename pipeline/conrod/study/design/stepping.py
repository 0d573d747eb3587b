"""From one rod, its margins and their slopes, to the next rod that can be drawn."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from conrod.arrays import Floats
from conrod.inputs.check_names import OF_FORGING
from conrod.inputs.dimensions import dimensions_of
from conrod.inputs.rod import ForgedRod
from conrod.shape.feasibility import check_shape
from conrod.study.design.aims import AIM
from conrod.study.design.linear import Chosen, Linear
from conrod.study.design.margins import Margins, check_of, counterpart, worst_by_check
from conrod.study.design.rounding import either_side, unit_of, with_round_tightening
from conrod.study.design.shape_rows import DRAWN, RADII, WAVE, forging_margins, rooms_of, waves_of
from conrod.study.design.shape_slopes import FORGING_STEP, Fence, fences, slopes_of
from conrod.study.design.variables import Freedom

Slopes = Mapping[str, Mapping[str, float]]  # by variable, then by row

TRIES, GENTLE_TRIES, FENCING_TRIES = 12, 7, 2  # to find a step that can be drawn
SHORTER = 0.6
TO_BLAME = 0.15  # of the largest share that a variable has in a row's change
ROUNDINGS = 8
CLIFF = 0.3  # a margin that misses its forecast by more has jumped, and no correction helps
# As in linear.py, but for each row by itself. No forging rule is traded for a check.
PENALTIES = {DRAWN: 1000.0, WAVE: 0.006} | dict.fromkeys(OF_FORGING, 200.0)
# The open area of a split that is nearly shut has slopes of any sign. Its gap's are smooth, and a
# little steeper than the area's are once it opens.
STANDS_IN = {"split_open_area": "split_gap"}
ROOM_STEP = 1e-3
SETTLED = 0.004  # a margin of the shape that is this far below its forecast is corrected


@dataclass(frozen=True)
class Step:
    rod: ForgedRod
    taken: Floats  # by variable
    gain: float  # the share of the aim that it should save
    prices: Margins  # of the rows that bind
    margins: Margins  # as foreseen


@dataclass(frozen=True)
class Outlook:
    """The linear model around one rod. Its slopes may be those of an earlier rod."""

    rod: ForgedRod
    freedom: Freedom
    margins: Margins
    slopes: Slopes
    leeway: float = 0.0  # by which a forging rule may be broken, for the next step to mend
    floors: Margins = field(default_factory=dict)  # from there to its spare, a row is lenient

    @cached_property
    def keys(self) -> list[str]:
        return list(self.freedom)

    @cached_property
    def _of_blank(self) -> Margins:
        """The forging rules count if they are among the margins."""
        counts = any(check_of(row) in OF_FORGING for row in self.margins)
        return forging_margins(self.rod) if counts else {}

    @cached_property
    def _all_margins(self) -> Margins:
        return self.margins | self._of_blank | _of_outline(self.rod)

    def slopes_by(self, keys: Sequence[str], row: str) -> Floats:
        """Those that the analysis found."""
        return np.array([self.slopes.get(key, {}).get(row, 0) for key in keys])

    @cached_property
    def _slopes_of_rows(self) -> dict[str, Floats]:
        """A row with no slopes of its own has those of its counterpart, if there is one."""
        known = next(iter(self.slopes.values()), {}).keys()
        found = {}
        for row in (AIM, *self.margins):
            name = check_of(row)
            if like := counterpart(row.replace(name, STANDS_IN.get(name, name), 1), known):
                found[row] = self.slopes_by(self.keys, like)
        if self._of_blank:
            found |= slopes_of(forging_margins, self.rod, self.freedom, FORGING_STEP)
        return found | slopes_of(_of_outline, self.rod, self.freedom, ROOM_STEP)

    @cached_property
    def rows(self) -> list[str]:
        return [row for row in self._slopes_of_rows if row != AIM]

    def _aiming_at(
        self,
        spare: Margins,
        missed: Margins,
        fenced: Sequence[Fence] = (),
        only_mends: bool = False,
    ) -> Linear:
        """The fences follow the rows."""
        slopes, rows = self._slopes_of_rows, self.rows
        margins = [self._all_margins[row] + missed.get(row, 0) - spare.get(row, 0) for row in rows]
        leniency = [max(spare.get(row, 0) - self.floors.get(row, math.inf), 0) for row in rows]
        names = [*rows, *(fence.row for fence in fenced)]
        penalties = {row: PENALTIES[check_of(row)] for row in names if check_of(row) in PENALTIES}
        return Linear(
            aim=slopes[AIM],
            margins=np.array([*margins, *(fence.margin for fence in fenced)]),
            slopes=np.array([*(slopes[row] for row in rows), *(fence.slopes for fence in fenced)]),
            checks=[row if row in penalties else check_of(row) for row in names],
            penalties=penalties,
            only_mends=only_mends,
            leniency=np.pad(leniency, (0, len(fenced))),
        )

    def heading(
        self, reach: Floats, spare: Margins, kinks: Sequence[Fence] = (), only_mends: bool = False
    ) -> Floats:
        """The step, before its rod is examined."""
        return self._aiming_at(spare, {}, kinks, only_mends).best(*self._bounds(reach)).step

    def step(
        self, reach: Floats, spare: Margins, kinks: Sequence[Fence] = (), only_mends: bool = False
    ) -> Step | None:
        """Each variable goes no further than its reach. Each row is to keep what `spare` gives.

        The margins of the shape are quick to find, so they are found again at the step's end. If
        they fall short, the step is chosen anew: with fences where it broke a radius, with the
        difference, or with less reach for the variables that are to blame, or in the end for all.
        """
        missed: Margins = {}
        fenced = list(kinks)
        found = None
        for attempt in range(TRIES):
            linear = self._aiming_at(spare, missed, fenced, only_mends)
            chosen = linear.best(*self._bounds(reach))
            hoped = self._hoped(linear, chosen.step)
            of_shape: Margins = {}
            try:
                rod = self.moved(chosen.step)
            except ValueError as why:
                objection = str(why)
            else:
                of_shape, objection = self._examined(rod)
            lacks = _lacks(of_shape, hoped, spare)
            if objection:
                print(f"Another step is tried, since {objection}", flush=True)
            else:
                found = self._step(rod, chosen, hoped, spare, of_shape)
                if attempt or not lacks:
                    break
            worst = min(lacks, key=lacks.__getitem__, default="")
            if attempt < FENCING_TRIES and (more := self._fences(chosen.step, of_shape, spare)):
                fenced += more
                mild = {row: lack for row, lack in lacks.items() if check_of(row) not in RADII}
                missed |= {row: missed.get(row, 0) + lack for row, lack in mild.items()}
            elif worst and attempt < GENTLE_TRIES and lacks[worst] > -CLIFF:
                missed |= {row: missed.get(row, 0) + lack for row, lack in lacks.items()}
            elif worst and attempt < GENTLE_TRIES:
                shares = np.abs(self._slopes_of_rows[worst] * chosen.step)
                reach = np.where(shares >= TO_BLAME * shares.max(), SHORTER**2 * reach, reach)
            else:
                blamed = [key in objection for key in self.keys]
                reach = SHORTER * reach * np.where(blamed, SHORTER, 1)
                missed = {row: SHORTER**2 * miss for row, miss in missed.items()}
        return found

    def _fences(self, step: Floats, of_shape: Margins, spare: Margins) -> list[Fence]:
        """For the radii that the step would break too far."""
        before = self._of_blank
        wanted = {
            row: min(spare.get(row, 0), before.get(row, 0))
            for row, margin in of_shape.items()
            if check_of(row) in RADII and margin < min(before.get(row, 0), -self.leeway)
        }
        return fences(self.rod, self.freedom, step, wanted) if before and wanted else []

    def _hoped(self, linear: Linear, step: Floats) -> Margins:
        hoped = linear.margins + linear.slopes @ step
        return dict(zip(self.rows, hoped.tolist(), strict=False))  # without the fences

    def _examined(self, rod: ForgedRod) -> tuple[Margins, str]:
        """The margins of its shape as far as they can be found, and any objection to it."""
        found: Margins = {}
        try:
            found = rooms_of(rod)
            check_shape(rod, quick=True)
            found |= (of_blank := forging_margins(rod))
            check_shape(rod)
            self._require_forgeable(of_blank)
        except ValueError as why:
            return found, str(why)
        return found, ""

    def _require_forgeable(self, found: Margins) -> None:
        """No forging rule may be broken that was not, nor broken further."""
        before, after = worst_by_check(self._of_blank), worst_by_check(found)
        for name in OF_FORGING:
            if name in before and after[name] < min(before[name], -self.leeway):
                raise ValueError(f"it would break {name}.")

    def _step(
        self, rod: ForgedRod, chosen: Chosen, hoped: Margins, spare: Margins, of_shape: Margins
    ) -> Step:
        priced = zip(self.rows, chosen.prices.tolist(), strict=False)
        prices = {row: price for row, price in priced if price and check_of(row) != WAVE}
        rows = [row for row in self.margins if row in hoped]
        foreseen = {row: of_shape.get(row, hoped[row] + spare.get(row, 0)) for row in rows}
        gain = -float(self._slopes_of_rows[AIM] @ chosen.step)
        return Step(rod, chosen.step, gain, prices, foreseen)

    def rounded(self, spare: Margins) -> ForgedRod | None:
        """Each dimension goes up or down to what a drawing would show, as suits the margins.

        One that would break a rule either way may go a unit further. On a small rod a tenth of a
        millimetre can still break one, and then hundredths are taken.
        """
        return self._rounded(spare, is_fine=False) or self._rounded(spare, is_fine=True)

    def _rounded(self, spare: Margins, is_fine: bool) -> ForgedRod | None:
        values = dimensions_of(self.rod)
        choices = np.array([self._choices(key, values[key], is_fine) for key in self.keys])
        steps = np.log(choices / np.c_[[values[key] for key in self.keys]])
        missed: Margins = {}
        for _ in range(ROUNDINGS):
            linear = self._aiming_at(spare, missed)
            best = np.arange(len(steps)), linear.best_of_four(steps)
            chosen = dict(zip(self.keys, choices[best].tolist(), strict=True))
            rod = self.freedom.having(self.rod, chosen)
            rod = with_round_tightening(rod) if self.freedom.retightens else rod
            of_shape, objection = self._examined(rod)
            if not objection:
                return rod
            print(f"It is rounded another way, since {objection}", flush=True)
            if not (lacks := _lacks(of_shape, self._hoped(linear, steps[best]), spare)):
                break
            missed |= {row: missed.get(row, 0) + lack for row, lack in lacks.items()}
        return None

    def _choices(self, key: str, value: float, is_fine: bool) -> list[float]:
        (low, high), variable = either_side(key, value, is_fine), self.freedom[key]
        unit = unit_of(key, value, is_fine) * (key in self.slopes)
        lower, higher = round(low - unit, 9), round(high + unit, 9)
        return [
            lower if lower >= variable.least else low,
            low,
            high,
            higher if higher <= variable.most else high,
        ]

    def moved(self, step: Floats) -> ForgedRod:
        return self.freedom.moved(self.rod, dict(zip(self.keys, step.tolist(), strict=True)))

    def _bounds(self, reach: Floats) -> tuple[Floats, Floats]:
        values = dimensions_of(self.rod)
        reach = np.where([key in self.slopes for key in self.keys], reach, 0)
        low = [math.log(each.least / values[each.key]) for each in self.freedom.variables]
        high = [math.log(each.most / values[each.key]) for each in self.freedom.variables]
        inside = 1e-9  # of a bound that the rod's file has too
        return np.clip(np.add(low, inside), -reach, 0), np.clip(np.add(high, -inside), 0, reach)


def _of_outline(rod: ForgedRod) -> Margins:
    return rooms_of(rod) | waves_of(rod)


def _lacks(found: Margins, hoped: Margins, spare: Margins) -> Margins:
    """How far each margin that is too small has missed its forecast, which is less its spare."""
    left = {row: margin - spare.get(row, 0) for row, margin in found.items() if row in hoped}
    return {row: m - hoped[row] for row, m in left.items() if m < min(hoped[row], 0) - SETTLED}
