"""GNU Radio blocks that track a signal's phase and frequency. Importing does not start Java."""

from ._blocks import recorder, runtime, smoother, sweep_source, tracker
from ._display import display
from ._tracker_zmq import tracker_zmq

__all__ = ["display", "recorder", "runtime", "smoother", "sweep_source", "tracker", "tracker_zmq"]
