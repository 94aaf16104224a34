"""The rows of run.py's tables, with their peers."""

import math
import os
import sys
from dataclasses import dataclass, replace
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = HERE.parent / "build"
KERNEL_OPTIONS = HERE.parent / "java/core/kernels.options"


@dataclass(frozen=True)
class Case:
    """Its ratio is to the fastest of `peers`. A round has at least `samples` samples.

    `expect` is what its output must show: `lock` held throughout; a `weak` carrier followed, though
    it may slip; no lock in `noise`; or `nothing`, for a peer that cannot follow so weak a carrier.
    """

    name: str
    command: tuple[str, ...]
    peers: tuple["Case", ...] = ()
    java: str = ""
    samples: float = 0
    expect: str = "lock"


def pairs(options: dict[str, object]) -> list[str]:
    return [f"{name}={value}" for name, value in options.items()]


def counters(kind: str, snr: object, **options: object) -> tuple[str, ...]:
    return (sys.executable, str(HERE / "time_counters.py"), kind, str(snr), *pairs(options))


def near_threshold(timescale: int) -> int:
    """In dB. Lock is lost at about -4 dB at a timescale of 64, and this is 2 dB above that."""
    return round(-2 - 10 * math.log10(timescale / 64))


def chain(kind: str, name: str, **options: object) -> Case:
    return Case(f"chain: {name}", counters(kind, 20, **options), samples=2e7)


CHAINS = (
    chain("xlating_250", "Xlating FIR by 250, 748 taps; FIR by 4"),
    chain("xlating_250", "Xlating FIR by 250, with default buffers", buffers="default"),
    chain("xlating_500", "Xlating FIR by 500, 999 taps; FIR by 2"),
    chain("xlating_1000", "Xlating FIR by 1000, 2998 taps"),
    chain("rotator", "Rotator; FIR by 500, 999 taps; FIR by 2"),
    chain("fft", "FFT Filter by 1000, 2998 taps; Rotator"),
)


def stock_pll(snr: int) -> Case:
    """Its speed depends on the noise, but no longer does once that is stronger than the carrier."""
    return Case(f"pll_freqdet_cf, {max(snr, -2)} dB", counters("pll", max(snr, -2)), samples=4e6,
                expect="lock" if snr > 0 else "nothing")


def tracked(timescale: int, decimation: int = 1) -> list[Case]:
    """A row at each SNR. The kernels are held to AVX2, as the commonest processors are."""
    rate = f"decimated by {decimation}" if decimation > 1 else "full rate"
    return [Case(f"{rate}, timescale {timescale}, {snr} dB",
                 counters("tracker", snr, timescale=timescale, decimation=decimation),
                 CHAINS if decimation > 1 else (stock_pll(snr),), AVX2_ONLY,
                 2e7 if timescale > 4096 else 4e6, "lock" if snr > 0 else "weak")
            for snr in (20, 3, near_threshold(timescale))]


AVX2_ONLY = "-XX:UseAVX=2" if os.uname().machine == "x86_64" else ""
COUNTERS = [
    *CHAINS,
    replace(chain("boxcar", "Xlating FIR by 1000, boxcar, lets aliases in"), peers=CHAINS),
    *tracked(100_000, 1000), tracked(1_000_000, 1000)[0],
    *(case for timescale in (16384, 4096, 1024, 64) for case in tracked(timescale)),
    Case("bandwidth=auto, decimated by 1000, following",
         counters("tracker", 20, bandwidth="auto", decimation=1000), CHAINS, AVX2_ONLY, 2e7),
    Case("bandwidth=auto, decimated by 1000, searching",
         counters("tracker", -100, bandwidth="auto", decimation=1000), (stock_pll(-2),), AVX2_ONLY,
         4e6, "noise"),
    Case("64 carriers in one stream, decimated by 1000",
         counters("tracker", 0, bandwidth="auto", carriers=64, decimation=1000), CHAINS, AVX2_ONLY,
         4e6),
]


def work(kind: str, signal: str = "tone", threads: int = 1, **options: object) -> tuple[str, ...]:
    return (str(BUILD / "bench/time_work"), kind, signal, str(threads), *pairs(options))


PLL = Case("pll_freqdet_cf", work("pll"))
DEMOD_FIR = Case("quadrature_demod_cf, 64 taps", work("quadrature_fir"), (PLL,))


def paper(timescale: int) -> Case:
    """The paper's tracker cannot pull in from zero when it is narrow, so it is seeded."""
    command = work("tracker", method="paper", timescale=timescale, seeded="yes")
    return Case(f"paper, IIR, timescale {timescale}", command, (PLL,), samples=2 * timescale)


def locked(timescale: int) -> Case:
    return Case(f"auto, locked, timescale {timescale}", work("tracker", timescale=timescale),
                (PLL,), samples=2 * timescale)


def searching(timescale: int) -> Case:
    return Case(f"auto, searching, timescale {timescale}",
                work("tracker", "noise", timescale=timescale), (PLL,), samples=6 * timescale,
                expect="noise")


def scalar(case: Case) -> Case:
    return replace(case, name=case.name + ", scalar", java="-Dphasetrack.vector=false")


def variant(name: str, threads: int = 1, **options: object) -> Case:
    command = work("tracker", "tone", threads, timescale=1024, **options)
    return Case(f"auto, locked, {name}", command, (USUAL,))


USUAL = locked(1024)
EVERY_OUTPUT = "frequency,phase,rate,snr,lock,baseband"

WORK = [
    PLL,
    Case("quadrature_demod_cf", work("quadrature"), (PLL,)),
    DEMOD_FIR,
    Case("liquid-dsp PLL", work("liquid"), (PLL,)),
    Case("plain copy", work("copy"), (PLL,)),
    paper(64), paper(1_000_000),
    Case("paper, FIR of 64 taps", work("tracker", method="paper", basis="fir", timescale=64),
         (DEMOD_FIR,)),
    USUAL, locked(65536), locked(1_000_000),
    *(searching(timescale) for timescale in (64, 1024, 65536, 1_000_000)),
    scalar(paper(64)), scalar(USUAL), scalar(locked(65536)),
    variant("two blocks on two cores", threads=2),
    variant("four more outputs unconnected", outputs=EVERY_OUTPUT),
    variant("all six outputs connected", outputs=EVERY_OUTPUT, connected=6),
    variant("frequency alone", connected=1),
    variant("span 1/64 of the band", span=1 / 64, center=83 / 8192),
    variant("span 1/512 of the band", span=1 / 512, center=83 / 8192),
]


def flowgraph(name: str, kind: str, *peers: Case) -> Case:
    command = (sys.executable, str(HERE / "time_flowgraph.py"), kind)
    return Case(f"flowgraph, {name}", command, peers, samples=2e7)


PLL_FLOWGRAPH = flowgraph("pll_freqdet_cf", "pll")
OUR_FLOWGRAPH = flowgraph("auto, timescale 1024", "tracker", PLL_FLOWGRAPH)
FLOWGRAPHS = [PLL_FLOWGRAPH, flowgraph("plain copy", "copy", PLL_FLOWGRAPH), OUR_FLOWGRAPH]
TABLES = {"counters": COUNTERS, "work": WORK, "flowgraph": FLOWGRAPHS}
