"""Steel sizes as engineers write them, in mm: H-500x200x10x16 r13, □-450x450x19 and φ-165.2x6."""

import re
from collections.abc import Mapping
from typing import Any

from yure.base.messages import InputError
from yure.base.number_parsing import normalise

DIMENSIONS = {"h": ("depth", "width", "web", "flange"), "box": ("depth", "width", "wall"), "pipe": ("diameter", "wall")}
"""Each steel shape's fields, in the order in which its size is written."""
_PREFIXES = {"h": "[bs]?h", "box": "b?[□ロ口]|b(?:ox|x)?", "pipe": "[φϕø⌀○◯〇]|p(?:ipe)?"}
_SYMBOLS = {"h": "H", "box": "□", "pipe": "φ"}
_NUMBER = r"\d{1,6}(?:\.\d{1,9})?"
_SIZE = re.compile(
    rf"(?P<prefix>\D{{1,4}}?)[-‐–ー]?(?P<numbers>{_NUMBER}(?:[x×*]{_NUMBER})*)(?:,?\(?r=?(?P<radius>{_NUMBER})\)?)?"
)


def parse_size(text: str) -> dict[str, Any]:
    """The `kind` and the dimensions in m of the section that `text` describes.

    A square box may give its side once. A diameter alone is a solid rod.
    """
    found = _SIZE.fullmatch("".join(normalise(text).lower().split()))
    kind = found and next((key for key, prefix in _PREFIXES.items() if re.fullmatch(prefix, found["prefix"])), None)
    if found and kind:
        sizes = [float(f"{each}e-3") for each in re.findall(_NUMBER, found["numbers"])]
        if kind == "box" and len(sizes) == 2:
            sizes.insert(0, sizes[0])
        if kind == "pipe" and len(sizes) == 1:
            sizes.append(sizes[0] / 2)
        # A size under 1 mm was written in m.
        if len(sizes) == len(DIMENSIONS[kind]) and min(sizes) >= 1e-3 and not (kind == "pipe" and found["radius"]):
            radius = {"radius": float(f"{found['radius']}e-3")} if found["radius"] else {}
            return {"kind": kind, **dict(zip(DIMENSIONS[kind], sizes, strict=True)), **radius}
    raise InputError(
        "steel.size", "“{text}” is not a size in mm like H-500x200x10x16 r13, □-450x450x19 or φ-165.2x6", text=text[:40]
    )


def size_text(section: Mapping[str, Any]) -> str:
    """The size of a steel section with these fields. It is empty if a dimension is missing."""
    sizes: list[Any] = [section.get(key) for key in DIMENSIONS.get(section.get("kind") or "", ())]
    if not sizes or not all(isinstance(each, int | float) for each in sizes):
        return ""
    radius = f" r{1000 * section['radius']:.9g}" if section.get("radius") else ""
    return f"{_SYMBOLS[section['kind']]}-{'x'.join(f'{1000 * each:.9g}' for each in sizes)}{radius}"
