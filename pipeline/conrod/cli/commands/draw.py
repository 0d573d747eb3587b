"""`conrod draw`."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from conrod.cli.options import RodFile, Settings
from conrod.errors import InputError

if TYPE_CHECKING:
    from conrod.inputs.rod import ForgedRod
    from conrod.records.hull import Weighed


def draw(
    rod: RodFile,
    out: Annotated[Path, typer.Option(metavar="FOLDER", help="Where to write the files.")],
    settings: Settings = None,
) -> None:
    """Write a forged rod's drawing, and STEP files of its blank and of its finished parts."""
    from conrod.inputs.rod import ForgedRod
    from conrod.loading.rod import load_rod
    from conrod.report.drawing import write_drawing
    from conrod.targets import MARK, make_room
    from conrod.workflow.isolation import in_cad_process

    model = load_rod(rod, settings or [])
    if not isinstance(model, ForgedRod):
        raise InputError(f"{rod}: is not a forged rod. `conrod forge` makes one of a drawn rod.")
    if out.exists() and not out.is_dir():
        raise InputError(f"{out}: is a file. Give --out a folder.")
    paths = [out / name for name in ("blank.step", "rod.step", "drawing.pdf", "drawing.png")]
    for path in paths:
        make_room(path, MARK)
    blank, finished, *sheets = paths
    write_drawing(sheets, model, in_cad_process(partial(_write_solids, model, blank, finished)))
    print(*(f"Wrote {path}" for path in paths), sep="\n")


def _write_solids(rod: "ForgedRod", blank: Path, finished: Path) -> "Weighed":
    from conrod.cad.drawing.solid import weighed_and_written

    return weighed_and_written(rod, blank, finished)
