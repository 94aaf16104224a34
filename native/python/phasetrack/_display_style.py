"""The display's colours, and its numbers as text."""

import math

BACKGROUND, TEXT, FAINT = "#14171c", "#e8eaed", "#9aa0a6"
LOCKED, PRESENT, SEARCHING, SLIP = "#3ddc84", "#ffb300", "#ff6e6e", "#ff6e6e"
MOST_DECIMALS = 6


def decimals(error: float) -> int:
    """The decimals that show the first digit of an error, and the second if the first is 1."""
    if not 0 < error < math.inf:
        return MOST_DECIMALS
    return min(MOST_DECIMALS, max(0, -math.floor(math.log10(error / 2))))


def grouped(value: float, places: int = 0) -> str:
    """With spaces between thousands."""
    return f"{value:,.{places}f}".replace(",", "\u2009")
