"""Sequential linear programming: a step, an analysis, and now and then new slopes."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from conrod.arrays import Floats
from conrod.errors import ConrodError
from conrod.inputs.rod import ForgedRod
from conrod.records.design import Trial
from conrod.study.design.aims import BALANCE
from conrod.study.design.bench import Bench
from conrod.study.design.kinks import kink_fences
from conrod.study.design.margins import Margins, check_of, corrected, corrections, worst_by_check
from conrod.study.design.shape_slopes import Fence
from conrod.study.design.spares import enough_of
from conrod.study.design.stepping import Outlook, Slopes, Step
from conrod.study.design.variables import Freedom

STEPS_PER_ROUND = 4  # the last of which brings new slopes
LONGEST_REACH, SHORTEST_REACH = 0.12, 0.004
# A variable that turns back reaches less far, and one that goes straight on reaches further.
TURNED, STRAIGHT = 0.55, 1.2
QUICKER, SLOWEST = 1.5, 0.3  # of a pace, and of the quickest
MENDING_TIMES, MENDING_REACH = 5, 0.15  # of a variable's reach, and at most
REMEMBERED = 3  # sets of slopes
WORSE = 0.6  # all of them, after a step that broke the checks
TOLERATED = 0.05  # the sum of negative margins that a step may add
LEEWAY = 0.1  # the radii of a blank are far from linear, and would keep every step short
LEAST_MENDING = 0.01  # of a margin that is too small, in one step
IN_VAIN = 0.01  # of the aim
MOST_OVERREACH = 0.06
NOT_ROUNDED = "It could not be rounded."
RETRIES = 4  # with a shorter step, if a rod cannot be analysed


class Stuck(ConrodError):
    pass


def shortfall(margins: Margins) -> float:
    return -sum(min(margin, 0) for margin in worst_by_check(margins).values())


@dataclass
class Descent:
    bench: Bench
    freedom: Freedom
    rod: ForgedRod
    donor: ForgedRod
    trial: Trial  # of the rod, on the donor's mesh or on its own
    spare: Callable[[str], float]  # the margin that each row is to keep
    watch: Callable[["Descent"], None]  # called at each new rod
    slopes: Slopes = field(default_factory=dict)
    corrections: Margins = field(default_factory=dict)
    reach: dict[str, float] = field(default_factory=dict)  # by variable
    is_on_own_mesh: bool = False  # then its rods are rounded
    age: int = 0  # of the slopes, in rods
    is_misled: bool = False  # the last step added metal in vain, so the slopes are stale
    _overreach: Margins = field(default_factory=dict)  # by check, on top of its spare
    _taken: dict[str, float] = field(default_factory=dict)
    _pace: dict[str, float] = field(default_factory=dict)  # the reach whenever the slopes are new
    _tangents: list[Outlook] = field(default_factory=list)  # where slopes were found, in turn

    def __post_init__(self) -> None:
        self._take_slopes(self.trial)

    @property
    def margins(self) -> Margins:
        return corrected(self.trial.margins, self.corrections)

    @property
    def outlook(self) -> Outlook:
        leeway = 0 if self.is_on_own_mesh else LEEWAY
        return Outlook(
            self.rod, self.freedom, self.margins, self.slopes, leeway=leeway, floors=self._floors
        )

    @property
    def _floors(self) -> Margins:
        """What a step must keep at any price: enough, or on the search's mesh a move towards it."""
        floors = {}
        for row, margin in self.margins.items():
            if check_of(row) != BALANCE:
                enough = enough_of(row, self.spare(row))
                floors[row] = enough if self.is_on_own_mesh else min(enough, margin + LEAST_MENDING)
        return floors

    @property
    def spares(self) -> Margins:
        more = self._overreach
        return {row: self.spare(row) + more.get(check_of(row), 0) for row in self.trial.margins}

    def surplus(self, margins: Margins) -> Margins:
        """How much more than enough each has."""
        return {row: margin - enough_of(row, self.spare(row)) for row, margin in margins.items()}

    def lack(self, margins: Margins) -> float:
        """How much less than enough they have, in all."""
        return shortfall(self.surplus(margins))

    @property
    def _reach(self) -> Floats:
        return np.array([self.reach.get(key, LONGEST_REACH) for key in self.freedom])

    def limit_reach(self, reach: float) -> None:
        self.reach, self._taken = dict.fromkeys(self.freedom, reach), {}

    def set_pace(self, most: float) -> None:
        """With new slopes. A variable that went far, and is now sent far back, has overshot.

        Between two sets of slopes it goes straight on, so only here does that show. One that goes
        less than its pace only follows a constraint.
        """
        pace = np.array([min(self._pace.get(key, most), most) for key in self.freedom])
        if len(self._tangents) > 1:
            travel = np.array([*self.freedom.between(self._tangents[-2].rod, self.rod).values()])
            heading = self.outlook.heading(pace, self.spares)
            has_overshot = travel * np.sign(heading) < -pace
            factor = np.where(has_overshot, TURNED, QUICKER)
            pace *= np.where(np.abs(heading) > 0.9 * pace, factor, 1)
        pace = pace.clip(SLOWEST * most, most)
        self._pace = dict(zip(self.freedom, pace.tolist(), strict=True))
        self.reach, self._taken = dict(self._pace), {}

    def proposed(self, only_mends: bool = False) -> Step | None:
        outlook, reach = self.outlook, self._reach
        spares, kinks = self._spares_for(only_mends), self._kinks
        if self.is_on_own_mesh:
            # Those that mend a check best go further, or metal would be added wherever it helps.
            further = np.maximum(np.minimum(MENDING_TIMES * reach, MENDING_REACH), reach)
            mending = outlook.heading(further, spares, kinks, only_mends=True)
            reach = np.maximum(reach, np.abs(mending))
        return outlook.step(reach, spares, kinks, only_mends)

    @property
    def _kinks(self) -> list[Fence]:
        now, spares = self.outlook, self.spares
        return [fence for each in self._tangents[:-1] for fence in kink_fences(each, now, spares)]

    def _spares_for(self, only_mends: bool) -> Margins:
        """A row that has enough need only keep it. Each new mesh would otherwise add metal."""
        spares, margins = self.spares, self.margins
        if not only_mends:
            return spares
        enough = (row for row, left in self.surplus(margins).items() if left >= 0)
        return spares | {row: min(margins[row], spares[row]) for row in enough}

    def go_on_own_mesh(self) -> None:
        self.is_on_own_mesh, self.corrections = True, {}
        if reason := self.move_to(self.rod, with_slopes=False):
            raise Stuck(reason)

    def advance(
        self, with_slopes: bool = False, only_mends: bool = False, step: Step | None = None
    ) -> None:
        """Take one step. The first that is tried may have been proposed already."""
        reason = "No step leads to a rod that can be drawn."
        for _ in range(RETRIES):
            if step := step or self.proposed(only_mends):
                rod = self._rounded(step, only_mends) if self.is_on_own_mesh else step.rod
                before, lacked = shortfall(self.margins), self.lack(self.margins)
                reason = self.move_to(rod, with_slopes) if rod else NOT_ROUNDED
                if not reason:
                    self._adapt(step, is_worse=shortfall(self.margins) > before + TOLERATED)
                    self.is_misled = step.gain < -IN_VAIN and self.lack(self.margins) > lacked
                    if self.is_on_own_mesh:
                        self._aim_higher(step)
                    return
            self.reach = dict(zip(self.freedom, (WORSE * self._reach).tolist(), strict=True))
            step = None
        raise Stuck(reason)

    def round_in_place(self) -> None:
        """For when every step ends so near a forging rule that it cannot be rounded."""
        rod = self.outlook.rounded(self._spares_for(only_mends=True))
        if reason := self.move_to(rod, with_slopes=False) if rod else NOT_ROUNDED:
            raise Stuck(reason)

    def _rounded(self, step: Step, only_mends: bool) -> ForgedRod | None:
        outlook = replace(self.outlook, rod=step.rod, margins=step.margins)
        return outlook.rounded(self._spares_for(only_mends))

    def move_to(self, rod: ForgedRod, with_slopes: bool) -> str:
        """Returns why the rod cannot be analysed, if it cannot."""
        keeps_mesh = self.trial.is_morphed and not with_slopes  # a moved mesh may not move again
        donor = self.donor if keeps_mesh else rod
        if self.is_on_own_mesh:
            trial = self.bench.on_own_mesh(rod)
        else:
            trial = self.bench.trial(rod, donor, self.freedom, with_slopes)
        if trial.failure:
            print(f"A rod could not be analysed. {trial.failure}", flush=True)
            return trial.failure
        self.rod, self.donor, self.trial = rod, donor, trial
        if self.corrections and not self.is_on_own_mesh and not keeps_mesh:
            self.correct_for_the_mesh()
        self.age += 1
        self._take_slopes(trial)
        self.watch(self)
        return ""

    def renew_slopes_in_place(self) -> None:
        """They are those of the search's mesh. The margins stay as they are."""
        self.age = 0
        rod = self.freedom.having(self.rod, {})  # any step would undo a rounded tightening
        self._take_slopes(self.bench.trial(rod, rod, self.freedom, slopes=True))

    def _take_slopes(self, trial: Trial) -> None:
        if trial.slopes:
            self.slopes, self.age, self._overreach = trial.slopes, 0, {}
            self._tangents = [*self._tangents, self.outlook][-REMEMBERED:]

    def correct_for_the_mesh(self) -> None:
        """From then on it is done again with each new mesh."""
        own = self.bench.on_own_mesh(self.rod)
        if not own.failure:
            self.corrections = corrections(self.trial.margins, own.margins)

    def _aim_higher(self, step: Step) -> None:
        """For each check that still lacks, by what the step's forecast missed.

        The slopes are those of the coarse mesh. A ring that wraps its pin answers far less.
        """
        foreseen, found = worst_by_check(step.margins), worst_by_check(self.margins)
        for name, left in worst_by_check(self.surplus(self.margins)).items():
            if left < 0 and name in foreseen and name != BALANCE:  # which has no safe side
                missed = min(max(foreseen[name] - found[name], 0), -2 * left)
                self._overreach[name] = min(self._overreach.get(name, 0) + missed, MOST_OVERREACH)

    def _adapt(self, step: Step, is_worse: bool) -> None:
        before = np.array([self._taken.get(key, 0) for key in self.freedom])
        went_straight = (np.abs(step.taken) > 0.9 * self._reach) & (not is_worse)
        factor = np.where(step.taken * before < -1e-8, TURNED, np.where(went_straight, STRAIGHT, 1))
        reach = self._reach * np.minimum(factor, WORSE if is_worse else np.inf)
        reach = reach.clip(SHORTEST_REACH, LONGEST_REACH)
        self.reach = dict(zip(self.freedom, reach.tolist(), strict=True))
        self._taken = dict(zip(self.freedom, step.taken.tolist(), strict=True))
