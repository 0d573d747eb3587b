"""A design's best rod, as files."""

import shutil
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from conrod.assess.doubts import doubts
from conrod.inputs.rod import ForgedRod
from conrod.inputs.study import Study
from conrod.loading.sources import Source
from conrod.records.codec import write_record
from conrod.records.design import Brief, Design, Search
from conrod.records.hull import Weighed
from conrod.report.design_page import Shown, write_design_page
from conrod.report.drawing import write_drawing
from conrod.study.design import layout
from conrod.study.design.cautions import cautions
from conrod.study.design.on_film import judged_by, signed_off_on_film
from conrod.study.design.rod_file import write_source
from conrod.study.design.signing import results_of, verdict_folder
from conrod.targets import MARK, make_room
from conrod.workflow.isolation import in_cad_process
from conrod.workflow.layout import JOBS, SIGNOFF
from conrod.workflow.machine import Machine

STOPPED = "It was stopped before its end, by --hours or by a fault."
NOT_SIGNED_OFF = (
    "Everything: no rod was signed off. These checks are the search's, with fewer steps of the "
    "cycle and on a mesh that is not shown to have converged."
)


def clear(out: Path, inputs: Collection[Path]) -> None:
    """An earlier design's answer goes, so that it is not taken for this one's."""
    marks = dict.fromkeys((layout.WINNER, layout.WINNER_STEP, layout.BLANK, layout.NEAREST), MARK)
    marks |= dict.fromkeys((layout.PAGE, *layout.DRAWINGS), MARK) | {layout.RECORD: '"searches"'}
    for name, mark in marks.items():
        make_room(out / name, mark, inputs)
    for name in marks:
        (out / name).unlink(missing_ok=True)


def write_outputs(
    out: Path,
    brief: Brief,
    notes: list[str],
    study: Study,
    searches: Sequence[Search],
    machine: Machine,
) -> Design:
    searches = [replace(search, ended=search.ended or STOPPED) for search in searches]
    implausible = [line for case in study.cases for line in doubts(study.rods[0], case)]
    design = Design(
        passed=False, total_kg=None, rod=None, search=None, found=None, results=None, brief=brief,
        notes=notes, implausible=list(dict.fromkeys(implausible)), warnings=[],
        not_checked=[NOT_SIGNED_OFF], searches=searches,
    )  # fmt: skip
    shown = []
    if found := [(search.best, search) for search in searches if search.best]:
        best, search = min(found, key=lambda pair: pair[0].rank)
        folder = out / layout.folder_of_search(search.name)
        if brief.film and best.passed:
            film = signed_off_on_film(folder / best.rod, brief, out / layout.ON_FILM, machine)
            design, best = replace(design, film=film), judged_by(best, film)
        name = layout.WINNER if best.passed else layout.NEAREST
        total_kg = best.figures["total_kg"]
        design = replace(
            design, passed=best.passed, total_kg=total_kg, rod=name, search=search.name, found=best
        )
        if best.is_signed_off:
            verdict = SIGNOFF.read(verdict_folder(folder / best.rod, brief))
            results = results_of(folder / best.rod).relative_to(out).as_posix()
            warnings = [*verdict.implausible, *verdict.distinct_warnings]
            design = replace(
                design, results=results, warnings=warnings, not_checked=verdict.not_checked
            )
        if design.film and not design.film.unsolved:
            warnings = list(dict.fromkeys([*design.warnings, *design.film.distinct_warnings]))
            design = replace(design, warnings=warnings, not_checked=design.film.not_checked)
        assert search.start
        start = _shown("Start", Source.of_rod(folder / search.start.rod))
        shown = [start, _write_rod(out, Source.of_rod(folder / best.rod), design)]
        design = replace(design, warnings=[*cautions(design, shown[1].rod), *design.warnings])
    if not design.film and (out / layout.ON_FILM / JOBS).is_dir():  # an earlier winner's
        shutil.rmtree(out / layout.ON_FILM)
    write_design_page(out / layout.PAGE, design, shown)
    write_record(out / layout.RECORD, design)
    return design


def _write_rod(out: Path, source: Source, design: Design) -> Shown:
    """Only a winner gets STEP files and a drawing."""
    assert design.found and design.rod
    envelope = Path(design.brief.envelope).name
    if not design.passed:
        stops = ", ".join(design.found.stopped_by) or "it was not signed off"
        write_source(out / design.rod, source, f"NOT a winner in {envelope}: {stops}.")
        return _shown("Nearest rod", source)
    write_source(out / design.rod, source, f"it passes the sign-off of {envelope}.")
    winner = _shown("Winner", Source.of_rod(out / design.rod), out)
    write_drawing([out / name for name in layout.DRAWINGS], winner.rod, winner.weighed)
    return winner


def _shown(role: str, source: Source, out: Path | None = None) -> Shown:
    """With a folder, its STEP files are written too."""
    rod = source.rod()
    assert isinstance(rod, ForgedRod)
    return Shown(role, rod, in_cad_process(partial(_weighed, rod, out)))


def _weighed(rod: ForgedRod, out: Path | None) -> Weighed:
    from conrod.cad.drawing.solid import weighed_and_written, weighed_with_hull

    if out:
        return weighed_and_written(rod, out / layout.BLANK, out / layout.WINNER_STEP)
    return weighed_with_hull(rod)
