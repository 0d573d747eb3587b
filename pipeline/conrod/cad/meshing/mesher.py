"""From the solids' file to quadratic tetrahedra.

Of a symmetric rod, one quarter or half is meshed and mirrored. That is quicker, and a difference
in stress between the rod's two sides then comes from the loads and never from the mesh.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import gmsh
import numpy as np
from scipy.spatial import KDTree

from conrod.arrays import Floats, Ints
from conrod.cad.drawing.fittings import solids_of
from conrod.cad.drawing.sketch import common, occ, volume, with_split
from conrod.cad.drawing.solid import possible_mirrors
from conrod.cad.importing.corners import sharp_edges
from conrod.cad.importing.faces import Cylinder, Facets, cylinders_of, is_helical
from conrod.cad.importing.placing import FIT_MM, FUZZ_MM
from conrod.cad.importing.reading import faces_of
from conrod.cad.kernel import Entities, feature, session
from conrod.cad.meshing.forged import forged_labels
from conrod.cad.meshing.labels import DrawnLabels, ImportedLabels, Part, labelled
from conrod.cad.meshing.quality import check_jacobians
from conrod.cad.meshing.sizes import at_mouth, set_sizes
from conrod.cad.weighing import TRIANGLE6
from conrod.errors import ConrodError, InputError
from conrod.inputs.parts import Stem
from conrod.inputs.rod import ForgedRod, ImportedRod, Rod
from conrod.inputs.usual import usual_mesh_mm
from conrod.records.mesh import (
    TOLERANCE_MM,
    Body,
    Mesh,
    Meshed,
    Refinement,
    SplitFrame,
    boundary,
    mirror,
)
from conrod.shape.outline import bolt_line_of, outline_of

LINE3, TETRA10 = 8, 11  # gmsh's element types
FROM_GMSH = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]  # gmsh lists the last two edges the other way round
SAME_HALVES = 2e-6  # of volume and area, where a 1 mm letter is about 1e-5
SAME_VOLUME = 0.03  # of the mesh and the solid; the coarsest meshes differ by under 1 %
ROUNDER = (1, 2, 3)  # times the usual elements in a circle, tried in turn
CROSSING = ("PLC Error", "overlapping facets")  # gmsh's words for triangles that cross
REMEDY = "Change mesh.size_mm a little. If the rod is imported, simplify it in CAD."


def make_mesh(rod: Rod, step_file: Path, refinements: Sequence[Refinement] = ()) -> Meshed:
    if not isinstance(rod, ImportedRod):
        return _round_enough(rod, step_file, refinements, possible_mirrors(rod))
    if mirrors := _mirrors(rod, step_file):
        try:
            return _round_enough(rod, step_file, refinements, mirrors)
        except ConrodError as error:  # a cut through a stranger's faces can fail
            print(f"Meshing the whole rod, since a part of it failed: {error}", flush=True)
    return _round_enough(rod, step_file, refinements, ())


def _round_enough(
    rod: Rod, step_file: Path, refinements: Sequence[Refinement], mirrors: tuple[int, ...]
) -> Meshed:
    """The flat triangles of two round faces cross in a narrow gap, as around a bolt in its hole."""
    for rounder in ROUNDER[:-1]:
        try:
            return _meshed(rod, step_file, refinements, mirrors, rounder)
        except ConrodError as error:
            if not any(words in str(error) for words in CROSSING):
                raise
            print(f"Meshing its round faces more finely. {error}", flush=True)
    return _meshed(rod, step_file, refinements, mirrors, ROUNDER[-1])


def _remedy(rod: Rod) -> str:
    usual = usual_mesh_mm(rod.big_end)
    if isinstance(rod, ForgedRod) and rod.mesh.size_mm > usual:
        return f"Reduce mesh.size_mm to its default of {usual:g}."
    return REMEDY


def _meshed(
    rod: Rod,
    step_file: Path,
    refinements: Sequence[Refinement],
    mirrors: tuple[int, ...],
    rounder: int,
) -> Meshed:
    with session():
        with feature("joining the bodies (bolts, bush, shells)"):
            body_of = _joined(rod, step_file, mirrors)
        if isinstance(rod, ImportedRod):
            _refuse_threads(rod, body_of)
            refinements = [*_oil_holes(rod, body_of, mirrors), *refinements]
        with feature("the mesh (mesh.size_mm)", _remedy(rod)):
            set_sizes(rod, refinements, rounder)
            _generate(body_of)
            if isinstance(rod, ImportedRod) and (curves := _sharp_curves(body_of, mirrors)):
                gmsh.model.mesh.clear()
                set_sizes(rod, refinements, rounder, curves)
                _generate(body_of)
        with feature("the mesh's curved elements (mesh.size_mm)", REMEDY):
            quality = check_jacobians()
        part = _part(body_of, mirrors)
        if isinstance(rod, ImportedRod):
            with feature("the sharp corners and drilled holes", REMEDY):
                mesh = _imported(rod, part, body_of)
        elif isinstance(rod, ForgedRod):
            mesh = labelled(rod, forged_labels(rod, part.points, _forging(body_of)), part)
        else:
            assert isinstance(rod, Stem)
            mesh = labelled(rod, DrawnLabels(outline_of(rod)), part)
    for axis in mirrors:
        mesh = mirror(mesh, axis)[0]
    return Meshed(mesh, quality)


def _generate(body_of: dict[int, Body]) -> None:
    gmsh.model.mesh.generate(3)
    if not all(len(gmsh.model.mesh.getElementTypes(3, tag)) for tag in body_of):
        raise ConrodError(f"A body came out with no elements. {REMEDY}")
    gmsh.option.setNumber("Mesh.HighOrderSkipQualityCheck", 1)  # it is made later
    gmsh.model.mesh.setOrder(2)


def _sharp_curves(body_of: dict[int, Body], mirrors: tuple[int, ...]) -> list[int]:
    """Only a mesh tells an inner edge from an outer one, where bodies share faces."""
    points = _part(body_of, mirrors).points
    sharp = np.vstack([sharp_edges(_skin(points, tag), mirrors) for tag in _forging(body_of)])
    if not len(sharp):
        return []
    near = KDTree(sharp)
    curves = []
    for _, curve in gmsh.model.getEntities(1):
        ends = gmsh.model.mesh.getElementsByType(LINE3, curve)[1].reshape(-1, 3)[:, :2]
        if (near.query(points[ends].mean(axis=1))[0] < TOLERANCE_MM).any():
            curves.append(curve)
    return curves


def _part(body_of: dict[int, Body], mirrors: tuple[int, ...]) -> Part:
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    blocks = [_tets(tag) for tag in body_of]
    body = np.repeat(list(body_of.values()), list(map(len, blocks)))
    return Part(points, np.concatenate(blocks), body, mirrors)


def _tets(solid: int) -> Ints:
    nodes = gmsh.model.mesh.getElementsByType(TETRA10, solid)[1]
    return np.asarray(nodes.astype(np.int64).reshape(-1, 10)[:, FROM_GMSH])


def _mirrors(rod: Rod, step_file: Path) -> tuple[int, ...]:
    """The planes x = 0 and z = 0, if each body's two sides measure the same."""

    def measures(solid: tuple[int, int], axis: int, side: int) -> Floats:
        reach = 3 * rod.length_mm
        corner = np.full(3, -reach)
        corner[axis] = 0 if side > 0 else -2 * reach
        half = common(occ.copy([solid]), [(3, occ.addBox(*corner, *[2 * reach] * 3))])
        occ.synchronize()
        centre = sum(occ.getMass(*e) * np.array(occ.getCenterOfMass(*e)) for e in half)
        centre = centre / volume(half) * np.where(np.arange(3) == axis, side, 1)
        area = sum(occ.getMass(2, face) for _, tag in half for face in faces_of(tag))
        return np.array([np.log(volume(half)), np.log(area), *centre / rod.length_mm])

    def is_mirror(axis: int) -> bool:
        try:
            return all(
                np.abs(measures(solid, axis, 1) - measures(solid, axis, -1)).max() < SAME_HALVES
                for body, solid in zip(solids_of(rod), solids, strict=True)
                if body != Body.BOLTS
            )
        except Exception:  # gmsh's bare error: a rod that cannot be cut is meshed whole
            return False

    with session(), feature("looking for symmetry", REMEDY):
        solids = occ.importShapes(str(step_file))
        return tuple(filter(is_mirror, possible_mirrors(rod)))


