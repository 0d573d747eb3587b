"""The derivatives of a forged rod's mass and checks, on its own mesh and factorisation.

Each dimension is changed a very little, and the mesh is moved with it. The governing steps are then
solved to first order and judged as always. See docs/derivatives.md.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Self

import numpy as np

from conrod.analysis import Analysis, Mesher, mesh_for_modes
from conrod.arrays import Bools, Floats, Ints
from conrod.assess.changes import with_changes
from conrod.assess.envelope import over_cases
from conrod.assess.finishing import changes_for, finished
from conrod.assess.governing import (
    as_over_the_cycle,
    governing_steps,
    only_at,
    steps_for_derivatives,
    weakest_nodes,
)
from conrod.assess.measuring import solution_of
from conrod.assess.summary import figures_of
from conrod.assess.tolerances import NO_MESH, Built, Corners
from conrod.assess.topic import Evidence
from conrod.assess.topics import chosen_topics, equilibrium, forging
from conrod.assess.topics.split import LeastPreload
from conrod.assess.topics.threads import measure_thread
from conrod.assess.variant import OF_MASS
from conrod.cad.kernel import announce
from conrod.cad.morphing.anchors import Unfit
from conrod.cad.morphing.donor import Nudger
from conrod.errors import ConrodError
from conrod.fatigue.surface import assess_surface, hot_spots
from conrod.fe.assembly import Assembly, condense, put_together
from conrod.fe.cycle import solve_alike
from conrod.fe.memory import require_memory
from conrod.fe.model import model_of
from conrod.fe.nearby import PROBE, Nearby, NotNear, Recorder, Tangent
from conrod.fe.nearby_modes import NearbyModes
from conrod.inputs.case import LoadCase
from conrod.inputs.dimensions import changed, dimensions_of
from conrod.inputs.fatigue import Duty
from conrod.inputs.rod import ForgedRod, Rod
from conrod.inputs.thermal import heated
from conrod.mechanics.loads import LoadSteps, load_steps, loads_at
from conrod.mechanics.service import by_service, service_of
from conrod.records.check import Check
from conrod.records.contact import Rubbing
from conrod.records.derivatives import CheckDerivatives, Derivatives
from conrod.records.envelope import Envelope, RegionLife
from conrod.records.fatigue import HotSpots
from conrod.records.mass import Mass
from conrod.records.mesh import Mesh
from conrod.records.proven import Proven
from conrod.records.solution import Solution
from conrod.records.stability import Stability
from conrod.records.summary import Analysed
from conrod.records.verdict import ALL_CASES

# Fatigue is judged in single precision. Over a third of these steps, its rounding is up to 5 % of
# the derivative in a bolt, whose amplitude is small beside its mean.
STEP = 3e-3  # of a dimension
LONGEST_STEP = 1e-4  # of the rod's length, so that no small element is distorted
UNROUNDED = 9  # digits


@dataclass(frozen=True)
class Solved:
    """A forged rod that has been analysed."""

    rod: ForgedRod
    cases: Sequence[LoadCase]
    duty: Duty | None
    mesh: Mesh
    mesher: Mesher  # for the mesh of its modes
    results: Sequence[Analysed]
    envelope: Envelope | None
    modes: Stability | None
    proven: Proven | None

    @classmethod
    def of(
        cls,
        rod: ForgedRod,
        cases: Sequence[LoadCase],
        duty: Duty | None,
        mesher: Mesher,
        found: Analysis,
    ) -> Self:
        mesh = mesher(rod.mesh.size_mm).mesh
        results = found.cases, found.envelope, found.modes, found.proven
        return cls(rod, cases, duty, mesh, mesher, *results)

    @property
    def mass(self) -> Mass:
        return self.results[0].summary.mass

    @property
    def checks(self) -> dict[str, list[Check]]:
        return checks_by_case(self.results, self.envelope)

    @property
    def worth_trying(self) -> list[str]:
        """The dimensions that the advice names for the checks that fail."""
        failed = [check for checks in self.checks.values() for check in checks if check.fails]
        named = {key for check in failed for key, _ in changes_for(check, self.rod)}
        return [key for key in dimensions_of(self.rod) if key in named]


def checks_by_case(
    results: Sequence[Analysed], envelope: Envelope | None
) -> dict[str, list[Check]]:
    checks = {each.summary.case: each.summary.checks for each in results}
    return checks | ({ALL_CASES: envelope.checks} if envelope else {})


@dataclass(frozen=True)
class Judged:
    mass: Mass
    checks: dict[str, dict[str, Check]]  # by case and name
    safety: Floats  # against fatigue over all the cases, at the watched nodes
    points: Floats  # of the mesh
    modes: Stability | None


def derivatives(solved: Solved, keys: Sequence[str]) -> Derivatives:
    """With respect to those dimensions."""
    if not keys:
        return Derivatives()
    values = dimensions_of(solved.rod)
    try:
        around = Surroundings(solved)
    except Unfit as why:
        return Derivatives(skipped=dict.fromkeys(keys, f"The mesh cannot be moved, since {why}."))
    except ConrodError as error:  # the rod's verdict stands without them
        return Derivatives(skipped=dict.fromkeys(keys, str(error)))
    steps: dict[str, tuple[float, Judged]] = {}
    skipped = {}
    for key in keys:
        announce(f"finding the derivatives for {key}")
        size = step_size(solved.rod, key, values[key])
        for step in (size, -size):
            try:
                steps[key] = step, around.judged(partial(_changed, solved.rod, key), step)
                break
            except (Unfit, NotNear, ConrodError, ValueError) as why:
                skipped[key] = f"It cannot change alone: {_reason(why)}."
    found = Derivatives(
        dimensions={key: values[key] for key in steps},
        skipped={key: why for key, why in skipped.items() if key not in steps},
        mass={
            name: {
                key: (getattr(judged.mass, name) - getattr(around.own.mass, name)) / step
                for key, (step, judged) in steps.items()
            }
            for name in OF_MASS
        },
        checks={
            case: {
                check.name: _of_check(check, case, around.own, steps)
                for check in checks
                if check.name in around.own.checks[case]
            }
            for case, checks in solved.checks.items()
        },
    )
    return with_changes(found, solved.rod)


def step_size(rod: Rod, key: str, value: float) -> float:
    size = STEP * abs(value)
    return min(size, LONGEST_STEP * rod.length_mm) if key.endswith("_mm") else size


def _changed(rod: ForgedRod, key: str, step: float) -> ForgedRod:
    return changed(rod, {key: step})


def _reason(error: Exception) -> str:
    return "the rod would not be valid" if isinstance(error, ValueError) else str(error).rstrip(".")


def _of_check(
    check: Check, case: str, own: Judged, steps: Mapping[str, tuple[float, Judged]]
) -> CheckDerivatives:
    before = own.checks[case][check.name]
    of_value, of_limit = {}, {}
    for key, (step, judged) in steps.items():
        after = judged.checks[case].get(check.name, before)
        of_value[key] = (after.value - before.value) / step
        if after.limit != before.limit:
            of_limit[key] = (after.limit - before.limit) / step
    return CheckDerivatives(
        value=check.value,
        limit=check.limit,
        sense=check.sense,
        of_value=of_value,
        of_limit=of_limit,
    )


class Surroundings:
    """It judges rods that differ a very little from a solved one."""

    def __init__(self, solved: Solved, watched: Sequence[int] = ()) -> None:
        """The fatigue safety is followed at the `watched` nodes, besides the hot spots."""
        self._solved, rod = solved, solved.rod
        self._watched = list(watched)
        mass = solved.mass.properties
        meshes, self._modes = [solved.mesh], None
        if solved.modes:
            meshes.append(mesh_for_modes(solved.mesher, rod)[0])
            self._modes = NearbyModes(meshes[-1], rod, solved.modes)
        self._nudger = Nudger(rod, meshes, mass)
        self._cycles = [load_steps(case, mass) for case in solved.cases]
        self._groups = [group for _, group in by_service(rod, solved.cases)]
        self._firsts: list[Assembly] = []
        self._own_rubbing: dict[int, Rubbing] = {}
        recorders = []
        for group in self._groups:
            service = service_of(rod, solved.cases[group[0]])
            model = model_of(solved.mesh, rod, service)
            require_memory(len(self._groups) * len(model.dofs), rod.mesh.size_mm, rod.model)
            recorders.append(Recorder(model, condense(model)))
            self._firsts.append(Assembly(rod, model, recorders[-1], service))
        self.own = self._judged(rod, Mass.of(mass), self._firsts, solved.modes)
        self._tangents = [Tangent(recorder) for recorder in recorders]

    def judged(self, rod_at: Callable[[float], ForgedRod], step: float) -> Judged:
        """`rod_at(0)` is the solved rod."""
        solved = self._solved
        rod, probing = rod_at(step), rod_at(PROBE * step)
        meshes, mass = self._nudger.nudged(rod)
        start = solved.mesh.points
        probed = replace(solved.mesh, points=start + PROBE * (meshes[0].points - start))
        assemblies = []
        for group, first, tangent in zip(self._groups, self._firsts, self._tangents, strict=True):
            case = solved.cases[group[0]]
            service = service_of(rod, case)
            probe = model_of(probed, probing, service_of(probing, case))
            model = model_of(meshes[0], rod, service)
            if (model.rows, len(model.dofs)) != (first.model.rows, len(first.model.dofs)):
                raise Unfit("its contacts would be others")
            nearby = Nearby(model, probe, tangent)
            assemblies.append(Assembly(rod, model, nearby, service, like=first))
        modes = self._modes.of(meshes[-1], rod) if self._modes else None
        return self._judged(rod, Mass.of(mass), assemblies, modes)

    @cached_property
    def _hot_nodes(self) -> list[int]:
        """Those of the envelope."""
        solved, nodes = self._solved, []
        for region in solved.envelope.regions.values() if solved.envelope else ():
            nodes.append(region.fatigue.node)
            if isinstance(region, RegionLife) and region.damage_location_mm:
                place = np.array(region.damage_location_mm)
                nodes.append(solved.results[0].solution.nearest_node(place, np.inf))
        return nodes

    @cached_property
    def _steps(self) -> list[Ints]:
        solved = self._solved
        return [
            steps_for_derivatives(result, cycle, solved.rod, self._hot_nodes)
            for cycle, result in zip(self._cycles, solved.results, strict=True)
        ]

    @cached_property
    def _steps_at_corners(self) -> list[Ints]:
        return [
            governing_steps(result.solution, cycle)
            for cycle, result in zip(self._cycles, self._solved.results, strict=True)
        ]

    @cached_property
    def _weakest(self) -> Bools:
        return weakest_nodes(self._solved.results, [*self._hot_nodes, *self._watched])

    def _judged(
        self, rod: ForgedRod, mass: Mass, loose: Sequence[Assembly], modes: Stability | None
    ) -> Judged:
        solved = self._solved
        # At the solved angles: with another mass, a peak could gain or lose a step of its own.
        cycles = [
            loads_at(own.crank_angle_deg, case, mass.properties)
            for case, own in zip(solved.cases, self._cycles, strict=True)
        ]
        loaded = [
            (case, cycle.only(steps))
            for case, cycle, steps in zip(solved.cases, cycles, self._steps, strict=True)
        ]
        solutions: dict[int, Solution] = {}
        for group, assembly in zip(self._groups, map(put_together, loose), strict=True):
            least = LeastPreload(assembly, mass.properties, is_smooth=True)
            corners = None
            if rod.tolerances:
                corners = Corners(Built(rod, assembly, least), loaded[group[0]][0], mass)
            for index in group:
                case, steps = loaded[index]
                (cycle,) = solve_alike([assembly], steps)
                solution = solution_of(cycle, least.measure(steps, case))
                if corners:
                    at_corners = cycles[index].only(self._steps_at_corners[index])
                    solution = corners.added_to(solution, case, at_corners)
                solutions[index] = only_at(self._rubbed(index, solution), self._weakest)
        of_blank = list(forging.forging_checks(rod, UNROUNDED))
        checks = {
            case.name: self._checks(rod, case, mass, steps, solutions[index], modes) + of_blank
            for index, (case, steps) in enumerate(loaded)
        }
        in_order = [solutions[index] for index in range(len(loaded))]
        safety: Floats = np.empty(0)
        if solved.envelope:
            together = over_cases(in_order, rod, loaded, solved.duty, also=())
            checks[ALL_CASES] = together.envelope.checks
            safety = together.fatigue.safety[self._watched]
        elif self._watched:
            safety = assess_surface(in_order[0], rod, also=()).safety[self._watched]
        by_name = {case: {check.name: check for check in each} for case, each in checks.items()}
        return Judged(mass, by_name, safety, in_order[0].mesh.points, modes)

    def _rubbed(self, index: int, solution: Solution) -> Solution:
        whole = self._solved.results[index].solution
        if whole.rubbing is None or solution.rubbing is None:
            return solution
        before = self._own_rubbing.setdefault(index, solution.rubbing)
        return replace(solution, rubbing=as_over_the_cycle(solution.rubbing, before, whole))

    def _checks(
        self,
        rod: Rod,
        case: LoadCase,
        mass: Mass,
        steps: LoadSteps,
        solution: Solution,
        modes: Stability | None,
    ) -> list[Check]:
        rod = heated(rod, [solution.measured.temperatures_c])
        fatigue = assess_surface(solution, rod, also=())
        regions = hot_spots([solution], rod, fatigue, criteria=())
        spots = HotSpots(regions=regions, thread=measure_thread([solution], rod))
        evidence = Evidence(rod, case, mass, NO_MESH, steps, solution, fatigue, spots, modes)
        figures = figures_of(evidence)
        topics = [t for t in chosen_topics(rod) if t not in (equilibrium.TOPIC, forging.TOPIC)]
        bare = [check for topic in topics for check in topic.judge(evidence, figures)]
        return finished(bare, rod, [solution], self._solved.proven)
