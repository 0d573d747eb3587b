"""A candidate's sign-off, as `conrod signoff --converge` makes it, and its margins."""

from dataclasses import replace
from pathlib import Path

from conrod.differentiation import checks_by_case
from conrod.fatigue.surface import assess_envelope
from conrod.inputs.envelope import signoff_study
from conrod.inputs.rod import ForgedRod
from conrod.inputs.study import has_envelope
from conrod.loading.rod import load_rod
from conrod.records.design import Brief, Trial
from conrod.study.design.trial import measured
from conrod.workflow import layout as files
from conrod.workflow.layout import folder_of, read_analysed
from conrod.workflow.machine import Machine
from conrod.workflow.plan import plan_of
from conrod.workflow.run import run_plan


def results_of(rod_file: Path) -> Path:
    return rod_file.with_suffix("")


def verdict_folder(rod_file: Path, brief: Brief) -> Path:
    return results_of(rod_file) / folder_of(Path(brief.envelope).stem)


def signed_off(rod_file: Path, brief: Brief, cores: int) -> Trial:
    """The rod is read from its file, so that what is judged is what the user gets."""
    study = signoff_study(load_rod(rod_file), Path(brief.envelope), brief.of_envelope)
    root = results_of(rod_file)
    run_plan(plan_of(study.wanting(False, True, "none"), root), Machine(cores))

    rod, cases = study.rods[0], study.cases
    assert isinstance(rod, ForgedRod)
    home = root / folder_of(rod.name)
    results = [read_analysed(home / folder_of(case.name)) for case in cases]
    together = files.ENVELOPE.read(home) if has_envelope(cases, None) else None
    checks = checks_by_case(results, together)
    safety = assess_envelope([each.solution for each in results], rod, also=()).safety
    modes = files.STABILITY.read(home) if rod.signoff.needs_modes else None
    convergence = results[0].summary.mesh.convergence
    return replace(
        measured(rod, cases[0], brief, results[0], checks, safety, modes),
        checks=files.SIGNOFF.read(verdict_folder(rod_file, brief)).checks,
        is_converged=bool(convergence and convergence.converged),
    )