def _joined(rod: Rod, step_file: Path, mirrors: Sequence[int]) -> dict[int, Body]:
    """Keep the positive side of each mirror. Touching bodies share faces; a waist is on its own."""
    if isinstance(rod, ImportedRod):
        gmsh.option.setNumber("Geometry.ToleranceBoolean", FUZZ_MM)
    solids = occ.importShapes(str(step_file))
    reach = 3 * (rod.length_mm + rod.big_end.bore_mm + rod.small_end.bore_mm)
    x, z = (0 if axis in mirrors else -reach for axis in (0, 2))
    pieces: Entities = []
    bodies: list[Body] = []
    for body, solid in zip(solids_of(rod), solids, strict=True):
        is_cut = isinstance(rod, ForgedRod) and body in (Body.ROD, Body.CAP)
        if is_cut or (not mirrors and body != Body.BOLTS):
            pieces.append(solid)
            bodies.append(body)
            continue
        waist = bolt_line_of(rod).waist if body == Body.BOLTS else ()
        waist_y = [height - rod.length_mm for height in waist]
        kept: Entities = []
        for low, high in pairwise([-reach, *waist_y, reach]):
            box = [(3, occ.addBox(x, low, z, reach - x, high - low, reach - z))]
            with_split(box, rod.length_mm, rod.big_end.split_deg)
            kept += common(occ.copy([solid]), box)
        pieces += kept
        bodies += [body] * len(kept)
        if isinstance(rod, ImportedRod) and body != Body.BOLTS:
            share = volume(kept) * 2 ** len(mirrors) / volume([solid])
            if abs(share - 1) > SAME_VOLUME / 3:
                raise ValueError("cutting on a plane of symmetry lost a part of the solid")
        occ.remove([solid], recursive=True)
    children = occ.fragment(pieces, [])[1] if len(pieces) > 1 else [pieces]
    occ.synchronize()
    if any(len(child) != 1 for child in children):
        raise ValueError("two bodies overlap")
    return {child[0][1]: body for child, body in zip(children, bodies, strict=True)}


