"""Runs doppler_to_files.grc, prints its error beside the design's prediction, and plots it.

Usage: demo.py OUTPUT_FOLDER
"""

import json
import os
import runpy
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

FLOWGRAPH = Path(__file__).resolve().with_name("doppler_to_files.grc")
SETTLING_SECONDS = 1


def output_of(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stdout + done.stderr)
    return done.stdout


def run_flowgraph() -> Any:
    """Compiles and runs the flowgraph, which writes its files to the current folder."""
    output_of("grcc", FLOWGRAPH)
    flowgraph = runpy.run_path(FLOWGRAPH.stem + ".py")[FLOWGRAPH.stem]()
    flowgraph.run()
    return flowgraph


def predicted_errors(flowgraph: Any) -> tuple[float, float]:
    """RMS frequency (Hz) and phase (rad) error: the input's phase noise through the filter."""
    design = json.loads(output_of(
        "phasetrack", "design", "--json", f"--sample-rate={flowgraph.samp_rate}",
        f"--bandwidth={flowgraph.bandwidth}"))
    phase_variance = 0.5 * 10 ** (-flowgraph.snr / 10)
    phase, step = np.sqrt(phase_variance * np.array(design["noise_gain"][:2]))
    return step * flowgraph.samp_rate / (2 * np.pi), phase


def rms(values: np.ndarray) -> float:
    return float(np.sqrt(np.mean(values ** 2)))


def plot(time: np.ndarray, frequency: np.ndarray, errors: list[np.ndarray],
         predictions: tuple[float, float], title: str) -> None:
    figure = Figure(figsize=(9, 6.5), layout="constrained")
    top, *others = figure.subplots(3, sharex=True)
    shown = slice(None, None, 200)
    top.plot(time[shown], frequency[shown])
    top.set(title=title, ylabel="Tracked frequency (Hz)")
    labels = ["Frequency error (Hz)", "Phase error (rad)"]
    for axes, error, predicted, label in zip(others, errors, predictions, labels):
        axes.plot(time[shown], error[shown], linewidth=0.5, label="measured")
        axes.hlines([-predicted, predicted], time[0], time[-1], "black", "dashed",
                    label="predicted RMS", zorder=3)
        axes.set(ylabel=label, ylim=(-6 * predicted, 6 * predicted))
        axes.legend(loc="upper right", ncols=2)
    others[-1].set_xlabel("Time (s)")
    figure.savefig("doppler.png", dpi=100)


def main(folder: str) -> None:
    os.makedirs(folder, exist_ok=True)
    os.chdir(folder)
    flowgraph = run_flowgraph()
    rate, tracker = flowgraph.samp_rate, flowgraph.tracker

    first = int(SETTLING_SECONDS * rate)
    frequency = np.fromfile("frequency.f32", np.float32)[first:]
    phase = np.fromfile("phase.f64", np.float64)[first:]
    items = first + np.arange(len(frequency))

    # Output n describes input instant n - delay.
    start, slope = flowgraph.start_frequency, flowgraph.sweep_rate
    time = (items - tracker.frequency_delay()) / rate
    frequency_error = frequency - (start + slope * time)
    time = (items - tracker.phase_delay()) / rate
    phase_error = phase - 2 * np.pi * (start * time + slope / 2 * time ** 2)
    # The count of whole turns starts wherever the tracker locks.
    phase_error -= 2 * np.pi * np.round(phase_error[0] / (2 * np.pi))

    predictions = predicted_errors(flowgraph)
    title = (f"A sweep of {slope:g} Hz/s at {flowgraph.snr:g} dB SNR, "
             f"tracked with a bandwidth of {flowgraph.bandwidth:g} Hz")
    plot(time, frequency, [frequency_error, phase_error], predictions, title)
    print(f"{title}\n{'RMS error':16}{'measured':>10}{'predicted':>11}")
    print(f"{'frequency (Hz)':16}{rms(frequency_error):10.5f}{predictions[0]:11.5f}")
    print(f"{'phase (rad)':16}{rms(phase_error):10.5f}{predictions[1]:11.5f}")
    print(f"Plot: {Path('doppler.png').resolve()}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
