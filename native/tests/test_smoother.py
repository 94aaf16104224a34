"""The Polynomial Smoother block."""

import numpy as np
import pytest
from gnuradio import phasetrack

from flowgraphs import RATE, run, tag

TIME = np.arange(6000) / RATE


def parabola(time):
    return 5 + 300 * time - 4000 * time ** 2


@pytest.mark.parametrize("item_format, tolerance", [("float32", 1e-5), ("float64", 1e-9)])
@pytest.mark.parametrize("delay", ["optimal", -20])
def test_a_polynomial_passes_without_bias(item_format, tolerance, delay):
    block = phasetrack.smoother(RATE, 750, item_format=item_format, delay=delay)
    result = run(block, parabola(TIME).astype(item_format), types=[item_format])
    assert result[0][2000:] == pytest.approx(parabola(TIME - block.delay() / RATE)[2000:],
                                             abs=tolerance)


def test_differences_give_rates_per_second():
    block = phasetrack.smoother(RATE, 750, 1, item_format="float64")
    slope = run(block, parabola(TIME), types=[float])[0]
    instants = TIME[2000:] - block.delay() / RATE
    assert slope[2000:] == pytest.approx(300 - 8000 * instants, abs=1e-4)
    block.set(differences=2)
    assert run(block, parabola(TIME), types=[float])[0][3000:] == pytest.approx(-8000, abs=1)


def test_tags_move_and_reset_is_exact():
    block = phasetrack.smoother(RATE, 750)
    steps = np.repeat(np.float32([100, -7]), 1000)
    result = run(block, steps, [tag(1000, "track_reset"), tag(3, "rx_rate", 1.0)], [np.float32])
    assert result[0] == pytest.approx(steps)
    assert result.sinks[0].tags() == [(3 + 40, "rx_rate"), (1000 + 40, "track_reset")]


@pytest.mark.parametrize("settings, words", [
    ({"differences": 5}, "differences"), ({"center": 3}, "not of the smoother"),
    ({"item_format": "int8"}, "float32, float64"), ({"degree": 7}, "degree is 7")])
def test_a_bad_setting_is_refused(settings, words):
    with pytest.raises(ValueError, match=words):
        phasetrack.smoother(RATE, 750, **settings)
    with pytest.raises(ValueError, match=words):
        phasetrack.smoother(RATE, 750).set(**settings)


def test_the_item_size_cannot_change():
    with pytest.raises(ValueError, match="item_format cannot change"):
        phasetrack.smoother(RATE, 750).set(item_format="float64")
