"""Makes a band like a real one, tracks it in a flowgraph, prints the errors and plots it.

The tracker is told only the sample rate, and how many carriers there may be.

Usage: demo.py OUTPUT_FOLDER
"""

import sys
from pathlib import Path

import numpy as np
from gnuradio import blocks, gr, phasetrack
from matplotlib.figure import Figure

RATE, SECONDS, SLOTS, DECIMATION = 8000, 60, 4, 400
TIME = np.arange(RATE * SECONDS) / RATE
OUTPUTS = ["frequency", "frequency_error", "carrier"]
MORSE = np.array([int(bit) for bit in "1010101110001010101110000000"])

# Each has a frequency in Hz, and an amplitude.
CARRIERS = {
    "Tumbling satellite": (-2600 * np.tanh((TIME - 30) / 18) + 150, 0.9 * np.cos(TIME / 1.3)),
    "Morse beacon": (1200 + 0.3 * TIME, 0.9 * MORSE[(12 * TIME).astype(int) % len(MORSE)]),
    "Fading station": (-1700 + 0.4 * np.sin(TIME / 5), 0.4 + 0.3 * np.cos(TIME / 1.7)),
    "Weak oscillator": (3300 - 25 * np.exp(-TIME / 20), 0.2 + 0 * TIME),
}


def band() -> np.ndarray:
    """The carriers in coloured noise, with a receiver's spike at 0 Hz and crashes of static."""
    random = np.random.default_rng(1)
    noise = random.normal(0, 0.7, (len(TIME), 2)) @ np.array([1, 1j])
    noise += 0.5 * np.roll(noise, 1)
    noise *= 1 + 8 * np.repeat(random.random(SECONDS * 50) < 0.003, RATE // 50)
    signals = sum(amplitude * np.exp(2j * np.pi * np.cumsum(hertz) / RATE)
                  for hertz, amplitude in CARRIERS.values())
    return (signals + noise + 0.8).astype(np.complex64)


def track(samples: np.ndarray) -> tuple[np.ndarray, list[np.ndarray]]:
    """Returns the instant that each item describes, and each output with a column for each slot."""
    flowgraph = gr.top_block()
    tracker = phasetrack.tracker(RATE, outputs=OUTPUTS, carriers=SLOTS, decimation=DECIMATION)
    sinks = [blocks.vector_sink_f(SLOTS) for _ in OUTPUTS]
    flowgraph.connect(blocks.vector_source_c(samples), tracker)
    for port, sink in enumerate(sinks):
        flowgraph.connect((tracker, port), sink)
    flowgraph.run()
    outputs = [np.reshape(sink.data(), (-1, SLOTS)) for sink in sinks]
    return (DECIMATION * np.arange(len(outputs[0])) - tracker.frequency_delay()) / RATE, outputs


def rms(values: np.ndarray) -> float:
    return float(np.sqrt(np.mean(values ** 2)))


def main(folder: Path) -> None:
    samples = band()
    time, (hertz, error_bar, number) = track(samples)
    figure = Figure(figsize=(11, 5), layout="constrained")
    left, right = figure.subplots(1, 2, sharex=True, sharey=True)
    power = left.specgram(samples, NFFT=512, Fs=RATE, cmap="Greys")[0]
    left.images[0].set_clim(10 * np.log10(np.median(power)) + np.array([0, 20]))
    left.set(title="The band", xlabel="Time (s)", ylabel="Frequency (Hz)")
    right.set(title="The tracks", xlabel="Time (s)")

    print(f"{'Carrier':20}{'followed':>9}{'RMS error, Hz':>15}{'its error bar':>15}")
    for name, (truth, _) in CARRIERS.items():
        errors = hertz - np.interp(time, TIME, truth)[:, None]
        slot = np.median(np.abs(errors), axis=0).argmin()
        present = number[:, slot] > 0
        print(f"{name:20}{present[time >= 0].mean():9.0%}{rms(errors[present, slot]):15.3f}"
              f"{rms(error_bar[present, slot]):15.3f}")
        right.plot(time, np.where(present, hertz[:, slot], np.nan), label=name)
    right.legend(loc="lower left")
    folder.mkdir(parents=True, exist_ok=True)
    figure.savefig(folder / "band.png", dpi=100)
    print(f"Plot: {(folder / 'band.png').resolve()}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
