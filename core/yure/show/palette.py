"""The colours for a white background. Series use Okabe and Ito's palette, which suits colour-blind readers."""

SERIES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#8c7d00", "#555555")
ROLES = {
    "window": "#f3f4f6",
    "paper": "#ffffff",
    "ink": "#1f2933",
    "muted": "#6b7580",
    "line": "#d5d9de",
    "accent": "#0067a5",
    "elastic": "#3d9bd6",
    "cracked": "#e6ab00",
    "yielded": "#c8401a",
    "error": "#b3261e",
    "caution": "#fff3d1",
    "good": "#dff3ea",
    "void": "#fbdedb",
}

_RAMP = (0x3B, 0x4C, 0xC0), (0x00, 0x9E, 0x8E), (0xD9, 0xA0, 0x00), (0xD5, 0x3E, 0x2A)


def graded(share: float) -> str:
    """A colour from blue at `share` = 0 to red at 1. It serves ordered series that outnumber the palette's colours."""
    place = min(share, 1 - 1e-9) * (len(_RAMP) - 1)
    low, high = _RAMP[int(place) : int(place) + 2]
    return "#" + "".join(f"{round(a + place % 1 * (b - a)):02x}" for a, b in zip(low, high, strict=True))
