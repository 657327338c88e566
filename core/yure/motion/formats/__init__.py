"""The readers of plain tables, and the list of the record formats in `agencies`.

Each format has a `NAME`, a pattern `MARK` that is found near the top of its files, and a function `read`.
"""

import re
from types import ModuleType

from yure.motion.formats.agencies import (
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

# The first match wins, so the order matters. GeoNet and USGS files carry CSMIP's title too, so CSMIP comes after them.
# A CSMIP V2 file quotes the title of V1, so V1 comes last.
FORMATS = (spectra, nied, nied_csv, jma, bri, peer, esm, cwa, cosmos, geonet, geonet_v1, smc, csmip, csmip_v1)
# Each uncorrected format with its corrected one. If an archive holds both, the uncorrected files are left out.
UNCORRECTED = {csmip_v1: csmip, geonet_v1: geonet}


def detect(text: str) -> ModuleType | None:
    """The module of the format that `text` is in, or None."""
    start = re.search(r"\S|$", text).start()  # type: ignore[union-attr]
    # Runs of blanks and of empty lines would make the marks' search quadratic.
    lines = (" ".join(line.split())[:500] for line in text[start : start + 20_000].split("\n"))
    head = "\n".join(line for line in lines if re.search(r"\w", line))
    return next((format for format in FORMATS if re.search(format.MARK, head, re.IGNORECASE | re.MULTILINE)), None)
