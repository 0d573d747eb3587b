"""The one verdict on a rod over all its load cases. Terminal, JSON, table and page all show it."""

from dataclasses import dataclass, field

from conrod.records.check import WorstCheck
from conrod.records.codec import optional
from conrod.records.rig import EquivalentRig

# What a study and what a sign-off call the cycle from one load case to another.
ALL_CASES = "all cases"
ALL_TOGETHER = "all together"


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """The content of `signoff.json`."""

    rod: str
    implausible: list[str] = field(default_factory=list)
    passed: bool
    unsolved: str | None = None  # why it has no results
    checks: list[WorstCheck] = field(default_factory=list)  # the least margin first
    warnings: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    equivalent_rig: EquivalentRig | None = optional()

    @property
    def failed(self) -> list[WorstCheck]:
        return [check for check in self.checks if check.fails]

    @property
    def waived(self) -> list[WorstCheck]:
        return [check for check in self.checks if check.waived]

    @property
    def points_by_warning(self) -> dict[str, list[str]]:
        """One that several points share stands once. The implausible input is not among them."""
        found: dict[str, list[str]] = {}
        for warning in self.warnings:
            if warning not in self.implausible:
                point, _, line = warning.partition(": ")
                found.setdefault(line, []).append(point)
        return found

    @property
    def distinct_warnings(self) -> list[str]:
        return [f"{line} ({', '.join(points)})" for line, points in self.points_by_warning.items()]

    @property
    def word(self) -> str:
        if self.unsolved:
            return "not solved"
        if not self.passed:
            return "failed"
        return "passed with waivers" if self.waived else "passed"


@dataclass(frozen=True, kw_only=True)
class Verdicts:
    """The content of `verdicts.json`."""

    verdicts: list[Verdict]
