"""Simulated passes, oscillators and receivers, each with its exact truth."""

from datetime import datetime, timezone

import numpy as np

START = "2024-03-01T10:00:03.25Z"
UNIX = datetime(2024, 3, 1, 10, 0, 3, 250_000, timezone.utc).timestamp()
LIGHT = 299_792_458


def noisy(turns, rate, cn0, seed):
    """A carrier with a phase in turns, in noise of unit density."""
    random = np.random.default_rng(seed)
    noise = random.normal(0, np.sqrt(rate / 2), (2, len(turns)))
    return (10 ** (cn0 / 20) * np.exp(2j * np.pi * turns) + noise[0] + 1j * noise[1]).astype("c8")


def write(path, samples):
    samples.astype("c8").tofile(path)
    return path


class Pass:
    """A satellite that flies straight past, 600 km away at its nearest."""

    def __init__(self, hertz, nearest, offset=0.0):
        self.waves, self.nearest, self.offset = hertz / LIGHT, nearest, offset

    def turns(self, t):
        return self.offset * t - self.waves * np.hypot(6e5, 7500 * (t - self.nearest))

    def hertz(self, t):
        along = 7500 * (t - self.nearest)
        return self.offset - self.waves * 7500 * along / np.hypot(6e5, along)

    def table(self, path, seconds, late=0.0, scale=1.0, origin=0.0):
        t = np.arange(-5, seconds + 5, 0.1)
        np.savetxt(path, np.c_[origin + t, scale * (self.hertz(t - late) - self.offset)], "%.6f")
        return path


def oscillator(count, interval, white, flicker, walk, seed):
    """Phase in seconds, given each noise's Allan deviation at one second."""
    random = np.random.default_rng(seed)
    f = np.fft.rfftfreq(4 * count, interval)[1:]
    density = 2 * white**2 + flicker**2 / (2 * np.log(2)) / f + 3 * walk**2 / (2 * np.pi**2) / f**2
    bins = random.normal(size=(2, len(f))) * np.sqrt(density * count / interval)
    return np.cumsum(np.fft.irfft(np.r_[0, bins[0] + 1j * bins[1]])[:count]) * interval


def allan(tau, white, flicker, walk):
    return np.sqrt(white**2 / tau + flicker**2 + walk**2 * tau)


def received(hertz, tuning, t, drift):
    """The turns of a steady carrier in a receiver whose clock is so many seconds ahead at t."""
    return (hertz - tuning) * t - hertz * drift


def elements(number, inclination, eccentricity, motion, day=61):
    """Made-up two-line elements, from 1 March 2024 by default."""
    lines = (f"1 {number:05d}U 24001A   24{day:03d}.00000000  .00010000  00000-0  20000-3 0  999",
             f"2 {number:05d} {inclination:8.4f} 120.0000 {eccentricity:07d}  40.0000 300.0000 "
             f"{motion:11.8f}  100")
    return [line + str(sum(int(c) if c.isdigit() else c == "-" for c in line) % 10)
            for line in lines]


LOW, POLAR, HIGH = (elements(90001, 51.6, 5000, 15.5), elements(90002, 97.7, 12000, 14.9),
                    elements(90003, 63.4, 7000000, 2.006))
