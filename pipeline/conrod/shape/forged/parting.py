"""The parting line of one side, from the top of the eye down to the bottom of the cap.

Each end is a taut band around some discs. An arc joins it to the flank, and the whole line is then
smoothed a little, so that its curvature has no jumps.
"""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.ndimage import gaussian_filter1d

from conrod.arrays import Floats, Vectors
from conrod.inputs.forged import ForgedPad
from conrod.shape.arcs import Arc
from conrod.shape.forged.half import Half
from conrod.shape.rules import Rules

FLANK_POINTS = 200
POINTS_PER_DETAIL = 6
CROWN_SHARE = 0.8  # the radius of the cap's back, over its distance from the centre
PAD_ROUNDNESS = 0.4  # the radius of a pad's corners, over its length
NO_FLANK = "neck and shoulder leave no flank between them"


@dataclass(frozen=True)
class Band:
    """The convex hull of discs."""

    centres: Vectors
    radii: Floats

    def touching(self, angle: Floats) -> Vectors:
        """Its point whose outward normal has each angle."""
        normal = np.exp(1j * angle)
        reach = (self.centres[:, None] / normal).real + self.radii[:, None]
        disc = reach.argmax(axis=0)
        return np.asarray(self.centres[disc] + self.radii[disc] * normal)

    def seen_from(self, points: Vectors) -> tuple[Floats, Floats]:
        """Each point's distance from it, and the angle of the normal that runs through it.

        That normal is a disc's, or a straight side's. It must be exact, since a large radius turns
        a small error into a jump of the parting line, and that spoils the derivatives.
        """
        of_discs = np.angle(points[:, None] - self.centres)
        angle = np.hstack([of_discs, np.tile(self._of_tangents, (len(points), 1))])
        touching = self.touching(angle.ravel()).reshape(angle.shape)
        beyond = ((points[:, None] - touching) * np.exp(-1j * angle)).real
        return beyond.max(axis=1), angle[np.arange(len(points)), beyond.argmax(axis=1)]

    @property
    def _of_tangents(self) -> Floats:
        """The angles of the normals of the lines that touch two discs from outside."""
        apart, larger = self.centres[:, None] - self.centres, self.radii - self.radii[:, None]
        exists = np.abs(larger) < np.abs(apart)
        apart, larger = apart[exists], larger[exists]
        return np.asarray(np.angle(apart) + np.arccos(larger / np.abs(apart)))


@dataclass(frozen=True)
class PartingLine:
    """Its parameter is very nearly its length from the top of the eye."""

    spline: CubicSpline
    length: float
    neck: Arc  # from the flank to the eye
    shoulder: Arc  # from the flank to the big end

    def at(self, along: Floats) -> Vectors:
        return np.asarray(self.spline(along))

    def outward(self, along: Floats) -> Vectors:
        tangent = self.spline(along, 1)
        return np.asarray(1j * tangent / np.abs(tangent))

    @cached_property
    def dense(self) -> Floats:
        return np.asarray(self.spline.x[(self.spline.x >= 0) & (self.spline.x <= self.length)])


def _band(discs: list[tuple[complex, float]]) -> Band:
    return Band(np.array([centre for centre, _ in discs]), np.array([size for _, size in discs]))


def _before_smoothing(radius: float, half: Half) -> float:
    return radius + half.detail**2 / (2 * radius)


def _pad(pad: ForgedPad | None, radius: float) -> list[tuple[complex, float]]:
    """On top of a circle about the origin."""
    if pad is None:
        return []
    corner = PAD_ROUNDNESS * pad.length_mm
    height = radius + pad.height_mm - corner
    return [(complex(side * (pad.length_mm / 2 - corner), height), corner) for side in (1, -1)]


def eye_band(half: Half) -> Band:
    end = half.rod.small_end
    radius = end.outer_diameter_mm / 2
    return _band([(0j, _before_smoothing(radius, half)), *_pad(end.pad, radius)])


