"""What a design may change in a forged rod. A step in a variable is the logarithm of its ratio."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from conrod.inputs.dimensions import GIVEN, WIDTHS, changed, dimensions_of
from conrod.inputs.rod import ForgedRod
from conrod.inputs.usual import THREADS
from conrod.mechanics.bolts import past_yield

THREAD = "bolts.thread_mm"
# With the thread, the whole bolt grows. These are the powers of its diameter.
WITH_THREAD = {
    **dict.fromkeys((THREAD, "bolts.pitch_mm", "bolts.hole_mm", "bolts.countersink_mm"), 1),
    **dict.fromkeys(("bolts.head_mm", "bolts.head_height_mm", "bolts.head_fillet_mm"), 1),
    **dict.fromkeys(("bolts.nut_mm", "bolts.waist_mm", "bolts.waist_radius_mm"), 1),
    "bolts.preload_n": 2,
    "bolts.torque_nm": 3,
}
FILLETS = ("bolts.head_fillet_mm", "bolts.waist_radius_mm")  # no smaller than a file may give
TIGHTENING = ("bolts.torque_nm", "bolts.angle_deg")
# The stations' factors change the section, so these need not. Fixing one fixes its factors.
SECTION = {
    "shank.top_width_mm": "shank.along.width.*",
    "shank.bottom_width_mm": "shank.along.width.*",
    "shank.thickness_mm": "shank.along.thickness.*",
    "shank.web_mm": "shank.along.web.*",
    "shank.flange_mm": "shank.along.flange.*",
}
# Piston, crank, oil supply, tools and the bolt's maker set these. No check would hold them.
KEPT = (
    *GIVEN, *WIDTHS, *SECTION, "small_end.top_width_mm", "*.oil_*_mm", "*.chamfer_mm",
    "big_end.shells.*", "big_end.split_deg", "big_end.notch_mm", "forging.allowance_mm",
    "cap.seat_clearance_mm", "assembly.*_clearance_mm", "assembly.*_relief.*", "bolts.hole_mm",
    "bolts.head_height_mm", "bolts.head_fillet_mm", "bolts.waist_radius_mm",
)  # fmt: skip
# The ranges follow the bores and not the start, so that every start may reach the same rod.
REACH = 6.0  # a factor, on the usual value
SHORTER_REACHES = {
    # No check sees the thrust on a side face.
    **dict.fromkeys(("small_end.land_mm", "big_end.land_mm", "cap.wall_mm"), 3.0),
    # A sharper edge ripples where it runs into a boss, and its least radius then bars most steps.
    "forging.edge_mm": 2.0,
}
USUAL_THREAD, THREAD_RANGE = 0.19, (0.5, 1.6)  # of the big-end bore, and of that
NUT = 1.6  # over its thread
DRAFTS_DEG = (1.0, 15.0)
FIT_REACH = 1.5  # no check sees a liner that yields, or the force that presses it in
FACTORS = (0.3, 3.0)
LEAST_MM = 0.5

Steps = Mapping[str, float]  # by variable


@dataclass(frozen=True)
class Variable:
    key: str
    least: float
    most: float
    powers: Mapping[str, float]  # of each key that changes with it, its own too


def variables_of(rod: ForgedRod, fixed: Sequence[str], threads: Sequence[float]) -> list[Variable]:
    """`fixed` are keys, or patterns such as `cap.*`."""
    values = dimensions_of(rod)
    held = {key for key in values if matches(key, fixed)}
    held |= {key for key in values if matches(key, [SECTION[k] for k in held & SECTION.keys()])}
    follows = TIGHTENING if is_retightened(rod, fixed) else ()
    free = [key for key in values if key not in held and not matches(key, (*KEPT, *follows))]
    usual = dimensions_of(_in_usual_proportions(rod))
    found = [Variable(key, *_bounds(key, values[key], usual), {key: 1}) for key in free]
    if rod.bolts and THREAD not in held and threads:
        moving = values.keys() - held - set(follows)
        powers = {key: power for key, power in WITH_THREAD.items() if key in moving}
        found.append(Variable(THREAD, min(threads), max(threads), powers))
    return found


def matches(key: str, patterns: Sequence[str]) -> bool:
    """A section's name stands for all its keys.

    >>> matches("cap.wall_mm", ["cap"]), matches("cap.wall_mm", ["*.land_mm", "bolts"])
    (True, False)
    """
    return any(fnmatchcase(key, each) or key.startswith(f"{each}.") for each in patterns)


def is_retightened(rod: ForgedRod, fixed: Sequence[str]) -> bool:
    """A bolt that is tightened by angle is turned just past yield, whatever its size."""
    is_fixed = any(matches(key, fixed) or key in rod.tolerances for key in TIGHTENING)
    return bool(rod.bolts and rod.bolts.angle_deg) and not is_fixed


def usual_threads(rod: ForgedRod) -> list[float]:
    """The standard ones that suit its big end, and all from there to its own."""
    assert rod.bolts
    least, most = (share * USUAL_THREAD * rod.big_end.bore_mm for share in THREAD_RANGE)
    least, most = min(least, rod.bolts.thread_mm), max(most, rod.bolts.thread_mm)
    return [float(diameter) for diameter, _ in THREADS if least <= diameter <= most]


def _in_usual_proportions(rod: ForgedRod) -> ForgedRod:
    """It has that rod's length, bores, widths and kind of joint."""
    mating = {"bore_mm", "width_mm", "bush", "shells", "split_deg"}
    same = dict.fromkeys(("family", "length_mm", "material"), True)
    of_bolts = {"material", "thread_friction", "head_friction"}
    content = rod.model_dump(
        include={**same, "small_end": mating, "big_end": mating, "bolts": of_bolts}
    )
    if rod.bolts:
        thread = USUAL_THREAD * rod.big_end.bore_mm
        nut = rod.bolts.nut_mm and NUT * thread
        content["bolts"] |= {"thread_mm": thread, "nut_mm": nut, "preload_n": 1}
    return ForgedRod.model_validate(content)


