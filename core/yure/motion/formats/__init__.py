"""Self-describing record formats, one file each. Each has a `NAME`, a `MARK` found near its top, and `read`."""

import re
from types import ModuleType

from yure.motion.formats import (
    bri,
    cosmos,
    csmip,
    csmip_v1,
    cwa,
    esm,
    geonet,
    geonet_v1,
    jma,
    nied,
    nied_csv,
    peer,
    smc,
    spectra,
)

# The first match wins: CSMIP's title is also GeoNet's and USGS's, so it comes after them, and V2 quotes V1's.
FORMATS = (spectra, nied, nied_csv, jma, bri, peer, esm, cwa, cosmos, geonet, geonet_v1, smc, csmip, csmip_v1)
# Beside its corrected version, each of these is left out.
UNCORRECTED = {csmip_v1: csmip, geonet_v1: geonet}


def detect(text: str) -> ModuleType | None:
    start = re.search(r"\S|$", text).start()  # type: ignore[union-attr]
    # Runs of blanks and of empty lines would make the marks' search quadratic.
    lines = (" ".join(line.split())[:500] for line in text[start : start + 20_000].split("\n"))
    head = "\n".join(line for line in lines if re.search(r"\w", line))
    return next((format for format in FORMATS if re.search(format.MARK, head, re.IGNORECASE | re.MULTILINE)), None)
