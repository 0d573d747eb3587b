"""The output of the commands that calculate by hand formulas."""

import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from conrod.errors import InputError
from conrod.files import FORMAT, Json
from conrod.handcalc.terms import Step, Term, shown
from conrod.records.check import Check


def print_json(content: Mapping[str, Any]) -> None:
    print(json.dumps({"format": FORMAT, **content}, indent=2, allow_nan=False))


def verdicts(checks: Sequence[Check], not_checked: Mapping[str, str]) -> Json:
    return {
        "checks": list(map(asdict, checks)),
        "not_checked": [f"{name}: {why}" for name, why in not_checked.items()],
    }


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1000 else f"{round(value, 9) + 0.0:.4g}"
    return "-" if value is None else str(value)


def print_table(rows: Iterable[Sequence[object]], left: Sequence[int] = (0,)) -> None:
    """Plain columns that are never cut, however narrow the terminal."""
    cells = [list(map(cell, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (
            text.ljust(width) if index in left else text.rjust(width)
            for index, (text, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(padded).rstrip())


def print_columns(columns: Mapping[str, Mapping[str, object]]) -> None:
    """Records side by side, under their names."""
    keys = dict.fromkeys(key for column in columns.values() for key in column)
    rows = [[key, *(column.get(key) for column in columns.values())] for key in keys]
    print_table([["", *columns], *rows])


def print_checks(checks: Sequence[Check], not_checked: Mapping[str, str]) -> None:
    rows = [
        (c.name, c.value, c.limit, c.unit, "FAILED" if c.fails else c.mark or "ok", c.method)
        for c in checks
    ]
    print_table([("Check", "Value", "Limit", "", "", "Method"), *rows], left=(0, 3, 4, 5))
    failed = [check.name for check in checks if check.fails]
    verdict = f"{sum(check.passed for check in checks)} of {len(checks)} checks passed"
    print(f"\n{verdict}" + (f"; FAILED: {', '.join(failed)}." if failed else "."))
    print_list("Waived", [f"{check.name}: {check.waived}" for check in checks if check.waived])
    by_reason: dict[str, list[str]] = {}
    for name, why in not_checked.items():
        by_reason.setdefault(why, []).append(name)
    print_list("Not checked", [f"{', '.join(names)}: {why}" for why, names in by_reason.items()])


def print_list(title: str, lines: Sequence[str]) -> None:
    if lines:
        print(f"\n{title}:", *(f"- {line}" for line in lines), sep="\n")


def print_implausible(lines: Iterable[str]) -> None:
    if listed := [f"- {line}" for line in dict.fromkeys(lines)]:
        print("IMPLAUSIBLE INPUT. All that follows rests on it:", *listed, "", sep="\n")


def warn_once(warnings: Iterable[tuple[object, str]]) -> int:
    """Each is of a place. One that several places share stands once. Returns their number."""
    places: dict[str, list[object]] = {}
    for place, line in warnings:
        places.setdefault(line, []).append(place)
    return warn_of_places(places)


def warn_of_places(places: Mapping[str, Sequence[object]]) -> int:
    """By warning. Returns their number."""
    for line, (first, *others) in places.items():
        warn([f"{first}{f' and {len(others)} more' if others else ''}: {line}"])
    return len(places)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def working(result: Term) -> list[str]:
    """A line for each input; formula, numbers and value for each step."""

    def line(step: Step) -> str:
        formula = [step.formula.symbols, step.formula.numbers] if step.formula else []
        sides = dict.fromkeys([step.symbol, *formula, shown(step.value)])
        return (
            " = ".join(sides)
            + f" {step.unit}".rstrip()
            + f"  [{step.meaning}]" * bool(step.meaning)
        )

    return [line(step) for step in sorted(result.steps(), key=lambda s: s.formula is not None)]


def refuse_to_replace(folder: Path, names: Iterable[str]) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file. Give --out a folder.")
    for path in (folder / name for name in names):
        if path.exists():
            raise InputError(f"{path}: exists already. Remove it, or give --out another folder.")
