"""Buckling in the swing plane and out of it, and overload. See docs/signoff.md."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from conrod.assess.judging import at_least, safety_of
from conrod.assess.topic import Evidence, Topic
from conrod.fe.column import Column
from conrod.mechanics.plasticity import Bilinear
from conrod.mechanics.strength import column_yield_strength
from conrod.records.check import Check
from conrod.records.summary import Buckling, BucklingForce, Figures, Overload

NAMES = ("buckling_in_plane", "buckling_out_of_plane", "buckling_elastic", "overload_set")
BOW, SET = 1e-3, 5e-4  # of the rod's length: as it is made, and the shortening that counts as a set

_pushed = lru_cache(maxsize=4)(Column.pushed)  # a rod's cases mostly have the same two columns


def johnson(elastic: float, squash: float) -> float:
    """Johnson's parabola: from the force that yields the section down to half of it, then Euler.

    >>> johnson(elastic=100, squash=100), johnson(elastic=20, squash=100)
    (75.0, 20)
    """
    return elastic if elastic <= squash / 2 else squash * (1 - squash / (4 * elastic))


def buckling_figures(evidence: Evidence) -> Buckling:
    stability = evidence.stability
    assert stability and stability.buckling and stability.least_section_mm2
    modes = stability.buckling
    squash = column_yield_strength(evidence.rod) * stability.least_section_mm2

    def force(out_of_plane: bool) -> BucklingForce:
        # A plane with no mode among the lowest buckles above the last of them.
        mode = next((mode for mode in modes if mode.out_of_plane == out_of_plane), modes[-1])
        elastic = mode.value * evidence.shank_modulus_share
        return BucklingForce(elastic_force_n=elastic, force_n=johnson(elastic, squash))

    return Buckling(
        least_section_mm2=stability.least_section_mm2,
        yield_force_n=squash,
        in_plane=force(out_of_plane=False),
        out_of_plane=force(out_of_plane=True),
    )


def overload_figures(evidence: Evidence) -> Overload:
    rod, stability = evidence.rod, evidence.stability
    assert stability and stability.in_plane and stability.out_of_plane
    modulus = rod.material.youngs_modulus_mpa * evidence.shank_modulus_share
    curve = Bilinear(modulus, column_yield_strength(rod))
    length = rod.length_mm
    swinging = _pushed(Column(stability.in_plane, length, curve, BOW * length, is_clamped=False))
    held = Column(stability.out_of_plane, length, curve, BOW * length, is_clamped=True)
    clamped = _pushed(held, up_to=swinging.force[-1])
    first = min(swinging, clamped, key=lambda push: push.force[-1])
    at_set = (np.interp(SET * length, push.lasting_mm, push.force) for push in (swinging, clamped))
    return Overload(
        set_force_n=min(at_set),
        collapse_force_n=first.force[-1],
        out_of_plane=first is clamped,
        bow_mm=BOW * length,
        set_mm=SET * length,
        location_mm=[0, round((first.hinge - 1) * length, 1), 0],
    )


def judge(evidence: Evidence, figures: Figures) -> Iterator[Check]:
    buckling, overload = figures.signoff.buckling, figures.signoff.overload
    assert buckling and overload
    limits = evidence.rod.limits
    compression = max(-figures.loads.min_axial_force_n, 0)
    planes = {"in_plane": buckling.in_plane, "out_of_plane": buckling.out_of_plane}
    for name, plane in planes.items():
        yield at_least(
            f"buckling_{name}",
            safety_of(plane.force_n, compression),
            limits.buckling_safety,
            "FE buckling force, reduced by Johnson's parabola, over the largest compression",
            at=overload.location_mm,
        )
    yield at_least(
        "buckling_elastic",
        safety_of(min(plane.elastic_force_n for plane in planes.values()), compression),
        limits.elastic_buckling_safety,
        "Lowest FE buckling force over the largest compression, with no yielding",
        at=overload.location_mm,
    )
    yield at_least(
        "overload_set",
        safety_of(overload.set_force_n, compression),
        limits.overload_safety,
        f"Force that leaves the rod {overload.set_mm:.2g} mm shorter, over the largest compression",
        at=overload.location_mm,
    )


TOPIC = Topic(
    names=lambda rod: NAMES, judge=judge, group="buckling", follows_tolerances=False, place=85
)