def _refuse_threads(rod: ImportedRod, body_of: dict[int, Body]) -> None:
    if any(is_helical(face) for tag in body_of for face in faces_of(tag)):
        raise InputError(
            f"{rod.name}: a modelled thread is left in the rod, and cannot be meshed. Increase "
            "bolts.hole_mm or bolts.hole_depth_mm to drill it out, or suppress it in CAD."
        )


def _oil_holes(
    rod: ImportedRod, body_of: dict[int, Body], mirrors: Sequence[int]
) -> Iterator[Refinement]:
    """Refine both sides of each hole that opens into a bore."""
    walls = [wall for tag in _forging(body_of) for wall in cylinders_of(tag)]
    for end, y in ((rod.small_end, 0), (rod.big_end, -rod.length_mm)):
        for hole in walls:
            if _is_drilled(hole, mirrors) and hole.radius < end.bore_mm / 4:
                from_axis = np.hypot(hole.rim[:, 0], hole.rim[:, 1] - y)
                mouth = hole.rim[np.abs(from_axis - end.bore_mm / 2) < FIT_MM]
                if len(mouth):
                    for row in (mouth[:, 2].argmin(), mouth[:, 2].argmax()):
                        yield at_mouth(rod, tuple(mouth[row]), 2 * hole.radius)


def _forging(body_of: dict[int, Body]) -> list[int]:
    """The solids of rod and cap."""
    return [tag for tag, body in body_of.items() if body in (Body.ROD, Body.CAP)]


