"""From files to motions."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from yure.base.files import FilePath, reading
from yure.base.messages import InputError, Message, message
from yure.base.units import AccelerationUnit
from yure.motion import purpose, verticals
from yure.motion.formats import blocks
from yure.motion.formats.layout import Layout
from yure.motion.motion import Motion, check_same_step, failed_fit, use_of_pair
from yure.motion.siblings import are_alike, left_unread
from yure.motion.source import NO_RECORD, Contents, left_out_of_archive
from yure.motion.trace import Record, Trace, azimuth, component_in_name, is_surely_vertical, without_direction

_MIXED = message("record.mixed", "The components are from different sensors or earthquakes.")
# Pairs of headings that name two axes: longitudinal and transverse, or fault-normal and fault-parallel.
_NAMED_AXES = r"l t|long\w* tran\w*|fn fp|橋軸(?:方向)? 橋軸直角(?:方向)?"
_CHANNEL = re.compile(
    r"(?i)(?:ch(?:annel)?|comp(?:onent)?|col(?:umn)?|dir(?:ection)?|[ah]|成分|方向|水平)?[\s._]*\d{1,2}"
)


def read_record(path: FilePath, layout: Layout | None = None) -> Record:
    """Read all the channels of a file or an archive.

    If there are more than three, `layout.columns` chooses among them.
    """
    contents = Contents.open(path)
    is_several = len(contents.sources) > 1
    # In an archive of several files the numbers choose channels, whatever the files' format.
    each = layout.replace(columns=None) if layout and is_several else layout
    record = _whole_archive(str(path), contents, each) if contents.is_archive else contents.sources[0].read(layout)
    if not (layout and layout.columns) or (
        not is_several and (record.format == blocks.NAME or len(record.traces) <= 3)
    ):
        return record
    if max(layout.columns) > len(record.traces):
        raise _too_many(record.source, record.traces)
    return replace(record, traces=tuple(record.traces[number - 1] for number in layout.columns), is_chosen=True)


def _whole_archive(path: str, contents: Contents, layout: Layout | None) -> Record:
    """The channels of all the files in an archive, as one record."""
    records, refusals = [], []
    for source in contents.sources:
        try:
            records.append(source.read(layout))
        except InputError as error:
            if error.code == "record.many-columns" and len(contents.sources) > 1:
                raise InputError("record.unpack", "has many columns; unpack the archive to choose among them").at(
                    file=source.path
                ) from None
            if error.code not in NO_RECORD:
                raise
            refusals.append(error)
    if not records:
        raise refusals[0]
    left_out = [*contents.left_out, *(Path(error.file or "").name for error in refusals)]
    notices = [
        *(notice for each in records for notice in each.notices),
        *([left_out_of_archive(contents, left_out)] if left_out else []),
    ]
    is_one = all(
        are_alike(records[0].source, each.source) and (trace.is_vertical or trace.azimuth is not None)
        for each in records
        for trace in each.traces
    )
    # A plain table does not say which recording it belongs to. Files with unlike names are taken as different ones.
    traces = tuple(
        trace
        if each.format != blocks.NAME or is_one or len(records) == 1
        else replace(trace, title=_stem(each.source), recording=each.source)
        for each in records
        for trace in each.traces
    )
    return Record(path, records[0].format, traces, tuple(dict.fromkeys(notices)))


def sensors_of(record: Record) -> list[Record]:
    """Split a record into one record for each recording (one sensor in one earthquake) that it holds."""
    keys = dict.fromkeys(trace.recording for trace in record.traces)
    return [replace(record, traces=tuple(each for each in record.traces if each.recording == key)) for key in keys]


def _too_many(source: str, traces: Sequence[Trace]) -> InputError:
    names = [
        trace.name + (f" [{trace.title}]" if len({each.title for each in traces}) > 1 else "") for trace in traces[:24]
    ]
    listed = ", ".join(f"{number} {name}" for number, name in enumerate(names, 1)) + (", …" if len(traces) > 24 else "")
    error = InputError(
        "record.channels",
        "holds {count} channels ({channels}); choose up to three of one sensor (--columns)",
        count=len(traces),
        channels=listed,
    )
    return error.at(file=source)


def read_motion(
    first: FilePath,
    second: FilePath | None = None,
    *,
    unit: AccelerationUnit | None = None,
    dt: float | None = None,
    **layout: Any,
) -> Motion:
    """Read a ground motion from one or two record files.

    Agencies' formats such as K-NET, JMA and PEER AT2 are recognised, and so are plain tables, workbooks and archives.

    - `first`: a file's path. If it holds several components, the one nearer east–west becomes X and the other Y.
      Other components in files beside it are not read, but a notice names those files.
    - `second`: the file of the Y component. Each of the two files must then hold one component, and `first` is X.
    - `unit`: `g`, `gal`, `m/s2` or `mm/s2`, for a table whose column headings name no unit.
    - `dt`: the time step in s, for a table without a time column.

    If a table's layout is misjudged, give any of these. Columns count from 1.

    - `skip_lines`: the number of header lines.
    - `columns`: the columns or channels to read.
    - `time_column`: the column of times, or 0 for none.
    - `arrangement`: `columns` if each column is a component, or `rows` if the samples run along each line.
    - `field_width`: the number of characters in each fixed-width field.

    Returns a `Motion` in m/s². Its `notices` say what was assumed or left out.

    Example:
        motion = yure.read_motion("record.csv")
        motion.pga, motion.notices
    """
    asked = Layout(unit=unit, dt=dt, **layout)
    return motion_in_order([read_record(path, asked) for path in (first, second) if path is not None])


def motion_in_order(records: Sequence[Record]) -> Motion:
    """A motion from one record, or from two in the order given: the first is X and the second Y."""
    if len(records) == 1:
        record = _one_sensor(records[0])
        return motion_by_direction([replace(record, notices=(*record.notices, *left_unread(record)))])
    if len(records) != 2:
        raise InputError("record.file-count", "give one or two record files, not {count}", count=len(records))
    for record in records:
        if len(record.traces) > 1:
            raise InputError("record.several", "holds several components, so give it alone").at(file=record.source)
        if record.traces[0].is_vertical:
            raise only_vertical(record)
    traces = [record.traces[0] for record in records]
    _check_one_depth(records[1].source, traces)
    recordings = {trace.recording for trace in traces}
    is_mixed = len(recordings - {""}) > 1 and traces[0].title != traces[1].title
    return motion_of(records, traces, None, [_MIXED] if is_mixed else [])


def _one_sensor(record: Record) -> Record:
    """Check that a record holds one sensor's channels.

    From a KiK-net record with both sensors, take the surface one.
    """
    sensors = sensors_of(record)
    if (
        len(sensors) == 2
        and [re.sub(r"\D", "", each.traces[0].name) for each in sensors] in (["1", "2"], ["2", "1"])
        and len(record.traces) > 3
    ):
        surface = max(sensors, key=lambda each: each.traces[0].name[-1])
        chosen = message(
            "record.surface", "The surface sensor was read. The borehole's channels can be chosen instead (--columns)."
        )
        return replace(surface, notices=(*surface.notices, chosen))
    if len(sensors) > 1 and (len(record.traces) > 3 or (record.format == blocks.NAME and not record.is_chosen)):
        raise _too_many(record.source, record.traces)
    if record.format != blocks.NAME:
        _check_one_depth(record.source, record.traces)
    if len(sensors) > 1 and len({trace.title for trace in record.traces}) > 1:
        return replace(record, notices=(*record.notices, _MIXED))
    return record


def _check_one_depth(source: str, traces: Sequence[Trace]) -> None:
    """Refuse a mix of KiK-net's borehole channels (NS1, EW1) and surface channels (NS2, EW2)."""
    if len({trace.name[-1] for trace in traces if re.fullmatch(r"(NS|EW)[12]", trace.name)}) > 1:
        raise InputError("record.sensors", "a borehole component cannot be paired with one from the surface").at(
            file=source
        )


