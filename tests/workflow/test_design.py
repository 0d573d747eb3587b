"""One real design of a small rod with few variables, killed on its way and resumed."""

import json
import shutil
import subprocess
import sys
import time
from dataclasses import replace

import psutil
import pytest

from by_hand import weighed
from conrod import load_rod
from conrod.assess.judging import at_most
from conrod.assess.verdict import worst_cases
from conrod.cli.designs import print_design
from conrod.records.codec import read_record
from conrod.records.design import Binding, Design
from conrod.records.verdict import Verdict
from conrod.report.design_page import Shown, write_design_page
from conrod.study.design.on_film import judged_by
from small_runs import ENGINE, stored, write
from support import conrod

pytestmark = pytest.mark.slow

ROD = """\
family: forged
length_mm: 105
material: 42CrMo4
small_end: {bore_mm: 19, width_mm: 18}
big_end: {bore_mm: 29, width_mm: 16}
shank: {thickness_mm: 9, web_mm: 3}
mesh: {size_mm: 5}
limits: {buckling_safety: 7.6}
signoff: {checks: buckling}"""
POINT = "points: {fired: {speed_rpm: 3000, step_deg: 30, pressure: {peak_bar: 50}}}"
# All but the shank's thickness.
FIXED = ("small_end", "big_end", "forging", "*_width_mm", "*_radius_mm", "shank.[fpw]*_mm")
DESIGN = ["design", "--engine", "engine.yaml", "--rod", "rod.yaml", "--out", "out", "--cores", "1"]
DESIGN += [word for key in FIXED for word in ("--fix", key)]


@pytest.fixture(scope="module")
def story(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a design")
    write(folder, "rod.yaml", ROD)
    write(folder, "engine.yaml", f"engine: {ENGINE}\n{POINT}")
    search = folder / "out/searches/1"
    with subprocess.Popen([sys.executable, "-m", "conrod", *DESIGN], cwd=folder) as first:
        while (
            not (search / "search.json").exists() or len(stored(search / "search.json")["path"]) < 2
        ):
            assert first.poll() is None
            time.sleep(0.1)
        children = psutil.Process(first.pid).children(recursive=True)
        first.kill()
    psutil.wait_procs(children, timeout=5)
    seen = {"folder": folder, "before": stored(search / "search.json")["path"]}
    seen["survivors"] = [c for c in children if c.is_running() and c.status() != "zombie"]
    (folder / "out/winner.step").write_text("mine")
    done = conrod(*DESIGN, "--json", cwd=folder)
    assert done.returncode == 0, done.stderr
    return seen | {"design": json.loads(done.stdout)}


def test_a_kill_leaves_no_process_and_the_search_goes_on_where_it_was(story):
    (search,) = story["design"]["searches"]
    assert not story["survivors"] and search["path"][: len(story["before"])] == story["before"]


def test_from_a_rod_that_fails_it_finds_one_that_just_passes(story):
    design = story["design"]
    (search,) = design["searches"]
    assert "buckling_in_plane" in search["start"]["stopped_by"]
    assert design["passed"] and design["not_checked"]
    assert "not confirmed on its oil film" in design["warnings"][0]
    dearest = design["found"]["binding"][0]["check"]
    (check,) = (check for check in design["found"]["checks"] if check["name"] == dearest)
    assert 0 <= check["margin"] < 0.03


def test_the_winners_file_is_the_rod_that_was_signed_off(story):
    out, design = story["folder"] / "out", story["design"]
    (summary,) = map(stored, (out / design["results"]).glob("*/*/summary.json"))
    winner = load_rod(out / "winner.yaml")
    assert summary["mesh"]["convergence"]["converged"] and summary["model"] == "contact"
    assert summary["provenance"]["rod"]["shank"] == winner.shank.model_dump()
    assert summary["mass"]["total_kg"] == design["total_kg"]
    assert winner.small_end == load_rod(story["folder"] / "rod.yaml").small_end


def test_it_writes_its_files_and_keeps_a_strangers(story):
    out = story["folder"] / "out"
    assert (out / "winner-kept.step").read_text() == "mine"
    for name in ("winner.step", "blank.step"):
        assert (out / name).read_text().startswith("ISO-10303")
    assert (out / "drawing.pdf").read_bytes().startswith(b"%PDF")
    assert "The winner weighs" in (out / "report.html").read_text("utf-8")


def test_the_report_names_a_binding_rule_that_is_no_check(story, tmp_path):
    design = read_record(Design, story["folder"] / "out/design.json")
    found = replace(design.found, binding=[Binding(check="room_across", grams=2.5, eased="1 %")])
    rod = load_rod(story["folder"] / "rod.yaml")
    shown = [Shown(role, rod, weighed(rod)) for role in ("Start", "Winner")]
    write_design_page(tmp_path / "page.html", replace(design, found=found), shown)
    assert "room across" in (tmp_path / "page.html").read_text("utf-8").lower()


def test_the_checks_of_a_rod_that_was_not_signed_off_are_called_rough(story, capsys):
    design = read_record(Design, story["folder"] / "out/design.json")
    found = replace(design.found, is_signed_off=False)
    print_design(replace(design, found=found, passed=False), story["folder"], details=False)
    (line,) = (line for line in capsys.readouterr().out.splitlines() if "checks passed" in line)
    assert "rough analysis only" in line


def test_a_rod_that_fails_on_its_oil_film_is_no_winner(story):
    found = read_record(Design, story["folder"] / "out/design.json").found
    hot = at_most("film_temperature", 170, 150, "")
    verdict = Verdict(rod="", passed=False, checks=worst_cases([("fired", hot)]))
    assert found.passed and judged_by(found, Verdict(rod="", passed=True)).passed
    assert judged_by(found, verdict).stopped_by == ["film_temperature on the oil film"]
    assert not judged_by(found, Verdict(rod="", passed=False, unsolved="At 12°")).passed


def test_with_no_time_there_is_no_winner_and_the_earlier_one_is_gone(story, tmp_path):
    folder = shutil.copytree(story["folder"], tmp_path / "again")
    done = conrod(*DESIGN, "--hours", "0.0005", "--set", "limits.buckling_safety=9", cwd=folder)
    assert done.returncode == 3 and "NO WINNER" in done.stdout
    assert not list(folder.glob("out/winner.*"))
    assert "No winner" in (folder / "out/report.html").read_text("utf-8")
