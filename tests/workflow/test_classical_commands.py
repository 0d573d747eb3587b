"""The commands that solve nothing, and their agreement with the FE chain."""

import contextlib
import csv
import io
import json
import re
from subprocess import CompletedProcess
from unittest.mock import patch

import pytest

import support
from by_hand import example_files, sheet_of, weighed
from conrod import InputError, load_case, load_rod, read_result
from conrod.assess.classical.beside import beside_fe
from conrod.assess.classical.whole import CHECKS_OF_PARTS
from conrod.cli.main import main
from conrod.film.bearings import big_end_bearing
from conrod.inputs.study import _note
from conrod.loading.study import study_of
from conrod.workflow.layout import read_analysed
from conrod.workflow.worker import analyse_variant
from support import OVERSPEED, RATED, ROOT, STOCK

PAIR = ("--rod", STOCK, "--case", RATED)
PENDULUM = ROOT / "geometry/measured/zetor-1504-pendulum.yaml"


class Stream(io.StringIO):
    def reconfigure(self, **_):
        """It holds any text."""


def conrod(*arguments):
    """The command in this process, where each rod's solid is drawn only once."""
    out, err = Stream(), Stream()
    with (
        patch("sys.argv", ["conrod", *map(str, arguments)]),
        patch("conrod.cli.weighing.weigh_with_hull", weighed),
        patch("conrod.cli.weighing.weigh", lambda rod: weighed(rod).mass),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as ended,
    ):
        main()
    return CompletedProcess(arguments, ended.value.code, out.getvalue(), err.getvalue())


