"""What `conrod design` is asked, and what it keeps of its searches: `design.json`."""

from dataclasses import dataclass, field
from typing import Literal

from conrod.records.check import WorstCheck
from conrod.records.verdict import Verdict

Aim = Literal["total", "reciprocating", "balance"]
Stage = Literal["shape", "finish", "sign-off"]


@dataclass(frozen=True, kw_only=True)
class Brief:
    envelope: str  # its path
    of_envelope: list[str] = field(default_factory=list)  # settings
    aim: Aim = "total"
    fixed: list[str] = field(default_factory=list)  # keys or patterns
    room_mm: dict[str, float] = field(default_factory=dict)
    hours: float = 1.0
    film: bool = False  # whether the winner must also pass on its oil film


@dataclass(frozen=True, kw_only=True)
class Order:
    """Of one search."""

    name: str
    brief: Brief
    threads_mm: list[float]  # that the bolts may have
    seed: int  # 0 starts from the rod as it is
    seconds: float
    cores: int


@dataclass(frozen=True, kw_only=True)
class Orders:
    orders: list[Order]
    mem_mb: int  # for each


@dataclass(frozen=True, kw_only=True)
class Trial:
    """One rod, analysed."""

    figures: dict[str, float] = field(default_factory=dict)  # of its mass, and the aim
    margins: dict[str, float] = field(default_factory=dict)  # by row
    slopes: dict[str, dict[str, float]] = field(default_factory=dict)  # by variable and row
    checks: list[WorstCheck] = field(default_factory=list)
    is_morphed: bool = False
    is_converged: bool = False
    failure: str = ""  # why it could not be analysed
    seconds: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Point:
    """One rod on a search's path."""

    stage: Stage
    minutes: float
    total_kg: float
    worst: str  # the check with the least margin
    margin_percent: float


@dataclass(frozen=True, kw_only=True)
class Binding:
    check: str
    grams: float  # of the aim, that would be saved if the limit were eased by `eased`
    eased: str


@dataclass(frozen=True, kw_only=True)
class Candidate:
    rod: str  # its file, in the search's folder
    is_signed_off: bool  # if not, its checks are the search's own, and rough
    stopped_by: list[str]  # empty for a winner
    shortfall: float  # the sum of its negative margins
    aim: float
    figures: dict[str, float]
    checks: list[WorstCheck]
    binding: list[Binding] = field(default_factory=list)
    at_bounds: list[str] = field(default_factory=list)  # variables that could go no further

    @property
    def passed(self) -> bool:
        return self.is_signed_off and not self.stopped_by

    @property
    def rank(self) -> tuple[bool, bool, float, float]:
        """The best sorts first. A shortfall under 0.1 % counts as none."""
        return not self.passed, not self.is_signed_off, round(self.shortfall, 3), self.aim


@dataclass(frozen=True, kw_only=True)
class Search:
    name: str
    ended: str = ""  # why
    start: Candidate | None = None
    path: list[Point] = field(default_factory=list)
    candidates: list[Candidate] = field(default_factory=list)

    @property
    def best(self) -> Candidate | None:
        return min(self.candidates, key=lambda candidate: candidate.rank, default=None)


@dataclass(frozen=True, kw_only=True)
class Design:
    passed: bool
    total_kg: float | None  # of the winner, or of the nearest rod
    rod: str | None  # its file
    search: str | None  # that found it
    found: Candidate | None
    results: str | None  # the folder of its sign-off
    brief: Brief
    notes: list[str]  # what was assumed or changed to get a start
    implausible: list[str]
    warnings: list[str]
    not_checked: list[str]
    searches: list[Search]
    film: Verdict | None = None  # of the best rod, if it was signed off on its oil film
