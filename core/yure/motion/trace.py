"""One component as a file holds it, and what its label says about its direction."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from yure.base import limits
from yure.base.messages import InputError, Message
from yure.base.values import Floats

# The band and instrument letters of a SEED channel code, such as HN in HNZ.
_CHANNEL = r"[BHESC][NGLH]"
UPWARD = r"上下(?![流限線弦段端部階層水])|鉛直(?!アレ)"
"""The Japanese words for vertical, but not as part of upstream–downstream (上下流), vertical array and the like."""
_UPWARD = rf"{UPWARD}|(?<![層軸にと])垂直(?!アレ)|竖[向直]|垂向"
_PREFIX = r"(?:ACC(?:EL)?|A)?"
_SURELY_VERTICAL = (
    rf"{_PREFIX}U-?D\d?|ACC(?:EL)?[ZV]\d?|UPDO(?:WN)?|\w*DWN|VRT|VERT(?:I[CK]ALE?)?|{_CHANNEL}Z\w{{0,2}}|{_UPWARD}"
)
# These also stand for a zone factor, a depth, a version or a horizontal axis.
_PERHAPS_VERTICAL = r"A?Z|D-?U|UP|DOWN|U|X?V\d?|VER"
_SURELY_HORIZONTAL = rf"{_PREFIX}(?:E-?W|N-?S)[12]?|HOR(?:IZ\w*)?|{_CHANNEL}[NE]|[東东]西|南北|水平"
# Words that stand beside a direction and name nothing else.
_FILLER = r"A|ACC\w*|G|GAL|CH\w*|COMP\w*|DIR\w*|AXIS|\d+"
# Phrases in which a direction's word means something else, as in “Z=1.0”, “scaled up” and “ver. 2”.
_NO_DIRECTION = re.compile(
    r"(?<![A-Z])(?:[UVXYZ] ?= ?[-+]?[\d.]*|VER[. ]*\d[\d.]*|V\d\.\d+|VERTICAL[-_ ]ARRAY"
    r"|(?:SCALED?|SPED|ROUNDED)[-_ ](?:UP|DOWN)(?![A-Z])"
    r"|(?:UP[-_/ ])?(?:UP|DOWN)[-_ ]?(?:STREAM|HOLE|SCAL|SAMPL|SLOPE|GOING)[A-Z]*)"
)
_AZIMUTHS = (
    (rf"{_PREFIX}(?:E-?W[12]?|X)|E|EAST|{_CHANNEL}E\d*|[東东]西", 90.0),
    (rf"{_PREFIX}(?:N-?S[12]?|Y)|N|NORTH|{_CHANNEL}N\d*|南北", 0.0),
    (r"W-?E|W|WEST", 270.0),
    (r"S-?N|S|SOUTH", 180.0),
)


@dataclass(frozen=True, eq=False)
class Trace:
    """One component of a record, with the `name` that its file gives it and its time step `dt` in s."""

    name: str
    dt: float
    acceleration: Floats
    """In m/s²."""
    title: str = ""
    recording: str = ""
    """A key shared by all components from one sensor in one earthquake. Empty if the file does not say."""
    purpose: str = ""
    """The note of what the wave was fitted to, if Yure wrote the file."""
    settled_vertical: bool | None = None
    """Whether it is vertical, where the other columns' headings decide that. With None its own name does."""

    def __post_init__(self) -> None:
        if not 1e-6 <= self.dt <= 10:
            raise InputError("record.step", "a time step of {dt:g} s cannot be right", dt=self.dt)
        check_length(len(self.acceleration))

    @property
    def pga(self) -> float:
        return float(abs(self.acceleration).max())

    @property
    def is_vertical(self) -> bool:
        return is_vertical(self.name) if self.settled_vertical is None else self.settled_vertical

    @property
    def azimuth(self) -> float | None:
        return azimuth(self.name)


@dataclass(frozen=True)
class Record:
    """All the components that one file holds, in the file's order."""

    source: str
    format: str
    traces: tuple[Trace, ...]
    notices: tuple[Message, ...] = ()
    is_chosen: bool = False
    """Whether the user picked these channels from a larger set."""


def check_length(count: int) -> None:
    if not 2 <= count <= limits.SAMPLES:
        raise InputError(
            "record.length", "has {count:,} samples; 2 to {limit:,} are allowed", count=count, limit=limits.SAMPLES
        )


def not_acceleration(quantity: str | Message) -> InputError:
    return InputError("record.quantity", "holds {quantity}, not acceleration", quantity=quantity)


def too_long() -> InputError:
    return InputError("record.long", "has more than {limit:,} samples", limit=limits.SAMPLES)


def spaced(label: str) -> str:
    """Put a space between a direction and a quantity: `UDacc` becomes `UD acc`, and `velNS` becomes `vel NS`."""
    return re.sub(
        r"(?i)(?<![a-z])(ns|ew|ud|[xyz])(?=acc|vel|disp)|(acc|vel|disp)(?=(?:ns|ew|ud)(?![a-z]))", r"\1\2 ", label
    )


def _words(label: str) -> list[str]:
    """The words of a label in upper case, without units such as cm/s. Both `acc_NS (gal)` and `NS成分` yield NS."""
    text = re.sub(r"(?<![A-Z])(?:(N)/(S)|(E)/(W)|(U)/(D))(?![A-Z\d])", r"\1\3\5-\2\4\6", spaced(label).upper())
    text = re.sub(r"[A-Z]+/\S+", "", _NO_DIRECTION.sub(" ", text))
    return re.findall(rf"[A-Z]-[A-Z](?![A-Z])|[A-Z0-9]+|{_UPWARD}|[東东]西|南北|水平", text)


