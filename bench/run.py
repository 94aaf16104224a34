"""Times the tracker beside its peers, and prints Markdown.

Each row has a process, and so a JVM, of its own. The rows take turns at short rounds, and a ratio
is the median over rounds of a row's speed to its peer's. The spread is half the distance between
the quartiles. A row whose output is wrong is marked so, and is not timed.
"""

import argparse
import json
import os
import platform
import re
import statistics
import subprocess
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path

from cases import BUILD, HERE, KERNEL_OPTIONS, OUR_FLOWGRAPH, PLL_FLOWGRAPH, TABLES, Case

ROUND_SECONDS = 0.06
SETTLE_SECONDS = 0.7
MOST_SETTLES = 20
STARTS = 5
MOST_WEAK_EVENTS = 60
JARS = HERE.parent / "java/benchmarks/target"
JAVA = ["java", "-Xrs", "-XX:+UseSerialGC", f"@{KERNEL_OPTIONS}", "-cp",
        f"{JARS}/phasetrack-benchmarks.jar:{JARS}/lib/*"]
PROGRAMS = {
    "java": [*JAVA, "org.phasetrack.benchmarks.Main"],
    "bridge": [sys.executable, str(HERE / "bridge.py")],
    "track": [sys.executable, str(HERE / "track.py")],
    "measure": [sys.executable, str(HERE / "measure.py")],
    "live": [sys.executable, str(HERE / "live.py")],
    "bands": [sys.executable, str(HERE / "bands.py")],
    "compare": [sys.executable, str(HERE / "compare.py")],
}
SECTIONS = [*TABLES, "start", *PROGRAMS]
# These run only when they are named.
LONG_SECTIONS = ["soak", "guided", "noise", "week"]
CAPTIONS = {
    "counters": "Per second of CPU time in work(), in a running flowgraph:",
    "work": "Per second of CPU time in work(), called directly on buffers of 8192:",
    "flowgraph": "Per second of CPU time over all of a flowgraph's threads:",
    "start": "When our block replaces the PLL:",
}

Result = dict[str, float]


class Worker:
    """The process that times one case."""

    def __init__(self, case: Case, stack: ExitStack) -> None:
        self.case = case
        self.rates: list[float] = []
        self.longest = 0.0
        self.fault = ""
        self.log = stack.enter_context(tempfile.TemporaryFile("w+"))
        java = os.environ.get("PHASETRACK_JAVA_OPTIONS", "") + " " + case.java
        self.process = stack.enter_context(subprocess.Popen(
            case.command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.log,
            bufsize=0, env={**os.environ, "PHASETRACK_JAVA_OPTIONS": java}))

    def ask(self, seconds: float, samples: float) -> list[Result]:
        """Runs a round, and returns a result for each of its threads."""
        assert self.process.stdin and self.process.stdout
        try:
            self.process.stdin.write(f"{seconds} {samples}\n".encode())
        except BrokenPipeError:
            pass
        for line in self.process.stdout:
            if line.startswith(b"[{"):
                results: list[Result] = json.loads(line)
                self.longest = max(self.longest, *(r.get("longest", 0) for r in results))
                return results
        self.log.seek(0)
        self.fault = "it ended: " + " ".join(self.log.read().splitlines()[-1:])
        return []

    def settle(self) -> None:
        """Runs until the JIT has next to nothing left to compile."""
        for samples in [5 * self.case.samples] + MOST_SETTLES * [self.case.samples]:
            before = self.compiler_seconds()
            self.ask(SETTLE_SECONDS, samples)
            if self.fault or self.compiler_seconds() - before < 0.015:
                break

    def compiler_seconds(self) -> float:
        ticks = 0
        for thread in Path(f"/proc/{self.process.pid}/task").glob("*/stat"):
            with suppress(OSError):  # The thread has ended.
                name, fields = thread.read_text().rsplit(")", 1)
                ticks += int(fields.split()[11]) if "Compiler" in name else 0
        return ticks / os.sysconf("SC_CLK_TCK")

    def time_round(self) -> None:
        if not self.fault:
            results = self.ask(ROUND_SECONDS, self.case.samples)
            self.rates.append(sum(result["rate"] for result in results))
            for result in results:
                self.fault = self.fault or fault_in(result, self.case)


def fault_in(result: Result, case: Case) -> str:
    if case.expect == "nothing":
        return ""
    if case.expect == "noise":
        return "it locked on noise" if result["locked"] else ""
    weak = case.expect == "weak"
    # Near the threshold a slip comes about once in 1e4 timescales, and makes three events.
    if result["events"] > MOST_WEAK_EVENTS if weak else result["events"] or not result["locked"]:
        return "it did not hold lock"
    if result["frequency_error"] > 0.05:
        return f"its frequency is off by {result['frequency_error']:.0%}"
    if not result["events"] and result.get("phase_error", 0) > (3 if weak else 1):
        return f"its phase drifted by {result['phase_error']:.3g} rad"
    return ""


def spread(values: list[float]) -> str:
    """Half the distance between the quartiles, over the median."""
    low, middle, high = statistics.quantiles(values, n=4)
    return f"±{(high - low) / 2 / middle:.0%}"


