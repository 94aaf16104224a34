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
NARROW, DECIMATION = 10, 1000
BRIDGE = ["phasetrack", "bridge", f"--sample-rate={RATE}", "--status-interval=0",
          "--frequency-out=0", "--phase-out=0"]
CARRIER = 2000
PERIOD = 50_000
PERIODS = 5
PING = 1024
LONG_BUFFER = 131072


def tone() -> np.ndarray:
    """One period of a carrier at 20 dB, to be repeated."""
    noise = np.random.default_rng(1).normal(scale=0.07, size=(PERIOD, 2)) @ [1, 1j]
    return np.array(np.exp(2j * np.pi * CARRIER / RATE * np.arange(PERIOD)) + noise, np.complex64)


def bandwidth_for(decimation: int) -> float:
    return NARROW if decimation > 1 else BANDWIDTH


def server(name: str, decimation: int) -> list[str]:
    """The command for the relay or the bridge, which the input's address must follow."""
    if name == "relay":
        return [sys.executable, __file__, f"--decimation={decimation}", "--relay"]
    return [*BRIDGE, f"--bandwidth={bandwidth_for(decimation)}", f"--decimation={decimation}",
            "--input"]


def open_socket(kind: int, address: str, queue: int = 16) -> zmq.Socket:
    socket = zmq.Context.instance().socket(kind)
    socket.linger, socket.hwm = 0, queue
    (socket.bind if address == ANY_PORT else socket.connect)(address)
    return socket


def address_of(socket: zmq.Socket) -> str:
    return str(socket.getsockopt_string(zmq.LAST_ENDPOINT))


def relay(address: str, decimation: int) -> None:
    """Sends each output as many bytes as the bridge would, on libzmq and with no copy."""
    source = open_socket(zmq.PULL, address)
    first, second = (open_socket(zmq.PUSH, ANY_PORT) for _ in range(2))
    print(address, address_of(first), address_of(second), sep="\n", flush=True)
    waiting = 0
    while True:
        data = source.recv(copy=False).buffer
        items, waiting = divmod(waiting + len(data) // 8, decimation)
        if items:
            first.send(data[:4 * items], copy=False)
            second.send(data[-4 * items:], copy=False)


@contextmanager
def serving(command: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Runs a server, and gives its pid and the addresses of its two outputs."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        try:
            yield process.pid, [process.stdout.readline().split()[-1] for _ in range(3)][1:]
        finally:
            process.kill()


def speed(top: gr.top_block, sinks: list[gr.sync_block], seconds: float) -> float:
    """Millions of items a second at the slower sink, in the last period, when the JIT is done."""
    top.start()
    marks = []
    for periods in (PERIODS - 1, 1):
        time.sleep(periods * seconds)
        marks.append((min(sink.nitems_read(0) for sink in sinks), time.perf_counter()))
    top.stop()
    top.wait()
    items, elapsed = np.diff(marks, axis=0)[0]
    return float(items / elapsed / 1e6)


def check(probe: gr.sync_block, decimation: int) -> None:
    if not abs(probe.level() - CARRIER) < 0.05 * bandwidth_for(decimation):
        sys.exit(f"The tracker gave {probe.level()} Hz for a carrier at {CARRIER} Hz.")


def round_trip(name: str, decimation: int, seconds: float) -> float:
    top, sender = gr.top_block(), zeromq.push_sink(8, 1, ANY_PORT)
    top.connect(blocks.vector_source_c(tone(), True), sender)
    with serving([*server(name, decimation), sender.last_endpoint()]) as (_, outputs):
        sinks = [blocks.probe_signal_f(), blocks.null_sink(4)]
        for address, sink in zip(outputs, sinks):
            top.connect(zeromq.pull_source(4, 1, address), sink)
        rate = decimation * speed(top, sinks, seconds)
    if name == "bridge":
        check(sinks[0], decimation)
    return rate


def own_block(decimation: int, seconds: float, buffer: int = 0) -> float:
    """With the default buffers, or with ones of that many items."""
    top, source = gr.top_block(), blocks.vector_source_c(tone(), True)
    block = phasetrack.tracker_zmq(RATE, bandwidth_for(decimation), decimation=decimation)
    if buffer:
        source.set_min_output_buffer(0, buffer)
        for port in range(2):
            block.set_min_output_buffer(port, buffer)
    top.connect(source, block)
    sinks = [blocks.probe_signal_f(), blocks.null_sink(4)]
    for port, sink in enumerate(sinks):
        top.connect((block, port), sink)
    rate = decimation * speed(top, sinks, seconds)
    check(sinks[0], decimation)
    return rate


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


def speeds(decimation: int, seconds: float) -> dict[str, float]:
    rates = {f"The {name}": round_trip(name, decimation, seconds) for name in ("relay", "bridge")}
    rates["`tracker_zmq`"] = own_block(decimation, seconds)
    if decimation == 1:
        rates[f"`tracker_zmq`, buffers of {LONG_BUFFER}"] = own_block(1, seconds, LONG_BUFFER)
    return rates


def compare(seconds: float, rounds: int) -> None:
    print("## The ZeroMQ bridge\n\n"
          f"Stock PUSH Sink to two stock PULL Sources on loopback, the median of {rounds} runs, "
          f"each timed after {(PERIODS - 1) * seconds:g} s.\n\n"
          "| Through | Decimation | MS/s | Of the relay |\n| --- | --: | --: | --: |")
    for decimation in (DECIMATION, 1):
        runs = [speeds(decimation, seconds) for _ in range(rounds)]
        for name in runs[0]:
            rate = np.median([run[name] for run in runs])
            share = np.median([run[name] / run["The relay"] for run in runs])
            print(f"| {name} | {decimation} | {rate:.1f} | {share:.0%} |", flush=True)
    print(f"\nFor {PING} samples at a time at 1 MS/s, without the filter's own delay:\n\n"
          "| Through | Median latency, µs | 99th percentile, µs |\n| --- | --: | --: |")
    for name in ("relay", "bridge"):
        median, tail = latency(server(name, 1), seconds)
        print(f"| The {name} | {median:.0f} | {tail:.0f} |")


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
    command = [*server("bridge", 1), address_of(sender), "--phase-format=float64"]
    with serving(command) as (pid, at):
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
    parser.add_argument("--decimation", type=int, default=1, help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.relay:
        relay(given.relay, given.decimation)
    elif not given.soak:
        compare(given.seconds, given.rounds)
    elif not soak(int(given.soak)):
        sys.exit("Samples were lost or out of place, or memory passed 256 MB.")


if __name__ == "__main__":
    main()
