"""The sign-off report: one rod over all of an engine's operating points."""

from collections.abc import Iterator, Mapping, Sequence

from conrod.inputs.rod import Rod
from conrod.records.check import Check, WorstCheck, figures_of, margin_text
from conrod.records.summary import Analysed, Summary
from conrod.records.verdict import ALL_TOGETHER, Verdict
from conrod.report.document import (
    Banner,
    Beside,
    Block,
    Bullets,
    Document,
    Heading,
    Picture,
    Table,
    TableRow,
    Text,
)
from conrod.report.labels import flat, label_of, number
from conrod.report.margin_chart import margin_chart
from conrod.report.places import marked, place_of, places_picture

CHARTED = 14
FINDINGS_ON_FIRST_PAGE = 5
MODELS = {
    "contact": "elastic pins in dry contact",
    "film": "elastic pins, with the big end on its oil film",
    "bars": "link bars for the pins, which is too coarse for a sign-off",
}
WHEN = {
    "assembly": "as assembled",
    ALL_TOGETHER: "in the cycle from one operating point to another",
}


def signoff_document(engine: str, verdict: Verdict, results: Mapping[str, Analysed]) -> Document:
    """`results` are by the names of the operating points."""
    summaries = {point: result.summary for point, result in results.items()}
    first = next(iter(summaries.values()))
    shown = marked(verdict.checks)
    picture = places_picture([result.solution for result in results.values()], first, shown)
    worst = verdict.checks[: max(CHARTED, len(verdict.failed) + len(verdict.waived))]
    first_page = [
        *_verdict(verdict, summaries),
        _findings(shown[:FINDINGS_ON_FIRST_PAGE], len(shown), verdict.passed),
        Beside(
            [
                Picture(picture, "The rod, with the places of these checks"),
                _rod_and_engine(summaries),
            ],
            [
                Picture(margin_chart(worst), "The margins of the checks nearest their limits"),
                Text(f"The {len(worst)} least margins of {len(verdict.checks)}.", is_note=True),
                Heading("Waivers"),
                _waivers(verdict),
            ],
        ),
        Heading("Not checked"),
        _notes(verdict.not_checked),
    ]
    rest = [
        *_failures(verdict, first),
        *_warnings(verdict),
        Heading("Operating points"),
        _points(summaries),
        *_tolerances(first.stored_rod),
        Heading("All checks"),
        Text(
            "Each is at its worst operating point and tolerances, the least margin first.",
            is_note=True,
        ),
        Table(("Check", "Value", "Limit", "Margin"), list(map(_check_row, verdict.checks)), 0.58),
        Heading("Fatigue safety and peak stress"),
        _regions(summaries),
        Text(first.safety_definition, lead="Safety:", is_note=True),
        *_rig(verdict),
        *_record(first),
    ]
    return Document(f"Sign-off of {verdict.rod} for {engine}", first_page, rest)


def _verdict(verdict: Verdict, summaries: Mapping[str, Summary]) -> Iterator[Block]:
    first = next(iter(summaries.values()))
    count, waived = len(verdict.checks), len(verdict.waived)
    if verdict.implausible:
        yield Banner(
            "Check the input first. It is implausible, and all that follows rests on it", False
        )
        yield Bullets([Text(line) for line in verdict.implausible])
    if verdict.passed:
        but = f", but for {waived} waived" if waived else ""
        yield Banner(f"The rod passes all {count} checks that were made{but}", True)
    else:
        yield Banner(f"The rod fails {len(verdict.failed)} of {count} checks", False)
    has_ranges = bool(first.stored_rod.tolerances)
    tolerances = "at the worst tolerances" if has_ranges else "with no tolerances given"
    points = f"{len(summaries)} operating point{'s' * (len(summaries) > 1)}"
    warnings = len(verdict.points_by_warning)
    warned = f" Read the {warnings} warning{'s' * (warnings > 1)} too." if warnings else ""
    yield Text(f"This is over {points}, {tolerances}. {_mesh(first)}{warned}")


def _mesh(summary: Summary) -> str:
    convergence = summary.mesh.convergence
    if convergence is None:
        return f"The mesh of {summary.mesh.size_mm:g} mm was not tested for convergence."
    return "The mesh has converged." if convergence.converged else "The mesh has NOT converged."


def _when(check: Check) -> str:
    case = check.case if isinstance(check, WorstCheck) else ""
    return WHEN.get(case, f"at the point “{case}”")


def _findings(checks: Sequence[Check], of: int, passed: bool) -> Bullets:
    items = [
        Text(
            f"{check.finding} This is {_when(check)}.",
            lead=f"{count}. {'Near its limit:' * passed}",
        )
        for count, check in enumerate(checks, start=1)
    ]
    if of > len(checks):
        items.append(Text(f"{of - len(checks)} more fail. All are explained under What fails."))
    return Bullets(items)


