"""The C library's public names are those of its header."""

import re
import subprocess
from pathlib import Path

from gnuradio import phasetrack

HEADER = Path(__file__).parents[1] / "include/phasetrack.h"


def test_library_exports_the_functions_of_its_header_and_nothing_else():
    library = Path(phasetrack.runtime()["jars"]).parents[2] / "lib/libphasetrack.so"
    exported = subprocess.check_output(["nm", "-Dj", "--defined-only", library], text=True).split()
    declared = re.findall(r"^PHASETRACK_EXPORT .*?(\w+)\(", HEADER.read_text(), re.MULTILINE)
    assert sorted(exported) == sorted(declared)