def _imported(rod: ImportedRod, part: Part, body_of: dict[int, Body]) -> Mesh:
    forging = _forging(body_of)
    skins = [_skin(part.points, tag) for tag in forging]
    drilled: list[Floats] = [np.zeros((0, 3))]
    for tag, skin in zip(forging, skins, strict=True):
        holes = [
            face
            for hole in cylinders_of(tag)
            if _is_drilled(hole, part.mirrors)
            for face in hole.faces
        ]
        drilled.append(skin.points[skin.triangles[np.isin(skin.face, holes)].ravel()])
    mesh = labelled(rod, ImportedLabels(rod, np.vstack(drilled)), part)
    _check_is_whole(rod, mesh, body_of)
    return replace(mesh, corners=np.vstack([sharp_edges(skin, part.mirrors) for skin in skins]))


def _is_drilled(wall: Cylinder, mirrors: Sequence[int]) -> bool:
    """Whether the wall is a hole that is round all the way, counting its mirror images."""
    images = sum(abs(wall.axis[a]) < 1e-6 and abs(wall.point[a]) < 1e-3 for a in mirrors)
    return wall.concave and wall.wrap_deg * 2**images > 350


def _skin(points: Floats, solid: int) -> Facets:
    """The tetrahedra tell inside from outside, which a face shared by two bodies cannot."""
    face_of = {
        tuple(sorted(nodes[:3])): face
        for face in faces_of(solid)
        for nodes in gmsh.model.mesh.getElementsByType(TRIANGLE6, face)[1].reshape(-1, 6).tolist()
    }
    triangles = boundary(_tets(solid))[0][:, :3]
    faces = [face_of[tuple(sorted(corners))] for corners in triangles.tolist()]
    return Facets(points, triangles, np.array(faces))


def _check_is_whole(rod: ImportedRod, mesh: Mesh, body_of: dict[int, Body]) -> None:
    """gmsh can leave out a part of a faulty solid, and the kernel a contact, and say nothing."""
    for tag, body in body_of.items():
        elements = gmsh.model.mesh.getElementsByType(TETRA10, tag)[0]
        places, weights = gmsh.model.mesh.getIntegrationPoints(TETRA10, "Gauss3")
        jacobians = gmsh.model.mesh.getJacobians(TETRA10, places, tag)[1]
        share = (jacobians.reshape(len(elements), -1) @ weights).sum() / occ.getMass(3, tag)
        if abs(share - 1) > SAME_VOLUME and body in (Body.ROD, Body.CAP):
            raise ConrodError(
                f"The mesh fills {100 * share:.0f} % of the {body.name.lower()}. {REMEDY}"
            )
    needed = {
        "small_end_bore": "the small-end bore",
        "big_end_bore": "the big-end bore",
        "rod_split": "a face where the cap touches the rod (big_end.split_deg)",
        "bolt_heads": "a flat seat under the heads (bolts.head_seat_mm, head_mm)",
        "threads": "material around the threads (bolts.hole_mm, thread_start_mm)",
    }
    for name, what in needed.items():
        if name in mesh.surfaces and not len(mesh.surfaces[name]):
            raise InputError(f"{rod.name}: the mesh lacks {what}. Correct the rod file.")
    if rod.bolts and rod.bolts.nut_mm:
        heights = SplitFrame.of(rod).local(mesh.points[mesh.nodes_of("bolt_heads")])[:, 1]
        if heights.min() * heights.max() > 0:
            raise InputError(
                f"{rod.name}: the heads or the nuts touch no flat seat. "
                "Correct bolts.head_seat_mm or bolts.thread_start_mm."
            )
    # Each bonded body must share nodes with the forging, or its stiffness would be singular.
    on_forging = np.unique(mesh.tets[np.isin(mesh.body, (Body.ROD, Body.CAP))])
    for body in (Body.BUSH, Body.ROD_SHELL, Body.CAP_SHELL):
        liner = mesh.tets[mesh.body == body]
        if len(liner) and np.isin(np.unique(liner), on_forging).mean() < 0.1:
            raise InputError(
                f"{rod.name}: the {body.name.lower().replace('_', ' ')} does not lie against its "
                "bore. Remove cad.bush or cad.shells to get a plain one."
            )
