"""What a user should know of a designed rod, though it fails no check."""

from collections.abc import Iterator

from conrod.inputs.rod import ForgedRod
from conrod.records.design import Candidate

LEANING, STIFF = 0.75, 0.5  # close-in over clearance. Both are estimates


def cautions(found: Candidate, rod: ForgedRod) -> Iterator[str]:
    for check in found.checks:
        if check.name != "big_end_close_in" or check.limit <= 0:
            continue
        if (share := rod.limits.close_in_share * check.value / check.limit) > LEANING:
            yield (
                f"The big end closes in by {100 * share:.0f} % of its clearance, so in tension its "
                "ring leans on the crankpin. It may pinch off the oil film, which was not checked. "
                f"For a stiffer ring, design with --set limits.close_in_share={STIFF:g}."
            )
    if found.at_bounds:
        yield (
            f"These dimensions reached the end of their range: {', '.join(found.at_bounds)}. "
            "A design that starts from this rod may take them further."
        )
