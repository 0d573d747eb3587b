"""A whole design: its searches are handed to Snakemake, and the best rod is written out."""

import math
import re
import shutil
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from conrod.errors import ConrodError, InputError
from conrod.inputs.dimensions import dimensions_of
from conrod.inputs.envelope import signoff_study
from conrod.inputs.rod import ForgedRod
from conrod.inputs.study import Study
from conrod.inputs.text import suggest
from conrod.inputs.usual import THREADS
from conrod.loading.sources import Source, typed_settings
from conrod.mechanics.mass import balanced_mass
from conrod.records.codec import read_record, write_record
from conrod.records.design import Brief, Design, Order, Orders, Search
from conrod.study.design import layout
from conrod.study.design.aims import ROOMS
from conrod.study.design.outputs import clear, write_outputs
from conrod.study.design.rod_file import write_source
from conrod.study.design.start import Start
from conrod.study.design.swing import WALL_BELOW_PIN
from conrod.study.design.variables import THREAD, matches, usual_threads, variables_of
from conrod.workflow.cost import cost_of
from conrod.workflow.layout import JOBS
from conrod.workflow.machine import LOG, Machine, sole_writer

RULES = str(Path(__file__).with_name("searches.smk"))
BOLT = re.compile(r"(?:M(\d+(?:\.\d+)?))?(?:(?:^|[-:\s]+)(\S.*))?", re.IGNORECASE)
MAX_SEARCHES = 200
MOST_CORES = 8  # for one search. Each repeats the analysis, so more gain little
OUTPUTS_S = 60  # kept for the STEP files, the drawing and the report
FILM_S = 420  # and for the sign-off on the oil film
WATCH_S = 2


@dataclass(frozen=True)
class Choices:
    materials: Sequence[str] = ()
    bolts: Sequence[str] = ()  # as in M10, 12.9 or M10-12.9
    starts: int = 1


@dataclass(frozen=True)
class Planned:
    name: str
    source: Source
    study: Study
    threads_mm: list[float]
    seed: int


class TimeIsUp(Exception):
    pass


def plan_searches(brief: Brief, start: Start, choices: Choices) -> list[Planned]:
    """All the input is checked here, before anything is written."""
    by_class = _threads_by_class(choices.bolts)
    combined = list(product(choices.materials or [""], by_class, range(choices.starts)))
    if len(combined) > MAX_SEARCHES:
        raise InputError(
            f"These materials, bolts and starts make {len(combined)} searches. "
            f"Use at most {MAX_SEARCHES}."
        )
    planned = []
    for number, (material, grade, seed) in enumerate(combined, start=1):
        named = {"material": material, "bolts.material": grade}
        source = start.source.changed(typed_settings([f"{k}={v}" for k, v in named.items() if v]))
        study = signoff_study(source.rod(), Path(brief.envelope), brief.of_envelope)
        rod = study.rods[0]
        assert isinstance(rod, ForgedRod)
        threads = _threads_for(rod, by_class[grade], brief)
        _check(brief, rod, study, threads)
        words = [Path(material).name, Path(grade).name, f"start {seed + 1}" * (choices.starts > 1)]
        planned.append(
            Planned(" ".join([str(number), *filter(None, words)]), source, study, threads, seed)
        )
    return planned


def _threads_by_class(bolts: Sequence[str]) -> dict[str, list[float]]:
    """An empty class is the start's, and no threads are any.

    >>> _threads_by_class(["M10", "m12", "M9-12.9", "10.9"])
    {'': [10.0, 12.0], '12.9': [9.0], '10.9': []}
    """
    found: dict[str, list[float]] = {}
    sizes = [diameter for diameter, _ in THREADS]
    for text in bolts:
        parts = BOLT.fullmatch(text.strip())
        if not parts or not any(parts.groups()) or (parts[1] and float(parts[1]) not in sizes):
            raise InputError(
                f"--bolt {text}: give a thread, a class or both, as in M10, 12.9 or M10-12.9. "
                f"The threads are {', '.join(f'M{size}' for size in sizes)}."
            )
        found.setdefault(parts[2] or "", []).extend([float(parts[1])] if parts[1] else [])
    return found or {"": []}


