"""What a user should know of a designed rod, though it fails no check."""

from collections.abc import Iterator

from conrod.inputs.rod import ForgedRod
from conrod.records.design import Design

LEANING, STIFF = 0.75, 0.5  # close-in over clearance. Both are estimates


def cautions(design: Design, rod: ForgedRod) -> Iterator[str]:
    found, film = design.found, design.film
    assert found
    if found.passed and not film:
        yield "The winner was not confirmed on its oil film. For that, run this again with --film."
    if film and film.unsolved:
        yield f"Its oil film could not be solved. {film.unsolved}"
    for check in () if film and film.passed else found.checks:
        if check.name != "big_end_close_in" or check.limit <= 0:
            continue
        if (share := rod.limits.close_in_share * check.value / check.limit) > LEANING:
            yield (
                f"The big end closes in by {100 * share:.0f} % of its clearance, so in tension its "
                "ring leans on the crankpin, and may pinch off the oil film. For a stiffer ring, "
                f"design with --set limits.close_in_share={STIFF:g}."
            )
    if found.at_bounds:
        yield (
            f"These dimensions reached the end of their range: {', '.join(found.at_bounds)}. "
            "To go further, give a value with --fix KEY=VALUE."
        )
