"""Element sizes: one nominal size, finer where the surface curves and where stress peaks."""

from collections.abc import Iterator, Sequence

import gmsh
import numpy as np

from conrod.cad.meshing import forged_sizes
from conrod.inputs.parts import Stem
from conrod.inputs.rod import ForgedRod, Rod, SplitRod
from conrod.inputs.usual import usual_mesh_mm
from conrod.records.mesh import Refinement, SplitFrame
from conrod.shape.outline import Outline, bolt_line_of, outline_of

DEFAULT_SIZE_MM = 4.0
PER_CIRCLE = 14  # elements around a full circle of any radius, at the default size
LEAST_PER_CIRCLE = 7  # fewer turn curved elements inside out
HEAD_FILLET_SHARE = 0.32  # size over radius in the fillet under the bolt head, at the default size
LEAST_IMPORTED_SHARE = 0.15  # of the nominal size
CORNER_SHARE = 0.3  # of the nominal size, along a sharp inner corner
COARSEST_AT_CORNER = 0.07  # of the small-end bore
MOST_CORNER_EDGES = 1500  # each brings about a hundred nodes
GROWTH = 0.7  # size gained per unit distance from a refined place


def set_sizes(
    rod: Rod, refinements: Sequence[Refinement], rounder: int, sharp_curves: Sequence[int] = ()
) -> None:
    """Round faces get `rounder` times their usual number of elements in a circle."""
    size = rod.mesh.size_mm
    scale = _scale(rod)
    per_circle = max(PER_CIRCLE / scale, LEAST_PER_CIRCLE)
    options = {
        "Mesh.MeshSizeMax": size,
        "Mesh.MeshSizeFromCurvature": rounder * per_circle,
        "Mesh.MeshSizeFromPoints": 0,
        "Mesh.MeshSizeExtendFromBoundary": 0,
    }
    usual = _usual(rod, scale)
    if not isinstance(rod, Stem):
        # Lettering and broken edges would fill the memory, and so would the corners of a forged
        # web's patches, where the curvature has no bound.
        asked = [refinement.size for refinement in refinements]
        if isinstance(rod, ForgedRod):
            asked += [refinement.size for refinement in usual]
        if rod.bolts:
            asked.append(HEAD_FILLET_SHARE * rod.bolts.head_fillet_mm * scale)
        options["Mesh.MeshSizeMin"] = min([LEAST_IMPORTED_SHARE * size, *asked])
    for name, value in options.items():
        gmsh.option.setNumber(name, value)
    formulas = [_under_head(rod, scale)] if rod.bolts else []
    formulas += map(_ball, [*usual, *refinements])
    field = gmsh.model.mesh.field
    tags = [field.add("MathEval") for _ in formulas]
    for tag, formula in zip(tags, formulas, strict=True):
        field.setString(tag, "F", formula)
    if isinstance(rod, ForgedRod):
        tags += forged_sizes.by_kind_of_face(per_circle, rounder)
    if sharp_curves:
        tags.append(_along_corners(rod, sharp_curves))
    smallest = field.add("Min")
    field.setNumbers(smallest, "FieldsList", tags)
    field.setAsBackgroundMesh(smallest)


def _along_corners(rod: Rod, curves: Sequence[int]) -> int:
    """A field that makes the stress a little below a sharp corner hold."""
    lengths = [gmsh.model.occ.getMass(1, curve) for curve in curves]
    size = min(CORNER_SHARE * rod.mesh.size_mm, COARSEST_AT_CORNER * rod.small_end.bore_mm)
    size = max(size, sum(lengths) / MOST_CORNER_EDGES)
    field = gmsh.model.mesh.field
    distance, graded = field.add("Distance"), field.add("MathEval")
    field.setNumbers(distance, "CurvesList", list(curves))
    field.setNumber(distance, "Sampling", min(2 * max(lengths) / size + 2, 400))
    field.setString(graded, "F", _graded(f"F{distance}", size, size))
    return int(graded)


