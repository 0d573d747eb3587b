"""The assembled rod as solids: its CAD file, its mass and its skin."""

from collections.abc import Sequence
from functools import reduce
from pathlib import Path

import gmsh
import numpy as np

from conrod.cad.drawing import drilling, fittings, forging, views
from conrod.cad.drawing.sketch import common, cut, drop_loose_entities, occ
from conrod.cad.forged.blank import blank_solid
from conrod.cad.forged.parts import forged_parts
from conrod.cad.importing.placing import placed_parts
from conrod.cad.kernel import Entities, feature, session
from conrod.cad.weighing import Placed, hulls_of, weighed, whole
from conrod.errors import InputError
from conrod.files import atomic
from conrod.inputs.parts import Stem
from conrod.inputs.rod import ForgedRod, ImportedRod, Rod
from conrod.mechanics.mass import MassProperties
from conrod.records.hull import Hull, Weighed
from conrod.records.mesh import Body
from conrod.shape.forged.blank import Blank
from conrod.shape.forged.measures import blank_kg
from conrod.shape.outline import Outline, StemOutline, outline_of
from conrod.targets import MARK


def possible_mirrors(rod: Rod) -> tuple[int, ...]:
    """The axes square to the planes of symmetry: z always, and x unless the split is angled."""
    return (2,) if rod.big_end.split_deg else (0, 2)


def _made_mirrors(rod: Rod) -> tuple[int, ...]:
    """A forging's free-form faces are slow to cut, so it is made on one side of these alone."""
    return possible_mirrors(rod) if isinstance(rod, ForgedRod) else ()


def write_solid(rod: Rod, cad_file: Path) -> MassProperties:
    """Write what the mesher reads: of a forged rod's rod and cap, only the part that it meshes."""
    with session():
        solids = _solids(rod, _made_mirrors(rod))
        _write(cad_file)
        with feature("the mass properties"):
            return weighed(rod, solids, _made_mirrors(rod))


def write_assembly(rod: Rod, step_file: Path) -> None:
    with session():
        _solids(rod, ())
        _write(step_file)


def write_blank(rod: ForgedRod, step_file: Path) -> None:
    with session():
        with feature("the blank (forging.edge_mm, shank.fillet_mm)"):
            blank_solid(Blank(rod))
        _write(step_file)


def mass_of(rod: Rod) -> MassProperties:
    with session():
        solids = _solids(rod, _made_mirrors(rod))
        with feature("the mass properties"):
            return weighed(rod, solids, _made_mirrors(rod))


def weighed_with_hull(rod: Rod) -> Weighed:
    """The hull of an imported rod is left empty: no formula cuts it."""
    if isinstance(rod, ImportedRod):
        return Weighed(mass_of(rod), Hull(np.zeros((0, 6, 3)), np.zeros(0, dtype=int)))
    mirrors = _made_mirrors(rod)
    with session():
        solids = _solids(rod, mirrors)
        with feature("the mass properties"):
            hulls = [whole(hull, mirrors) for hull in hulls_of(rod, solids)]
            return Weighed(weighed(rod, solids, mirrors), reduce(Hull.joined, hulls), blank_kg(rod))


def _write(path: Path) -> None:
    with feature("the CAD file"), atomic(path) as scratch:
        gmsh.option.setString("Geometry.OCCSTEPDescription", MARK)
        gmsh.write(str(scratch))


def _solids(rod: Rod, mirrors: Sequence[int]) -> Placed:
    """Leave only the parts, numbered as listed: a file is written in the order of the tags."""
    bodies = fittings.solids_of(rod)
    if isinstance(rod, ImportedRod):
        parts = placed_parts(rod)
    elif isinstance(rod, ForgedRod):
        parts = forged_parts(rod, mirrors)
    else:
        assert isinstance(rod, Stem)
        parts = _drawn(rod, outline_of(rod))
    for body, part in zip(bodies, parts, strict=True):
        if len(part) != 1:
            raise _in_pieces(body, part)
    drop_loose_entities()
    originals = occ.getEntities(3)
    copies = [occ.copy(part)[0][1] for part in parts]
    occ.remove(originals, recursive=True)
    occ.synchronize()
    return list(zip(bodies, copies, strict=True))


def _in_pieces(body: Body, part: Entities) -> InputError:
    name = body.name.lower().replace("_", " ")
    if not part:
        return InputError(f"The CAD kernel lost the {name}. Change its dimensions a little.")
    x, y, z = occ.getCenterOfMass(*min(part, key=lambda piece: occ.getMass(*piece)))
    return InputError(
        f"These dimensions cut a piece off the {name}, at ({x:z.0f}, {y:z.0f}, {z:z.0f}) mm. "
        "Leave more metal between the cuts there, or none outside them."
    )


def _drawn(rod: Rod, outline: StemOutline) -> list[Entities]:
    parts = [forging.rod_body(outline)]
    if isinstance(outline, Outline):
        parts.append(forging.cap_body(outline))
    with feature("the bush and shells (small_end.bush, big_end.shells)"):
        if rod.small_end.bush:
            parts.append(_bush(outline))
        if rod.big_end.shells:
            parts += fittings.drilled_shells(rod, drilling.oil_way(outline))
    with feature("the bolts (bolts)"):
        return parts + (fittings.bolts(rod) if rod.bolts else [])


def _bush(outline: StemOutline) -> Entities:
    end = outline.shape.small_end
    blank = common(drilling.bore(outline, 0, end.bore_mm), views.side_view(outline))
    if end.chamfer_mm:
        width = end.width_mm - 2 * end.chamfer_mm
        blank = common(blank, [(3, occ.addCylinder(0, 0, -width / 2, 0, 0, width, end.bore_mm))])
    holes = drilling.oil_hole(outline) + drilling.oil_way(outline)
    return cut(blank, drilling.bore(outline, 0, end.pin_mm) + holes)


def weighed_and_written(rod: ForgedRod, blank: Path, finished: Path) -> Weighed:
    """Both STEP files, and what the drawing that refers to them needs."""
    write_blank(rod, blank)
    write_assembly(rod, finished)
    return weighed_with_hull(rod)