def motion_by_direction(records: Sequence[Record]) -> Motion:
    """A motion whose X is the component nearer east–west.

    Components without a direction keep their order, and a third one is taken as the vertical.
    """
    traces = [trace for record in records for trace in record.traces]
    horizontal = [trace for trace in traces if not trace.is_vertical]
    vertical = next((trace for trace in traces if trace.is_vertical), None)
    notices = list[Message]()
    if not horizontal:
        raise only_vertical(records[0])
    if len(traces) > 3:
        raise _too_many(records[0].source, traces)
    if len(horizontal) == 3 and horizontal[2].azimuth is not None and records[0].format != blocks.NAME:
        raise _too_many(records[0].source, traces)
    if len(horizontal) == 3 and _are_three_waves(records, horizontal):
        raise InputError(
            "record.channels",
            "has three horizontal waves ({names}). Choose the one or two columns of one motion (--columns), or give "
            "each motion its own file. If one is vertical, head it “UD”",
            names=", ".join(trace.name for trace in horizontal),
        ).at(file=records[0].source)
    if vertical and records[0].format == blocks.NAME:
        notices += verticals.notices(vertical, horizontal)
    notices += verticals.left_out([trace for trace in traces if trace.is_vertical][1:])
    if len(horizontal) == 3:
        vertical = horizontal.pop()
        notices.append(
            message("record.third-vertical", "No component is marked as vertical; the third was taken to be.")
        )
    azimuths = [trace.azimuth for trace in horizontal]
    eastward = [abs(math.sin(math.radians(each))) for each in azimuths if each is not None]
    if len(eastward) == 2 and eastward[1] > eastward[0] + 1e-9:
        horizontal.reverse()
    return motion_of(records, horizontal, vertical, notices)


