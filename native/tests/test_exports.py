"""The C library's public names are those of its header."""

import re
import subprocess
from pathlib import Path

from gnuradio import phasetrack

HEADERS = [Path(__file__).parents[1] / name for name in ("include/phasetrack.h", "c/private.h")]


def test_library_exports_the_functions_of_its_headers_and_nothing_else():
    library = Path(phasetrack.runtime()["jars"]).parents[2] / "lib/libphasetrack.so"
    exported = subprocess.check_output(["nm", "-Dj", "--defined-only", library], text=True).split()
    text = "".join(header.read_text() for header in HEADERS)
    declared = re.findall(r"^PHASETRACK_EXPORT .*?(\w+)\(", text, re.MULTILINE)
    assert sorted(exported) == sorted(declared)