def _rod_and_engine(summaries: Mapping[str, Summary]) -> Table:
    first = next(iter(summaries.values()))
    rod, engine = first.stored_rod, first.provenance.case["engine"]
    speeds = [summary.provenance.case["speed_rpm"] for summary in summaries.values()]
    pressure = max(summary.loads.peak_pressure_bar or 0 for summary in summaries.values())
    rows = {
        "Mass": f"{first.mass.total_kg:.3f} kg",
        "Of that, reciprocating": f"{first.mass.reciprocating_kg:.3f} kg",
        "Material": rod.material.name,
        "Length": f"{rod.length_mm:g} mm",
        "Bores": f"{rod.small_end.bore_mm:g} and {rod.big_end.bore_mm:g} mm",
        "Bolts": f"M{rod.bolts.thread_mm:g}, {rod.bolts.material.name}" if rod.bolts else "none",
        "Engine's bore × stroke": f"{engine['bore_mm']:g} × {engine['stroke_mm']:g} mm",
        "Piston group": f"{engine['piston_group_kg']:g} kg",
        "Highest speed": f"{max(speeds):g} rpm",
        "Highest pressure": f"{pressure:.0f} bar",
        "Limits of the preset": rod.limits.preset or "none",
    }
    return Table((), [TableRow(row) for row in rows.items()], 0.5)


def _waivers(verdict: Verdict) -> Block:
    if not verdict.waived:
        return Text("None.")
    return Bullets(
        [Text(f"{c.finding} Reason: {c.waived}", lead="WAIVED:") for c in verdict.waived]
    )


def _notes(lines: Sequence[str]) -> Bullets:
    return Bullets([Text(line, is_note=True) for line in lines])


def _failures(verdict: Verdict, summary: Summary) -> Iterator[Block]:
    if verdict.failed:
        yield Heading("What fails, and what to change")
        yield Text(
            "Places are x across the rod, y along it from the small end, and z.", is_note=True
        )
    for count, check in enumerate(verdict.failed, start=1):
        yield Text(f"{check.finding} This is {_when(check)}.", lead=f"{count}. {check.title}.")
        yield Text(check.advice)
        shown = f" It is number {count} in the picture." if place_of(check, summary) else ""
        yield Text(
            f"{check.method}. Limit: {check.source}. Check {check.name}.{shown}", is_note=True
        )


def _warnings(verdict: Verdict) -> Iterator[Block]:
    if lines := verdict.distinct_warnings:
        yield Heading("Warnings")
        yield _notes(lines)


def _points(summaries: Mapping[str, Summary]) -> Table:
    headings = ("Point", "Speed, rpm", "Peak, bar", "Push, kN", "Pull, kN")
    rows = []
    for point, summary in summaries.items():
        loads = summary.loads
        forces = (
            f"{force / 1e3:z.1f}" for force in (-loads.min_axial_force_n, loads.max_axial_force_n)
        )
        speed = number(summary.provenance.case["speed_rpm"])
        rows.append(TableRow([point, speed, f"{loads.peak_pressure_bar:.1f}", *forces]))
    return Table(headings, rows, 0.3)


def _tolerances(rod: Rod) -> Iterator[Block]:
    if rod.tolerances:
        yield Heading("Tolerances")
        rows = [
            TableRow([str(label_of(key.removeprefix("assembly."))), *map(number, ends)])
            for key, ends in rod.tolerances.items()
        ]
        yield Table(("", "Least", "Most"), rows, 0.6)


def _check_row(check: WorstCheck) -> TableRow:
    corner = f", with {check.corner}" if check.corner else ""
    note = f"Worst {_when(check)}{corner}. {check.method}. Limit: {check.source}."
    margin = f"{margin_text(check)} {check.mark}".strip()
    return TableRow([check.title or check.name, *figures_of(check), margin], note, check.fails)


def _regions(summaries: Mapping[str, Summary]) -> Table:
    rows = []
    for name in next(iter(summaries.values())).regions:
        own = {point: summary.regions[name] for point, summary in summaries.items()}
        weakest = min(own, key=lambda point: own[point].min_fatigue_safety)
        highest = max(own.values(), key=lambda region: region.peak_von_mises_mpa)
        cells = [
            name.replace("_", " ").capitalize(),
            f"{own[weakest].min_fatigue_safety:.2f}",
            f"{highest.peak_von_mises_mpa:.0f}",
            f"{highest.error_estimate_percent:.1f}",
        ]
        rows.append(TableRow(cells, f"Least safe at the point “{weakest}”"))
    return Table(("Region", "Safety at one point", "Peak stress, MPa", "Its mesh error, %"), rows)


def _rig(verdict: Verdict) -> Iterator[Block]:
    if rig := verdict.equivalent_rig:
        yield Heading("On a test rig")
        yield Text(
            f"A load from {rig.min_force_n / 1e3:.1f} to {rig.max_force_n / 1e3:.1f} kN stands for "
            f"all the operating points. On a cold rig, multiply it by {rig.heat_factor:.2f}."
        )


def _record(summary: Summary) -> Iterator[Block]:
    provenance = summary.provenance
    yield Heading("What was analysed")
    yield Text(
        f"The model has {MODELS[summary.model]}. Its mesh has {number(summary.mesh.nodes)} nodes."
    )
    for name, content in (("rod", provenance.rod), ("engine", provenance.case["engine"])):
        values = "; ".join(
            f"{key} {number(v)}" for key, v in flat(content) if v not in ("", [], ())
        )
        yield Text(values, lead=f"The {name}, by the keys of its file:", is_note=True)
    versions = ", ".join(f"{name} {version}" for name, version in provenance.versions.items())
    yield Text(
        f"Made by {versions}. The rod's SHA-256 is {provenance.input_sha256['rod']}.", is_note=True
    )