def _are_three_waves(records: Sequence[Record], traces: Sequence[Trace]) -> bool:
    """Whether the third has a direction, or the columns are named as waves are, such as El Centro, Taft and Kobe."""
    # A bare number in a table's heading is as often a channel or a level as an azimuth.
    if azimuth(re.sub(r"(?<![A-Za-z\d])\d+", "", traces[2].name)) is not None:
        return True
    is_table = len(records) == 1 and records[0].format == blocks.NAME and not records[0].is_chosen
    are_named = len({each.name for each in traces if len(each.name) > 1}) == 3
    return is_table and are_named and not _are_components(*traces[:2])


def only_vertical(record: Record) -> InputError:
    if record.format == blocks.NAME and record.traces[0].name == component_in_name(record.source)[1]:
        return InputError(
            "record.vertical",
            "is a vertical component by its name; a horizontal one is needed. If it is one, rename it",
        ).at(file=record.source)
    if record.format == blocks.NAME and not is_surely_vertical(name := record.traces[0].name):
        return InputError(
            "record.vertical",
            "“{name}” seems to be vertical; a horizontal component is needed. If it is one, add its direction, such as "
            "“NS”, to the heading",
            name=name,
        ).at(file=record.source)
    return InputError("record.vertical", "holds a vertical component; a horizontal one is needed").at(
        file=record.source
    )


def _are_components(first: Trace, second: Trace) -> bool:
    """Whether two columns' headings show them to be one motion: they differ only in direction or channel number."""
    titles = [re.sub(r"(?i)加速度|acc(?:el(?:eration)?)?", "", each.name).strip(" _") for each in (first, second)]
    if first.azimuth is not None and second.azimuth is not None:
        return without_direction(titles[0]) == without_direction(titles[1])
    if re.fullmatch(_NAMED_AXES, " ".join(sorted(titles)), re.IGNORECASE):
        return True
    return titles[0] != titles[1] and all(_CHANNEL.fullmatch(each) for each in titles)


def _pairing_notices(first: Trace, second: Trace) -> list[Message]:
    """A notice unless two columns are clearly one motion. They may be two earthquakes, or one scaled to two levels."""
    if _are_components(first, second):
        return []
    return [
        message(
            "record.paired",
            "“{first}” and “{second}” were taken as X and Y of one motion. If they are two motions, read each column "
            "alone.",
            first=first.name,
            second=second.name,
        )
    ]


def motion_of(
    records: Sequence[Record], horizontal: list[Trace], vertical: Trace | None, notices: list[Message]
) -> Motion:
    first, last = horizontal[0], horizontal[-1]
    with reading(records[-1].source):
        check_same_step(first.dt, last.dt)
    if (
        last is not first
        and first.azimuth is not None
        and last.azimuth is not None
        and abs((first.azimuth - last.azimuth) % 180 - 90) > 2
    ):
        notices.append(
            message(
                "record.not-square",
                "The components {first} and {second} are not at right angles.",
                first=first.name,
                second=last.name,
            )
        )
    if len(records) == 1 and records[0].format == blocks.NAME and not records[0].is_chosen and last is not first:
        notices += _pairing_notices(first, last)
    if vertical and not math.isclose(vertical.dt, first.dt, rel_tol=1e-6):
        notices += verticals.left_out([vertical])
        vertical = None
    with reading(records[0].source):
        stated = [_with_purpose(trace) for trace in (first, last)]
        notices += [notice for each in stated for notice in each.notices]
        return Motion.of(
            [trace.acceleration for trace in horizontal],
            first.dt,
            vertical.acceleration if vertical else None,
            name=first.title or " + ".join(_stem(record.source) for record in records[:2]),
            labels=tuple(trace.name for trace in horizontal),
            provenance=tuple(
                message(
                    "made.read",
                    "Read from {file} ({format})",
                    file=Path(record.source).name,
                    format=_format_name(record.format),
                )
                for record in records
            ),
            notices=tuple(dict.fromkeys([*(notice for record in records for notice in record.notices), *notices])),
            **use_of_pair(*stated),
        )


def _with_purpose(trace: Trace) -> Motion:
    """A motion of two samples that only carries the purpose and use noted in the trace's file, for `use_of_pair`."""
    made_for, use, has_failed = purpose.parsed(trace.purpose) if trace.purpose else (None, None, False)
    notices = [failed_fit()] if has_failed else []
    return Motion(dt=trace.dt, acceleration=trace.acceleration[:2], purpose=made_for, use=use, notices=notices)


def _format_name(name: str) -> Message | str:
    return message("format.columns", "columns") if name == "columns" else name


def _stem(source: str) -> str:
    return re.sub(r"\.(csv|txt|dat|xlsx|tsv|prn|acc|out)$", "", Path(source).name, flags=re.IGNORECASE).replace(
        ".xlsx#", " "
    )
