"""Where a search's rods are analysed. Each answer is stored, for a resumed search to replay."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from conrod.errors import ConrodError, InputError
from conrod.inputs.case import Case
from conrod.inputs.rod import ForgedRod
from conrod.records.codec import read_record, to_json, write_record
from conrod.records.design import Order, Trial
from conrod.study.design.signing import signed_off
from conrod.study.design.trial import Asked, tried, tried_on_own_mesh
from conrod.study.design.variables import Freedom
from conrod.workflow.code import fingerprint
from conrod.workflow.isolation import Died, LastWords, Worker
from conrod.workflow.keys import key_of
from conrod.workflow.layout import JOBS

# The search's mesh and steps. The sign-off corrects what they get wrong.
ELEMENTS_PER_BORE = 7
STEP_DEG = 18  # it meets 90°, near which the load across the rod closes a light big end sharply
TRIAL_S = 1800  # at most
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Bench(ExitStack):
    def __init__(self, folder: Path, order: Order, cases: Sequence[Case]) -> None:
        super().__init__()
        self._folder, self._order, self._cases = folder, order, cases
        self._fewer_steps = [
            case.model_copy(update={"step_deg": max(case.step_deg, STEP_DEG)}) for case in cases
        ]
        self._workers = [self.enter_context(Worker(ONE_THREAD)) for _ in range(order.cores)]
        self._last = time.monotonic()
        self.spent = 0.0  # seconds, by the stored answers: so a replay decides as the first run did
        (folder / JOBS).mkdir(exist_ok=True)

    def trial(self, rod: ForgedRod, donor: ForgedRod, freedom: Freedom, slopes: bool) -> Trial:
        """Each worker analyses the rod, and then finds its share of the slopes."""
        coarse = (each.meshed_at(_size_for(each)) for each in (rod, donor))
        asked = Asked(next(coarse), next(coarse), self._fewer_steps, self._order.brief, freedom)
        keys = list(freedom) if slopes else []
        count = max(min(len(self._workers), len(keys)), 1)

        def share(index: int) -> Trial:
            return self._answer(index, partial(tried, replace(asked, keys=keys[index::count])))

        def whole() -> Trial:
            with ThreadPoolExecutor(count) as pool:
                first, *others = pool.map(share, range(count))
            found = {key: each for part in (first, *others) for key, each in part.slopes.items()}
            return replace(first, slopes={key: found[key] for key in keys if key in found})

        powers = [(variable.key, variable.powers) for variable in freedom.variables if slopes]
        rods = asked.rod.model_dump_json(), asked.donor.model_dump_json()
        return self._stored(whole, fingerprint(tried, wording=False), rods, powers)

    def on_own_mesh(self, rod: ForgedRod) -> Trial:
        """A sign-off starts from that mesh, and takes six times as long."""
        work = partial(tried_on_own_mesh, rod, self._fewer_steps, self._order.brief)
        code = fingerprint(tried_on_own_mesh, wording=False)
        return self._stored(partial(self._answer, 0, work), code, rod.model_dump_json())

    def sign_off(self, rod_file: Path, rod: ForgedRod) -> Trial:
        def whole() -> Trial:
            for worker in self._workers:
                worker.retire()  # their memory is needed
            work = partial(signed_off, rod_file, self._order.brief, self._order.cores)
            return self._answer(0, work, timeout_s=None)

        code = fingerprint(signed_off, wording=False)
        return self._stored(whole, code, rod_file.name, rod.model_dump_json())

    def _answer(
        self, index: int, work: Callable[[], Trial], timeout_s: float | None = TRIAL_S
    ) -> Trial:
        log = self._folder / JOBS / f"worker-{index}.log"
        log.write_bytes(b"")
        try:
            return self._workers[index].answer(work, timeout_s, log)
        except ConrodError as error:
            return Trial(failure=str(error))
        except Died as death:
            last = LastWords.of(death.log)
            return Trial(failure=last.error or f"Its process ended{last.at_feature}.")

    def _stored(self, work: Callable[[], Trial], *inputs: object) -> Trial:
        brief = to_json(replace(self._order.brief, hours=0, envelope="", fixed=[], film=False))
        key = key_of(inputs, brief, [case.model_dump_json() for case in self._cases])
        path, trial = self._folder / JOBS / f"{key[:24]}.json", None
        with suppress(InputError):
            trial = read_record(Trial, path)
        if trial is None:
            trial = work()
            if trial.failure:  # which may be the machine's, and so is tried again on resuming
                return trial
            trial = replace(trial, seconds=time.monotonic() - self._last)
            write_record(path, trial)
        self._last = time.monotonic()
        self.spent += trial.seconds
        return trial


def _size_for(rod: ForgedRod) -> float:
    return max(rod.mesh.size_mm, rod.big_end.bore_mm / ELEMENTS_PER_BORE)
