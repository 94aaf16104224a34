"""Runs examples/live_radio.grc on a stand-in dongle, and prints its share of a core as Markdown.

Run it after `. build/env.sh`. The stand-in and the X server are not counted.
"""

import os
import re
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
STAND_IN = runpy.run_path(str(ROOT / "tests/dongle.py"))
STEPS = ["wait=15", "cpu=20"]


def share(folder: Path, carriers: list[object]) -> str:
    with STAND_IN["Dongle"](carriers) as radio:
        libraries = f"{folder}:{os.environ.get('LD_LIBRARY_PATH', '')}"
        done = subprocess.run(
            ["xvfb-run", "-a", sys.executable, ROOT / "tests/display_driver.py", "live_radio.py",
             *STEPS], cwd=folder, capture_output=True, text=True, check=True,
            env={**os.environ, "LD_LIBRARY_PATH": libraries, "DONGLE_PORT": str(radio.port),
                 "XDG_CONFIG_HOME": str(folder)})
    return re.findall(r"cpu (\S+)", done.stdout)[0]


def main() -> None:
    print("## Radio, tracker, display and recorder at 2.4 MS/s\n\n| With | Cores |\n|---|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = STAND_IN["library"](Path(name))
        subprocess.run(["grcc", "-o", folder, ROOT / "examples/live_radio.grc"], check=True,
                       capture_output=True)
        print(f"| A carrier | {share(folder, [STAND_IN['Carrier'](144.05e6, 35, -20)])} |")
        print(f"| Only the spike at 0 Hz | {share(folder, [])} |")


if __name__ == "__main__":
    main()
