"""A stand-in for an RTL-SDR behind rtl_tcp, on loopback, whose signals are known exactly.

It sends in real time, with a spike at 0 Hz and an image of every signal. Like the real server, it
never says when it has dropped a buffer or been retuned.
"""

import socket
import struct
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

BUFFER = 131072
NOISE = 12
CIRCLE = np.exp(2j * np.pi * np.arange(4096) / 4096).astype(np.complex64)
FREQUENCY, SAMPLE_RATE, GAIN = 1, 2, 4


@dataclass
class Carrier:
    """hertz is its radio frequency at the server's start, and cn0 is in dB-Hz."""

    hertz: float
    cn0: float
    rate: float = 0
    off: tuple = ()

    def at(self, seconds):
        return self.hertz + self.rate * seconds


class Dongle:
    """Use it in a with statement. It drops the buffers whose numbers are in `dropped`."""

    def __init__(self, carriers, dropped=(), seconds=180):
        self.carriers, self.dropped = carriers, dropped
        self.settings = {FREQUENCY: 100e6, SAMPLE_RATE: 2_048_000}
        self.tunings = []
        self.start = time.time()
        self._end = self.start + seconds
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._listener.settimeout(0.1)
        self.port = self._listener.getsockname()[1]
        self._absent_until = 0
        self._random = np.random.default_rng(1)
        self._noise = self._random.normal(0, NOISE, 18 * BUFFER).astype(np.float32)
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._end = 0
        self._thread.join()
        self._listener.close()

    def hang_up(self, seconds):
        self._absent_until = time.time() + seconds

    def _serve(self):
        while time.time() < self._end:
            try:
                with self._listener.accept()[0] as client:
                    self._send(client)
            except OSError:
                pass

    def _send(self, client):
        client.settimeout(10)
        if time.time() > self._absent_until:
            client.sendall(b"RTL0" + struct.pack(">II", 5, 29))
            threading.Thread(target=self._obey, args=[client], daemon=True).start()
        began, number = time.time() - self.start, 0
        while self._absent_until < time.time() < self._end:
            tuning, rate = self.settings[FREQUENCY], self.settings[SAMPLE_RATE]
            data = self._samples(began, tuning, rate)
            began += BUFFER / rate
            number += 1
            time.sleep(max(0, self.start + began - time.time()))
            if number not in self.dropped:
                client.sendall(data)
        client.shutdown(socket.SHUT_RDWR)

    def _obey(self, client):
        while True:
            try:
                command = client.recv(5, socket.MSG_WAITALL)
            except TimeoutError:
                continue
            except OSError:
                return
            if len(command) < 5:
                return
            code, value = struct.unpack(">BI", command)
            self.settings[code] = value
            self.tunings += [value] if code == FREQUENCY else []

    def _samples(self, began, tuning, rate):
        t = np.arange(BUFFER) / rate
        x = np.zeros(BUFFER, np.complex64)
        for one in self.carriers:
            offset = one.at(began) - tuning
            if abs(offset) < rate / 2 and not (one.off and one.off[0] < began < one.off[1]):
                first = ((one.hertz - tuning) * began + one.rate / 2 * began ** 2) % 1
                steps = (4096 * (first + t * (offset + one.rate / 2 * t))).astype(np.int64)
                level = NOISE * np.sqrt(2 / rate * 10 ** (one.cn0 / 10))
                x += np.float32(level) * CIRCLE[steps & 4095]
        x += np.float32(0.03) * x.conj() + np.complex64(3 + 2j)
        at = self._random.integers(16 * BUFFER)
        parts = x.view(np.float32) + self._noise[at:at + 2 * BUFFER] + np.float32(128)
        return parts.clip(0, 255).astype(np.uint8).tobytes()


def library(folder):
    """Builds a librtlsdr that reads a Dongle, for SoapySDR's own driver. Returns its folder."""
    subprocess.run(["cc", "-shared", "-fPIC", "-Wall", "-Werror", "-o", folder / "librtlsdr.so.0",
                    "-Wl,-soname,librtlsdr.so.0", Path(__file__).with_name("librtlsdr.c")],
                   check=True)
    return folder
