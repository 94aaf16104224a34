"""Compares our frequency errors on realistic signals with a PLL's and with a spectrogram's peaks.

We are given only the sample rate. Each rival gets, for each signal, the best of its settings,
chosen by knowing the answer. The PLL is also started on the carrier's true frequency.
"""

import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from gnuradio import analog, blocks, gr, phasetrack
from scipy import signal

Array = np.ndarray
Random = np.random.Generator
SEEDS = (11, 12, 13)
RATE, SECONDS = 4000, 200
TIME = np.arange(RATE * SECONDS) / RATE
# The instants that are scored leave every method time to start and to end.
SCORED = np.arange(10, SECONDS - 10, 0.1)


def smooth_noise(random: Random, hertz: float) -> Array:
    """Complex noise of unit power, with a Gaussian spectrum of this rms width."""
    shape = np.exp(-np.fft.fftfreq(len(TIME), 1 / RATE) ** 2 / (4 * hertz**2))
    values = np.fft.ifft(random.normal(size=2 * len(TIME)).view(complex) * shape)
    return values / np.sqrt(np.mean(np.abs(values) ** 2))


def orbit(random: Random) -> Array:
    """A pass that sweeps at up to 30 Hz/s, from an oscillator that wanders."""
    along = (TIME - random.uniform(80, 120)) / 60
    return -1800 * along / np.hypot(1, along) + 0.5 * smooth_noise(random, 0.03).real


def keying(random: Random) -> Array:
    """Dots and dashes at 20 words a minute, with gaps between letters and words."""
    lengths = np.ravel([random.choice([1, 3], 2000), random.choice([1, 1, 1, 3, 7], 2000)], "F")
    return np.repeat(np.tile([1, 0], 2000), lengths)[(TIME / 0.06).astype(int)]


def drifting(random: Random, hertz: float) -> Array:
    return random.uniform(-900, 900) + hertz * smooth_noise(random, 0.005).real


# Each gives the frequency, the gain, and the C/N0 in dB-Hz at a gain of 1.
SIGNALS: dict[str, Callable[[Random], tuple[Array, Array | float, float]]] = {
    "A satellite's pass, 35 dB-Hz": lambda r: (orbit(r), 1.0, 35),
    "The same, tumbling, 33 dB-Hz": lambda r: (orbit(r), np.sin(TIME * r.uniform(0.5, 1)), 33),
    "The same, in Morse, 36 dB-Hz": lambda r: (orbit(r), keying(r), 36),
    "A fading short-wave carrier, 30 dB-Hz": lambda r: (drifting(r, 0.5), smooth_noise(r, 0.2), 30),
    "A faint carrier, 8 dB-Hz": lambda r: (drifting(r, 0.3) + 0.05 * TIME, 1.0, 8),
}


def through(block: gr.basic_block, samples: Array) -> Array:
    flowgraph, sink = gr.top_block(), blocks.vector_sink_f()
    flowgraph.connect(blocks.vector_source_c(samples), block, sink)
    flowgraph.run()
    return np.array(sink.data())


def tracked(samples: Array, _: float) -> Iterator[Array]:
    """While it says that nothing is present, its reading counts as a miss."""
    block = phasetrack.tracker(RATE, outputs=["frequency"])
    present = through(phasetrack.tracker(RATE, outputs=["carrier"]), samples) > 0
    items = np.rint(SCORED * RATE + block.frequency_delay()).astype(int)
    yield np.where(present, through(block, samples), np.inf)[items]


def measured(samples: Array, _: float) -> Iterator[Array]:
    with tempfile.TemporaryDirectory() as name:
        samples.tofile(path := Path(name, f"band_{RATE}sps.cf32"))
        subprocess.run(["phasetrack", "measure", path, "--carrier", "1", "--every", "0.1s",
                        "-o", Path(name, "rows.npy")], check=True, capture_output=True)
        rows = np.load(Path(name, "rows.npy"))
    yield np.interp(SCORED, rows["time_s"], rows["frequency_hz"], np.inf, np.inf)


def pll(samples: Array, first: float) -> Iterator[Array]:
    """The loop is followed by a Hann window of up to 16 s, and their delays are taken out."""
    for hertz in 2.0 ** np.arange(-3, 7):
        block = analog.pll_freqdet_cf(2 * np.pi * hertz / RATE, np.pi, -np.pi)
        block.set_frequency(2 * np.pi * first / RATE)
        lag = (block.get_alpha() / block.get_beta() + 0.5) / RATE
        track = through(block, samples) * RATE / (2 * np.pi)
        for seconds in (0.25, 1, 4, 16):
            window = np.hanning(int(seconds * RATE) + 1)
            yield np.interp(SCORED, TIME - lag,
                            signal.oaconvolve(track, window / window.sum(), "same"))


def peaks(samples: Array, _: float) -> Iterator[Array]:
    """The highest bin of each Hann spectrum, refined by a parabola through the logarithms."""
    for size in 2 ** np.arange(8, 17):
        _, times, power = signal.spectrogram(samples, RATE, "hann", size, size * 3 // 4, 2 * size,
                                             detrend=False, return_onesided=False)
        top, frames = power.argmax(axis=0), np.arange(len(times))
        low, middle, high = (np.log(power[(top + k) % (2 * size), frames]) for k in (-1, 0, 1))
        cycles = (top + (low - high) / (2 * (low - 2 * middle + high))) / (2 * size)
        yield np.interp(SCORED, times, RATE * (cycles - np.rint(cycles)))


def row(name: str) -> list[str]:
    cases = []
    for seed in SEEDS:
        random = np.random.default_rng(seed)
        hertz, gain, cn0 = SIGNALS[name](random)
        carrier = gain * 10 ** (cn0 / 20) * np.exp(2j * np.pi * np.cumsum(hertz) / RATE)
        noise = random.normal(0, np.sqrt(RATE / 2), 2 * len(TIME)).view(complex)
        cases.append(((carrier + noise).astype("c8"), hertz))
    cells = [name]
    for method in (tracked, measured, pll, peaks):
        errors = np.hstack([np.abs(np.array(list(method(samples, hertz[0])))
                                   - np.interp(SCORED, TIME, hertz)) for samples, hertz in cases])
        median, most = np.quantile(errors, [0.5, 0.95], axis=1, method="higher")
        best = most.argmin()
        cells.append(" / ".join(f"{float(f'{value[best]:.2g}'):g}".replace("inf", "none")
                                for value in (median, most)))
    return cells


def main() -> None:
    print("The error in Hz that half of the readings are within, and then 95% of them.\n")
    print("| Signal | The block | `measure` | PLL | Spectrogram's peaks |\n|---" + "|--:" * 4 + "|")
    for name in SIGNALS:
        print("| " + " | ".join(row(name)) + " |", flush=True)


if __name__ == "__main__":
    main()
