import json
import os
import sys
from pathlib import Path

from ..support import ROOT

NEEDS = "CQ-editor and Xvfb"


def test_every_script_shows_its_parts_in_one_session(run, tmp_path):
    broken = tmp_path / "broken.py"
    broken.write_text("import cq_gears\ncq_gears.Planetary(planets=4)\n")
    scripts = [*sorted((ROOT / "plugin" / "scripts").glob("*.py")), broken]
    environment = os.environ | {"XDG_CONFIG_HOME": str(tmp_path)}
    driver = Path(__file__).with_name("drive_cq_editor.py")
    run(
        "xvfb-run",
        "-a",
        "-s",
        "-screen 0 1400x850x24",
        sys.executable,
        driver,
        tmp_path,
        *scripts,
        env=environment,
    )
    shown = json.loads((tmp_path / "shown.json").read_text())
    assert "spaced evenly" in shown.pop("broken")["error"]
    assert {name: (x["error"], x["visible"]) for name, x in shown.items()} == dict.fromkeys(
        shown, (None, True)
    )
    compared = shown.pop("compare")["solids"]
    assert compared.pop("overlaps_0") > 0
    assert compared == {"variant_0": 7, "variant_A": 7, "variant_B": 7}
    assert {name: x["solids"][name] for name, x in shown.items()} == {
        "satellite_machine": 7,
        "cycloidal_drive": 28,
        "elliptical_planetary": 5,
        "planetary": 9,
        "stepped_planetary": 9,
    }
