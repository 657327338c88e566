"""Self-describing record formats, one file each. Each has a `NAME`, a `MARK` found near its top, and `read`."""

import re
from types import ModuleType

from yure.motion.formats import bri, cosmos, csmip, csmip_v1, cwa, esm, geonet, jma, nied, nied_csv, peer, smc

# The first match wins: CSMIP's title is also GeoNet's and USGS's, so it comes after them, and V2 quotes V1's.
FORMATS = (nied, nied_csv, jma, bri, peer, esm, cwa, cosmos, geonet, smc, csmip, csmip_v1)


def detect(text: str) -> ModuleType | None:
    start = re.search(r"\S|$", text).start()  # type: ignore[union-attr]
    # Runs of blanks and of empty lines would make the marks' search quadratic.
    lines = (" ".join(line.split())[:500] for line in text[start : start + 20_000].split("\n"))
    head = "\n".join(line for line in lines if re.search(r"\w", line))
    return next((format for format in FORMATS if re.search(format.MARK, head, re.IGNORECASE | re.MULTILINE)), None)