def big_end_band(half: Half) -> Band:
    end, cap = half.rod.big_end, half.rod.cap
    discs = [(0j, _before_smoothing(end.outer_diameter_mm / 2, half))]
    for boss in half.bosses:
        discs += [(boss.lower, boss.radius), (boss.upper, boss.radius)]
    if cap:
        depth = end.bore_mm / 2 + cap.wall_mm + cap.rib_height_mm
        back = (-1j * (1 - CROWN_SHARE) * depth, _before_smoothing(CROWN_SHARE * depth, half))
        discs += [back, *((-centre, radius) for centre, radius in _pad(cap.pad, depth))]
    return _band([(half.big_centre + centre * half.turn, radius) for centre, radius in discs])


def _into_band(half: Half, band: Band, radius: float, y: Floats) -> Arc | None:
    """The arc from the flank to a band, which lies towards the last y."""

    def on_flank(at: Floats) -> tuple[Vectors, Vectors]:
        outward = 1 - 1j * (half.half_width(at + 0.5) - half.half_width(at - 0.5))
        start = half.half_width(at) + 1j * at
        return start, np.asarray(start + radius * outward / np.abs(outward), dtype=complex)

    gap = band.seen_from(on_flank(y)[1])[0] - radius
    if gap[0] <= 0 or gap.min() >= 0:
        return None
    past = int(np.argmax(gap < 0))
    touches_at = np.interp([0], gap[[past, past - 1]], y[[past, past - 1]])
    start, centre = on_flank(touches_at)
    normal = band.seen_from(centre)[1]
    return Arc(
        complex(start[0]), complex(centre[0]), complex(centre[0] - cmath.rect(radius, normal[0]))
    )


def _points_of(arc: Arc) -> Vectors:
    turn = cmath.phase((arc.end - arc.centre) / (arc.start - arc.centre))
    return arc.centre + (arc.start - arc.centre) * np.exp(1j * np.linspace(0, turn, 90))


def parting_line(half: Half) -> PartingLine:
    rod, shank = half.rod, half.rod.shank
    eye, big = eye_band(half), big_end_band(half)
    y = np.linspace(-rod.length_mm, 0, FLANK_POINTS)
    neck = _into_band(half, eye, shank.neck_radius_mm, y)
    shoulder = _into_band(half, big, shank.shoulder_radius_mm, y[::-1])
    if not neck or not shoulder or neck.start.imag < shoulder.start.imag + half.detail:
        key = "shank.shoulder_radius_mm" if neck else "shank.neck_radius_mm"
        remedy = "reduce shank.neck_radius_mm and shoulder_radius_mm, or increase length_mm"
        Rules(rod).refuse(key, NO_FLANK, remedy)
    neck_normal, shoulder_normal = (cmath.phase(arc.centre - arc.end) for arc in (neck, shoulder))
    flank_y = np.linspace(neck.start.imag, shoulder.start.imag, FLANK_POINTS)[1:-1]
    crown_normal = cmath.phase(half.turn) - math.pi / 2
    corners = np.concatenate(
        [
            eye.touching(np.linspace(math.pi / 2 - 1e-9, neck_normal + 0.01, 400)),
            _points_of(neck)[::-1],
            half.half_width(flank_y) + 1j * flank_y,
            _points_of(shoulder),
            big.touching(np.linspace(shoulder_normal - 0.01, crown_normal + 1e-9, 600)),
        ]
    )
    top = 1j * corners[0].imag
    crown = half.big_centre + 1j * half.local(corners[-1:]).imag * half.turn
    spline, length = _smoothed(np.r_[top, corners, crown], half)
    return PartingLine(spline, length, neck, shoulder)


def _smoothed(corners: Vectors, half: Half) -> tuple[CubicSpline, float]:
    """Its mirror images carry it on past both ends, so that it meets them squarely."""
    walked = np.r_[0, np.cumsum(np.abs(np.diff(corners)))]
    length = float(walked[-1])
    along = np.linspace(0, length, math.ceil(POINTS_PER_DETAIL * length / half.detail))
    even = np.interp(along, walked, corners)
    more = 10 * POINTS_PER_DETAIL
    before = -even[more:0:-1].conj()
    after = half.big_centre - half.local(even[-2 : -more - 2 : -1]).conj() * half.turn
    smooth = gaussian_filter1d(np.r_[before, even, after], half.detail / along[1], truncate=6)
    extended = np.r_[-along[more:0:-1], along, length + along[1 : more + 1]]
    return CubicSpline(extended, smooth), length
