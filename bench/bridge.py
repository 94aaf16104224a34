"""Measures `phasetrack bridge`, and prints Markdown. Source build/env.sh first.

With no option: throughput and latency, beside a relay that moves the same bytes and does no
tracking. With --soak: loss, order and memory over 1e9 samples with a slow reader.
"""

import argparse
import re
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import zmq
from gnuradio import blocks, gr, phasetrack, zeromq

RATE, BANDWIDTH = 1e6, 1e3
ANY_PORT = "tcp://127.0.0.1:*"
BRIDGE = ["phasetrack", "bridge", f"--sample-rate={RATE}", f"--bandwidth={BANDWIDTH}",
          "--status-interval=0", "--frequency-out=0", "--phase-out=0"]
SERVERS = {"relay": [sys.executable, __file__, "--relay"], "bridge": [*BRIDGE, "--input"]}
PERIOD = 50_000
PERIODS = 5
PING = 1024
LONG_BUFFER = 131072
TARGET = 0.7


def tone() -> np.ndarray:
    """One period of a carrier at 20 dB, to be repeated."""
    noise = np.random.default_rng(1).normal(scale=0.07, size=(PERIOD, 2)) @ [1, 1j]
    return np.array(np.exp(2j * np.pi * 100 * np.arange(PERIOD) / PERIOD) + noise, np.complex64)


def open_socket(kind: int, address: str, queue: int = 16) -> zmq.Socket:
    socket = zmq.Context.instance().socket(kind)
    socket.linger, socket.hwm = 0, queue
    (socket.bind if address == ANY_PORT else socket.connect)(address)
    return socket


def address_of(socket: zmq.Socket) -> str:
    return str(socket.getsockopt_string(zmq.LAST_ENDPOINT))