def _threads_for(rod: ForgedRod, listed: list[float], brief: Brief) -> list[float]:
    if listed and (not rod.bolts or matches(THREAD, brief.fixed)):
        raise InputError(f"--bolt names a thread, but {THREAD} is fixed or the rod has no bolts.")
    return listed if listed or not rod.bolts else usual_threads(rod)


def _check(brief: Brief, rod: ForgedRod, study: Study, threads: list[float]) -> None:
    keys = dimensions_of(rod)
    for pattern in brief.fixed:
        if not any(matches(key, [pattern]) for key in keys):
            hint = suggest(pattern, keys) or "Name a key of the rod file, or a section."
            raise InputError(f"--fix {pattern}: is no dimension of the rod. {hint}")
    for name in brief.room_mm:
        if name not in (known := (*ROOMS, WALL_BELOW_PIN)):
            raise InputError(f"--room {name}: use one of {', '.join(known)}.")
    if not variables_of(rod, brief.fixed, threads):
        raise InputError("--fix leaves nothing to change. To judge the rod, use `conrod signoff`.")
    if rod.model != "contact":
        raise InputError(
            "A design is searched with `model: contact`. Leave out that --set. To confirm the "
            "winner on its oil film, add --film."
        )
    engine = getattr(study.cases[0], "engine", None)
    if brief.aim == "balance" and not (engine and balanced_mass(engine, rod.length_mm)):
        raise InputError(
            f"--aim balance needs engine.balance_shafts in {brief.envelope}, and an engine with a "
            "free force of the second order."
        )


def design(
    brief: Brief,
    start: Start,
    planned: Sequence[Planned],
    out: Path,
    machine: Machine,
    watch: Callable[[Sequence[Search]], None],
) -> Design:
    seconds = 3600 * brief.hours
    seconds -= min(OUTPUTS_S, seconds / 10) + brief.film * min(FILM_S, seconds / 4)
    deadline = time.monotonic() + seconds
    with sole_writer(out):
        clear(out, {path for each in planned for path in each.study.inputs})
        _place_orders(brief, planned, out, machine, seconds)
        next_look = 0.0

        def poll() -> None:
            nonlocal next_look
            if time.monotonic() > deadline and not machine.profile:  # a queue's wait is not counted
                raise TimeIsUp
            if time.monotonic() > next_look:
                next_look = time.monotonic() + WATCH_S
                watch(_searches(out, planned))

        with suppress(TimeIsUp):
            has_run = machine.snakemake(out, ["--snakefile", RULES], poll)
            if not has_run and not any(search.path for search in _searches(out, planned)):
                raise ConrodError(f"The searches stopped. See {out / LOG}, and the logs it names.")
        searches = _searches(out, planned)
        watch(searches)
        return write_outputs(out, brief, start.notes, planned[0].study, searches, machine)


def _place_orders(
    brief: Brief, planned: Sequence[Planned], out: Path, machine: Machine, seconds: float
) -> None:
    """Searches that cannot run side by side share the time."""
    waves = math.ceil(len(planned) / machine.jobs)
    cores = 2 if machine.profile else min(max(machine.jobs // len(planned), 1), MOST_CORES)
    orders = []
    for each in planned:
        folder = out / layout.folder_of_search(each.name)
        write_source(folder / layout.START, each.source, "the rod that a search was given")
        (folder / layout.SEARCH).unlink(missing_ok=True)  # it is written again as it is replayed
        order = Order(
            name=each.name,
            brief=brief,
            threads_mm=each.threads_mm,
            seed=each.seed,
            seconds=seconds / waves,
            cores=cores,
        )
        orders.append(order)
    memory_mb = cost_of(planned[0].study.wanting(False, True, "none")).memory_mb
    write_record(out / layout.ORDERS, Orders(orders=orders, mem_mb=machine.grants(memory_mb)))
    shutil.rmtree(out / JOBS / layout.SEARCHES, ignore_errors=True)


def _searches(out: Path, planned: Sequence[Planned]) -> list[Search]:
    found = []
    for each in planned:
        path = out / layout.folder_of_search(each.name) / layout.SEARCH
        found.append(read_record(Search, path) if path.exists() else Search(name=each.name))
    return found
