"""GNU Radio blocks that track a signal's phase and frequency. Importing does not start Java."""

from ._blocks import runtime, smoother, sweep_source, tracker
from ._tracker_zmq import tracker_zmq

__all__ = ["runtime", "smoother", "sweep_source", "tracker", "tracker_zmq"]
