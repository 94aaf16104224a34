"""One channel on a bridge, kept alive across restarts of that bridge."""

import re
import time
import weakref
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

import pmt
import zmq
from zmq.utils.monitor import recv_monitor_message

from . import _bridge_wire as wire
from ._bridge_process import BridgeProcess

CONNECT_SECONDS = 10
ANSWER_SECONDS = 60
POLL_SECONDS = 0.05
# In one request, unless the bridge says fewer.
MOST_SAMPLES = 32768


@dataclass(eq=False)
class Exchange:
    """A request, and once it is answered the reply's fields and streams."""

    frames: list[bytes]
    fields: dict[str, wire.Pmt] = field(default_factory=dict)
    streams: list[bytes] = field(default_factory=list)


def _endpoint(address: str) -> str:
    if "ipc://" in address:
        raise ValueError(f"address is {address!r}, but Java's ZeroMQ only imitates ipc:// over "
                         "TCP, and never meets GNU Radio there. Use tcp://127.0.0.1:PORT at both "
                         "ends.")
    form = re.fullmatch(r"(?:(?:tcp://)?(\w[\w.-]*|\[[\w:.%]+]):)?(\d+)", address, re.ASCII)
    if not form or not 0 < int(form[2]) < 65536:
        raise ValueError(f"address is {address!r}, which is not an address. Write it like "
                         "tcp://127.0.0.1:5550, or leave it empty to start a process.")
    return f"tcp://{form[1] or '127.0.0.1'}:{form[2]}"


def _close(socket: zmq.Socket, monitor: zmq.Socket) -> None:
    # An event for a monitor that has gone would block libzmq's I/O thread for ever.
    socket.disable_monitor()
    socket.close(linger=0)
    monitor.close(linger=0)


class _Connection:
    """A socket that is used for one TCP connection only, since the channel ends with that."""

    def __init__(self, endpoint: str) -> None:
        self.socket = zmq.Context.instance().socket(zmq.DEALER)
        self.socket.ipv6 = "[" in endpoint
        # A host that loses power sends no FIN.
        self.socket.tcp_keepalive = 1
        self.socket.tcp_keepalive_idle = self.socket.tcp_keepalive_intvl = 5
        self.socket.tcp_keepalive_cnt = 3
        self._monitor = self.socket.get_monitor_socket(
            zmq.EVENT_HANDSHAKE_SUCCEEDED | zmq.EVENT_DISCONNECTED)
        self._poller = zmq.Poller()
        for socket in (self.socket, self._monitor):
            self._poller.register(socket, zmq.POLLIN)
        self.close = weakref.finalize(self, _close, self.socket, self._monitor)
        # At exit, a running flowgraph's thread may still be using the sockets.
        self.close.atexit = False
        self.made = self.lost = False
        self.socket.connect(endpoint)

    def receive(self, seconds: float) -> list[bytes]:
        """The next reply, or nothing."""
        ready = dict(self._poller.poll(round(1000 * seconds)))
        if self._monitor in ready:
            self.lost = recv_monitor_message(self._monitor)["event"] == zmq.EVENT_DISCONNECTED
            self.made |= not self.lost
            return []
        return self.socket.recv_multipart() if ready else []


