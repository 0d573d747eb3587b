"""Every classical check of one rod in one load case."""

from conrod.assess.classical.big_end import check_big_end
from conrod.assess.classical.bolts import check_bolts
from conrod.assess.classical.piston import check_pin, check_piston
from conrod.assess.classical.shank import check_shank
from conrod.assess.classical.sheet import Sheet
from conrod.assess.classical.small_end import check_small_end
from conrod.errors import InputError
from conrod.inputs.case import Case
from conrod.inputs.rod import Rod
from conrod.inputs.text import suggest
from conrod.mechanics.cycles import describe_pressure
from conrod.records.hull import Weighed

NO_FORMULAS = "the hand formulas do not know this rod's shape; use `conrod run`"
# A part with no formulas has no checks, but the file may keep their limits.
CHECKS_OF_PARTS = {
    "small_end": (
        "bush_fit_stress", "bush_fit_pressure", "small_end_neck_outer_fatigue",
        "small_end_neck_inner_fatigue", "small_end_side_fatigue",
    ),
    "shank": (
        "shank_fatigue", "shank_rankine_in_plane", "shank_rankine_out_of_plane",
        "shank_buckling_in_plane", "shank_buckling_out_of_plane", "shank_whipping",
    ),
    "big_end": ("cap_fatigue", "big_end_outer_fatigue", "big_end_inner_fatigue"),
    "bolts": ("bolt_preload", "bolt_yield", "bolt_fatigue", "bolt_thread_fatigue"),
}  # fmt: skip
BEYOND_HAND_FORMULAS = {
    "notches": "these are nominal stresses; fillets, holes and seats need `conrod run`",
    "bores": "curved beams leave out the pin's support, and can understate the stress in a bore",
    "split": "its opening and slip, and the bolts' bending, need `conrod run`",
    "oil_film": "needs `conrod bearing`",
    "other_cases": "only this speed and pressure; check overspeed and peak torque too",
}


def check_rod(rod: Rod, case: Case, weighed: Weighed) -> Sheet:
    sheet = Sheet(rod, case, weighed)
    sheet.warnings += sheet.implausible
    notes = sheet.warnings if case.is_synthetic else sheet.assumptions
    notes.append(describe_pressure(case))
    marks = sheet.landmarks
    if marks:
        check_small_end(sheet, marks)
    else:
        sheet.not_checked["small_end"] = NO_FORMULAS
    if marks and marks.has_shank_formulas:
        check_shank(sheet, marks)
    else:
        sheet.not_checked["shank"] = NO_FORMULAS
    if marks and marks.big_end:
        check_big_end(sheet, marks.big_end)
        check_bolts(sheet)
    else:
        sheet.not_checked["big_end"] = NO_FORMULAS
        if rod.bolts:
            sheet.not_checked["bolts"] = NO_FORMULAS
    check_pin(sheet)
    check_piston(sheet)
    _refuse_unknown_limits(sheet)
    sheet.not_checked |= BEYOND_HAND_FORMULAS
    if rod.tolerances:
        sheet.not_checked["tolerances"] = "these checks take the mean of each; use `conrod signoff`"
    sheet.assumptions += [
        "Fatigue is for 50 % survival, with no gain from a surface treatment.",
        "Marin's factor for a forged surface is severe: the FE fatigue pass is usually kinder.",
        "Limits are textbook guide values, unless the rod's limits or classical.limits set them.",
    ]
    return sheet


def _refuse_unknown_limits(sheet: Sheet) -> None:
    names = [found.check.name for found in sheet.findings] + list(sheet.not_checked)
    names += [name for part in sheet.not_checked for name in CHECKS_OF_PARTS.get(part, ())]
    for name in sorted(sheet.rod.classical.limits.keys() - names):
        hint = suggest(name, names) or f"Use: {', '.join(names)}."
        raise InputError(f"{sheet.rod.name}: classical.limits.{name} is not a check. {hint}")
