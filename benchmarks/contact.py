"""`model: contact` against the analyst's deck in CalculiX, at assembly, firing and overspeed.

python benchmarks/contact.py FOLDER [diesel] [petrol] [angled] [designed]. Each rod takes about 15
minutes. The decks and their results stay in FOLDER, and are run again only if they have changed.
"""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent / "tests"))

from beside_contact import RODS, State, overspeed_and_firing


def show(title, unit, ours, theirs):
    print(title)
    for name, value in theirs.items():
        if abs(value) < 0.1:  # nothing loads it
            continue
        difference = 100 * (ours[name] / value - 1)
        print(f"  {name:20} {ours[name]:9.1f} {value:9.1f} {unit:4} {difference:+6.1f} %")


def compare(name, folder):
    steps = overspeed_and_firing(name)
    print(f"{name}: conrod, CalculiX, and the difference", flush=True)
    all_ours, all_theirs = [], []
    for load, beside in zip(("overspeed", "firing"), steps, strict=True):
        ours, theirs = beside.ours(), beside.theirs(folder / f"{name}-{load}.inp")
        if not all_ours:
            show("Peaks as assembled", "MPa", beside.peaks(ours[0]), beside.peaks(theirs[0]))
        show(f"Peaks at {load}", "MPa", beside.peaks(ours[1]), beside.peaks(theirs[1]))
        show(f"Bores at {load}", "µm", beside.bores(*ours), beside.bores(*theirs))
        all_ours += ours
        all_theirs += theirs
        sys.stdout.flush()
    swings = (State(None, states[3].stress - states[1].stress) for states in (all_ours, all_theirs))
    show("Hot spots: the largest change between the two loads", "MPa", *map(beside.peaks, swings))
    show("Ranges, in N and N mm", "", beside.bolts(*all_ours), beside.bolts(*all_theirs))


if __name__ == "__main__":
    kept = Path(sys.argv[1])
    kept.mkdir(parents=True, exist_ok=True)
    for chosen in sys.argv[2:] or RODS:
        compare(chosen, kept)
