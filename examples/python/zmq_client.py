"""Tracks a sweep through the bridge with pyzmq alone: no GNU Radio and no NumPy.

Usage: zmq_client.py [INPUT OUTPUT], beside this command:
    phasetrack bridge --sample-rate 48k --bandwidth 20 --input 5555 --frequency-out 5556
"""

import cmath
import math
import struct
import sys

import zmq

RATE = 48000
BATCH = RATE // 2


def sweep(first: int) -> bytes:
    """Complex float32 samples that fall from 3 kHz at 100 Hz/s."""
    times = ((first + n) / RATE for n in range(BATCH))
    samples = (cmath.exp(2j * math.pi * (3000 * t - 50 * t * t)) for t in times)
    return b"".join(struct.pack("<2f", z.real, z.imag) for z in samples)


def main(into: str = "tcp://127.0.0.1:5555", out: str = "tcp://127.0.0.1:5556") -> None:
    context = zmq.Context()
    samples, frequencies = context.socket(zmq.PUSH), context.socket(zmq.PULL)
    samples.bind(into)
    frequencies.connect(out)
    for first in range(0, 3 * RATE, BATCH):
        samples.send(sweep(first))
        # There is one float32 for each sample, but not one message for each message.
        data = b""
        while len(data) < 4 * BATCH:
            data += frequencies.recv()
        print(f"{(first + BATCH) / RATE:.1f} s: {struct.unpack('<f', data[-4:])[0]:.1f} Hz")


if __name__ == "__main__":
    main(*sys.argv[1:])
