"""Measures the memory, speed and start of phasetrack track, and prints Markdown.

Run it after `. build/env.sh`. It needs 2 GB in the temporary folder.
"""

import fcntl
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
TIMESCALES = ("1024", "1e5")
CYCLES, SNR = 0.125, 10
PERIOD = 500_000
SPEED_BYTES = 1_600_000_000
BYTES = {"cf32": 8, "cs16": 4, "cu8": 2, "rs16": 2}
EVERY = 1000
ROUNDS = 5
TRACK = ["phasetrack", "track", "--sample-rate", "1", "--timescale"]


def tone(kind: str) -> bytes:
    """Returns a noisy tone of whole cycles, so that it can be repeated."""
    return subprocess.check_output(
        ["phasetrack", "generate", "-", "--format", kind, "--sample-rate", "1", "--duration",
         str(PERIOD), "--frequency", str(CYCLES), "--snr", str(SNR)], stderr=subprocess.DEVNULL)


def check(last_row: bytes) -> None:
    cells = last_row.split(b",")
    if abs(float(cells[1]) - CYCLES) > 1e-3 or int(cells[-1]) != 1:
        raise SystemExit(f"The track is wrong: {last_row!r}")


def through_a_pipe(folder: Path, samples: bytes, size: float) -> tuple[float, float]:
    """Returns the peak resident megabytes and the seconds, with a plot and a CSV."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [*TRACK, TIMESCALES[0], "-", "--format", "cf32", "--every", str(EVERY),
         "-o", str(folder / "track.csv"), "--plot", str(folder / "track.png")],
        stdin=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert process.stdin
    with process.stdin as pipe:
        fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)
        for _ in range(round(size / len(samples))):
            pipe.write(samples)
    usage = os.wait4(process.pid, 0)[2]
    seconds = time.perf_counter() - start
    check(subprocess.check_output(["tail", "-1", folder / "track.csv"]))
    return usage.ru_maxrss * 1024 / 1e6, seconds


def beside_the_tracker(folder: Path, kind: str, timescale: str) -> tuple[float, float]:
    """Returns the best speeds in CPU time of a file and of the tracker alone, which take turns."""
    path = folder / f"tone.{kind}"
    samples = tone(kind)
    # Each run lasts a few seconds at the most.
    count = SPEED_BYTES // (BYTES[kind] if float(timescale) > 1e4 else BYTES["cf32"])
    with path.open("wb") as file:
        for _ in range(count // PERIOD):
            file.write(samples)
        os.fsync(file)
    rounds = [(from_a_file(path, timescale), tracker_alone(timescale)) for _ in range(ROUNDS)]
    path.unlink()
    return max(speed for speed, _ in rounds), max(peer for _, peer in rounds)


def from_a_file(path: Path, timescale: str) -> float:
    """Returns the samples per second of CPU time, over the rows of the second half."""
    every = max(EVERY, int(float(timescale)) // 10)
    with subprocess.Popen([*TRACK, timescale, str(path), "--every", str(every), "-o", "-"],
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        # This is what clock_getcpuclockid gives on Linux. It counts all of the process's threads.
        clock = (~process.pid << 3) | 2
        arrivals = [(time.clock_gettime(clock), row) for row in process.stdout]
    check(arrivals[-1][1])
    half = len(arrivals) // 2
    return half * every / (arrivals[-1][0] - arrivals[-1 - half][0])


def tracker_alone(timescale: str) -> float:
    decimation = EVERY if float(timescale) > 1e4 else 1
    return float(subprocess.check_output(
        ["java", f"@{HERE.parent}/java/core/kernels.options", "-XX:+UseSerialGC", "-cp",
         f"{HERE.parent}/build/share/phasetrack/java/*", HERE / "TrackerAlone.java",
         timescale, str(CYCLES), str(SNR), str(decimation)], stderr=subprocess.DEVNULL))


def seconds_for(*arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run(["phasetrack", *arguments], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def main() -> None:
    print(f"## phasetrack track\n\nA tone at {SNR} dB. The pipe's timescale is {TIMESCALES[0]}.\n")
    with tempfile.TemporaryDirectory() as name:
        print("| cf32 through a pipe, with a plot | Peak memory, MB | Seconds |\n|---|---|---|")
        samples = tone("cf32")
        for size in (0.1, 1, 10):
            megabytes, seconds = through_a_pipe(Path(name), samples, size * 1e9)
            print(f"| {size} GB | {megabytes:.0f} | {seconds:.1f} |", flush=True)
        print("\n| From a cached file to CSV | Timescale | MS/s | Tracker alone | Ratio |")
        print("|---|---|---|---|---|")
        for timescale in TIMESCALES:
            for kind in BYTES:
                speed, peer = beside_the_tracker(Path(name), kind, timescale)
                print(f"| {kind} | {timescale} | {speed / 1e6:.0f} | {peer / 1e6:.0f} |"
                      f" {speed / peer:.2f} |", flush=True)
    print("\n| Command | Seconds, median of 5 |\n|---|---|")
    for arguments in (["--help"], ["track", "--help"]):
        seconds = statistics.median(seconds_for(*arguments) for _ in range(5))
        print(f"| `phasetrack {' '.join(arguments)}` | {seconds:.2f} |")


if __name__ == "__main__":
    main()