class Client:
    """Sends requests in order, and sends the unanswered ones again to a bridge that restarts.

    One thread at a time. A refusal raises ValueError, and a dead bridge RuntimeError.
    """

    def __init__(self, address: str, settings: dict[str, str], outputs: list[str],
                 warn: Callable[[str], None]) -> None:
        self._given = _endpoint(address) if address else ""
        self._names = outputs
        self._warn = warn
        self._settings = wire.settings(settings)
        self._process: BridgeProcess | None = None
        self._connection: _Connection | None = None
        self._unanswered: deque[Exchange] = deque()
        self._opening = Exchange([])
        self.status = wire.dictionary({"samples": pmt.from_uint64(0), "gaps": pmt.from_uint64(0)})
        self.outputs: dict[str, dict[str, float]] = {}
        self.tag_keys: list[str] = []
        self.heard = pmt.make_vector(0, pmt.PMT_NIL)
        self.decimation, self.sample_rate = 1, 0.0
        self.most_samples = MOST_SAMPLES
        try:
            self._connected()
            self._finish(self._opening, CONNECT_SECONDS)
        except BaseException:
            self.release()
            raise

    def send(self, *frames: bytes) -> Exchange:
        self._connected().socket.send_multipart(frames)
        self._unanswered.append(Exchange(list(frames)))
        return self._unanswered[-1]

    def call(self, frame: bytes) -> None:
        """Sends a request, and waits for it to be obeyed."""
        self._finish(self.send(frame), 1)

    def wait(self, exchange: Exchange, seconds: float) -> bool:
        """Returns whether the exchange has been answered by then."""
        deadline = time.monotonic() + seconds
        while not exchange.fields:
            left = deadline - time.monotonic()
            connection = self._connected()
            frames = connection.receive(max(0, min(left, POLL_SECONDS)))
            if frames:
                self._take(frames)
                continue
            if self._process:
                self._process.check()
            if connection.lost:
                self._reconnect()
            if left <= 0:
                return False
        return True

    def release(self) -> None:
        """Gives up the channel and any process. The next request opens new ones."""
        self._hang_up()
        if self._process:
            self._process.close()
            self._process = None

    def _connected(self) -> _Connection:
        if self._connection is None:
            counts = wire.entries_in(self.status)
            settings = wire.entries_in(self._settings)
            if "tuning" in counts:  # A tag or the tune port may have changed it.
                settings["tuning"] = counts["tuning"]
            opening = Exchange([wire.request(
                settings=wire.dictionary(settings), heard=self.heard,
                outputs=pmt.make_tuple(*map(wire.text, self._names)),
                samples=counts["samples"], gaps=counts["gaps"])])
            if not self._given and self._process is None:
                self._process = BridgeProcess()
            self._connection = _Connection(self._address())
            self._opening = opening
            self._unanswered.appendleft(opening)
            for exchange in self._unanswered:
                self._connection.socket.send_multipart(exchange.frames)
        return self._connection

    def _address(self) -> str:
        return self._process.address if self._process else self._given

    def _hang_up(self) -> None:
        if self._connection:
            self._connection.close()
            self._connection = None
        if self._opening in self._unanswered:
            self._unanswered.remove(self._opening)

    def _reconnect(self) -> None:
        if self._opening.fields and self._given:
            self._warn(f"Lost the bridge at {self._given}. Waiting for it to come back.")
        self._hang_up()
        time.sleep(POLL_SECONDS)

    def _finish(self, exchange: Exchange, connect_seconds: float) -> None:
        """An opening is sent anew with each connection, so any that is answered will do."""
        opens, start = exchange is self._opening, time.monotonic()
        while not self.wait(self._opening if opens else exchange, POLL_SECONDS):
            seconds = ANSWER_SECONDS if self._process or self._connected().made else connect_seconds
            if time.monotonic() - start > seconds:
                # With the channel closed, the request cannot take effect after all.
                self._hang_up()
                if exchange in self._unanswered:
                    self._unanswered.remove(exchange)
                raise RuntimeError(f"No bridge answered at {self._address()} in {seconds} s. "
                                   "Start one there with: phasetrack bridge --serve ADDRESS")
        if "refused" in exchange.fields:
            raise ValueError(wire.text_in(exchange.fields["refused"]))

    def _take(self, frames: list[bytes]) -> None:
        try:
            fields = wire.entries_in(pmt.deserialize_str(frames[0]))
        except (RuntimeError, ValueError):
            fields = {}
        if "failure" in fields:
            raise RuntimeError(wire.text_in(fields["failure"]))
        if "status" not in fields:
            if "refused" in fields:
                raise ValueError(wire.text_in(fields["refused"]))
            raise RuntimeError(f"What answers at {self._address()} is no bridge. Give the address "
                               "that follows --serve.")
        if "settings" in fields:
            self._settings = fields["settings"]
            self.tag_keys = wire.texts_in(fields["tag_keys"])
            self.outputs = pmt.to_python(fields["outputs"])
        if "decimation" in fields:
            self.decimation = pmt.to_uint64(fields["decimation"])
            self.sample_rate = pmt.to_double(fields["sample_rate"])
        if "most_samples" in fields:
            self.most_samples = pmt.to_uint64(fields["most_samples"])
        for words in wire.texts_in(fields["warnings"]) if "warnings" in fields else []:
            self._warn(words)
        self.status = fields["status"]
        exchange = self._unanswered.popleft()
        exchange.fields, exchange.streams = fields, frames[1:]
