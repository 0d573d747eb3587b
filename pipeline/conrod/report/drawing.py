"""The dimensioned drawing of a forged rod, on one A3 sheet. The big end lies to the left."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from conrod.arrays import Floats, Vectors
from conrod.files import atomic
from conrod.inputs.rod import ForgedRod
from conrod.records.hull import Hull, Weighed
from conrod.records.mesh import Body, SplitFrame
from conrod.report.drafting import THICK, THIN, View
from conrod.shape.forged.blank import Blank
from conrod.shape.forged.machining import eye_half_width, eye_top, seat_wall_x
from conrod.shape.outline import bolt_line_of
from conrod.targets import MARK
from conrod.units import KG

SHEET_MM = (420, 297)
ROOM_MM = (270, 62)  # for the length of each long view, and for its breadth
SCALES = (5, 4, 3, 2, 1.5, 1, 1 / 1.5, 1 / 2, 1 / 2.5, 1 / 3, 1 / 4, 1 / 5, 1 / 10, 1 / 20, 1 / 50)
ASIDE_MM = 1e-3  # a cut passes beside the planes in which nodes lie
HATCHES = {Body.ROD: "////", Body.CAP: "\\\\\\\\", Body.BOLTS: None}
LINER_HATCH = "xxxxxxxx"
X, Y, Z = np.eye(3)


def from_front(places: Floats) -> Vectors:
    return places[..., 1] - 1j * places[..., 0]


def _from_side(places: Floats) -> Vectors:
    return places[..., 1] + 1j * places[..., 2]


def _from_end(places: Floats) -> Vectors:
    return places[..., 0] + 1j * places[..., 2]


def _front(point: complex) -> complex:
    """From x + iy of the rod."""
    return -1j * point


def _fitting_scale(most: float) -> float:
    return next((scale for scale in SCALES if scale <= most), SCALES[-1])


def _ratio(scale: float) -> str:
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:.3g}"


@dataclass(frozen=True)
class Sheet:
    axes: Any
    rod: ForgedRod
    blank: Blank
    hull: Hull

    @property
    def extent(self) -> tuple[Floats, Floats]:
        return self.hull.places.min(axis=(0, 1)), self.hull.places.max(axis=(0, 1))

    @property
    def scale(self) -> float:
        low, high = self.extent
        return _fitting_scale(
            min(ROOM_MM[0] / (high - low)[1], ROOM_MM[1] / max(high[0], -low[0]) * 0.7)
        )

    def long_view(self, height: float, seen: Callable[[Floats], Vectors]) -> View:
        low, high = self.extent
        view = View(
            self.axes, complex(160 - self.scale * (low + high)[1] / 2, height), self.scale, seen
        )
        view.centre_line(low[1] - 3, high[1] + 3)
        return view

    def cut(self, view: View, origin: Floats, normal: Floats) -> None:
        for body in map(Body, np.unique(self.hull.body)):
            segments = self.hull.only(body).cut(origin + ASIDE_MM * normal, normal)
            view.section(
                segments, HATCHES.get(body, LINER_HATCH), THICK if body in HATCHES else THIN
            )

    def in_split(self, across: float, along: float) -> complex:
        half = self.blank.quarters[0].half
        return _front(half.big_centre + complex(across, along) * half.turn)


def write_drawing(paths: Sequence[Path], rod: ForgedRod, weighed: Weighed) -> None:
    figure = Figure(figsize=tuple(np.divide(SHEET_MM, 25.4)))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, SHEET_MM[0]), ylim=(0, SHEET_MM[1]))
    axes.set_axis_off()
    axes.add_patch(Rectangle((10, 10), SHEET_MM[0] - 20, SHEET_MM[1] - 20, fill=False, lw=THICK))
    sheet = Sheet(axes, rod, Blank(rod, drafted_holes=False), weighed.hull)
    with rc_context({"hatch.linewidth": THIN}):
        for draw in (_front_view, _side_section, _parting_section, _shank_section, _split_section):
            draw(sheet)
        _title_block(sheet, weighed)
        for path in paths:
            with atomic(path) as scratch:
                figure.savefig(scratch, dpi=170, metadata={"Creator": MARK})


def _front_view(sheet: Sheet) -> None:
    rod, eye, big, shank = sheet.rod, sheet.rod.small_end, sheet.rod.big_end, sheet.rod.shank
    view = sheet.long_view(231, from_front)
    view.shade(sheet.hull.flat)
    for end, y in ((eye, 0.0), (big, -rod.length_mm)):
        view.line(y + end.bore_mm / 2 * np.exp(1j * np.linspace(0, math.tau, 91)), THICK)
        view.centre_line(y - 0.7j * end.bore_mm, y + 0.7j * end.bore_mm)
        slant = cmath.rect(end.bore_mm / 2, 0.6)
        view.dimension(y - slant, y + slant, 0, "⌀")
    for edge in _around_side_faces(sheet.hull.only(Body.ROD, Body.CAP), big.width_mm / 2):
        view.line(from_front(edge))
    for patch in sheet.blank.patches((2,)):
        if patch.name in ("rim", "fillet"):
            view.line(from_front(patch.sampled(4)[:, 0 if patch.name == "rim" else -1]))
    reach = max(sheet.extent[1][0], -sheet.extent[0][0]) * sheet.scale
    view.dimension(-rod.length_mm, 0, reach + 5)
    view.dimension(-shank.pocket_top_mm, 0, -eye.outer_diameter_mm / 2 * sheet.scale - 7)
    view.dimension(-rod.length_mm, shank.pocket_bottom_mm - rod.length_mm, -reach - 5)
    radius = eye.outer_diameter_mm / 2
    view.dimension(-1j * radius, 1j * radius, -eye_top(eye) * sheet.scale - 8, "⌀")
    line = sheet.blank.quarters[-1].outside.line
    for arc, size in ((line.neck, shank.neck_radius_mm), (line.shoulder, shank.shoulder_radius_mm)):
        towards = (arc.start + arc.end) / 2 - arc.centre
        middle = arc.centre + size * towards / abs(towards)
        view.leader(
            _front(-middle.conjugate()), 9j * towards.conjugate() / -abs(towards), f"R{size:g}"
        )
    y = _section_y(sheet)
    width = float(sheet.blank.quarters[0].half.half_width(np.array(y))) + 5 / sheet.scale
    view.centre_line(y - 1j * width, y + 1j * width)
    for side in (1j, -1j):
        view.text(y + side * width, "B", 3 * side, size=10)
    for end_y, offset in zip(np.transpose(sheet.extent)[1], (-7, 14), strict=True):
        view.text(end_y, "A", offset, size=10)


def _around_side_faces(hull: Hull, z: float) -> Floats:
    """The edges (n, 3, 3) that only one of the triangles at that height has."""
    flat = hull.places[np.abs(hull.places[..., 2] - z).max(axis=1) < ASIDE_MM]
    edges = flat[:, [[0, 3, 1], [1, 4, 2], [2, 5, 0]]].reshape(-1, 3, 3)
    _, first, count = np.unique(edges[:, 1].round(3), axis=0, return_index=True, return_counts=True)
    return edges[first[count == 1]]


def _section_y(sheet: Sheet) -> float:
    quarter = sheet.blank.quarters[0]
    middle = (quarter.pocket.start + quarter.pocket.end) / 2
    return round(float(quarter.outside.line.at(np.array([middle]))[0].imag))


def _side_section(sheet: Sheet) -> None:
    rod, eye, big, cap = sheet.rod, sheet.rod.small_end, sheet.rod.big_end, sheet.rod.cap
    view = sheet.long_view(148, _from_side)
    sheet.cut(view, 0 * X, X)
    low, high = np.transpose(sheet.extent)[1]
    _across(view, -rod.length_mm, big.width_mm, 0)
    _across(
        view, -eye.bore_mm / 4, 2 * float(eye_half_width(eye, -eye.bore_mm / 2 - eye.land_mm)), 0
    )
    if eye.top_width_mm:
        _across(view, eye.outer_diameter_mm / 2, eye.top_width_mm, -12)
    if eye.step_radius_mm and eye.top_width_mm:
        view.leader(0.5j * eye.top_width_mm, 8 + 12j, f"R{eye.step_radius_mm:g}")
    if cap and not big.split_deg:
        _across(view, low, cap.rib_width_mm, 8)
    for end, y, side in ((eye, 0.0, -1), (big, -rod.length_mm, 1)):
        rim = complex(y + side * end.bore_mm / 2, -end.width_mm / 2)
        view.dimension(rim, rim + side * end.land_mm, -side * 7)
    view.dimension(
        low, low + round(high - low, 1), max(eye.width_mm, big.width_mm) / 2 * sheet.scale + 5
    )
    view.text((low + high) / 2, "A–A", -1j * (big.width_mm / 2 * sheet.scale + 4), size=10)


def _across(view: View, at: float, size: float, offset: float) -> None:
    view.dimension(complex(at, -size / 2), complex(at, size / 2), offset)


def _parting_section(sheet: Sheet) -> None:
    rod, big, cap = sheet.rod, sheet.rod.big_end, sheet.rod.cap
    view = sheet.long_view(68, from_front)
    sheet.cut(view, 0 * Z, Z)
    half = sheet.blank.quarters[0].half
    flank = half.half_width(-rod.length_mm * np.linspace(0.4, 0.6, 9)).max()
    view.text(-rod.length_mm / 2, "Parting plane", -1j * (flank * sheet.scale + 8), size=10)
    lines = [quarter.outside.line for quarter in sheet.blank.quarters]
    for y in (max(line.shoulder.start.imag for line in lines), lines[0].neck.start.imag):
        _across(view, y, round(2 * float(half.half_width(np.array(y))), 1), 0)
    if hole := rod.small_end.oil_hole_mm:
        view.leader(eye_top(rod.small_end) + 0.5j * hole, 6 + 10j, f"⌀{hole:g}")
    if not cap:
        _across(
            view, -rod.length_mm, big.outer_diameter_mm, big.outer_diameter_mm / 2 * sheet.scale + 6
        )
        return
    line, at = bolt_line_of(rod), sheet.in_split
    outer = (big.boss_radius_mm or 0) * sheet.scale + 6
    for side in (1, -1):
        view.centre_line(
            at(side * line.x, -1.4 * cap.seat_height_mm), at(side * line.x, cap.seat_height_mm)
        )
    depth = (
        big.bore_mm / 2 + cap.wall_mm + cap.rib_height_mm + (cap.pad.height_mm if cap.pad else 0)
    )
    view.dimension(at(line.x, 0), at(-line.x, 0), depth * sheet.scale + 5)
    view.dimension(at(-line.x, -cap.seat_height_mm), at(-line.x, 0), outer)
    view.dimension(at(-line.x, 0), at(-line.x, max(line.seat, line.thread[1])), outer)
    corner = at(
        seat_wall_x(rod) + 0.3 * cap.seat_fillet_mm, -cap.seat_height_mm - 0.3 * cap.seat_fillet_mm
    )
    view.leader(
        corner, 12 * (at(0, 0) - corner) / abs(at(0, 0) - corner), f"R{cap.seat_fillet_mm:g}"
    )
    view.text(at(line.x + outer / sheet.scale, 0), "C", size=10)
    if big.split_deg:
        view.text(at(0, 0), f"Split at {abs(big.split_deg):g}°", 12)


def _shank_section(sheet: Sheet) -> None:
    rod, half = sheet.rod, sheet.blank.quarters[0].half
    y = np.array(_section_y(sheet), dtype=float)
    width, top, floor = (
        float(size) for size in (half.half_width(y), half.top(1j * y), half.floor(1j * y))
    )
    view = View(sheet.axes, 357 + 238j, _fitting_scale(30 / max(width, top)), _from_end)
    view.section(sheet.hull.only(Body.ROD).cut((y + ASIDE_MM) * Y, Y), HATCHES[Body.ROD])
    view.centre_line(-1.15 * width, 1.15 * width)
    view.dimension(-round(width, 2), round(width, 2), top * view.scale + 6)
    _across(view, width - top * math.tan(half.draft), round(2 * top, 1), -11)
    _across(view, 0, round(2 * floor, 1), 0)
    tip, flange = top * math.tan(half.draft) - width, round(float(half.flange(y)), 1)
    view.dimension(complex(tip, -top), complex(tip + flange, -top), -7)
    edge, fillet = rod.forging.edge_mm, rod.shank.fillet_mm
    view.leader(complex(tip + 0.25 * edge, top - 0.3 * edge), -5 + 3j, f"R{edge:g}")
    foot = tip + flange + (top - floor) * math.tan(half.draft)
    view.leader(complex(foot + 0.25 * fillet, floor + 0.27 * fillet), 5 + 5j, f"R{fillet:g}")
    title = f"B–B ({_ratio(view.scale)}), {-y:g} from the small end"
    view.text(-1j * top, title, -15j, size=10)


def _split_section(sheet: Sheet) -> None:
    rod, big = sheet.rod, sheet.rod.big_end
    frame = SplitFrame.of(rod)
    reach = (
        (rod.bolts.spacing_mm / 2 + (big.boss_radius_mm or 0))
        if rod.bolts
        else big.outer_diameter_mm / 2
    )
    scale = _fitting_scale(min(44 / reach, 40 / big.width_mm))
    view = View(sheet.axes, 357 + 150j, scale, lambda places: _from_end(frame.local(places)))
    sheet.cut(view, frame.origin, frame.axes[1])
    view.centre_line(-1.05 * reach, 1.05 * reach)
    view.dimension(-reach, reach, big.width_mm / 2 * scale + 5)
    if rod.bolts:
        bolts = rod.bolts
        words = f"2 × ⌀{bolts.hole_mm:g}, for M{bolts.thread_mm:g} × {bolts.pitch_mm:g}"
        rim = complex(bolts.spacing_mm, -bolts.hole_mm) / 2
        view.leader(rim, -8 - 1j * ((big.width_mm - bolts.hole_mm) / 2 * scale + 4), words)
    where = "C–C, on the split" if rod.bolts else "Through the big end"
    view.text(-0.5j * big.width_mm, f"{where} ({_ratio(scale)})", -12j, size=10)


def _title_block(sheet: Sheet, weighed: Weighed) -> None:
    rod, forging = sheet.rod, sheet.rod.forging
    notes = [
        f"Draft {forging.draft_deg:g}°. Edges R{forging.edge_mm:g}.",
        f"Stock {forging.allowance_mm:g} on each side face.",
        "Machined: bores, side faces, holes, seats and split.",
        "The forged surface is that of blank.step.",
        "Sizes are nominal, in mm. No tolerances are given.",
    ]
    for name, end in (("Small end", rod.small_end), ("Big end", rod.big_end)):
        notes += [
            f"{name}: pin ⌀{end.pin_mm:g}"
            + f", chamfers {end.chamfer_mm or 0:g} × 45°" * bool(end.chamfer_mm)
            + "."
        ]
    notes += [f"Notches for cracking: 90°, {rod.big_end.notch_mm or 0:g} deep."] * bool(
        rod.big_end.notch_mm
    )
    notes += [f"Oil way ⌀{rod.shank.oil_way_mm or 0:g}."] * bool(rod.shank.oil_way_mm)
    facts = [
        f"Material: {rod.material.name:.40}",
        f"Assembled {weighed.mass.mass / KG:.3f} kg. Blank {weighed.blank_kg:.3f} kg.",
        f"Scale {_ratio(sheet.scale)} on A3. {MARK}.",
    ]
    axes = sheet.axes
    axes.add_patch(Rectangle((310, 10), 100, 34, fill=False, lw=THICK))
    style = {"parse_math": False, "linespacing": 1.5}
    axes.text(313, 47, "\n".join(notes), size=8, va="bottom", **style)
    axes.text(313, 42, fill(rod.name, 36, max_lines=2), size=12, va="top", parse_math=False)
    axes.text(313, 12, "\n".join(facts), size=8, va="bottom", **style)