def answer(*arguments):
    done = conrod(*arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def refused(*arguments):
    done = conrod(*arguments)
    assert (done.returncode, done.stdout) == (2, "") and "Traceback" not in done.stderr
    return done.stderr


def run_coarsely(rod, case, out):
    """The stages as a study's job runs them, which spares a process for each."""
    size = load_rod(rod).mesh.size_mm * 2.5
    study = study_of(
        None, [rod], [case], ["signoff.checks=none", f"mesh.size_mm={size}", "step_deg=30"]
    )
    with contextlib.chdir(out):
        outcome = analyse_variant(study.model_copy(update={"pictures": False}), {}, out)
    assert outcome.status == "solved", outcome.reason
    return read_result(out / rod.stem / case.stem)


@pytest.mark.parametrize("arguments", [("check", *PAIR), ("--help",)])
def test_no_mesher_solver_or_plotter_is_imported(arguments):
    done = support.conrod(*arguments, env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = set(re.findall(r"\| +(\w+)", done.stderr))
    assert done.returncode == 0 and "typer" in imported
    heavy = {"gmsh", "skfem", "scipy", "vtkmodules", "pyvista", "matplotlib", "snakemake", "numba"}
    assert not imported & heavy


def test_check_gives_check_records_and_says_what_it_left_out():
    found = answer("check", *PAIR, "--explain")
    assert {*found["checks"][0]} >= {"name", "value", "unit", "limit", "passed", "method", "sense"}
    assert "pin_bending: needs engine.piston_pin" in found["not_checked"]
    assert found["working"].keys() == {check["name"] for check in found["checks"]}


def test_a_failed_check_is_status_3_only_if_strict():
    done = conrod("check", *PAIR, "--strict", "--explain")
    assert done.returncode == 3 and "FAILED: " in done.stdout and "Not checked:" in done.stdout
    assert "r = (D + d) / 4 = (60 + 44) / 4 = 26 mm" in done.stdout


def test_the_shanks_hand_stresses_are_the_fe_ones(stock):
    found = answer("check", *PAIR, "--result", stock.folder)
    assert found["mass"] == stock.summary["mass"]  # both weigh the same solid
    pairs = {p["name"]: p for p in found["beside_fe"]}
    middle, whipping = (
        pairs["shank, mid-length, compression"],
        pairs["shank, whipping with its ends"],
    )
    # The flanks slope, and the nearest nodes of a 10 mm mesh are a few mm away.
    assert middle["hand_mpa"] == pytest.approx(middle["fe_mpa"], rel=0.03)
    assert whipping["hand_mpa"] == pytest.approx(whipping["fe_mpa"], abs=1)


def test_the_result_of_another_rod_or_case_is_refused(stock, light):
    assert "small_end differs" in refused("check", *PAIR, "--result", light.folder)
    overspeed = stock.folder.parent / OVERSPEED.stem
    assert "speed_rpm differs" in refused("check", *PAIR, "--result", overspeed)
    heavier = ("--set", "engine.piston_group_kg=2.5")
    assert "axial force differs" in refused("check", *PAIR, "--result", stock.folder, *heavier)


@pytest.mark.parametrize("name", ["diesel-55kw", "skoda-120", "bmw-s54"])
@pytest.mark.slow
def test_the_theses_rods_run_through_the_fe_chain(name, tmp_path):
    rod, case = example_files(name)
    result = run_coarsely(rod, case, tmp_path)
    sheet, stored = sheet_of(load_rod(rod), load_case(case)), read_analysed(result.folder)
    pairs = {p.name: p for p in beside_fe(sheet, stored.summary, stored.solution, result.folder)}
    middle = pairs["shank, mid-length, compression"]
    assert middle.hand_mpa == pytest.approx(middle.fe_mpa, rel=0.05)
    assert any("trace is synthetic" in warning for warning in result.summary["warnings"])


@pytest.mark.parametrize("engine", [(3, 3600, 1, "petrol"), (330, 1900, 6, "diesel")])
def test_a_sized_rod_runs_as_it_is(engine, tmp_path):
    flags = ("--power-kw", "--speed-rpm", "--cylinders", "--engine")
    arguments = ["size", *(word for pair in zip(flags, engine, strict=True) for word in pair)]
    sized = answer(*arguments, "--out", tmp_path)
    assert all(check["passed"] for check in sized["checks"] if "pin_" not in check["name"])
    result = run_coarsely(tmp_path / "rod.yaml", tmp_path / "case.yaml", tmp_path)
    checks = {check.name: check for check in result.checks}
    assert checks["fatigue_shank"].passed and checks["big_end_through_cylinder"].passed
    assert result.summary["mass"]["total_kg"] == pytest.approx(sized["rod_mass_kg"], rel=3e-3)
    assert "exists already" in refused(*arguments, "--out", tmp_path)


def test_limits_of_a_part_with_no_formulas_are_kept_and_a_misspelt_one_is_refused():
    angled = ROOT / "geometry/families/angled-split.yaml"
    rod = load_rod(angled, ["classical.limits.cap_fatigue=1.25"])
    assert "big_end" in sheet_of(rod, load_case(RATED)).not_checked
    for name in ("pin_bendng", "cap_fatige"):
        with pytest.raises(InputError, match=f"{name} is not a check"):
            sheet_of(load_rod(angled, [f"classical.limits.{name}=1"]), load_case(RATED))


def test_the_checks_that_a_part_may_keep_limits_for_are_those_that_its_formulas_make():
    made = {found.check.name for found in sheet_of(load_rod(STOCK), load_case(RATED)).findings}
    of_the_rod = {name for name in made if not {"pin", "piston"} & set(name.split("_"))}
    assert of_the_rod == {name for names in CHECKS_OF_PARTS.values() for name in names}


def test_pendulum_compares_with_the_model():
    cog = answer("pendulum", PENDULUM, "--rod", STOCK)["cog_from_big_end_mm"]
    assert cog["value"] == pytest.approx(73.129, abs=0.01)
    assert cog["model"] == pytest.approx(72.217, rel=0.02)  # the thesis's solid model


@pytest.mark.parametrize("swings", [400, 100, 2])
def test_miscounted_swings_are_refused(swings, tmp_path):
    slip = tmp_path / "slip.yaml"
    slip.write_text(PENDULUM.read_text().replace("swings: 200", f"swings: {swings}"))
    assert "there and back" in refused("pendulum", slip)


def test_engine_writes_its_table_and_chart(tmp_path):
    rod, case = example_files("skoda-120")
    arguments = ("engine", "--rod", rod, "--case", case, "--out", tmp_path)
    (found,) = answer(*arguments)["engines"]
    assert "synthetic" in found["assumptions"][0] and found["brake_power_kw"] is None
    with (tmp_path / "engine.csv").open() as file:
        travel = [float(row["piston_travel_mm"]) for row in csv.DictReader(file)]
    assert max(travel) == pytest.approx(72)
    assert (tmp_path / "engine.png").read_bytes().startswith(b"\x89PNG")
    assert "exists already" in refused(*arguments)


def test_a_studys_variants_may_change_the_engine(tmp_path):
    study = tmp_path / "bores.yaml"
    study.write_text(
        f"format: 1\nrods: '{STOCK}'\ncases: '{RATED}'\nparameters: {{engine.bore_mm: [105, 115]}}"
    )
    small, large = (found["indicated_power_kw"] for found in answer("engine", study)["engines"])
    assert large / small == pytest.approx((115 / 105) ** 2)


def test_bearing_says_that_the_housing_is_rigid_and_what_it_assumed(tmp_path):
    found = answer(
        "bearing",
        *PAIR,
        "--set",
        "engine.cylinders=1",
        "--set",
        "assembly.big_end_clearance_mm=null",
        "--out",
        tmp_path,
    )
    said = " ".join(found["assumptions"])
    assert "rigid" in said and "diametral_clearance_mm" in said and "oil.temperature_c 90" in said
    assert any("engine.main_bearing" in line for line in found["not_checked"])
    big_end = found["bearings"]["big_end"]
    assert big_end["unit_load_mpa"] == pytest.approx(big_end["max_load_n"] / (66 * 40))
    names = {"bearings.csv", "big_end.png", "main_1.png", "main_2.png"}
    assert {path.name for path in tmp_path.iterdir()} == names


def test_a_film_that_breaks_down_fails_and_says_so():
    done = conrod("bearing", *PAIR, "--set", "speed_rpm=5", "--strict")
    assert done.returncode == 3 and "the journal touches the shell" in done.stderr


@pytest.mark.parametrize("setting", ["width_mm=50", "groove_mm=39", "diametral_clearance_mm=1.5"])
def test_a_bearing_that_cannot_be_is_refused(setting):
    message = refused("bearing", *PAIR, "--set", f"engine.rod_bearing.{setting}")
    assert setting.partition("=")[0] in message


def test_the_big_end_has_one_clearance_under_either_name(caplog):
    _note.cache_clear()  # each note is given once in a process
    by_rod = study_of(None, [STOCK], [RATED], ["assembly.big_end_clearance_mm=0.061"])
    by_case = study_of(None, [STOCK], [RATED], ["engine.rod_bearing.diametral_clearance_mm=0.061"])
    assert by_case.rods[0].model_dump() == by_rod.rods[0].model_dump()
    assert "overrides the rod's assembly.big_end_clearance_mm" in caplog.text
    for study in (by_rod, by_case):
        assert big_end_bearing(study.rods[0], study.cases[0]).clearance == 0.061 / 2


def test_a_cases_clearance_yields_to_a_setting_and_never_passes_to_another_case(tmp_path, caplog):
    wide = tmp_path / "wide.yaml"
    wide.write_text(
        f"format: 1\nextends: '{RATED}'\nengine: {{rod_bearing: {{diametral_clearance_mm: 0.2}}}}"
    )
    (rod,) = study_of(None, [STOCK], [wide], ["assembly.big_end_clearance_mm=0.03"]).rods
    assert rod.assembly.big_end_clearance_mm == 0.03
    (rod,) = study_of(None, [STOCK], [wide, OVERSPEED]).rods
    assert rod.assembly == load_rod(STOCK).assembly and "differs between the cases" in caplog.text
