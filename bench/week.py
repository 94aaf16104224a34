"""Logs a simulated week as fast as it can, checks every row, and prints Markdown.

Run it after `. build/env.sh`.
"""

import csv
import re
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

from gnuradio import blocks, gr, phasetrack

RATE, DAYS, START = 200, 7, "2030-12-28T06:00:00"
FREQUENCY, DRIFT = -40, 1e-4


def resident_megabytes() -> float:
    found = re.search(r"VmRSS:\s*(\d+)", Path("/proc/self/status").read_text())
    assert found
    return int(found[1]) * 1024 / 1e6


def run(folder: Path) -> list[float]:
    """Returns the memory at the end of each day."""
    flowgraph = gr.top_block()
    tracker = phasetrack.tracker(RATE, outputs=[], tuning=10e6, start_time=START)
    recorder = phasetrack.recorder(folder / "week")
    flowgraph.connect(phasetrack.sweep_source(RATE, FREQUENCY, DRIFT, snr=10),
                      blocks.head(gr.sizeof_gr_complex, (DAYS * 86400 + 1) * RATE), tracker)
    flowgraph.msg_connect(tracker, "status", recorder, "status")
    flowgraph.start()
    memory: list[float] = []
    while len(memory) < DAYS:
        time.sleep(0.2)
        if tracker.status()["time"] >= (len(memory) + 1) * 86400:
            memory.append(resident_megabytes())
    flowgraph.wait()
    return memory


def check(folder: Path) -> tuple[int, int, float]:
    """Returns the rows, those that are missing, doubled or misfiled, and the worst error in Hz."""
    count = wrong = 0
    worst = 0.0
    for path in sorted(folder.iterdir()):
        for row in csv.DictReader(path.read_text().splitlines()):
            due = (datetime.fromisoformat(START) + timedelta(seconds=count)).isoformat()
            wrong += row["utc"] != due + ".000000000Z" or due[:10] not in path.name
            if count > 10:
                worst = max(worst, abs(float(row["rf_hz"]) - 10e6 - FREQUENCY - DRIFT * count))
            count += 1
    return count, wrong + abs(DAYS * 86400 + 1 - count), worst


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        memory = run(Path(name))
        rows, wrong, worst = check(Path(name))
    print(f"## A week of logging\n\n{rows} rows, of which {wrong} are missing, doubled or in the "
          f"wrong file. The worst frequency is out by {worst:.2g} Hz.\n\nResident memory after "
          f"each day: {', '.join(f'{each:.0f}' for each in memory)} MB.")
    raise SystemExit(wrong > 0)


if __name__ == "__main__":
    main()
