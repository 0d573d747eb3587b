"""The few steps and nodes of a solved cycle that decide its checks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from conrod.arrays import Bools, Floats, Ints
from conrod.assess.topics.fretting import fretting_steps
from conrod.fe.extremes import DEVIATOR, extremes
from conrod.fe.joint import waist_loads
from conrod.inputs.rod import Rod
from conrod.mechanics.loads import LoadSteps
from conrod.records.contact import Rubbing
from conrod.records.solution import Exclusion, Finish, Solution
from conrod.records.summary import Analysed

BUSIEST = 100  # nodes of each region and finish, by amplitude and again by peak
WEAKEST = 30  # nodes of each region, in each case
# Slip and shear follow the whole path of the load. A polygon of the steps keeps this near to it.
PATH_TOLERANCE = 0.02  # of its size
LEAST_RUBBED = 0.01  # of the cycle's Ruiz parameter, for that of those steps to tell its change


def governing_steps(solution: Solution, steps: LoadSteps) -> Ints:
    """The hardest push, pull and load to each side, and where the split and the bore are worst."""
    measured = solution.measured.signoff
    angles = [measured.bores["big_end"].close_in_angle_deg]
    if measured.split:
        angles.append(measured.split.min_clamp_angle_deg)
    return with_hardest(_loads(steps), [solution.step_at(angle) for angle in angles])


def _loads(steps: LoadSteps) -> Floats:
    forces = (steps.crankpin_force_x_n, steps.crankpin_force_y_n, steps.small_end_axial_force_n)
    return np.column_stack(forces)


def with_hardest(loads: Floats, chosen: Sequence[int]) -> Ints:
    """`loads` are across the rod at the crankpin, along it there, and along it at the small end.

    Rounding must not choose among equals. The load across comes again in each turn of the crank,
    with another load along. And a symmetric rod is as bad under a load as under its mirror image.
    So all of those are taken, and the first of any that are the same in every way.
    """
    rounding = 1e-6 * np.abs(loads).max()
    each_way = np.hstack([loads[:, [0, 2]], -loads[:, [0, 2]]])
    hardest = np.flatnonzero((each_way >= each_way.max(axis=0) - rounding).any(axis=1))
    wanted = loads[[*hardest, *chosen]]
    wanted = np.vstack([wanted, wanted * [-1, 1, 1]])
    is_same = np.abs(loads - wanted[:, None]).max(axis=2) <= rounding
    return np.unique(is_same.argmax(axis=1)[is_same.any(axis=1)])


def steps_for_derivatives(
    result: Analysed, steps: LoadSteps, rod: Rod, nodes: Sequence[int]
) -> Ints:
    """`nodes` are hot spots besides its own."""
    solution, summary = result.solution, result.summary
    angles = [region.peak_angle_deg for region in summary.regions.values()]
    for bore in summary.signoff.bores.values():
        angles += [bore.close_in_angle_deg, bore.ovality_angle_deg]
    if split := solution.measured.signoff.split:
        angles.append(split.open_angle_deg)
        angles += [split.gap.angle_deg] if split.gap and split.gap.angle_deg is not None else []
    chosen = {*governing_steps(solution, steps).tolist(), *map(solution.step_at, angles)}
    for node in (*nodes, *(region.fatigue.node for region in summary.regions.values())):
        chosen.update(_longest_chord(solution.stress(node) @ DEVIATOR.T))
    for face, fretted in (summary.signoff.fretting or {}).items():
        if fretted.location_mm:
            chosen.update(fretting_steps(solution, rod, face, fretted.location_mm))
    if rod.bolts:
        waists = waist_loads(solution, rod)
        for load in (waists.force, waists.moment):
            chosen.update([*load.argmin(axis=1).tolist(), *load.argmax(axis=1).tolist()])
    path = _loads(steps)
    while (step := _furthest_from_polygon(path, sorted(chosen))) is not None:
        chosen.add(step)
    return np.array(sorted(chosen))


def _longest_chord(path: Floats) -> Iterator[int]:
    lengths = np.linalg.norm(path[:, None] - path, axis=2)
    return map(int, np.unravel_index(lengths.argmax(), lengths.shape))


def _furthest_from_polygon(path: Floats, corners: Sequence[int]) -> int | None:
    """The point of a closed path that lies furthest from its side, unless all are near enough.

    >>> square = np.array([[0, 0], [1, 0], [2, 0], [2, 2], [0, 2]])
    >>> _furthest_from_polygon(square, [0, 2, 4]), _furthest_from_polygon(square, [0, 2, 3, 4])
    (3, None)
    """
    after = np.searchsorted(corners, np.arange(len(path)), side="right")
    start, end = (path[np.take(corners, each, mode="wrap")] for each in (after - 1, after))
    side, offset = end - start, path - start
    along = (offset * side).sum(axis=1) / np.maximum((side**2).sum(axis=1), 1e-30)
    distance = np.linalg.norm(offset - along.clip(0, 1)[:, None] * side, axis=1)
    is_far = distance.max() > PATH_TOLERANCE * np.ptp(path, axis=0).max()
    return int(distance.argmax()) if is_far else None


def busiest_nodes(solution: Solution) -> Bools:
    known = solution.nodes
    surface = np.flatnonzero(
        (known.finish != Finish.INTERIOR) & (known.exclusion == Exclusion.NONE)
    )
    amplitude = extremes(solution.stress_modes[surface], solution.weights).amplitude
    kind = known.region[surface] * len(Finish) + known.finish[surface]
    is_busy = np.zeros(len(known.finish), dtype=bool)
    for members in (np.flatnonzero(kind == each) for each in np.unique(kind)):
        for stress in (amplitude, known.peak_von_mises[surface]):
            is_busy[surface[members[np.argsort(stress[members])[-BUSIEST:]]]] = True
    return is_busy


def weakest_nodes(results: Sequence[Analysed], also: Sequence[int]) -> Bools:
    known = results[0].solution.nodes
    is_weak = np.isin(np.arange(len(known.region)), also)
    for region in results[0].solution.mesh.regions:
        members = known.assessed(region)
        for result in results:
            is_weak[members[np.argsort(result.fatigue.safety[members])[:WEAKEST]]] = True
    return is_weak


def only_at(solution: Solution, nodes: Bools) -> Solution:
    """All other nodes count as lying below the surface, where the fatigue pass does not look."""
    finish = np.where(nodes, solution.nodes.finish, Finish.INTERIOR)
    return replace(solution, nodes=replace(solution.nodes, finish=finish))


def as_over_the_cycle(rubbing: Rubbing, before: Rubbing, whole: Solution) -> Rubbing:
    """Slip and work add up along the path, which a few steps cut short.

    So the `whole` cycle's are taken. Ruiz's parameter changes all over a face as those steps' has
    at its peak since `before`. The same nodes then count as rubbed, and the fretting check cannot
    jump. A node's own ratio may be one of rounding errors, if it sticks in those steps.
    """
    assert whole.rubbing
    ruiz, face = whole.rubbing.ruiz_over_friction, whole.rubbing.face
    is_assessed = whole.nodes.exclusion[whole.rubbing.node] == Exclusion.NONE
    ratios = np.ones(len(ruiz))
    for each in np.unique(face[is_assessed]):
        peak = np.where(is_assessed & (face == each), ruiz, -1).argmax()
        if before.ruiz_over_friction[peak] > LEAST_RUBBED * ruiz[peak] > 0:
            ratios[face == each] = (
                rubbing.ruiz_over_friction[peak] / before.ruiz_over_friction[peak]
            )
    return replace(rubbing, slip=whole.rubbing.slip, ruiz_over_friction=ratios * ruiz)
