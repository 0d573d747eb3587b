"""One rod of a design, analysed: its figures and margins, and their slopes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from conrod import analysis
from conrod.arrays import Floats
from conrod.assess.variant import mass_figures
from conrod.cad.kernel import announce
from conrod.cad.morphing.anchors import Unfit
from conrod.cad.morphing.lending import Borrower, Lender
from conrod.differentiation import Judged, Solved, Surroundings, checks_by_case, step_size
from conrod.errors import ConrodError
from conrod.fe.nearby import NotNear
from conrod.inputs.case import LoadCase
from conrod.inputs.dimensions import dimensions_of
from conrod.inputs.rod import ForgedRod
from conrod.records.check import Check
from conrod.records.design import Brief, Trial
from conrod.records.stability import Stability
from conrod.records.summary import Analysed
from conrod.study.design import margins
from conrod.study.design.aims import AIM, aim_of, brief_margins
from conrod.study.design.margins import Margins, Spot
from conrod.study.design.shape_rows import forging_margins
from conrod.study.design.variables import Freedom


@dataclass(frozen=True)
class Asked:
    rod: ForgedRod
    donor: ForgedRod  # whose mesh it takes, if that fits
    cases: Sequence[LoadCase]
    brief: Brief
    freedom: Freedom
    keys: Sequence[str] = ()  # of the variables whose slopes are wanted


@lru_cache(maxsize=1)
def _lender(donor: str) -> Lender:
    return Lender(ForgedRod.model_validate_json(donor))


def tried(asked: Asked) -> Trial:
    rod, cases = asked.rod, asked.cases
    borrower = Borrower(rod, _lender(asked.donor.model_dump_json()))
    found = analysis.analyse(rod, cases, None, borrower)
    is_morphed = borrower.meshed(rod.mesh.size_mm).is_morphed
    trial = replace(_trial_of(found, rod, cases[0], asked.brief), is_morphed=is_morphed)
    if not asked.keys:
        return trial
    spots = margins.spots_of(found.cases[0].solution, found.fatigue.safety, rod)
    solved = Solved.of(rod, cases, None, borrower.meshed, found)
    try:
        around = Surroundings(solved, [spot.node for spot in spots.values()])
    except Unfit as why:
        print(f"It has no slopes, since {why}.", flush=True)
        return trial
    own = _rows(around.own, rod, asked, spots)
    slopes = {key: _slopes(around, own, asked, spots, key) for key in asked.keys}
    return replace(trial, slopes={key: each for key, each in slopes.items() if each is not None})


def tried_on_own_mesh(rod: ForgedRod, cases: Sequence[LoadCase], brief: Brief) -> Trial:
    return _trial_of(analysis.analyse(rod, cases), rod, cases[0], brief)


def _trial_of(found: analysis.Analysis, rod: ForgedRod, case: LoadCase, brief: Brief) -> Trial:
    checks = checks_by_case(found.cases, found.envelope)
    trial = measured(rod, case, brief, found.cases[0], checks, found.fatigue.safety, found.modes)
    return replace(trial, checks=found.verdict.checks)


def measured(
    rod: ForgedRod,
    case: LoadCase,
    brief: Brief,
    result: Analysed,
    checks: Mapping[str, Sequence[Check]],
    safety: Floats,
    modes: Stability | None,
) -> Trial:
    """`result` is that of the one case. `checks` and each node's `safety` are of all cases."""
    figures = mass_figures(result.summary.mass, case)
    spots = margins.spots_of(result.solution, safety, rod)
    of_spots = margins.spot_margins(spots, safety[[spot.node for spot in spots.values()]])
    rows = margins.check_margins(checks)
    # Slices are measured more roughly than the least section, and none can be less than it.
    least = margins.worst_by_check(rows)
    for row, margin in margins.section_margins(rows, modes).items():
        rows[row] = max(margin, least[margins.check_of(row)])
    rows |= margins.at_worst_corner(of_spots, checks) | forging_margins(rod)
    rows |= brief_margins(brief, figures, result.solution.mesh.points, rod, case)
    return Trial(figures=figures | {AIM: aim_of(brief, figures)}, margins=rows)


def _slopes(
    around: Surroundings, before: Margins, asked: Asked, spots: Mapping[str, Spot], key: str
) -> Margins | None:
    """None if the variable cannot change alone."""
    announce(f"finding the derivatives for {key}")
    value = dimensions_of(asked.rod)[key]
    size = step_size(asked.rod, key, value) / value / max(asked.freedom[key].powers.values())
    for step in (size, -size):
        try:
            judged = around.judged(partial(_moved, asked, key), step)
            after = _rows(judged, _moved(asked, key, step), asked, spots)
        except (Unfit, NotNear, ConrodError, ValueError) as why:
            print(f"{key} cannot change alone: {why}", flush=True)
            continue
        return {row: (after.get(row, own) - own) / step for row, own in before.items()}
    return None


def _moved(asked: Asked, key: str, step: float) -> ForgedRod:
    return asked.freedom.moved(asked.rod, {key: step})


def _rows(judged: Judged, rod: ForgedRod, asked: Asked, spots: Mapping[str, Spot]) -> Margins:
    case = asked.cases[0]
    figures = mass_figures(judged.mass, case)
    checks = {name: list(each.values()) for name, each in judged.checks.items()}
    rows = margins.check_margins(checks)
    rows |= margins.section_margins(rows, judged.modes)
    rows |= margins.spot_margins(spots, judged.safety)
    rows |= brief_margins(asked.brief, figures, judged.points, rod, case)
    return rows | {AIM: aim_of(asked.brief, figures)}