def _bounds(key: str, value: float, usual: Mapping[str, float]) -> tuple[float, float]:
    """They are stretched to take in the start. A fit, a tightening or a pad has no usual value."""
    if key.startswith("shank.along."):
        return FACTORS
    if key.startswith("assembly."):
        return value / FIT_REACH, value * FIT_REACH
    middle = usual.get(key, value) if key.endswith("_mm") else value
    reach = SHORTER_REACHES.get(key, REACH)
    least, most = max(middle / reach, LEAST_MM), middle * reach
    if key == "forging.draft_deg":
        least, most = DRAFTS_DEG
    return min(least, value), max(most, value)


@dataclass(frozen=True)
class Freedom:
    """The variables of one design, and the rods that they reach."""

    variables: Sequence[Variable]
    retightens: bool

    def __iter__(self) -> Iterator[str]:
        return (variable.key for variable in self.variables)

    def __getitem__(self, key: str) -> Variable:
        return next(variable for variable in self.variables if variable.key == key)

    def without(self, key: str) -> "Freedom":
        return replace(self, variables=[each for each in self.variables if each.key != key])

    def moved(self, rod: ForgedRod, steps: Steps) -> ForgedRod:
        ratios: dict[str, float] = {}
        for variable in self.variables:
            if step := steps.get(variable.key):
                for key, power in variable.powers.items():
                    ratios[key] = ratios.get(key, 1) * math.exp(power * step)
        values = dimensions_of(rod)
        moved = {key: values[key] * ratio for key, ratio in ratios.items()}
        floored = {key: max(moved[key], LEAST_MM) for key in moved.keys() & FILLETS}
        return self.having(rod, moved | floored)

    def between(self, start: ForgedRod, end: ForgedRod) -> dict[str, float]:
        """The steps that move one rod to the other."""
        before, after = dimensions_of(start), dimensions_of(end)
        ratios = {key: math.log(after[key] / before[key]) for key in self}
        if THREAD not in ratios:
            return ratios
        powers = {key: power for key, power in self[THREAD].powers.items() if key != THREAD}
        return {key: ratio - powers.get(key, 0) * ratios[THREAD] for key, ratio in ratios.items()}

    def having(self, rod: ForgedRod, values: Mapping[str, float]) -> ForgedRod:
        rod = with_values(rod, values)
        if not (self.retightens and rod.bolts):
            return rod
        return with_values(rod, dict(zip(TIGHTENING, past_yield(rod.bolts), strict=True)))


def with_values(rod: ForgedRod, values: Mapping[str, float]) -> ForgedRod:
    before = dimensions_of(rod)
    return changed(rod, {key: value - before[key] for key, value in values.items()})
