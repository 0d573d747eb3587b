"""The linear programme that chooses a step, solved by SciPy's HiGHS.

    least   aim · d + PENALTY Σ shortfall + reluctance · |d|
    with    margin + slopes d + shortfall ≥ 0,  low ≤ d ≤ high.

The rows of one check share a shortfall. So there is always a step, also from a rod that fails.
A row may have a leniency: so much of its shortfall costs only LENIENT.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from conrod.arrays import Floats, Ints
from conrod.errors import ConrodError

# Of the aim, for a margin of -1. It must be above every price, and the dearest are those of the
# balance and of a close-in, which grows ever more slowly as the ring wraps its pin.
PENALTY = 30.0
# Most prices are below a half. A step that paid PENALTY for a margin which is just out of its reach
# would add metal wherever that helps a little, and the next steps would have to take it off again.
LENIENT = 2.0
RELUCTANCE = 1e-3  # keeps a variable that matters to nothing where it is
FURTHER = 5e-4  # of the aim, for a dimension that is rounded past its nearest values
MAX_NODES = 300  # of branch and bound. A limit on time would not be repeatable


@dataclass(frozen=True)
class Chosen:
    step: Floats
    prices: Floats  # of each row: how much the aim would fall if its margin were larger by one


@dataclass(frozen=True)
class Demands:
    rows: Ints  # the one that each demand stands for
    margins: Floats
    slopes: Floats
    shortfalls: Floats  # (demands, shortfalls): the one that makes up for each
    costs: Floats  # of the shortfalls


@dataclass(frozen=True)
class Linear:
    aim: Floats  # (variables,)
    margins: Floats  # (rows,)
    slopes: Floats  # (rows, variables)
    checks: Sequence[str]  # of each row
    penalties: Mapping[str, float] = field(default_factory=dict)  # by check, if not the usual one
    only_mends: bool = False  # then no step is worth taking for the aim's sake
    leniency: Floats | None = None  # (rows,)

    @cached_property
    def _demands(self) -> Demands:
        """A lenient row stands twice: eased at the full penalty, and as it is at the lower."""
        leniency = np.zeros(len(self.margins)) if self.leniency is None else self.leniency
        lenient = np.flatnonzero(leniency > 0)
        names, of_row = np.unique(self.checks, return_inverse=True)
        costs = [self.penalties.get(name, PENALTY) for name in names.tolist()]
        rows = np.r_[np.arange(len(leniency)), lenient]
        return Demands(
            rows=rows,
            margins=np.r_[self.margins + leniency, self.margins[lenient]],
            slopes=self.slopes[rows],
            shortfalls=np.eye(2 * len(names))[np.r_[of_row, len(names) + of_row[lenient]]],
            costs=np.r_[costs, np.full(len(names), LENIENT)],
        )

    def best(self, low: Floats, high: Floats) -> Chosen:
        """
        >>> area = Linear(np.array([1.0]), np.array([0.2]), np.array([[2.0]]), ["stress"])
        >>> chosen = area.best(np.array([-0.3]), np.array([0.3]))
        >>> chosen.step.round(3).tolist(), chosen.prices.round(2).tolist()
        ([-0.1], [0.5])
        """
        demands = self._demands
        up = np.column_stack([low.clip(min=0), high.clip(min=0)])
        down = np.column_stack([(-high).clip(min=0), (-low).clip(min=0)])
        reluctance = RELUCTANCE + self.only_mends * (RELUCTANCE + np.abs(self.aim))
        found = linprog(
            np.concatenate([reluctance + self.aim, reluctance - self.aim, demands.costs]),
            A_ub=-np.hstack([demands.slopes, -demands.slopes, demands.shortfalls]),
            b_ub=demands.margins,
            bounds=[*up, *down, *[(0, None)] * len(demands.costs)],
        )
        if not found.success:
            raise ConrodError(f"The design found no next step: {found.message}")
        count = len(self.aim)
        prices = np.zeros(len(self.margins))
        np.subtract.at(prices, demands.rows, found.ineqlin.marginals)
        return Chosen(found.x[:count] - found.x[count : 2 * count], prices)

    def best_of_four(self, steps: Floats) -> Ints:
        """Each variable takes one of its four steps, which rise. The outer two only mend."""
        lowest, low, high, highest = steps.T
        changes = np.array([lowest - low, high - low, highest - high])
        costs = self.aim * changes
        costs[[0, 2]] = FURTHER + np.abs(costs[[0, 2]])
        demands = self._demands
        columns, penalties = demands.shortfalls, demands.costs
        start = demands.margins + demands.slopes @ low
        slopes = np.hstack([demands.slopes * change for change in changes])
        may_bind = start + slopes.clip(max=0).sum(axis=1) < 0
        # Only from the low step can it go lower, and only from the high one higher.
        order = np.kron([[1, 1, 0], [0, -1, 1]], np.eye(len(low)))
        is_choice = np.arange(costs.size + len(penalties)) < costs.size
        found = milp(
            np.concatenate([*costs, penalties]),
            constraints=[
                LinearConstraint(np.hstack([slopes, columns])[may_bind], lb=-start[may_bind]),
                LinearConstraint(
                    np.pad(order, [(0, 0), (0, len(penalties))]), ub=np.repeat([1, 0], len(low))
                ),
            ],
            integrality=is_choice,
            bounds=Bounds(0, np.where(is_choice, 1, np.inf)),
            options={"node_limit": MAX_NODES, "mip_rel_gap": 0.05},
        )
        if found.x is None:
            raise ConrodError(f"The design could not be rounded: {found.message}")
        lower, up, higher = np.rint(found.x[is_choice]).astype(int).reshape(3, -1)
        return np.asarray(1 - lower + up + higher)
