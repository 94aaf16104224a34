"""Every name that was released is still there, and is called in the same way."""

import pytest
from released_interface import LISTINGS, RELEASED


@pytest.mark.parametrize("name", LISTINGS)
def test_nothing_is_removed_or_changed(name):
    released = (RELEASED / f"interface/{name}.txt").read_text().splitlines()
    assert released
    lost = sorted(set(released) - set(LISTINGS[name]()))
    assert not lost, "These were released, and are no longer true:\n" + "\n".join(lost)
