"""The rows of run.py's table, with their peers and targets."""

import os
import sys
from dataclasses import dataclass, replace
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = HERE.parent / "build"
KERNEL_OPTIONS = HERE.parent / "java/core/kernels.options"


@dataclass(frozen=True)
class Case:
    """`target` is the least ratio to `peer`. A round has at least `samples` samples."""

    name: str
    command: tuple[str, ...]
    peer: "Case | None" = None
    target: float | None = None
    java: str = ""
    samples: float = 0
    searching: bool = False


def work(kind: str, signal: str = "tone", threads: int = 1, **options: object) -> tuple[str, ...]:
    pairs = (f"{name}={value}" for name, value in options.items())
    return (str(BUILD / "bench/time_work"), kind, signal, str(threads), *pairs)


PLL = Case("pll_freqdet_cf", work("pll"))
DEMOD_FIR = Case("quadrature_demod_cf, 64 taps", work("quadrature_fir"), PLL)


def paper(timescale: int, target: float) -> Case:
    """The paper's tracker cannot pull in from zero when it is narrow, so it is seeded."""
    command = work("tracker", method="paper", timescale=timescale, seeded="yes")
    return Case(f"paper, IIR, timescale {timescale}", command, PLL, target, samples=2 * timescale)


def locked(timescale: int, target: float) -> Case:
    return Case(f"auto, locked, timescale {timescale}", work("tracker", timescale=timescale), PLL,
                target, samples=2 * timescale)


def searching(timescale: int) -> Case:
    return Case(f"auto, searching, timescale {timescale}",
                work("tracker", "noise", timescale=timescale), PLL, 0.3, samples=6 * timescale,
                searching=True)


def avx2(case: Case) -> Case:
    return replace(case, name=case.name + ", AVX2 only", java="-XX:UseAVX=2",
                   target=case.target and round(0.7 * case.target, 2))


def scalar(case: Case, target: float | None) -> Case:
    return replace(case, name=case.name + ", scalar", java="-Dphasetrack.vector=false",
                   target=target)


def variant(name: str, peer: Case, target: float | None = None, threads: int = 1,
            **options: object) -> Case:
    command = work("tracker", "tone", threads, timescale=1024, **options)
    return Case(f"auto, locked, {name}", command, peer, target)


FIR = Case("paper, FIR of 64 taps", work("tracker", method="paper", basis="fir", timescale=64),
           DEMOD_FIR, 1.5)
USUAL = locked(1024, 2.5)
EVERY_OUTPUT = "frequency,phase,rate,snr,lock,baseband"
AVX2 = [paper(64, 3), paper(4096, 3), FIR, locked(64, 1.2), locked(256, 2.5), searching(1024)]

WORK = [
    PLL,
    Case("quadrature_demod_cf", work("quadrature"), PLL),
    DEMOD_FIR,
    Case("liquid-dsp PLL", work("liquid"), PLL),
    Case("plain copy", work("copy"), PLL),
    *(paper(timescale, 3) for timescale in (64, 4096, 1_000_000)),
    FIR,
    locked(64, 1.2), locked(256, 2.5), USUAL, locked(65536, 2.5), locked(1_000_000, 2.5),
    *(searching(timescale) for timescale in (64, 1024, 65536, 1_000_000)),
    *(map(avx2, AVX2) if os.uname().machine == "x86_64" else ()),
    scalar(paper(64, 3), 0.7), scalar(paper(4096, 3), 0.7), scalar(USUAL, None),
    variant("two blocks on two cores", USUAL, 1.8, threads=2),
    variant("four more outputs unconnected", USUAL, outputs=EVERY_OUTPUT),
    variant("all six outputs connected", USUAL, outputs=EVERY_OUTPUT, connected=6),
    variant("frequency alone", USUAL, connected=1),
    variant("span 1/64 of the band", USUAL, span=1 / 64, center=83 / 8192),
    variant("span 1/512 of the band", USUAL, span=1 / 512, center=83 / 8192),
]


def flowgraph(name: str, kind: str, peer: Case | None = None, target: float | None = None) -> Case:
    command = (sys.executable, str(HERE / "time_flowgraph.py"), kind)
    return Case(f"flowgraph, {name}", command, peer, target, samples=2e7)


PLL_FLOWGRAPH = flowgraph("pll_freqdet_cf", "pll")
OUR_FLOWGRAPH = flowgraph("auto, timescale 1024", "tracker", PLL_FLOWGRAPH, 1)
FLOWGRAPHS = [PLL_FLOWGRAPH, flowgraph("plain copy", "copy", PLL_FLOWGRAPH), OUR_FLOWGRAPH]
