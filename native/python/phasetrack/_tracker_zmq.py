"""The tracker block that runs Java in another process."""

import threading
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pmt
from gnuradio import gr

from . import _bridge_wire as wire
from . import _native  # type: ignore[attr-defined]
from ._bridge_client import Client, Exchange
from ._settings import TrackerControl, names, text, texts, with_guide_read

MAX_TAGS = 1024
# Requests in flight: enough to hide a network's round trip, and within the bridge's backlog.
WINDOW = 8
# The scheduler can stop a block only between calls, so no call waits for long.
WAIT_SECONDS = 0.005
# lock() and unlock() stop a block and start it again. Only a longer stop gives up the channel.
LINGER_SECONDS = 2
WORK_DONE, WORK_CALLED_PRODUCE = -1, -2
COMMAND, STATUS = pmt.intern("command"), pmt.intern("status")

# A flowgraph holds a Python block by a bare pointer, and crashes if the block is collected.
_connected: set["tracker_zmq"] = set()


@dataclass
class _Run:
    """Samples that have been consumed, and whose outputs are not all written yet.

    count and written are in output items, of which a run may have none.
    """

    exchange: Exchange
    ports: int
    offset: int
    tags: list[gr.tag_t]
    count: int = 0
    written: int = 0
    items: list[memoryview] = field(default_factory=list)


