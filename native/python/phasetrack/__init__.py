"""GNU Radio blocks that track a signal's phase and frequency. Importing does not start Java."""

from ._blocks import runtime, smoother, sweep_source, tracker

__all__ = ["runtime", "smoother", "sweep_source", "tracker"]
