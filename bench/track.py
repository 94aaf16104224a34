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
TIMESCALE = "1024"
CYCLES, SNR = 0.125, 10
PERIOD = 500_000
SPEED_SAMPLES = 200_000_000
EVERY = 1000
ROUNDS = 5
TRACK = ["phasetrack", "track", "--sample-rate", "1", "--timescale", TIMESCALE]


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
        [*TRACK, "-", "--format", "cf32", "--every", str(EVERY), "-o", str(folder / "track.csv"),
         "--plot", str(folder / "track.png")], stdin=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert process.stdin
    with process.stdin as pipe:
        fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)
        for _ in range(round(size / len(samples))):
            pipe.write(samples)
    usage = os.wait4(process.pid, 0)[2]
    seconds = time.perf_counter() - start
    check(subprocess.check_output(["tail", "-1", folder / "track.csv"]))
    return usage.ru_maxrss * 1024 / 1e6, seconds


def beside_the_tracker(folder: Path, kind: str) -> tuple[float, float]:
    """Returns the medians of a file's speed, and of its ratio to the tracker's just before."""
    path = folder / f"tone.{kind}"
    samples = tone(kind)
    with path.open("wb") as file:
        for _ in range(SPEED_SAMPLES // PERIOD):
            file.write(samples)
        os.fsync(file)
    rounds = [(tracker_alone(), from_a_file(path)) for _ in range(ROUNDS)]
    path.unlink()
    return (statistics.median(speed for _, speed in rounds),
            statistics.median(speed / peer for peer, speed in rounds))


def from_a_file(path: Path) -> float:
    """Returns the samples per second, from when the rows of the second half arrive."""
    with subprocess.Popen([*TRACK, str(path), "--every", str(EVERY), "-o", "-"],
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        arrivals = [(time.perf_counter(), row) for row in process.stdout]
    check(arrivals[-1][1])
    half = len(arrivals) // 2
    return half * EVERY / (arrivals[-1][0] - arrivals[-1 - half][0])


def tracker_alone() -> float:
    return float(subprocess.check_output(
        ["java", f"@{HERE.parent}/java/core/kernels.options", "-XX:+UseSerialGC", "-cp",
         f"{HERE.parent}/build/share/phasetrack/java/*", HERE / "TrackerAlone.java",
         TIMESCALE, str(CYCLES), str(SNR)], stderr=subprocess.DEVNULL))


def seconds_for(*arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run(["phasetrack", *arguments], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def main() -> None:
    print(f"## phasetrack track\n\nTimescale {TIMESCALE}, a tone at {SNR} dB, `--every {EVERY}`.\n")
    with tempfile.TemporaryDirectory() as name:
        print("| cf32 through a pipe, with a plot | Peak memory, MB | Seconds |\n|---|---|---|")
        samples = tone("cf32")
        for size in (0.1, 1, 10):
            megabytes, seconds = through_a_pipe(Path(name), samples, size * 1e9)
            print(f"| {size} GB | {megabytes:.0f} | {seconds:.1f} |", flush=True)
        print("\n| From a cached file to CSV | MS/s | To the tracker alone |\n|---|---|---|")
        for kind in ("cf32", "cu8", "rs16"):
            speed, ratio = beside_the_tracker(Path(name), kind)
            print(f"| {kind} | {speed / 1e6:.0f} | {ratio:.2f} |", flush=True)
    print("\n| Command | Seconds, median of 5 |\n|---|---|")
    for arguments in (["--help"], ["track", "--help"]):
        seconds = statistics.median(seconds_for(*arguments) for _ in range(5))
        print(f"| `phasetrack {' '.join(arguments)}` | {seconds:.2f} |")


if __name__ == "__main__":
    main()
