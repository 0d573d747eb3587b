"""`conrod signoff`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from conrod.cli import sheets
from conrod.cli.options import (
    CHECK_FAILED,
    Converge,
    Cores,
    Derivatives,
    Details,
    Json,
    MeshSize,
    RodFile,
    Settings,
    Strict,
    all_settings,
)
from conrod.errors import InputError
from conrod.files import FORMAT


def signoff(
    rod: RodFile,
    engine: Annotated[Path, typer.Option(help="An envelope file: the engine and its extremes.")],
    out: Annotated[Path, typer.Option(help="The folder for results.")] = Path("results"),
    cores: Cores = None,
    mesh_size: MeshSize = None,
    settings: Settings = None,
    converge: Converge = False,
    derivatives: Derivatives = "failed",
    pictures: Annotated[bool, typer.Option(help="Draw pictures and write reports.")] = True,
    pdf: Annotated[
        Path | None, typer.Option(metavar="FILE.pdf", help="Write the report as a PDF too.")
    ] = None,
    strict: Strict = False,
    details: Details = False,
    as_json: Json = False,
) -> None:
    """Check a rod at assembly and at every operating point of an engine."""
    from conrod.cli import brief
    from conrod.cli.changes import print_changes
    from conrod.cli.doubts import warn_of_doubts
    from conrod.cli.progress import run_with_progress
    from conrod.cli.tables import print_verdict
    from conrod.inputs.envelope import signoff_study, split_settings
    from conrod.loading.rod import load_rod
    from conrod.records.codec import to_json
    from conrod.workflow.layout import SIGNOFF, STUDY_PAGE, SUMMARY
    from conrod.workflow.machine import Machine
    from conrod.workflow.naming import named_apart
    from conrod.workflow.plan import plan_of

    if pdf and (pdf.suffix.lower() != ".pdf" or pdf.is_dir()):
        raise InputError(f"--pdf {pdf}: name a file that ends in .pdf.")
    for_engine, for_rod = split_settings(all_settings(settings, mesh_size))
    study = signoff_study(load_rod(rod, for_rod), engine, for_engine)
    study = study.wanting(pictures, converge, derivatives)
    plan = plan_of(named_apart(study, out), out)
    warn_of_doubts(plan.study)
    run_with_progress(plan, Machine(cores))

    home = out / plan.folders("compare")[0]
    verdict = SIGNOFF.read(home)
    cases = [out / folder for folder in plan.folders("summary")]
    if pdf:
        _write_pdf(pdf, home, dict(zip(plan.study.points, cases, strict=True)))
    sheets.warn(verdict.implausible)
    warned = sheets.warn_of_places(verdict.points_by_warning)
    report = home / (STUDY_PAGE if pictures else SIGNOFF)
    if as_json:
        print(json.dumps({"format": FORMAT, **to_json(verdict)}))
    elif details:
        print_verdict(verdict)
        print_changes(plan, out)
        print("\nResults:", report, *cases, sep="\n  ")
    else:
        brief.print_verdicts([verdict], [SUMMARY.read(cases[0])])
        print_changes(plan, out)
        brief.print_ending(verdict.not_checked, report, warned)
    if strict and not verdict.passed:
        raise typer.Exit(CHECK_FAILED)


def _write_pdf(path: Path, home: Path, folders: dict[str, Path]) -> None:
    """`folders` are those of the results, by operating point."""
    from conrod.report.pdf import write_pdf
    from conrod.report.signoff_document import signoff_document
    from conrod.targets import MARK, make_room
    from conrod.workflow.layout import SIGNOFF, read_analysed

    results = {point: read_analysed(folder) for point, folder in folders.items()}
    document = signoff_document(home.name, SIGNOFF.read(home), results)
    make_room(path, MARK)
    write_pdf(path, document)
