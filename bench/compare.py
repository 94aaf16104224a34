"""Compares our frequency error with the stock blocks', on the same samples at equal total delay.

Each rival is followed by a smoother that takes up the rest of our delay. For every case it gets
its best smoother and, for the PLL, its best loop bandwidth, both chosen by knowing the answer.
"""

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from gnuradio import analog, blocks, gr, phasetrack
from numpy.typing import NDArray
from scipy import signal

Reals = NDArray[np.float64]
Samples = NDArray[np.complex64]

LOOP_BANDWIDTHS = 2.0 ** -np.arange(0, 13, 0.5)  # In rad per sample.


@dataclass(frozen=True)
class Case:
    """Frequencies are in cycles per sample, and the SNR is the usual figure."""

    name: str
    timescale: int
    first: float
    last: float
    snr: float
    runs: int = 200

    @property
    def length(self) -> int:
        return self.timescale * 1000 // 64

    def frequency(self, instants: Reals) -> Reals:
        return self.first + (self.last - self.first) * instants / self.length

    def samples(self) -> Samples:
        random = np.random.default_rng(1)
        n = np.arange(self.length, dtype=float)
        turns = n * self.frequency(n / 2) + random.random((self.runs, 1))
        noise = random.normal(size=(2, *turns.shape)) * np.sqrt(0.5 / 10 ** (self.snr / 10))
        total: Samples = (np.exp(2j * np.pi * turns) + noise[0] + 1j * noise[1]).astype("c8")
        return total

    def score(self, tracks: Reals, delay: float) -> float:
        """The mean squared error of the best 99% of runs, in dB, from a quarter of the way."""
        n = np.arange(self.length // 4, self.length)
        squares = np.mean((tracks[:, n] - self.frequency(n - delay)) ** 2, axis=1)
        return float(10 * np.log10(np.mean(np.sort(squares)[:self.runs * 99 // 100])))


CASES = [
    *(Case(name, 64, first, last, snr)
      for name, first, last in [("tone at 0.01", 0.01, 0.01), ("tone at 0.3", 0.3, 0.3),
                                ("sweep, 0 to 0.25", 0, 0.25), ("sweep, 0.3 to 0.05", 0.3, 0.05)]
      for snr in (-2, 17)),
    *(Case(name, 4096, first, last, snr, runs=20)
      for name, first, last in [("tone at 0.0001", 1e-4, 1e-4), ("sweep, 0.1 to 0.102", 0.1, 0.102)]
      for snr in (-19, 0)),
]


def through(block: Any, samples: Samples, restart: Any) -> Reals:
    """Runs each row through the block's first output, from a fresh start."""
    top = gr.top_block()
    source, sink = blocks.vector_source_c([]), blocks.vector_sink_f()
    top.connect(source, block, sink)
    for row in samples:
        restart()
        source.set_data(row.tolist())
        top.run()
    return np.reshape(np.array(sink.data()), samples.shape)


def ours(case: Case, samples: Samples, **settings: object) -> tuple[float, float]:
    """Returns the score and the delay."""
    block = phasetrack.tracker(1, outputs=["frequency"], **settings)
    delay = block.frequency_delay()
    return case.score(through(block, samples, block.reset), delay), delay


def smoothed(case: Case, tracks: Reals, lag: float, delay: float) -> float:
    """The best score after a moving average, Kay's window or a Hann window."""
    taps = int(np.ceil(2 * (delay - lag))) + 1
    if taps < 1:
        return np.inf
    t = np.linspace(-1, 1, taps + 2)[1:-1]
    return min(
        case.score(signal.fftconvolve(tracks, window[None] / window.sum(), axes=1),
                   lag + (taps - 1) / 2)
        for window in (np.ones(taps), 1 - t * t, 1 + np.cos(np.pi * t)))


def pll(case: Case, samples: Samples, bandwidth: float, delay: float) -> float:
    block = analog.pll_freqdet_cf(bandwidth, np.pi, -np.pi)

    def restart() -> None:
        block.set_phase(0)
        block.set_frequency(0)

    # On a sweep the loop's frequency lags by alpha / beta, and it is written before each update.
    lag = block.get_alpha() / block.get_beta() + 0.5
    return smoothed(case, through(block, samples, restart) / (2 * np.pi), lag, delay)


def row(case: Case) -> list[str]:
    samples = case.samples()
    default, delay = ours(case, samples, timescale=case.timescale)
    line, its_delay = ours(case, samples, timescale=case.timescale, degree=1, noise_order=1)
    assert abs(its_delay - delay) < 0.01
    best, bandwidth = min((pll(case, samples, loop, delay), loop)
                          for loop in LOOP_BANDWIDTHS if loop * case.timescale >= 0.5)
    demod = analog.quadrature_demod_cf(0.5 / np.pi)
    tracks = through(demod, samples.reshape(1, -1), lambda: None)
    quadrature = smoothed(case, tracks.reshape(samples.shape), 0.5, delay)
    window = 2 * delay + 1
    bound = 10 * np.log10(6 / (window ** 3 - window) / (2 * np.pi) ** 2) - case.snr
    return [case.name, str(case.timescale), f"{case.snr:g}",
            *(f"{score - bound:.1f}" for score in (default, line, best, quadrature)),
            f"{bandwidth:.2g}"]


def main() -> int:
    print("Mean squared frequency error, in dB above the Cramer-Rao bound for a window twice the "
          "delay long.\n")
    print("| Signal | Timescale | SNR, dB | Ours, defaults | Ours, `degree=1 noise_order=1` | PLL "
          "| Quadrature Demod | PLL's loop bandwidth |\n| ---" + " | --:" * 7 + " |")
    for case in CASES:
        print("| " + " | ".join(row(case)) + " |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