class tracker_zmq(gr.basic_block, TrackerControl):
    """The tracker block, with Java in another process or on another machine.

    It takes what tracker takes, and gives the same output. With no address it starts and stops a
    Java process of its own. Otherwise address is that of a `phasetrack bridge --serve ADDRESS`.
    Raises ValueError for a refused setting, and RuntimeError if there is no Java or no bridge.
    """

    def __init__(self, sample_rate: float, bandwidth: float | str | None = None,
                 outputs: Iterable[str] = ("frequency", "phase"), *, address: str = "",
                 **settings: object) -> None:
        self._names = names(outputs)
        self._logger = logger = gr.logger("phasetrack_tracker_zmq")
        values = texts({"sample_rate": sample_rate, "bandwidth": bandwidth, **settings})
        self._client = Client(text(address).strip(), with_guide_read(values), self._names,
                              logger.warn)
        self._lock = threading.Lock()
        self._runs: deque[_Run] = deque()
        self._started = False
        self._sent = 0
        self._linger: threading.Timer | None = None
        self._heads = [wire.request(ports=pmt.from_long(n)) for n in range(len(self._names) + 1)]
        self._sizes = [int(self._client.outputs[name]["size"]) for name in self._names]
        items = [(np.uint8, (size,)) for size in self._sizes]
        gr.basic_block.__init__(self, "phasetrack_tracker_zmq", [np.complex64],
                                gr.py_io_signature(0, len(items), items))
        self._size_input()
        self.set_tag_propagation_policy(gr.TPP_DONT)
        self.message_port_register_in(COMMAND)
        for port in ("status", "tune", "shift"):
            self.message_port_register_out(pmt.intern(port))
        # Not set_msg_handler(), whose cycle would keep a dropped block's process alive.
        self.gateway.set_msg_handler_pybind(COMMAND, self._obey.__name__)

    def reset(self) -> None:
        """Starts again from the next sample."""
        self._command(pmt.intern("reset"))

    def seed(self, phase: float, frequency: float, rate: float = 0) -> None:
        """Starts again from the next sample's phase (rad), frequency (Hz) and rate (Hz/s)."""
        self._command(wire.dictionary({"seed": pmt.init_f64vector(3, [phase, frequency, rate])}))

    def delay(self, output: str) -> float:
        """An output's delay in samples: item n describes input instant n - delay."""
        known = self._client.outputs
        if output not in known:
            raise ValueError(f"There is no output {output!r}. The outputs are: {', '.join(known)}.")
        return known[output]["delay"]

    def status(self) -> dict[str, Any]:
        """The latest of what the status port gives, as a dict."""
        return dict(pmt.to_python(self._client.status))

    def try_set(self, **changes: object) -> bool:
        """As set(), but a refusal or an absent bridge is logged and gives False. For sliders."""
        try:
            return super().try_set(**changes)
        except RuntimeError as failure:
            self._warn(str(failure))
            return False

    def to_basic_block(self) -> Any:
        _connected.add(self)
        return super().to_basic_block()

    def start(self) -> bool:
        with self._channel():
            _native.declare_rate(self.gateway, self._client.decimation)
            self._client.heard = pmt.deserialize_str(_native.heard_ports(self.gateway))
            self._started = True
            return True

    def stop(self) -> bool:
        with self._channel():
            if self._sent:
                self._runs.clear()
                self.consume(0, self._sent)
                self._sent = 0
            self._size_input()
            self._linger = threading.Timer(LINGER_SECONDS, self._release)
            self._linger.daemon = True
            self._linger.start()
        return True

    def forecast(self, noutput_items: int, ninputs: int) -> list[int]:
        """While replies are due it needs no input, so the end of the input does not end it."""
        return [0 if self._runs else 1]

    def general_work(self, input_items: list[np.ndarray], output_items: list[np.ndarray]) -> int:
        try:
            if self._client.decimation > 1 and _native.is_unread(self.gateway):
                return WORK_DONE
            with self._lock:
                # With no stream outputs, the scheduler ends the block once its input is consumed.
                # So that waits for the reply, which may hold the last messages.
                window = WINDOW if output_items else 1
                sends = len(input_items[0]) > 0 and len(self._runs) < window
                if sends:
                    self._sent = self._send(input_items[0], len(output_items))
                self._write(output_items, 0 if sends and output_items else WAIT_SECONDS)
                if output_items or not self._runs:
                    self.consume(0, self._sent)
                    self._sent = 0
            return WORK_CALLED_PRODUCE
        except Exception as failure:  # One that left this call would hang the flowgraph's wait().
            self._logger.error(f"Stopped: {failure}")
            return WORK_DONE

    def _size_input(self) -> None:
        if self._client.decimation > 1:
            _native.size_input(self.gateway, self._client.sample_rate, self._client.decimation)

    def _send(self, samples: np.ndarray, ports: int) -> int:
        """Sends some of the samples, and returns how many.

        A tag that acts starts a request, since it may change the delay of those after it.
        The other tags stay here, so they may be of any size and type.
        """
        count, offset = min(len(samples), self._client.most_samples), self.nitems_read(0)
        tags = list(self.get_tags_in_window(0, 0, count))
        acting = [tag for tag in tags if pmt.is_symbol(tag.key)
                  and pmt.symbol_to_string(tag.key) in self._client.tag_keys]
        count = min([count, *(tag.offset - offset for tag in acting if tag.offset > offset)])
        first = [(tag.key, tag.value) for tag in acting if tag.offset == offset][-MAX_TAGS:]
        frame = wire.samples_frame(first, samples[:count].tobytes())
        tags = [tag for tag in tags if tag.offset < offset + count]
        marks = sorted({tag.offset - offset for tag in tags})
        exchange = self._client.send(self._head(ports, marks, bool(first)), frame)
        self._runs.append(_Run(exchange, ports, offset, tags))
        return count

    def _head(self, ports: int, marks: list[int], acting: bool) -> bytes:
        """The first frame of a request with samples. marks are the offsets of those with tags."""
        fields = {}
        if self._started:
            fields["start"], fields["heard"] = pmt.PMT_T, self._client.heard
        if marks:
            fields["marks"] = wire.offsets(marks)
        if acting or self._started:
            self._started = False
            fields["upstream"] = pmt.deserialize_str(_native.upstream(self.gateway))
        return wire.request(ports=pmt.from_long(ports), **fields) if fields else self._heads[ports]

    def _write(self, outputs: list[np.ndarray], seconds: float) -> bool:
        """Writes the answered runs as far as there is room. Returns whether there was one."""
        done, room, answered = 0, len(outputs[0]) if outputs else 1, False
        while self._runs and done < room:
            run = self._runs[0]
            if not self._client.wait(run.exchange, 0 if answered else seconds):
                break
            answered = True
            if not run.written:
                self._unpack(run, len(outputs))
            count = min(run.count - run.written, room - done)
            for port, (out, items, size) in enumerate(zip(outputs, run.items, self._sizes)):
                out[done:done + count] = np.frombuffer(
                    items, np.uint8, count * size, run.written * size).reshape(count, size)
                self.produce(port, count)
            done += count
            run.written += count
            if run.written == run.count:
                self._runs.popleft()
        return answered

    def _unpack(self, run: _Run, ports: int) -> None:
        """Finds a reply's items, and adds its tags. A buffer keeps a tag until its item comes."""
        fields = run.exchange.fields
        if "refused" in fields:
            raise RuntimeError(wire.text_in(fields["refused"]))
        marked = sorted({tag.offset for tag in run.tags})
        places = dict(zip(marked, wire.places_in(fields, len(marked))))
        for port, frame in enumerate(run.exchange.streams[:ports]):
            events, items = wire.split_output(frame)
            run.items.append(items)
            run.count = len(items) // self._sizes[port]
            start = self.nitems_written(port)
            for tag in run.tags:
                self.add_item_tag(port, start + places[tag.offset][port], tag.key, tag.value,
                                  tag.srcid)
            for index, *parts in events:
                self.add_item_tag(port, start + index, *parts)
        for n in range(pmt.length(fields["messages"]) if "messages" in fields else 0):
            message = pmt.vector_ref(fields["messages"], n)
            self.message_port_pub(pmt.car(message), pmt.cdr(message))
        if pmt.to_bool(fields["report"]):
            self.message_port_pub(STATUS, fields["status"])

    def _obey(self, message: wire.Pmt) -> None:
        try:
            self._command(message)
        except (RuntimeError, ValueError) as refusal:
            self._warn(f"Refused a command: {refusal}")

    def _command(self, message: wire.Pmt) -> None:
        with self._channel():
            self._client.call(wire.request(command=message))

    def _set(self, changes: dict[str, str]) -> None:
        with self._channel():
            self._client.call(wire.request(settings=wire.settings(with_guide_read(changes))))

    def _warn(self, words: str) -> None:
        self._logger.warn(words)

    @contextmanager
    def _channel(self) -> Iterator[None]:
        """Takes the lock, and keeps the channel until the next stop."""
        with self._lock:
            if self._linger:
                self._linger.cancel()
                self._linger = None
            yield

    def _release(self) -> None:
        with self._lock:
            if self._linger is threading.current_thread():
                self._client.release()
