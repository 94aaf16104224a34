"""The tracker block's command and status ports."""

import numpy as np
import pmt
import pytest
from gnuradio import phasetrack

from flowgraphs import RATE, Live, wait_until


def pair(key, value):
    return pmt.cons(pmt.intern(key), pmt.to_pmt(value))


def statuses(live):
    return [live.store.get_message(i) for i in range(live.store.num_messages())]


def test_settings_come_as_a_pair_or_a_dict():
    def delay(**settings):
        return phasetrack.tracker(RATE, **settings).phase_delay()

    with Live(phasetrack.tracker(RATE, 100)) as live:
        live.command(pair("bandwidth", 200))
        assert live.block.phase_delay() == delay(bandwidth=200)
        live.command(pmt.to_pmt({"bandwidth": 150.5, "degree": 1, "delay": "shortest",
                                 "beyond_nyquist": True}))
        assert live.block.phase_delay() == delay(bandwidth=150.5, degree=1, delay="shortest")
        live.command(pmt.to_pmt({"degree": None, "delay": None, "sample_rate": 100000.0}))
        live.command(pair("sample_rate", RATE))
        assert live.block.phase_delay() == delay(bandwidth=150.5)
        live.command(pair("noise_autocorrelation", (1, 0.5)))
        assert live.block.phase_delay() == delay(bandwidth=150.5, noise_autocorrelation=[1, 0.5])


@pytest.mark.parametrize("message, phase", [
    (pmt.intern("reset"), 0), (pair("reset", None), 0), (pair("seed", (9000, 1000)), 9000),
    (pmt.to_pmt({"seed": [-9000, 1000, 0], "reset": True, "bandwidth": 200}), -9000),
])
def test_reset_and_seed(message, phase):
    with Live(phasetrack.tracker(RATE, 100)) as live:
        live.command(message)
    at = live.sinks[1].offsets("track_slip")[0]
    assert live.sinks[1].items()[at] == pytest.approx(phase, abs=100)


def test_a_bad_command_is_logged_and_the_block_runs_on(capfd):
    bad = [(pmt.from_long(3), "a command is a dict"),
           (pmt.intern("stop"), "a command is a dict"),
           (pmt.cons(pmt.make_dict(), pmt.init_u8vector(2, [1, 2])), "a command is a dict"),
           (pmt.to_pmt({1: 2}), "a command is a dict"),
           (pair("bandwidth", 1j), "'bandwidth' takes a number"),
           (pair("colour", "{}"), "There is no setting 'colour'"),
           (pair("seed", 5), "seed takes phase"),
           (pmt.to_pmt({"bandwidth": 200, "seed": (0, float("inf"))}), "seed takes phase"),
           (pmt.to_pmt({"bandwidth": 200, "degree": 9, "reset": True}), "degree is 9")]
    with Live(phasetrack.tracker(RATE, 100)) as live:
        delay = live.block.phase_delay()
        for message, words in bad:
            live.command(message)
            assert "Refused a command: " + words in "".join(capfd.readouterr())
    assert live.block.phase_delay() == delay
    assert live.sinks[0].offsets("track_slip") == []


def test_status_has_its_keys_and_types_and_keeps_coming():
    with Live(phasetrack.tracker(RATE, 100, ["frequency", "rate"])) as live:
        wait_until(lambda: live.store.num_messages() >= 5)
        last = live.store.get_message(live.store.num_messages() - 1)
        samples = pmt.to_python(last)["samples"]
        wait_until(lambda: live.sinks[1].block.nitems_read(0) >= samples)
    rate = pytest.approx(live.sinks[1].items()[samples - 1], abs=1e-3)
    kinds = {"locked": pmt.is_bool, "snr": pmt.is_real, "frequency": pmt.is_real,
             "samples": pmt.is_uint64, "gaps": pmt.is_uint64, "present": pmt.is_bool,
             "cn0": pmt.is_real, "frequency_error": pmt.is_real, "rate": pmt.is_real,
             "bandwidth": pmt.is_real, "exponent": pmt.is_uint64,
             "carrier": pmt.is_uint64, "phase": pmt.is_real, "segment": pmt.is_uint64,
             "delay": pmt.is_real, "time": pmt.is_real}
    assert pmt.to_python(last).keys() == kinds.keys() == live.block.status().keys()
    assert all(check(pmt.dict_ref(last, pmt.intern(key), pmt.PMT_NIL))
               for key, check in kinds.items())
    instant = (samples - 1 - live.block.frequency_delay()) / RATE
    assert pmt.to_python(last) == {
        "locked": True, "snr": pytest.approx(30, abs=1.5), "frequency": pytest.approx(1000, abs=1),
        "samples": pytest.approx(live.block.status()["samples"], abs=5 * RATE), "gaps": 0,
        "present": True, "cn0": pytest.approx(76.8, abs=3), "rate": rate,
        "frequency_error": pytest.approx(0, abs=1), "bandwidth": 100, "exponent": 1,
        "carrier": 1, "segment": 0, "delay": live.block.frequency_delay() / RATE,
        "time": pytest.approx(instant), "phase": pytest.approx(2000 * np.pi * instant, abs=300)}


def test_status_follows_each_buffer_with_an_event():
    block = phasetrack.tracker(RATE, 100)
    block.set_max_noutput_items(256)
    with Live(block) as live:
        live.command(pmt.intern("reset"))
        reported = live.store.num_messages()
        wait_until(lambda: live.store.num_messages() > reported)
    reports = [pmt.to_python(message) for message in statuses(live)]
    assert len(live.sinks[0].tags()) >= 3
    for offset, key in live.sinks[0].tags():
        report = next(r for r in reports if r["samples"] > offset)
        assert report["samples"] <= offset + 256
        assert report["locked"] == (key == "track_lock")
