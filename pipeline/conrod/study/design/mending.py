"""The last steps before a sign-off, on the rod's own mesh: to a rounded rod that should pass."""

from contextlib import suppress

from conrod.study.design.descent import STEPS_PER_ROUND, Descent, Stuck, shortfall

CORRECTING_REACH = 0.035
MENDING_STEPS = 6  # at most
NEARER = 0.8  # of what a rod lacks: a step that leaves more has not mended it


def settle(descent: Descent, only_mends: bool) -> None:
    """Each new mesh scatters the stresses.

    Steps that saved mass where they happened to be low would never settle. So only the first may.
    """
    descent.limit_reach(CORRECTING_REACH)
    try:
        descent.advance(only_mends=only_mends)
    except Stuck:
        descent.round_in_place()
    with suppress(Stuck):  # it has a rounded rod, whatever follows
        for _ in range(MENDING_STEPS):
            if not _mend(descent):
                return


def _mend(descent: Descent) -> bool:
    """Returns whether to try again."""
    if not (lack := descent.lack(descent.margins)):
        return False
    descent.limit_reach(CORRECTING_REACH)
    step = descent.proposed(only_mends=True)
    is_hopeful = step is not None and descent.lack(step.margins) <= NEARER * lack
    if is_hopeful:
        descent.advance(only_mends=True, step=step)
    is_no_nearer = descent.lack(descent.margins) > NEARER * lack
    if is_no_nearer and shortfall(descent.margins) and descent.age >= STEPS_PER_ROUND:
        descent.renew_slopes_in_place()
        return True
    return is_hopeful
