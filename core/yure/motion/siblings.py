"""Which files are components of one recording."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from yure.base.messages import InputError, Message, message
from yure.motion.formats.blocks import NAME, Blocks
from yure.motion.formats.layout import Layout
from yure.motion.source import Source
from yure.motion.trace import Record, azimuth, component_in_name, is_vertical

# The most neighbouring files that are opened, since a folder of thousands would take minutes to read. The candidates
# are files of similar size, with the most similar names first.
_MOST_CANDIDATES = 24
# Fewer are opened where siblings are only named, since a script may read every file of the folder in turn.
_MOST_FOR_A_NOTICE = 8
# The number of characters that a component takes in a file's name, as in N75W.
_LONGEST_COMPONENT = 4


def complement(first: str, second: str) -> bool:
    """Whether components with these names can belong to one recording: at right angles, or just one vertical."""
    if is_vertical(first) or is_vertical(second):
        return is_vertical(first) != is_vertical(second)
    a, b = azimuth(first), azimuth(second)
    return first != second if a is None or b is None else abs((a - b) % 180 - 90) <= 2


def belongs(record: Record, group: Sequence[Record]) -> bool:
    """Whether `record` is a further component of the recording in `group`."""
    trace = record.traces[0]
    return (
        len(record.traces) == 1
        and bool(trace.recording)
        and sum(not member.traces[0].is_vertical for member in (*group, record)) <= 2
        and all(
            len(member.traces) == 1
            and (member.format, member.traces[0].recording, member.traces[0].dt)
            == (record.format, trace.recording, trace.dt)
            and complement(member.traces[0].name, trace.name)
            for member in group
        )
    )


def with_siblings(
    record: Record, given: Sequence[Record] = (), taken: Collection[str] = (), most: int = _MOST_CANDIDATES
) -> list[Record]:
    """`record` and the other components of its recording: from `given` first, then from its folder.

    No more than `most` files of the folder are opened.
    """
    group = [record]
    for other in given:
        if belongs(other, group):
            group.append(other)
    if len(record.traces) == 1 and record.traces[0].recording:
        for path in _neighbours(Path(record.source))[:most]:
            if len(group) == 3:
                break
            with suppress(InputError):
                source = Source.open(path)
                if source.path not in taken and source.describes_itself and belongs(other := source.read(), group):
                    group.append(other)
    return group


def left_unread(record: Record) -> list[Message]:
    """A notice that names the files of the recording's other components, if `record` is one component read alone."""
    if len(record.traces) > 1:
        return []
    if record.format == NAME:
        paths = named_siblings(record.source)
    else:
        paths = [each.source for each in with_siblings(record, most=_MOST_FOR_A_NOTICE)[1:]]
    notice = message(
        "record.siblings",
        "One component was read. Others are in the same folder: {names}. To use both horizontals, give both files.",
        names=", ".join(sorted(Path(path).name for path in paths)),
    )
    return [notice] if paths else []


def with_pairing_notice(group: Sequence[Record]) -> list[Record]:
    """Add a notice if two horizontal components were paired although their files' names are unlike.

    Files are paired by their headers, and a scaled copy has the same header as its original.
    """
    horizontal = [each for each in group if not each.traces[0].is_vertical]
    names = [Path(each.source).name.casefold() for each in horizontal]
    if len(names) != 2:
        return list(group)
    stems = {name.replace(each.traces[0].name.casefold(), "") for name, each in zip(names, horizontal, strict=True)}
    differences = sum(a != b for a, b in zip(*names, strict=False))
    if len(stems) == 1 or (len(names[0]) == len(names[1]) and differences <= _LONGEST_COMPONENT):
        return list(group)
    notice = message(
        "record.unlike-names",
        "“{first}” and “{second}” were paired by their headers. Check that neither is a scaled copy.",
        first=Path(horizontal[0].source).name,
        second=Path(horizontal[1].source).name,
    )
    return [replace(group[0], notices=(*group[0].notices, notice)), *group[1:]]


def named_siblings(path: str) -> list[str]:
    """The files beside `path` whose names differ from it only in the component.

    Plain tables are paired in this way, because they have no header that names the recording.
    """
    pattern, component = component_in_name(path)
    found, components = [], [component]
    for other in sorted(_files_beside(Path(path))) if component else ():
        other_pattern, other_component = component_in_name(str(other))
        if other_pattern == pattern and all(complement(known, other_component) for known in components):
            found.append(str(other))
            components.append(other_component)
    return found


def are_alike(first: str, second: str) -> bool:
    """Whether two names differ only in the component, or in one or two adjacent characters as numbered channels do."""
    if component_in_name(first)[0] == component_in_name(second)[0]:
        return True
    differences = [place for place, (a, b) in enumerate(zip(first, second, strict=False)) if a != b]
    return len(first) == len(second) and differences[-1] - differences[0] < 2


def _direction_of(table: Source) -> str:
    with suppress(InputError):
        return Blocks(table.lines, Layout()).parts[0].stated.component or table.component
    return table.component


def sibling_tables(table: Source, among: Sequence[Source]) -> list[Source]:
    """The other components of a table's recording: from `among`, then from files beside it that are named alike."""
    found, components = [], [_direction_of(table)]
    for other in among if components[0] else ():
        is_alike = other.path != table.path and are_alike(table.path, other.path)
        if is_alike and (component := _direction_of(other)) and all(complement(each, component) for each in components):
            found.append(other)
            components.append(component)
    for path in named_siblings(table.path) if Path(table.path).is_absolute() else ():
        component = component_in_name(path)[1]
        with suppress(InputError):
            if all(each.path != path for each in found) and all(complement(each, component) for each in components):
                found.append(Source.open(path))
                components.append(component)
    return found


def _files_beside(path: Path) -> Iterator[Path]:
    with suppress(OSError):
        yield from (other for other in path.parent.iterdir() if other != path and other.is_file())


def _neighbours(path: Path) -> list[Path]:
    with suppress(OSError):
        size = path.stat().st_size
        like_sized = [other for other in _files_beside(path) if size / 2 < other.stat().st_size < size * 2]
        like_sized.sort(
            key=lambda other: (-sum(a == b for a, b in zip(other.name, path.name, strict=False)), other.name)
        )
        return like_sized
    return []
