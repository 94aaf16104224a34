"""Settings as the text that Java reads, and the methods that the blocks share."""

import codecs
from collections.abc import Iterable, Mapping
from numbers import Integral, Real

import numpy as np

# A request to the bridge holds 2 MiB. This is over an hour at ten rows a second.
MOST_GUIDE_BYTES = 1_900_000


def text(value: object) -> str:
    """None is the default. What is no setting's value is left for Java to refuse."""
    if value is None:
        return ""
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, Real):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, (list, tuple, np.ndarray)):
        return " ".join(map(text, np.asarray(value, dtype=object).flat))
    return str(value)


def texts(settings: Mapping[str, object]) -> dict[str, str]:
    made = {name: text(value) for name, value in settings.items()}
    if made.get("carriers") and np.ndim(np.asarray(settings["carriers"], dtype=object)):
        made["carriers"] += ","  # Else a list of one frequency would be a number of carriers.
    if np.ndim(np.asarray(settings.get("guide"), dtype=object)) == 2:
        made["guide"] = "\n".join(["# seconds Hz", *map(text, np.asarray(settings["guide"]))])
    return made


def with_guide_read(made: Mapping[str, str]) -> dict[str, str]:
    """Puts a Doppler table's text in place of its file's name, for Java on another machine."""
    name = made.get("guide", "").strip()
    if not name or "\n" in name:
        return dict(made)
    try:
        with open(name, "rb") as file:
            data = file.read(MOST_GUIDE_BYTES + 1)
    except OSError as failure:
        raise ValueError(f"The guide {name!r} is not a file that can be read. Check the name.") \
            from failure
    if len(data) > MOST_GUIDE_BYTES:
        raise ValueError(f"The guide {name!r} is over {MOST_GUIDE_BYTES / 1e6} MB, which is too "
                         "much to send. Give a part of it, or fewer rows.")
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # The comment makes two lines of even one row, and so marks this as no file's name.
    return {**made, "guide": data.decode("utf-16" if wide else "utf-8", "replace") + "\n#"}


def names(outputs: Iterable[str]) -> list[str]:
    """A lone name is one output, not a list of letters."""
    return [outputs] if isinstance(outputs, str) else list(outputs)


class Configurable:
    """A block whose settings can change while it runs. Any thread may call these."""

    def set(self, **changes: object) -> None:
        """Changes settings, all or none. Raises ValueError with the cause and the cure."""
        self._set(texts(changes))

    def try_set(self, **changes: object) -> bool:
        """As set(), but a refusal is logged and gives False. For sliders."""
        try:
            self.set(**changes)
        except ValueError as refusal:
            self._warn(str(refusal))
            return False
        return True

    def _set(self, changes: dict[str, str]) -> None:
        raise NotImplementedError

    def _warn(self, words: str) -> None:
        raise NotImplementedError


class TrackerControl(Configurable):
    """What both trackers offer."""

    def set_bandwidth(self, hertz: float | str) -> None:
        """Keeps lock and phase, but a change to or from "auto" finds the signal again."""
        self.set(bandwidth=hertz)

    def delay(self, output: str) -> float:
        """An output's delay in samples: item n describes input instant n - delay."""
        raise NotImplementedError

    def frequency_delay(self) -> float:
        """In samples."""
        return self.delay("frequency")

    def phase_delay(self) -> float:
        """In samples."""
        return self.delay("phase")
