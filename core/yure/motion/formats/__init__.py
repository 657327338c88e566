"""Self-describing record formats, one file each. Each has a `NAME`, a `MARK` found near its top, and `read`."""

import re
from types import ModuleType

from yure.motion.formats import cosmos, csmip, cwa, esm, geonet, jma, nied, peer, smc

# The first match wins: CSMIP's title is also GeoNet's and USGS's, so it comes after them.
FORMATS = (nied, jma, peer, esm, cwa, cosmos, geonet, smc, csmip)


def detect(text: str) -> ModuleType | None:
    head = text[:20_000]
    return next((format for format in FORMATS if re.search(format.MARK, head, re.IGNORECASE | re.MULTILINE)), None)
