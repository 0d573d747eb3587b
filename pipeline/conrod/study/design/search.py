"""One search, from one start: shape the rod, choose its bolts, and sign it off until it passes."""

import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from conrod.errors import ConrodError
from conrod.inputs.case import engine_case
from conrod.inputs.envelope import signoff_study
from conrod.inputs.rod import ForgedRod
from conrod.loading.sources import Source
from conrod.records.codec import read_record, write_record
from conrod.records.design import Binding, Candidate, Order, Orders, Point, Search, Stage, Trial
from conrod.shape.rules import PLACE
from conrod.study.design import layout
from conrod.study.design.aims import AIM, BALANCE, aimed_kg
from conrod.study.design.bench import Bench
from conrod.study.design.descent import LONGEST_REACH, STEPS_PER_ROUND, Descent, Stuck, shortfall
from conrod.study.design.margins import check_of, corrections, worst_by_check
from conrod.study.design.mending import CORRECTING_REACH, NEARER, settle
from conrod.study.design.rod_file import write_rod
from conrod.study.design.rounding import at_bounds, standard_thread
from conrod.study.design.shape_rows import DRAWN, SCALE
from conrod.study.design.spares import spare_of
from conrod.study.design.stepping import Outlook
from conrod.study.design.threads import drawn_with_thread
from conrod.study.design.variables import THREAD, Freedom, is_retightened, variables_of

MOST_ROUNDS = {"shape": 15, "finish": 5}
MOST_PACE = {"shape": LONGEST_REACH, "finish": 0.04}  # of a variable, whenever the slopes are new
# A stage has settled if that many rounds have changed the aim by less than that. The way from a
# slim shank to a deep one gains little in each round, and much in all. And where a split is about
# to open, the rounds swing to and fro.
SETTLED = {"shape": (2, 0.008), "finish": (1, 0.006)}
MENDED = 0.15  # no round is the last in which the sum of the negative margins fell by more
MOST_SIGN_OFFS = 5
WORTH_A_SIGN_OFF = 0.015  # of the aim
# The time of a sign-off and of the steps before it, in that of the quickest step. Others may take
# three times as long, to find a rod that can be drawn.
SIGNING_STEPS = 27
SIGNING_SHARE = 0.35  # of the time is kept for sign-offs: for two at least, and three at most
SCATTER = 0.2  # of each variable, in a further start
STRONGER = 0.12  # of every variable that adds metal, if the start cannot be analysed
NOT_CONVERGED = "its mesh did not converge"