def _scale(rod: Rod) -> float:
    """The element size over its default."""
    is_forged = isinstance(rod, ForgedRod)
    return rod.mesh.size_mm / (usual_mesh_mm(rod.big_end) if is_forged else DEFAULT_SIZE_MM)


def _usual(rod: Rod, scale: float) -> list[Refinement]:
    """Hot spots that curvature does not show: neck, bore, oil hole and beside the seats."""
    bore = rod.small_end.bore_mm / 2
    under_pin = Refinement((0, -bore, 0), 0.25 * bore, 0.07 * bore * scale)
    if not isinstance(rod, Stem | ForgedRod):
        return [under_pin, *(_beside_seats(rod, scale) if rod.bolts else ())]
    refinements = [under_pin]
    if hole := rod.small_end.oil_hole_mm:
        refinements.append(at_mouth(rod, (0, bore, hole / 2), hole))
    if hole := rod.shank.oil_way_mm:
        mouths = (-bore, rod.big_end.bore_mm / 2 - rod.length_mm)
        refinements += [at_mouth(rod, (0, y, hole / 2), hole) for y in mouths]
    if isinstance(rod, ForgedRod):
        return [*refinements, *forged_sizes.hot_spots(rod, scale)]
    if rod.shank.section != "H":
        pocket = outline_of(rod).pocket_top
        rim = (pocket.radius, pocket.y, rod.shank.thickness_mm / 2)
        refinements.append(Refinement(rim, 0.3 * pocket.radius, 0.11 * pocket.radius * scale))
    if isinstance(rod, SplitRod) and not rod.big_end.split_deg:
        outline = Outline(rod)
        fillet = rod.cap.seat_fillet_mm
        beside_seat = (outline.seat_wall_x + 0.3 * fillet, outline.seat_y - 0.3 * fillet, 0)
        refinements.append(Refinement(beside_seat, fillet, 0.25 * fillet * scale))
    return refinements


def at_mouth(rod: Rod, place: tuple[float, float, float], diameter: float) -> Refinement:
    """Where the hoop stress in a bore passes the side of an oil hole."""
    return Refinement(place, 0.2 * diameter, 0.09 * diameter * _scale(rod))


def _beside_seats(rod: Rod, scale: float) -> Iterator[Refinement]:
    """Where an imported rod usually has a fillet: between each head or nut and the bore."""
    line = bolt_line_of(rod)
    frame = SplitFrame.of(rod)
    thread = line.bolts.thread_mm
    sides = (-1, 1) if rod.big_end.split_deg else (1,)
    across = line.x - line.bolts.widest_mm / 2 - 0.25 * thread
    for seat in line.seats:
        for side in sides:
            x, y, z = frame.origin + np.array([side * across, seat, 0]) @ frame.axes
            yield Refinement((x, y, z), 0.35 * thread, 0.07 * thread * scale)


def _under_head(rod: Rod, scale: float) -> str:
    """A formula for gmsh: the size near the ring of the fillet under each head."""
    line = bolt_line_of(rod)
    fillet = line.bolts.head_fillet_mm
    across, along = (
        f"(({x:.9f})*x+({y:.9f})*(y+{rod.length_mm:f}))" for x, y, _ in SplitFrame.of(rod).axes[:2]
    )
    radial = f"Sqrt((Abs({across})-{line.x:f})^2+z^2)-{line.bolts.waist_mm / 2 + 0.15 * fillet:f}"
    distance = f"Sqrt(({radial})^2+({along}-({line.height(0.5 * fillet):f}))^2)"
    return _graded(distance, 0.5 * fillet, HEAD_FILLET_SHARE * fillet * scale)


def _ball(refinement: Refinement) -> str:
    x, y, z = refinement.centre
    distance = f"Sqrt((Abs(x)-{abs(x):f})^2+(y-({y:f}))^2+(Abs(z)-{abs(z):f})^2)"
    return _graded(distance, refinement.radius, refinement.size)


def _graded(distance: str, radius: float, size: float) -> str:
    return f"{size:f}+{GROWTH}*Max(0,{distance}-{radius:f})"
