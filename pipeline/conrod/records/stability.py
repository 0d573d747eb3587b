"""Buckling forces and natural frequencies: `stability.json`."""

from dataclasses import dataclass

from conrod.records.codec import optional


@dataclass(frozen=True, kw_only=True)
class Mode:
    value: float  # N or Hz
    out_of_plane: bool


@dataclass(frozen=True, kw_only=True)
class Sections:
    """The rod from pin to pin, as slices that are cut into strips along one axis."""

    middles_mm: list[float]  # of the strips
    areas_mm2: list[list[float]]  # (slices, strips), from the big end up

    def __hash__(self) -> int:
        return hash(tuple(self.middles_mm))


@dataclass(frozen=True, kw_only=True)
class Stability:
    """Each list starts with the lowest mode. What the rod's sign-off leaves out is None."""

    least_section_mm2: float | None = optional()
    buckling: list[Mode] | None = optional()
    free: list[Mode] | None = optional()
    mounted: dict[str, list[Mode]] | None = optional()  # by the piston group's mass in kg
    in_plane: Sections | None = optional()
    out_of_plane: Sections | None = optional()
