"""Run by `phasetrack doctor` in GNU Radio's Python. Prints what it has found after each step."""

from __future__ import annotations

import importlib.util
import inspect
import json
import os
import sys


def block_folders() -> list[str]:
    from gnuradio import gr
    from gnuradio.grc.core.Config import Config

    arguments = {"version": gr.version(), "prefs": gr.prefs()}
    # GNU Radio 3.10.12 needs this argument, and 3.10.5 refuses it.
    if "install_prefix" in inspect.signature(Config).parameters:
        arguments["install_prefix"] = gr.prefix()
    return list(Config(**arguments).block_paths)


def probe() -> None:
    from gnuradio import gr

    found = {"gnuradio": gr.version(), "stock": os.path.dirname(os.path.dirname(gr.__file__))}
    try:
        # GRC keeps the last block that it loads under each name.
        for folder in block_folders():
            if os.path.exists(os.path.join(folder, "phasetrack_tracker.block.yml")):
                found["blocks"] = folder
    except Exception as failure:
        # GRC is optional, and its Config is no public interface, so this is not our fault to cure.
        found["grcError"] = str(failure)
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