def relay(address: str) -> None:
    """Sends half of each message to each output, on libzmq and with no copy."""
    source = open_socket(zmq.PULL, address)
    first, second = (open_socket(zmq.PUSH, ANY_PORT) for _ in range(2))
    print(address, address_of(first), address_of(second), sep="\n", flush=True)
    while True:
        data = source.recv(copy=False).buffer
        first.send(data[:len(data) // 2], copy=False)
        second.send(data[len(data) // 2:], copy=False)


@contextmanager
def serving(command: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Runs a server, and gives its pid and the addresses of its two outputs."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout is not None
        try:
            yield server.pid, [server.stdout.readline().split()[-1] for _ in range(3)][1:]
        finally:
            server.kill()


def speed(top: gr.top_block, sinks: list[gr.sync_block], seconds: float) -> np.ndarray:
    """MS/s at the slower sink: in the second period, while the JIT may be busy, and in the last."""
    top.start()
    marks = []
    for _ in range(PERIODS):
        time.sleep(seconds)
        marks.append((min(sink.nitems_read(0) for sink in sinks), time.perf_counter()))
    top.stop()
    top.wait()
    samples, elapsed = np.diff(marks, axis=0).T
    return np.array((samples / elapsed / 1e6)[[0, -1]])


def round_trip(command: list[str], seconds: float) -> np.ndarray:
    top, sender = gr.top_block(), zeromq.push_sink(8, 1, ANY_PORT)
    top.connect(blocks.vector_source_c(tone(), True), sender)
    with serving([*command, sender.last_endpoint()]) as (_, outputs):
        sinks = [blocks.null_sink(4) for _ in outputs]
        for address, sink in zip(outputs, sinks):
            top.connect(zeromq.pull_source(4, 1, address), sink)
        return speed(top, sinks, seconds)


def own_block(seconds: float, buffer: int = 0) -> float:
    """With GNU Radio's own buffers, or with ones of that many items."""
    top, source = gr.top_block(), blocks.vector_source_c(tone(), True)
    block = phasetrack.tracker_zmq(RATE, BANDWIDTH, phase_format="float64")
    if buffer:
        source.set_min_output_buffer(0, buffer)
        for port in range(2):
            block.set_min_output_buffer(port, buffer)
    top.connect(source, block)
    sinks = [blocks.null_sink(4), blocks.null_sink(8)]
    for port, sink in enumerate(sinks):
        top.connect((block, port), sink)
    return float(speed(top, sinks, seconds)[-1])


def latency(command: list[str], seconds: float) -> np.ndarray:
    """The median and 99th percentile, in microseconds, from a message out to both replies in."""
    sender, samples, times = open_socket(zmq.PUSH, ANY_PORT), tone(), []
    with serving([*command, address_of(sender)]) as (_, outputs):
        readers = [open_socket(zmq.PULL, address) for address in outputs]
        for n in range(int(4 * seconds * RATE / PING)):
            message = samples.take(range(n * PING, (n + 1) * PING), mode="wrap")
            start = time.perf_counter()
            sender.send(message)
            for reader in readers:
                reader.recv()
            times.append(time.perf_counter() - start)
            time.sleep(max(0, PING / RATE - times[-1]))
    return np.array(1e6 * np.percentile(times[len(times) // 2:], [50, 99]))


def compare(seconds: float, rounds: int) -> None:
    runs = [{name: round_trip(command, seconds) for name, command in SERVERS.items()}
            for _ in range(rounds)]
    early, speeds = ({name: np.median([run[name][n] for run in runs]) for name in SERVERS}
                     for n in range(2))
    waits = {name: latency(command, seconds) for name, command in SERVERS.items()}
    print("## The ZeroMQ bridge\n\n"
          f"Stock PUSH Sink to two stock PULL Sources on loopback, the median of {rounds} runs. "
          f"Latency is for {PING} samples at a time at 1 MS/s, without the filter's own delay.\n\n"
          "| Through | MS/s | Of the relay | Median latency (us) | 99th percentile (us) |\n"
          "|---|---|---|---|---|")
    for name, (median, tail) in waits.items():
        print(f"| {name} | {speeds[name]:.1f} | {speeds[name] / speeds['relay']:.0%} "
              f"| {median:.0f} | {tail:.0f} |")
    verdict = "met" if speeds["bridge"] >= TARGET * speeds["relay"] else "**missed**"
    print(f"\nTarget, {TARGET:.0%} of the relay: {verdict}."
          f" That is after {(PERIODS - 1) * seconds:g} s;"
          f" after {seconds:g} s it ran at {early['bridge'] / early['relay']:.0%}.")
    print(f"The bridge adds {waits['bridge'][0] - waits['relay'][0]:.0f} us to the relay's median"
          f" latency. The `tracker_zmq` block runs at {own_block(seconds):.1f} MS/s, or at"
          f" {own_block(seconds, LONG_BUFFER):.1f} MS/s with buffers of {LONG_BUFFER} items.")


def soak(total: int) -> bool:
    """The tone never repeats, so a sample lost or out of place anywhere shows in the phase."""
    step, sender = 0.1234567, open_socket(zmq.PUSH, ANY_PORT)
    base, held = np.exp(1j * step * np.arange(PERIOD)).astype(np.complex64), [0.0]

    def send() -> None:
        for first in range(0, total, PERIOD):
            message = base[:total - first] * np.complex64(np.exp(1j * step * first))
            start = time.perf_counter()
            sender.poll(flags=zmq.POLLOUT)
            held[0] += time.perf_counter() - start
            sender.send(message)

    delay = phasetrack.tracker(RATE, BANDWIDTH).phase_delay()
    with serving([*BRIDGE, "--phase-format=float64", "--input", address_of(sender)]) as (pid, at):
        frequency, phase = (open_socket(zmq.PULL, address) for address in at)
        threading.Thread(target=send, daemon=True).start()
        seen, frequencies, worst, turns, start = 0, 0, 0.0, None, time.perf_counter()
        while phase.poll(2000 if seen >= total else 30_000):
            values = np.frombuffer(phase.recv(), np.float64)
            frequencies += len(frequency.recv()) // 4
            if seen > 20 * delay:
                error = values - step * (np.arange(seen, seen + len(values)) - delay)
                turns = round(error[0] / (2 * np.pi)) if turns is None else turns
                worst = max(worst, np.max(abs(error - 2 * np.pi * turns)))
            stalls = (seen + len(values)) // 10**8 - seen // 10**8
            time.sleep(len(values) / 20e6 + stalls)
            seen += len(values)
        elapsed = time.perf_counter() - start
        peak = int(re.findall(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) / 1024
    print("| Samples sent | Phases | Frequencies | Worst phase error (samples) | Sender held back "
          "| Peak resident (MB) |\n|---|---|---|---|---|---|\n"
          f"| {total} | {seen} | {frequencies} | {worst / step:.2g} | {held[0] / elapsed:.0%} "
          f"| {peak:.0f} |")
    return seen == frequencies == total and worst < step / 2 and peak < 256


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--soak", type=float, nargs="?", const=1e9, metavar="SAMPLES")
    parser.add_argument("--seconds", type=float, default=3, help="of each measurement")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--relay", metavar="ADDRESS", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.relay:
        relay(given.relay)
    elif not given.soak:
        compare(given.seconds, given.rounds)
    elif not soak(int(given.soak)):
        sys.exit("Samples were lost or out of place, or memory passed 256 MB.")


if __name__ == "__main__":
    main()
