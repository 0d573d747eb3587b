"""What `conrod design` prints."""

import sys
from collections.abc import Sequence
from pathlib import Path

from conrod.cli import brief, sheets
from conrod.cli.tables import print_verdict
from conrod.inputs.check_names import OF_FILM
from conrod.records.design import Design, Search
from conrod.records.verdict import Verdict
from conrod.study.design import layout

BRIEF_BINDING = 3
SHOWN_BINDING = 8


class Progress:
    """A line on standard error for each rod that has been analysed."""

    def __init__(self, notes: Sequence[str]) -> None:
        self._shown: dict[str, int] = {}
        for note in notes:
            print(f"Note: {note}", file=sys.stderr)
        print("The first rod and its derivatives take a few minutes.", file=sys.stderr)

    def __call__(self, searches: Sequence[Search]) -> None:
        for search in searches:
            name = f"[{search.name}] " if len(searches) > 1 else ""
            for point in search.path[self._shown.get(search.name, 0) :]:
                print(
                    f"{name}{point.minutes:5.1f} min  {point.stage:<8}  {point.total_kg:.3f} kg  "
                    f"least margin {point.margin_percent:+5.1f} %  {point.worst}",
                    file=sys.stderr,
                    flush=True,
                )
            self._shown[search.name] = len(search.path)


def print_design(design: Design, out: Path, details: bool) -> None:
    sheets.print_implausible(design.implausible)
    brief.print_wrapped(_outcome(design, out))
    if found := design.found:
        only = "" if found.is_signed_off else ", in the search's rough analysis only"
        verdict = Verdict(
            rod=f"{design.rod}{only}",
            passed=design.passed,
            checks=found.checks,
            not_checked=design.not_checked,
        )
        if details:
            print_verdict(verdict)
        else:
            brief.print_verdicts([verdict], [])
        if found.binding:
            print("\nWhat binds, and what easing it would save:")
            dearest = found.binding[: SHOWN_BINDING if details else BRIEF_BINDING]
            rows = [(each.check, f"by {each.eased}", f"{each.grams:.1f} g") for each in dearest]
            sheets.print_table(rows)
    if design.film and design.film.checks and (details or not design.film.passed):
        print(f"\nOn the oil film, in {out / layout.ON_FILM}:")
        shown = (c for c in design.film.checks if c.fails or (details and c.name in OF_FILM))
        sheets.print_table(
            [(c.name, c.case, c.value, c.limit, c.unit, c.mark or "ok") for c in shown],
            (0, 1, 4, 5),
        )
    for search in design.searches:
        if details or not design.found or search.name == design.search:
            print(f"Search {search.name}: {search.ended}")
    if details:
        print(f"Report: {out / layout.PAGE}")
    else:
        brief.print_ending(design.not_checked, out / layout.PAGE, len(design.warnings))


def _outcome(design: Design, out: Path) -> str:
    found = design.found
    if not found or not design.rod:
        return "NO WINNER: no rod was analysed."
    rod = f"{out / design.rod}, of {design.total_kg:.3f} kg"
    if design.brief.aim == "balance":
        missed = ", which misses the aim" if found.passed and found.shortfall else ""
        rod += f" and {found.figures['second_order_percent']:.2f} % balance{missed}"
    if design.passed:
        film = "It passes on its oil film too" if design.film else "Its oil film was not checked"
        return f"Winner: {rod}. {film}."
    if not found.is_signed_off:
        return f"NO WINNER. The last rod, {rod}, was not signed off. If time ran out, add --hours."
    return f"NO WINNER. The nearest rod, {rod}, is stopped by: {', '.join(found.stopped_by)}."
