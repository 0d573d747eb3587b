"""A result on one screen, with the verdict first. `--details` gives the tables instead."""

import re
import textwrap
from collections.abc import Sequence
from os import PathLike

from conrod.cli.sheets import print_implausible
from conrod.records.check import WorstCheck, figures_of
from conrod.records.rig import RigFigures
from conrod.records.summary import Summary
from conrod.records.verdict import Verdict

WIDTH = 80
ROWS_OF_CHECKS = 8  # for all the rods together
ADVICE_LINES = 5
NOT_CHECKED_LINES = 3


def outcome(verdict: Verdict | Summary) -> str:
    count = len(verdict.checks)
    failed = sum(check.fails for check in verdict.checks)
    waived = sum(bool(check.waived) for check in verdict.checks)
    if failed:
        said = f"{failed} of {count} checks FAILED"
    else:
        said = f"{count - waived} checks passed" if waived else f"all {count} checks passed"
    said += f", {waived} WAIVED" if waived else ""
    return f"{said}, on IMPLAUSIBLE input" if verdict.implausible else said


def print_verdicts(verdicts: Sequence[Verdict], summaries: Sequence[Summary]) -> None:
    print_implausible(line for verdict in verdicts for line in verdict.implausible)
    rows = max(ROWS_OF_CHECKS // len(verdicts) - 1, 1)
    for verdict in verdicts:
        own = [summary for summary in summaries if summary.rod == verdict.rod]
        mass = f". It weighs {own[0].mass.total_kg:.3f} kg" if own else ""
        print(f"{verdict.rod}: {outcome(verdict)}{mass}.")
        _print_checks(verdict, rows)
        for summary in own:
            if summary.rig:
                print_wrapped(rig_sentence(summary.rig), indent="  ")
    if len(verdicts) == 1 and verdicts[0].failed:
        worst = verdicts[0].failed[0]
        print()
        print_wrapped(f"{worst.finding} {worst.advice}", ADVICE_LINES)


def _print_checks(verdict: Verdict, rows: int) -> None:
    """Every failure is named, though only the worst get a row."""
    failed = verdict.failed
    shown = failed if len(failed) <= rows + 1 else failed[:rows]
    for check in shown:
        print(f"  {_line(check)}")
    if rest := [check.name for check in failed[len(shown) :]]:
        print_wrapped(f"and {', '.join(rest)}", indent="  ")
    for check in verdict.waived:
        print(f"  {_line(check)}. WAIVED: {check.waived}")
    if not failed and (nearest := next((c for c in verdict.checks if c.passed), None)):
        print(f"  Nearest its limit is {_line(nearest)}")


def _line(check: WorstCheck) -> str:
    value, limit = figures_of(check)
    return f"{check.name}: {value}, limit {limit} ({check.case})"


def rig_sentence(rig: RigFigures) -> str:
    place = ", ".join(f"{each:z.0f}" for each in rig.location_mm)
    return (
        f"Half the rods survive {rig.endurance_factor:.3g} times this load: "
        f"{rig.min_force_n / 1e3:.1f} to {rig.max_force_n / 1e3:.1f} kN. The crack starts in the "
        f"{rig.region.replace('_', ' ')}, at ({place}) mm."
    )


def print_ending(not_checked: Sequence[str], where: PathLike[str], warnings: int) -> None:
    """What the user has switched off comes first."""
    lines = sorted(dict.fromkeys(not_checked), key=lambda line: not line.startswith("Left out"))
    heads = [
        re.split(r"\. |, which |\.$", line.removeprefix("Not assessed: "))[0] for line in lines
    ]
    print()
    count = f", {len(lines)} items" if len(lines) > 1 else ""
    print_wrapped(f"Not checked{count}: {'; '.join(heads)}.", NOT_CHECKED_LINES)
    print(f"{'Report' if str(where).endswith('.html') else 'Results'}: {where}")
    warned = f"Read the {warnings} warning{'s' * (warnings > 1)} above. " if warnings else ""
    print(f"{warned}The same command with --details lists everything.")


def print_wrapped(text: str, most_lines: int | None = None, indent: str = "") -> None:
    print(
        textwrap.fill(
            text, WIDTH, initial_indent=indent, subsequent_indent=indent, max_lines=most_lines,
            placeholder=" …", break_on_hyphens=False,
        )
    )  # fmt: skip