def without_direction(label: str) -> str:
    """What a label says besides its direction: `ELCENTRO` for `El Centro NS`."""
    parts = re.findall(
        r"[A-Z]-[A-Z](?![A-Z])|[A-Z0-9]+|[東东]西|南北|\w", re.sub(r"\b([NE])/([SW])\b", r"\1\2", spaced(label).upper())
    )
    return "".join(part for part in parts if azimuth(part) is None and part != "_")


def vertical_word(label: str) -> str:
    """The word by which a label names the vertical, in upper case. Empty if it does not.

    Of several directions the last one holds, since a station's or a wave's name comes first. A word that is only
    perhaps vertical gives way to any sure direction.
    """
    words = _words(label)
    # A remark, as in “UD (half of NS)”, counts only if the name before it gives no direction.
    for part in (_words(re.split(r"[(\[=]", label)[0]), words):
        if sure := [word for word in part if re.fullmatch(f"{_SURELY_VERTICAL}|{_SURELY_HORIZONTAL}", word)]:
            # “Vertical, 2/3 of horizontal” is vertical.
            last = ([word for word in sure if not word.startswith(("HOR", "水平"))] or sure)[-1]
            return last if re.fullmatch(_SURELY_VERTICAL, last) else ""
    # After a name, V2 is a version.
    named = [word for word in words if not re.fullmatch(_FILLER, word)]
    is_alone = len(named) == 1 and not re.search(r"[^\W\x00-\x7f]", re.sub("加速度|方向|成分", "", label))
    axes = [word for word in named if re.fullmatch(f"{_PERHAPS_VERTICAL}|[XY]|H[12]", word)]
    axes = [word for word in axes if is_alone or not re.fullmatch(r"V\d", word)]
    return axes[-1] if axes and re.fullmatch(_PERHAPS_VERTICAL, axes[-1]) else ""


def is_vertical(label: str) -> bool:
    return bool(vertical_word(label))


def is_surely_vertical(label: str) -> bool:
    """Whether a label has a word such as UD or 鉛直, which unlike Z, V or Up means nothing but vertical."""
    return re.fullmatch(_SURELY_VERTICAL, vertical_word(label)) is not None


def azimuth(label: str) -> float | None:
    """The direction that a label names, in degrees clockwise from north. None if it names none."""
    # A named direction takes precedence over a bare number, which may be a scaling level as in “Taft 50 EW”.
    for word in sorted(_words(label), key=str.isdigit):
        for pattern, degrees in _AZIMUTHS:
            if re.fullmatch(pattern, word):
                return degrees
        if bearing := re.fullmatch(r"([NS])(\d{1,3})([EW])", word):
            turn = int(bearing[2]) * (1 if (bearing[1] == "N") == (bearing[3] == "E") else -1)
            return float((turn + (180 if bearing[1] == "S" else 0)) % 360)
        # A lone 1, 2 or 3 is a channel number.
        if re.fullmatch(r"0|\d{2,3}", word) and int(word) <= 360:
            return float(int(word) % 360)
    return None


_COMPONENT_IN_NAME = re.compile(
    rf"(?<![A-Za-z])(?i:N-?S|E-?W|U-?D)(?![A-Za-z])|{UPWARD}|南北|東西|(?<![A-Za-z])Z(?=方向|成分)|"
    r"(?<=[-_ (])(?i:up(?=\))|vert(?:ical)?(?![a-z]|[-_ ]array)|ver(?=$|\.[a-z]))|"
    r"(?:(?<=[a-z\d])(?:NS|EW|UD)|DWN|(?<=[-_.])(?:\d{3}|(?i:(?<!scaled.)up|vertical)|[VZ]|[BH][NH][ENZ]))(?=$|\.)"
)


def component_in_name(path: str) -> tuple[str, str]:
    """The path with * in place of its component, and the component: `TAK-090` gives `TAK-*` and `090`."""
    name = unicodedata.normalize("NFKC", Path(path).name)
    found = [*_COMPONENT_IN_NAME.finditer(name)]
    if not found:
        return path, ""
    return str(Path(path).with_name(f"{name[: found[-1].start()]}*{name[found[-1].end() :]}")), found[-1][0].upper()


def may_be_vertical(path: str) -> bool:
    """Whether a file's name has a part, such as `_V`, that may mean vertical but as often means something else."""
    return re.search(r"[-_]V[-_]|(?:[-_.]V|[A-Z](?:UD|UP|VER|VRT))(?=$|\.)", Path(path).name) is not None


def quantity_in_name(name: str) -> str | None:
    """`velocity` or `displacement`, if the name of a file or sheet ends with that quantity.

    `50kine` and `vel50` do not count, because they give the level that an acceleration record was scaled to.
    """
    stem = re.sub(r"(?i)\.(?:csv|txt|dat|xlsx|tsv|prn|out)$", "", name)
    ending = r"(?:\s*\([^)]*\)|[-_ .](?:NS|EW|UD|[XYZ]))?$"
    words = {
        "velocity": r"vel(?:ocity)?|vt2|(?<!加)速度(?:波形)?",
        "displacement": r"disp?|dsp|dt2|displacement|変位(?:波形)?",
    }
    return next((key for key, word in words.items() if re.search(rf"(?i)(?<![a-z])(?:{word}){ending}", stem)), None)
