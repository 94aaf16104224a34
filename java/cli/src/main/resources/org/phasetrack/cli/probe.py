"""Run by `phasetrack doctor` in GNU Radio's Python. Prints what it has found after each step."""

import importlib.util
import json
import os
import sys


def probe() -> None:
    from gnuradio import gr
    from gnuradio.grc.core.Config import Config

    found = {"gnuradio": gr.version()}
    # GRC keeps the last block that it loads under each name.
    for folder in Config(version=gr.version(), prefs=gr.prefs()).block_paths:
        if os.path.exists(os.path.join(folder, "phasetrack_tracker.block.yml")):
            found["blocks"] = folder
    spec = importlib.util.find_spec("gnuradio.phasetrack")
    if spec and spec.origin:
        found["module"] = os.path.dirname(spec.origin)
    print(json.dumps(found), flush=True)

    from gnuradio import phasetrack

    found["jvm"] = phasetrack.runtime()["jvm"]
    print(json.dumps(found), flush=True)


try:
    probe()
except Exception as failure:
    sys.exit(str(failure))