class Searcher:
    def __init__(self, folder: Path, order: Order) -> None:
        self._folder, self._order, self._brief = folder, order, order.brief
        self._source = Source.of_rod(folder / layout.START)
        study = signoff_study(
            self._source.rod(), Path(self._brief.envelope), order.brief.of_envelope
        )
        assert isinstance(study.rods[0], ForgedRod)
        self._given = study.rods[0]
        self._bench = Bench(folder, order, [engine_case(case, "a design") for case in study.cases])
        self._record = Search(name=order.name)
        self._stage: Stage = "shape"
        self._failures = 0
        self._round_s, self._step_s = 0.0, math.inf

    def run(self) -> None:
        with self._bench:
            try:
                ended = self._search()
            except ConrodError as error:
                ended = str(error)
        self._note(ended=ended)

    def _search(self) -> str:
        """Returns why it ended."""
        descent = self._start()
        try:
            self._descend(descent, keep_rounds=2)
            self._choose_bolts(descent)
            descent.correct_for_the_mesh()
            descent.set_pace(MOST_PACE[self._stage])
            self._descend(descent, keep_rounds=0)
        except Stuck as why:
            print(f"It goes on to the sign-off from where it stands. {why}", flush=True)
            self._choose_bolts(descent)
        descent.go_on_own_mesh()
        return self._sign_off(descent)

    def _start(self) -> Descent:
        fixed, rod = self._brief.fixed, self._given
        variables = variables_of(rod, fixed, self._order.threads_mm)
        freedom = Freedom(variables, is_retightened(rod, fixed))
        rod = freedom.having(rod, {})
        if self._order.seed:
            signs = np.random.default_rng(self._order.seed).choice([-1, 1], len(variables))
            rod = _pushed(rod, freedom, dict(zip(freedom, signs.tolist(), strict=True)), SCATTER)
        for _ in range(4):
            trial = self._bench.trial(rod, rod, freedom, slopes=True)
            if trial.slopes:
                break
            reason = trial.failure or "Its mesh cannot be moved."
            print(f"A heavier start is tried. {reason}", flush=True)
            rod = _pushed(rod, freedom, dict.fromkeys(freedom, 1), STRONGER)
        else:
            raise ConrodError(f"Its start could not be analysed. {reason}")
        self._round_s = 1.5 * trial.seconds
        descent = Descent(self._bench, freedom, rod, rod, trial, self._spare, self._watch)
        self._note(start=self._candidate(layout.FIRST, descent, trial))
        self._watch(descent)
        return descent

    def _descend(self, descent: Descent, keep_rounds: int) -> None:
        """Until it settles, or there is time only for that many rounds and the sign-offs."""
        (rounds, least_change), aims = SETTLED[self._stage], [descent.trial.figures[AIM]]
        for rounds_left in reversed(range(MOST_ROUNDS[self._stage])):
            start, lacked = self._bench.spent, shortfall(descent.margins)
            for _ in range(STEPS_PER_ROUND - 1):
                descent.advance()
                if descent.is_misled:
                    break
            aims.append(descent.trial.figures[AIM])
            has_settled = abs(aims[-1] - aims[-1 - rounds :][0]) < least_change
            has_settled &= lacked - shortfall(descent.margins) < MENDED
            has_settled &= not descent.is_misled
            needed = (keep_rounds + 1) * self._round_s
            needed += _kept_for_signing(self._order.seconds, self._step_s)
            if has_settled or not rounds_left or not self._has_time(needed):
                return
            self._renew_slopes(descent)
            self._round_s = self._bench.spent - start

    def _renew_slopes(self, descent: Descent) -> None:
        if descent.is_misled:
            descent.move_to(descent.rod, with_slopes=True)
        else:
            descent.advance(with_slopes=True)
        if not descent.trial.slopes:
            descent.advance(with_slopes=True)
        descent.set_pace(MOST_PACE[self._stage])

    def _choose_bolts(self, descent: Descent) -> None:
        """From here on the thread is a standard one, and no variable."""
        self._stage = "finish"
        if THREAD not in descent.freedom:
            return
        assert descent.rod.bolts
        thread, threads = descent.rod.bolts.thread_mm, self._order.threads_mm
        best = standard_thread(thread, threads)
        for chosen in sorted(set(threads), key=lambda t: (t != best, abs(t - thread), t))[:2]:
            rod = drawn_with_thread(descent.outlook, chosen, descent.spares)
            if rod and not descent.move_to(rod, with_slopes=False):
                descent.freedom = descent.freedom.without(THREAD)
                return
        raise ConrodError(f"No rod with M{best:g} bolts could be drawn and analysed.")

    def _sign_off(self, descent: Descent) -> str:
        for number in range(1, MOST_SIGN_OFFS + 1):
            start = self._bench.spent
            settle(descent, only_mends=not self._has_winner)
            name = layout.candidate(number)
            write_rod(self._folder / name, self._source, descent.rod, "a candidate")
            trial = self._bench.sign_off(self._folder / name, descent.rod)
            if trial.failure:
                print(f"Its sign-off failed. {trial.failure}", flush=True)
                continue
            descent.corrections = corrections(descent.trial.margins, trial.margins)
            found = self._candidate(name, descent, trial, is_signed_off=True)
            earlier = self._record.candidates
            self._note(candidates=[*earlier, found])  # at once, since the time may be nearly up
            self._add_point("sign-off", trial.figures, trial.margins)
            if found.passed:
                found = replace(found, binding=list(self._binding(descent, trial)))
                self._note(candidates=[*earlier, found])
            self._failures += not found.passed
            descent.limit_reach(CORRECTING_REACH)
            step = descent.proposed()
            if step and not self._is_worth_going_on(found, step.gain, shortfall(step.margins)):
                return "It settled." if self._has_winner else "No step comes nearer to passing."
            # With no winner yet there is nothing to lose by being stopped.
            if self._has_winner and not self._has_time(self._bench.spent - start):
                return "Its time was up."
        return f"It made its {MOST_SIGN_OFFS} sign-offs."

    def _is_worth_going_on(self, found: Candidate, gain: float, foreseen: float) -> bool:
        """`foreseen` is the shortfall after the next step."""
        best = self._record.best
        assert best
        if best.passed:
            gains = best.aim - (found.aim - gain) > WORTH_A_SIGN_OFF
            return gains or (best.shortfall > 0 and foreseen < NEARER * best.shortfall)
        return found.stopped_by == [NOT_CONVERGED] or foreseen < NEARER * found.shortfall

    def _has_time(self, seconds: float) -> bool:
        return self._bench.spent + seconds <= self._order.seconds

    def _spare(self, row: str) -> float:
        return spare_of(row, self._has_signed, self._failures)

    @property
    def _has_winner(self) -> bool:
        return any(each.passed for each in self._record.candidates)

    @property
    def _has_signed(self) -> bool:
        return any(each.is_signed_off for each in self._record.candidates)

    def _watch(self, descent: Descent) -> None:
        self._step_s = min(self._step_s, descent.trial.seconds)
        self._add_point(self._stage, descent.trial.figures, descent.margins)
        if not self._has_signed:
            self._note(candidates=[self._candidate(layout.LATEST, descent, descent.trial)])

    def _add_point(
        self, stage: Stage, figures: dict[str, float], margins: dict[str, float]
    ) -> None:
        worst, margin = next(iter(worst_by_check(margins).items()))
        point = Point(
            stage=stage,
            minutes=self._bench.spent / 60,
            total_kg=figures["total_kg"],
            worst=worst,
            margin_percent=100 * margin,
        )
        self._note(path=[*self._record.path, point])

    def _candidate(
        self, name: str, descent: Descent, trial: Trial, is_signed_off: bool = False
    ) -> Candidate:
        stopped_by = [check.name for check in trial.checks if check.fails]
        worst = worst_by_check(trial.margins)
        stopped_by += [name for name in worst if name.startswith("room_") and worst[name] < 0]
        if not is_signed_off:
            write_rod(self._folder / name, self._source, descent.rod, "not signed off")
        elif not trial.is_converged:
            stopped_by.append(NOT_CONVERGED)
        is_winner = is_signed_off and not stopped_by
        return Candidate(
            rod=name,
            is_signed_off=is_signed_off,
            stopped_by=stopped_by,
            shortfall=max(-worst.get(BALANCE, 0), 0) if is_winner else shortfall(trial.margins),
            aim=trial.figures[AIM],
            figures={name: value for name, value in trial.figures.items() if name != AIM},
            checks=trial.checks,
            at_bounds=at_bounds(descent.rod, descent.freedom),
        )

    def _binding(self, descent: Descent, trial: Trial) -> Iterator[Binding]:
        """The prices of the linear programme around the rod, the dearest first."""
        outlook = replace(descent.outlook, floors={})
        # Only what it has is asked of it. A row that could not be met would cost its penalty.
        held = {row: min(self._spare(row), margin) for row, margin in descent.margins.items()}
        chosen = outlook.step(np.full(len(outlook.keys), CORRECTING_REACH), held)
        prices: dict[str, float] = {}
        for row, price in chosen.prices.items() if chosen else ():
            name = row.partition(PLACE)[0] if check_of(row) == DRAWN else check_of(row)
            prices[name] = prices.get(name, 0) + price
        grams = 1e3 * aimed_kg(self._brief, trial.figures)
        for name in sorted(prices, key=prices.__getitem__, reverse=True):
            if check_of(name) == DRAWN:
                eased = 0.1 / (SCALE * descent.rod.big_end.bore_mm)
                rule = name.partition("@")[2]
                yield Binding(check=rule, grams=grams * prices[name] * eased, eased="0.1 mm")
            else:
                yield Binding(check=name, grams=grams * prices[name] / 100, eased="1 %")

    def _note(self, **changes: object) -> None:
        self._record = replace(self._record, **changes)  # type: ignore[arg-type]
        write_record(self._folder / layout.SEARCH, self._record)


def _kept_for_signing(whole_s: float, step_s: float) -> float:
    """
    >>> [round(_kept_for_signing(3600, step_s)) for step_s in (10, 20, 40)]
    [810, 1260, 2160]
    """
    one = SIGNING_STEPS * step_s
    return min(max(SIGNING_SHARE * whole_s, 2 * one), 3 * one)


def _pushed(rod: ForgedRod, freedom: Freedom, ways: dict[str, int], reach: float) -> ForgedRod:
    """Each variable goes that far up or down, or as far as the rod can still be drawn."""
    outlook = Outlook(rod, freedom, {}, {key: {AIM: -0.1 * way} for key, way in ways.items()})
    step = outlook.step(np.full(len(ways), reach), {})
    return step.rod if step else rod


if __name__ == "__main__":
    _order = read_record(Orders, layout.ORDERS).orders[int(sys.argv[1])]
    Searcher(layout.folder_of_search(_order.name).absolute(), _order).run()
