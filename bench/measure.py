"""Times phasetrack measure on an RTL-SDR's recording at two lengths, and prints Markdown.

Run it after `. build/env.sh`. The shorter length, in seconds, may be given. The temporary folder
needs 48 MB for each of them.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RATE = 2_400_000
FREQUENCY, DRIFT, SNR = 310_000, -20, -25
SECONDS = 30.0


def measure(folder: Path, seconds: float) -> tuple[float, float, float]:
    """Returns the seconds on the clock and in the processor, and the peak resident megabytes."""
    path = folder / "sweep.cu8"
    subprocess.run(
        ["phasetrack", "generate", path, f"--sample-rate={RATE}", f"--duration={seconds}",
         f"--frequency={FREQUENCY}", f"--rate={DRIFT}", f"--snr={SNR}"],
        stderr=subprocess.DEVNULL, check=True)
    start = time.perf_counter()
    process = subprocess.Popen(["phasetrack", "measure", path, f"--sample-rate={RATE}"],
                               stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    assert process.stdout
    table = process.stdout.read()
    usage = os.wait4(process.pid, 0)[2]
    elapsed = time.perf_counter() - start
    check(table, seconds)
    return elapsed, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def check(table: str, seconds: float) -> None:
    """The strongest line's mean frequency must be the sweep's, within a twentieth of its range."""
    rows = [line.split() for line in table.splitlines()]
    found = float(rows[1][rows[0].index("frequency_hz")]) if len(rows) > 1 else 0
    if abs(found - FREQUENCY - DRIFT * seconds / 2) > abs(DRIFT) * seconds / 20:
        raise SystemExit(f"The measurement is wrong:\n{table}")


def main() -> None:
    shorter = float(sys.argv[1]) if len(sys.argv) > 1 else SECONDS
    print(f"## phasetrack measure\n\nA sweep at {SNR} dB in a cached cu8 file of {RATE / 1e6} MS/s,"
          f" on {len(os.sched_getaffinity(0))} cores.\n")
    print("| Length, s | Seconds | Times real time | Against the shorter | CPU seconds |"
          " Peak memory, MB |\n|---|---|---|---|---|---|")
    first = 0.0
    with tempfile.TemporaryDirectory() as name:
        for seconds in (shorter, 10 * shorter):
            elapsed, cpu, megabytes = measure(Path(name), seconds)
            first = first or elapsed
            print(f"| {seconds:g} | {elapsed:.1f} | {seconds / elapsed:.1f} | {elapsed / first:.1f}"
                  f" | {cpu:.1f} | {megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    main()
