"""The Java process that a tracker_zmq block starts for itself."""

import os
import select
import shutil
import signal
import subprocess
import tempfile
import weakref
from pathlib import Path
from typing import IO

START_SECONDS = 60
HERE = Path(__file__).resolve()


def _launcher() -> str:
    """The command of this package's own build or install, or else the one on PATH."""
    for prefix in HERE.parents:
        if (prefix / "share/phasetrack/java").is_dir() and (prefix / "bin/phasetrack").is_file():
            return str(prefix / "bin/phasetrack")
    found = shutil.which("phasetrack")
    if found is None:
        raise RuntimeError("Found no phasetrack command. Install phasetrack again, or give the "
                           "block the address of a running bridge.")
    return found


def _end(child: "subprocess.Popen[bytes]", errors: IO[bytes]) -> None:
    child.kill()
    child.wait()
    errors.close()


class BridgeProcess:
    """Runs `phasetrack bridge --serve` on a free loopback port until closed or collected.

    If Python is killed, the bridge sees that it has a new parent and stops by itself.
    """

    def __init__(self) -> None:
        command = [_launcher(), "bridge", "--serve", "0", "--status-interval", "0",
                   "--parent", str(os.getpid())]
        self._errors = tempfile.TemporaryFile()
        # In a session of its own, so that Ctrl-C stops the flowgraph first.
        self._child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                       stderr=self._errors, bufsize=0, start_new_session=True)
        self.close = weakref.finalize(self, _end, self._child, self._errors)
        try:
            self.address = self._read_address()
        except BaseException:
            self.close()
            raise

    def check(self, *printed: str) -> None:
        """Raises RuntimeError, with the process's last words, if it has ended."""
        status = self._child.poll()
        if status is None:
            return
        self._errors.seek(0)
        lines = [*printed, *self._errors.read().decode(errors="replace").splitlines()]
        said = [line.strip() for line in lines[:5]]
        how = f"exit status {status}" if status >= 0 else signal.strsignal(-status)
        raise RuntimeError(" ".join([f"The block's Java process has died ({how}).", *said]))

    def _read_address(self) -> str:
        """Java's own options can make it print other lines first."""
        assert self._child.stdout is not None
        printed: list[str] = []
        with self._child.stdout as out:
            waiting = select.poll()
            waiting.register(out, select.POLLIN)
            while waiting.poll(1000 * START_SECONDS):
                line = out.readline().decode(errors="replace")
                if line.startswith("serve "):
                    return line.split()[-1]
                if not line:
                    self._child.wait()
                    self.check(*printed)
                printed.append(line)
        raise RuntimeError(f"The block's Java process did not start in {START_SECONDS} s. "
                           "Run: phasetrack doctor")