def speed_row(worker: Worker, peers: list[Worker]) -> list[str]:
    case = worker.case
    if worker.fault:
        return [case.name, f"**wrong**: {worker.fault}"]
    cells = [case.name, f"{statistics.median(worker.rates) / 1e6:.1f} MS/s", spread(worker.rates),
             f"{worker.longest * 1e3:.2f}" if worker.longest else ""]
    if peers and not any(peer.fault for peer in peers):
        peer = max(peers, key=lambda each: statistics.median(each.rates))
        ratio = statistics.median(ours / its for ours, its in zip(worker.rates, peer.rates))
        cells += [f"{ratio:.{2 if ratio >= 0.1 else 3}f}", peer.case.name]
    return cells


def speed_rows(cases: list[Case], rounds: int) -> list[list[str]]:
    peers = [peer for case in cases for peer in case.peers if peer not in cases]
    workers: dict[Case, Worker] = {}
    with ExitStack() as stack:
        for case in dict.fromkeys(peers + cases):
            progress(f"Starting {case.name}")
            workers[case] = Worker(case, stack)
            workers[case].settle()
        for done in range(rounds):
            progress(f"Round {done + 1} of {rounds}")
            for worker in workers.values():
                worker.time_round()
    return [speed_row(worker, [workers[peer] for peer in case.peers if peer in workers])
            for case, worker in workers.items()]


def start_rows() -> list[list[str]]:
    """What a flowgraph gains in start time and peak memory when our block replaces the PLL."""
    added: dict[str, list[float]] = {"start": [], "memory": []}
    for done in range(STARTS):
        progress(f"Start {done + 1} of {STARTS}")
        results = []
        for case in (OUR_FLOWGRAPH, PLL_FLOWGRAPH):
            with ExitStack() as stack:
                worker = Worker(case, stack)
                results += worker.ask(0, 5 * case.samples)
            if worker.fault:
                return [["start", f"**wrong**: {worker.fault}"]]
        for key, values in added.items():
            values.append(results[0][key] - results[1][key])

    def row(name: str, values: list[float], unit: str) -> list[str]:
        middle = statistics.median(values)
        return [name, f"{middle:.3g} {unit}", spread(values), "", "", PLL_FLOWGRAPH.name]

    return [row("start time added, with warm-up", added["start"], "s"),
            row("peak memory added", [size / 1e6 for size in added["memory"]], "MB")]


def progress(words: str) -> None:
    if sys.stderr.isatty():
        print(f"\r\033[K{words}", end="", file=sys.stderr, flush=True)


def machine() -> str:
    script = ("from gnuradio import gr, phasetrack; r = phasetrack.runtime();"
              "print(f\"GNU Radio {gr.version()}, Java {r['java']}, kernels {r['kernels']}\")")
    software = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores. "
            f"{software.stdout.strip()}.")


def print_table(rows: list[list[str]]) -> None:
    heads = ["Case", "Median", "Spread", "Longest call, ms", "Ratio", "To"]
    progress("")
    for cells in (heads, ["---", "--:", "--:", "--:", "--:", "---"], *rows):
        print("| " + " | ".join(cells + [""] * (len(heads) - len(cells))) + " |")
    print(flush=True)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION",
                        help=f"any of: {', '.join(SECTIONS)} (the default is all of those); "
                        f"{', '.join(LONG_SECTIONS)}")
    parser.add_argument("-r", "--rows", default="", metavar="REGEX",
                        help="only the rows whose names match, and their peers")
    parser.add_argument("-n", "--rounds", type=int, default=15, help="2 or more (default 15)")
    parser.add_argument("--soak-seconds", type=int, default=600, help="(default 600)")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - {*SECTIONS, *LONG_SECTIONS}:
        parser.error(f"there is no section {min(unknown)}; see --help")
    if arguments.rounds < 2:
        parser.error("a spread needs 2 rounds or more")
    arguments.sections = arguments.sections or (list(TABLES) if arguments.rows else SECTIONS)
    cases = [case for section in arguments.sections for case in TABLES.get(section, [])]
    arguments.cases = [c for c in cases if re.search(arguments.rows, c.name)]
    if cases and not arguments.cases:
        parser.error("no row matches. The rows:\n  " + "\n  ".join(case.name for case in cases))
    return arguments


def main() -> int:
    arguments = parse_arguments()
    print(machine(), end="\n\n")
    failed = False
    for section in (*TABLES, "start"):
        if section in arguments.sections:
            cases = [case for case in TABLES.get(section, []) if case in arguments.cases]
            rows = start_rows() if section == "start" else speed_rows(cases, arguments.rounds)
            if rows:
                print(CAPTIONS[section], end="\n\n")
                print_table(rows)
            failed |= any(cells[1].startswith("**wrong") for cells in rows)
    programs = {**PROGRAMS, "soak": [str(BUILD / "bench/soak"), str(arguments.soak_seconds)],
                "guided": [*JAVA, "org.phasetrack.benchmarks.GuidedRun"],
                "noise": [*JAVA, "org.phasetrack.benchmarks.NoiseStudy"],
                "week": [sys.executable, str(HERE / "week.py")]}
    for section, command in programs.items():
        if section in arguments.sections:
            failed |= subprocess.run(command).returncode != 0
            print(flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
