"""Importing many record files or folders at once. One bad file does not stop the rest."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from yure.base.messages import InputError, Message
from yure.base.progress import Progress
from yure.motion import verticals
from yure.motion.formats.blocks import STATED, Blocks
from yure.motion.formats.layout import Layout
from yure.motion.motion import Motion
from yure.motion.reading import motion_by_direction, motion_of, only_vertical, sensors_of
from yure.motion.siblings import with_pairing_notice, with_siblings
from yure.motion.source import NO_RECORD, Contents, Source, left_out_of_archive
from yure.motion.trace import Record


@dataclass
class Imported:
    motions: list[Motion] = field(default_factory=list)
    errors: list[InputError] = field(default_factory=list)
    notices: list[Message] = field(default_factory=list)
    undescribed: list[Source] = field(default_factory=list)
    """Tables that cannot be read until the user gives or confirms their unit, time step or layout."""


def run_import(paths: Iterable[Path]) -> Iterator[Progress[Imported]]:
    """Read every file under `paths`, then join the components of each recording into motions."""
    files, imported = list(dict.fromkeys(_files(paths))), Imported()
    recordings: dict[str, list[Record]] = defaultdict(list)
    for done, path in enumerate(files, 1):
        try:
            contents = Contents.open(path)
        except InputError as error:
            imported.errors.append(error)
            continue
        left_out = list(contents.left_out)
        for source in contents.sources:
            try:
                _classify(source, imported, recordings)
            except InputError as error:
                if contents.is_archive and error.code in NO_RECORD:
                    left_out.append(Path(source.path).name)
                else:
                    imported.errors.append(error.at(file=source.path))
        if left_out:
            imported.notices.append(left_out_of_archive(contents, left_out))
        yield Progress(0.8 * done / len(files), imported)
    used: set[str] = set()
    for records in recordings.values():
        for record in records:
            if record.source not in used:
                group = with_siblings(record, [other for other in records if other.source not in used], used)
                used.update(member.source for member in group)
                try:
                    imported.motions += motions_of(with_pairing_notice(group))
                except InputError as error:
                    imported.errors.append(error)
                yield Progress(min(0.8 + 0.2 * len(used) / len(files), 1.0), imported)
    yield Progress(1.0, imported)


def _classify(source: Source, imported: Imported, recordings: dict[str, list[Record]]) -> None:
    """File a source as a record in a known format, as a complete table, or as a table that the user must describe."""
    if source.describes_itself:
        record = source.read()
        recordings[record.traces[0].recording].append(record)
    elif motion := _complete_table(source):
        imported.motions.append(motion)
    else:
        imported.undescribed.append(source)


def _files(paths: Iterable[Path]) -> Iterator[Path]:
    for path in paths:
        if not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises for a name that is too long)
            yield path
        for folder, subfolders, names in os.walk(path):
            subfolders[:] = sorted(name for name in subfolders if not name.startswith((".", "__MACOSX")))
            yield from (
                Path(folder, name) for name in sorted(names) if not name.startswith((".", "~$")) and name != "Thumbs.db"
            )


def _complete_table(source: Source) -> Motion | None:
    """The motion in a table that gives its own unit and is read without any notice, or else None.

    Raises if the source holds no table of accelerations at all.
    """
    try:
        Blocks(source.lines, Layout())
    except InputError as error:
        # Any other refusal may go away once the user has said how to read it.
        if error.code in NO_RECORD:
            raise
    with suppress(InputError):
        motion = motion_by_direction([source.read()])
        if not motion.notices and not source.component:
            return motion
    return None


def motions_of(group: Sequence[Record]) -> list[Motion]:
    """The motions in a group of records.

    A file with several sensors gives one motion for each. Channels that do not form one motion give one motion each.
    """
    if len(group) == 1 and len(group[0].traces) > 3 and len(sensors := sensors_of(group[0])) > 1:
        return [motion for sensor in sensors for motion in motions_of([sensor])]
    traces = [(record, trace) for record in group for trace in record.traces]
    if len(traces) <= 3 and not all(trace.is_vertical for _, trace in traces):
        try:
            return [motion_by_direction(group)]
        except InputError as error:
            if error.code != "record.channels":
                raise
    dropped = verticals.left_out([trace for _, trace in traces if trace.is_vertical])
    motions = [motion_of([record], [trace], None, [*dropped]) for record, trace in traces if not trace.is_vertical]
    if not motions:
        raise only_vertical(group[0])
    return [
        motion.replace(name=f"{motion.name} ({number}: {motion.labels[0]})") for number, motion in enumerate(motions, 1)
    ]


def read_tables(sources: Sequence[Source], layout: Layout) -> list[Record]:
    """Read several tables with the same layout."""
    return [source.read(layout) for source in sources]


def confirmed(motion: Motion) -> Motion:
    """Move the notices of what was taken from the header into the provenance, once the user has seen them."""
    from_header = [notice for notice in motion.notices if notice.code == STATED]
    return motion.replace(
        notices=[each for each in motion.notices if each not in from_header],
        provenance=(*motion.provenance, *from_header),
    )
