"""Colours on white. Those of series are Okabe and Ito's, which colour-blind readers can tell apart."""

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
}
