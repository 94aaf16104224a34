"""phasetrack track on what a real File Meta Sink writes behind a change of rate."""

import re
from fractions import Fraction

import numpy as np
import pmt
import pytest
from gnuradio import blocks, filter, gr

from command import track

RATE = 4000
SECONDS = 6
EPOCH = 1_700_000_000
TUNING = 145.9e6


class Radio:
    """A tone from a radio that runs at RATE / ratio, and a recorder behind a resampler."""

    def __init__(self, folder, ratio, seed):
        self.folder, self.ratio, self.rate = folder, ratio, float(RATE / ratio)
        self.random = np.random.default_rng(seed)
        self.tone = self.random.uniform(-900, 900)
        self.detached = seed % 2 == 1
        self.indices = np.arange(int(SECONDS * self.rate))
        self.tags = []

    def place(self, seconds):
        """Returns a sample soon after a time."""
        return int((seconds + self.random.uniform(0, 0.2)) * self.rate)

    def tag(self, at, key, value):
        self.tags.append(gr.python_to_tag((at, pmt.intern(key), value, pmt.PMT_F)))

    def announce(self, at, epoch=EPOCH):
        """Adds the tags that a USRP puts on its first sample, and after an overflow."""
        whole, fraction = divmod(self.indices[at] / self.rate, 1)
        self.tag(at, "rx_time",
                 pmt.make_tuple(pmt.from_uint64(epoch + int(whole)), pmt.from_double(fraction)))
        self.tag(at, "rx_rate", pmt.from_double(self.rate))
        self.tag(at, "rx_freq", pmt.from_double(TUNING))

    def overflow(self, seconds):
        """Loses some samples, and returns how many that makes at the recorder."""
        at, count = self.place(seconds), self.place(0.05)
        self.indices = np.delete(self.indices, np.s_[at:at + count])
        self.announce(at)
        return float(count * self.ratio)

    def record(self, rate, relative, late=False, extra=None):
        up, down = self.ratio.numerator, self.ratio.denominator
        taps = filter.firdes.low_pass(up, self.rate * up, 1200, 400)
        resampler = (filter.fir_filter_ccf(down, taps) if up == 1
                     else filter.rational_resampler_ccf(up, down, taps))
        if late:
            resampler.declare_sample_delay(len(taps) // 2 // up)
        sink = blocks.file_meta_sink(
            8, str(self.folder / "a.dat"), rate, float(relative), blocks.GR_FILE_FLOAT, True,
            int(self.random.integers(2000, 5000)), pmt.to_pmt(extra or {}), self.detached)
        samples = np.exp(2j * np.pi * self.tone * self.indices / self.rate)
        graph = gr.top_block()
        graph.connect(blocks.vector_source_c(samples, tags=self.tags), resampler, sink)
        graph.run()
        sink.close()

    def check(self, *options, lost=()):
        """Checks the tone, the length and the breaks, and returns what the command said."""
        rows, said = track(self.folder, self.folder / "a.dat", "--bandwidth", 20, *options)
        assert np.median(rows["frequency_hz"]) == pytest.approx(self.tone, abs=0.02)
        assert np.ptp(rows["time_s"]) == pytest.approx(SECONDS, abs=0.02)
        assert said.count("the recording breaks") == len(lost), said
        counts = [int(count) for count in re.findall(r"(\d+) samples lost", said)]
        assert counts == pytest.approx(list(lost), abs=2)
        return said


@pytest.fixture(params=[("1/10", 1), ("1/3", 2), ("4/25", 4)], ids=lambda given: given[0])
def radio(request, tmp_path):
    return Radio(tmp_path, Fraction(request.param[0]), request.param[1])


def test_given_rate_overrides_the_radios(radio):
    radio.announce(0, epoch=0)
    radio.announce(radio.place(3), epoch=0)
    radio.record(RATE, 1)
    assert "Give --sample-rate" not in radio.check("--sample-rate", RATE)


def test_with_no_tags_a_scaled_clock_is_no_gap(radio):
    radio.record(RATE, radio.ratio)
    assert radio.check().count("Give --sample-rate") == 1


@pytest.mark.parametrize("sink_has_radios_rate, scaled", [(False, True), (True, True),
                                                          (False, False)])
def test_late_first_tags_are_no_gap(radio, sink_has_radios_rate, scaled):
    radio.announce(0)
    radio.record(radio.rate if sink_has_radios_rate else RATE, radio.ratio if scaled else 1,
                 late=True)
    said = radio.check()
    assert "offsets from 145900000 Hz" in said
    assert ("Give --sample-rate" in said) != scaled


def test_late_first_tags_are_no_gap_when_the_sink_knows_the_tuning(radio):
    radio.announce(0)
    radio.record(RATE, radio.ratio, late=True, extra={"rx_freq": TUNING})
    radio.check()


@pytest.mark.parametrize("scaled", [False, True])
def test_only_overflows_are_gaps_among_stale_stamps(radio, scaled):
    radio.announce(0)
    radio.tag(radio.place(0.3), "note", pmt.from_long(1))
    radio.announce(radio.place(1.7))
    radio.tag(radio.place(2.1), "note", pmt.from_long(2))
    lost = [radio.overflow(3.5), radio.overflow(4.5)]
    radio.record(RATE, radio.ratio if scaled else 1)
    radio.check(*([] if scaled else ["--sample-rate", RATE]), lost=lost)


@pytest.mark.parametrize("given", [RATE + 3, 1])
def test_corrected_rate_or_one_makes_no_gaps(tmp_path, given):
    radio = Radio(tmp_path, Fraction(1, 2), 0)
    radio.announce(0)
    lost = radio.overflow(3)
    radio.record(RATE, radio.ratio)
    _, said = track(tmp_path, tmp_path / "a.dat", "--timescale", 200, "--sample-rate", given)
    assert said.count("the recording breaks") == 1
    assert int(re.search(r"(\d+) samples lost", said)[1]) == pytest.approx(lost, abs=1)
