"""The frames that a tracker_zmq block and a bridge exchange. docs/bridge.md describes them."""

import struct
from collections.abc import Iterable, Mapping
from typing import Any

import pmt

HEADER = struct.Struct("<HBQQ")
MAGIC, VERSION = 0x5FF0, 1
INDEX = struct.Struct("<Q")

# No value that the tracker acts on is longer, and none this short can be nested too deep.
MAX_TAG_VALUE = 64
MAX_EVENT_TAG = 64
MAX_REQUEST = 1 << 19

Pmt = Any


def text(words: str) -> Pmt:
    """A u8vector, as GNU Radio cannot read a long symbol."""
    data = words.encode(errors="replace")
    return pmt.init_u8vector(len(data), list(data))


def text_in(blob: Pmt) -> str:
    return bytes(pmt.u8vector_elements(blob)).decode(errors="replace")


def texts_in(vector: Pmt) -> list[str]:
    return [text_in(pmt.vector_ref(vector, n)) for n in range(pmt.length(vector))]


def dictionary(entries: Mapping[str, Pmt]) -> Pmt:
    made = pmt.make_dict()
    for key in reversed(list(entries)):
        made = pmt.dict_add(made, pmt.intern(key), entries[key])
    return made


def entries_in(cell: Pmt) -> dict[str, Pmt]:
    entries = {}
    while not pmt.is_null(cell):
        entry, cell = pmt.car(cell), pmt.cdr(cell)
        entries[pmt.symbol_to_string(pmt.car(entry))] = pmt.cdr(entry)
    return entries


def settings(values: Mapping[str, str]) -> Pmt:
    return dictionary({name: text(value) for name, value in values.items()})


def request(**fields: Pmt) -> bytes:
    """Raises ValueError for what cannot be sent."""
    try:
        frame: bytes = pmt.serialize_str(dictionary(fields))
    except (RuntimeError, ValueError) as failure:
        raise ValueError("it holds a PMT that cannot be serialised.") from failure
    if len(frame) > MAX_REQUEST:
        raise ValueError(f"it is over the limit of {MAX_REQUEST} bytes.")
    return frame


def offsets(marks: list[int]) -> Pmt:
    """A u8vector of little-endian u64."""
    data = b"".join(map(INDEX.pack, marks))
    return pmt.init_u8vector(len(data), list(data))


def places_in(fields: Mapping[str, Pmt], marks: int) -> list[list[int]]:
    """For each of a request's marks, the offset that its tags have on each output."""
    if not marks:
        return []
    if "places" not in fields:
        raise RuntimeError("The bridge is an older phasetrack than this block. Upgrade it.")
    places = [at for at, in INDEX.iter_unpack(bytes(pmt.u8vector_elements(fields["places"])))]
    ports = len(places) // marks
    return [places[mark * ports:(mark + 1) * ports] for mark in range(marks)]


def samples_frame(tags: Iterable[tuple[Pmt, Pmt]], samples: bytes) -> bytes:
    """A stream message that starts at index 0, with (key, value) tags on its first sample."""
    bodies = [INDEX.pack(0) + pmt.serialize_str(key) + _short(value) + pmt.serialize_str(pmt.PMT_F)
              for key, value in tags]
    return b"".join([HEADER.pack(MAGIC, VERSION, 0, len(bodies)), *bodies, samples])


def split_output(frame: bytes) -> tuple[list[tuple[int, Pmt, Pmt, Pmt]], memoryview]:
    """Returns an output's events as (index, key, value, source), and its items."""
    at, events = HEADER.size, []
    for _ in range(HEADER.unpack_from(frame)[3]):
        index, parts = INDEX.unpack_from(frame, at)[0], []
        at += INDEX.size
        for _ in range(3):
            parts.append(pmt.deserialize_str(frame[at:at + MAX_EVENT_TAG]))
            at += len(pmt.serialize_str(parts[-1]))
        events.append((index, parts[0], parts[1], parts[2]))
    return events, memoryview(frame)[at:]


def _short(value: Pmt) -> bytes:
    """Nil stands in for a value that can mean nothing to the tracker."""
    try:
        data: bytes = pmt.serialize_str(value)
        if len(data) <= MAX_TAG_VALUE:
            return data
    except (RuntimeError, ValueError):
        pass
    return bytes(pmt.serialize_str(pmt.PMT_NIL))
