"""The streaming front ends with an automatic bandwidth, which is what no settings gives."""

import numpy as np
import pytest
import zmq
from bridges import Bridge, free_address, peer, read_bytes, through
from gnuradio import phasetrack

RATE, DECIMATION, SECONDS = 8000, 80, 12
OUTPUTS = {"frequency": "f4", "present": "u1", "frequency_error": "f4", "cn0": "f4"}
TIME = np.arange(RATE * SECONDS) / RATE
NOISE = (np.random.default_rng(1).normal(size=(len(TIME), 2)) @ [1, 1j]).astype("c8")
KEYED = (NOISE + (TIME % 0.4 < 0.25) * np.exp(2j * np.pi * (1000 * TIME + TIME**2))).astype("c8")


def track(samples, make=phasetrack.tracker):
    block = make(RATE, decimation=DECIMATION, outputs=OUTPUTS)
    streams = through(block, samples, ports=len(OUTPUTS))
    return block, [np.frombuffer(data, kind) for (data, _), kind in zip(streams, OUTPUTS.values())]


def test_a_keyed_drifting_tone_is_present_and_right():
    block, (frequency, present, error, _) = track(KEYED)
    assert block.frequency_delay() == RATE / 2
    time = TIME[::DECIMATION] - 0.5
    late = time > 3
    assert present[late].all()
    miss = (frequency - (1000 + 2 * time))[late]
    assert np.std(miss) < 0.5
    assert np.mean(abs(miss) < 3 * error[late]) > 0.9
    status = block.status()
    assert status["present"] is True and status["exponent"] == 1 and status["bandwidth"] > 0
    assert status["rate"] == pytest.approx(2, abs=2)


def test_noise_is_never_present():
    block, (_, present, *_) = track(NOISE)
    assert not present.any() and not block.status()["present"]


def test_both_blocks_and_the_bridge_give_the_same_numbers():
    near, wanted = track(KEYED)
    far, got = track(KEYED, phasetrack.tracker_zmq)
    assert all(map(np.array_equal, got, wanted))
    assert far.status() == near.status()

    source, *addresses = (free_address() for _ in range(1 + len(OUTPUTS)))
    flags = [f"--{name.replace('_', '-')}-out={at}" for name, at in zip(OUTPUTS, addresses)]
    with Bridge("--sample-rate", RATE, "--decimation", DECIMATION, "--input", source, *flags):
        sender = peer(zmq.PUSH, source, True)
        readers = [peer(zmq.PULL, at, False) for at in addresses]
        sender.send(KEYED.tobytes())
        for reader, items in zip(readers, wanted):
            assert read_bytes(reader, items.nbytes) == items.tobytes()


@pytest.mark.parametrize("make", [phasetrack.tracker, phasetrack.tracker_zmq])
def test_the_bandwidth_switches_between_auto_and_a_number(make):
    block = make(2.4e6, "auto", ["frequency", "present"], decimation=240_000)
    block.set_bandwidth(100)
    assert block.status()["bandwidth"] == pytest.approx(100)
    assert block.frequency_delay() < 24_000
    block.set(bandwidth="auto", latency=0.25)
    assert block.frequency_delay() == 600_000
    with pytest.raises(ValueError, match="degree is 1, but that needs a number for bandwidth"):
        block.set(degree=1)
