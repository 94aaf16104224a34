"""Runs a script that GRC generated with a Track Display, and acts as its user.

Usage: display_driver.py SCRIPT STEP...

The steps are taken in order. Each waits for as long as it needs to.

  lamp=WORD     until the lamp says so
  near=HZ       until it reads a frequency within a twentieth of the band of that
  click=HZ      on the waterfall, at that offset
  wait=SECONDS
  set=NAME:VALUE  one of the flowgraph's variables
  shot=FILE     saves a picture of the window
  cpu=SECONDS   prints the share of a core that the process takes over that time
"""

import os
import runpy
import signal
import sys
import time
from pathlib import Path

from PyQt5 import Qt
from PyQt5.QtTest import QTest

PATIENCE_SECONDS = 90


def reading(panel):
    digits = "".join(c for c in panel.frequency.text() if c in "-.0123456789")
    return float(digits or "nan")


def act(top, verb, value):
    """Yields whenever it must wait."""
    panel, began, cpu = top.display.widget(), time.monotonic(), time.process_time()
    if verb == "click":
        view = panel.waterfall
        place = view.mapFromScene(view.getViewBox().mapViewToScene(Qt.QPointF(float(value), 5)))
        QTest.mouseClick(view.viewport(), Qt.Qt.LeftButton, pos=place)
    elif verb == "shot":
        top.grab().save(value)
    elif verb == "set":
        name, number = value.split(":")
        getattr(top, f"set_{name}")(float(number))
    while (verb == "lamp" and panel.lamp.text() != value
           or verb == "near" and not abs(reading(panel) - float(value)) < top.samp_rate / 20
           or verb in ("wait", "cpu") and time.monotonic() < began + float(value)):
        if time.monotonic() > began + PATIENCE_SECONDS and verb in ("lamp", "near"):
            print(f"No {verb}={value}: it says {panel.lamp.text()}, {reading(panel)}", flush=True)
            os._exit(1)
        yield True
    if verb == "cpu":
        print(f"cpu {(time.process_time() - cpu) / (time.monotonic() - began):.3f}", flush=True)


def main(script, *steps):
    module = runpy.run_path(script)

    class Used(module[Path(script).stem]):
        def __init__(self):
            super().__init__()
            self.resize(1100, 720)
            self.waits = (wait for step in steps for wait in act(self, *step.split("=")))
            self.timer = Qt.QTimer(timeout=self.go_on)
            self.timer.start(100)

        def go_on(self):
            if not next(self.waits, False):
                self.timer.stop()
                os.kill(os.getpid(), signal.SIGTERM)

    sys.argv[1:] = []
    module["main"](Used)


if __name__ == "__main__":
    main(*sys.argv[1:])
