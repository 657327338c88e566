"""Many files or folders at once. One bad file does not stop the rest."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from yure.messages import InputError, message
from yure.motion.formats.columns import Columns, Layout
from yure.motion.motion import Motion
from yure.motion.reading import Source, motion_by_direction, motion_of
from yure.motion.siblings import component_in_name, with_siblings
from yure.motion.trace import Record
from yure.progress import Progress


@dataclass
class Imported:
    motions: list[Motion] = field(default_factory=list)
    errors: list[InputError] = field(default_factory=list)
    undescribed: list[Source] = field(default_factory=list)
    """Tables that need the user to say what they are."""


def run_import(paths: Iterable[Path]) -> Iterator[Progress[Imported]]:
    files, found = list(dict.fromkeys(_files(paths))), Imported()
    recordings: dict[str, list[Record]] = defaultdict(list)
    for done, path in enumerate(files, 1):
        try:
            source = Source.open(path)
            if source.describes_itself:
                record = source.read()
                recordings[record.traces[0].recording].append(record)
            elif motion := _complete_table(source):
                found.motions.append(motion)
            else:
                found.undescribed.append(source)
        except InputError as error:
            found.errors.append(error.at(file=path))
        yield Progress(0.8 * done / len(files), found)
    used: set[str] = set()
    for records in recordings.values():
        for record in records:
            if record.source not in used:
                group = with_siblings(record, [other for other in records if other.source not in used], used)
                used.update(member.source for member in group)
                try:
                    found.motions += motions_of(group)
                except InputError as error:
                    found.errors.append(error)
                yield Progress(min(0.8 + 0.2 * len(used) / len(files), 1.0), found)
    yield Progress(1.0, found)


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
    """A table whose headings give the unit and whose reading leaves no doubt. Raises if there is no table at all."""
    Columns(source.lines, Layout())
    with suppress(InputError):
        motion = motion_by_direction([source.read()])
        if not motion.notices and not component_in_name(source.path)[1]:
            return motion
    return None


def motions_of(group: Sequence[Record]) -> list[Motion]:
    """One motion; or one a channel, where the channels do not make one."""
    traces = [(record, trace) for record in group for trace in record.traces]
    if len(traces) <= 3 and not all(trace.is_vertical for _, trace in traces):
        return [motion_by_direction(group)]
    vertical = message("record.is-vertical", "This is a vertical component. An analysis would apply it horizontally.")
    motions = [motion_of([record], [trace], None, [vertical] * trace.is_vertical) for record, trace in traces]
    return [
        motion.replace(name=f"{motion.name} ({number}: {motion.labels[0]})") for number, motion in enumerate(motions, 1)
    ]


def read_tables(sources: Sequence[Source], layout: Layout) -> list[Record]:
    """Each with the same layout. A lone column takes its direction from the file's name."""
    records = [source.read(layout) for source in sources]
    for index, record in enumerate(records):
        trace, component = record.traces[0], component_in_name(record.source)[1]
        if len(record.traces) == 1 and component and trace.azimuth is None and not trace.is_vertical:
            records[index] = replace(record, traces=(replace(trace, name=component),))
    return records
