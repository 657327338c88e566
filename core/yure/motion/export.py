"""Motions written for other programs."""

import re
from pathlib import Path

from yure.base.files import FilePath
from yure.base.messages import InputError
from yure.base.outputs import check_written_by_yure, write_text
from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.motion import purpose
from yure.motion.motion import Motion, expect_motion, failed_fit
from yure.show import export
from yure.show.table import Column, Table
from yure.show.units import SECOND, Unit


def _purpose(motion: Motion) -> list[str]:
    """The note of what the wave was fitted to, as a list of one cell. Empty if there is nothing to note."""
    text = purpose.written(motion.fitted, motion.use, has_failed=failed_fit() in motion.notices)
    return [text] if text else []


def _components(motion: Motion, vertical: bool) -> dict[str, Floats]:
    """The accelerations to write, by name. The vertical one is included if it is asked for and the motion has one."""
    horizontal = dict(zip("XY", motion.acceleration, strict=False))
    return horizontal | {"UD": motion.vertical} if vertical and motion.vertical is not None else horizontal


def write_csv(motion: Motion, path: FilePath, *, vertical: bool = False) -> None:
    """One heading row, then time and one column a component in m/s². A design wave's purpose ends the heading row."""
    components = _components(motion, vertical)
    heading = ",".join(["time (s)", *(f"{axis} (m/s2)" for axis in components), *_purpose(motion)])
    row = "{:.12g}" + ",{:.10g}" * len(components)
    rows = map(row.format, motion.time.tolist(), *(values.tolist() for values in components.values()), strict=True)
    write_text(path, ".csv", "\n".join([heading, *rows, ""]))


def paths_for(components: int, path: FilePath, *, vertical: bool = False) -> list[Path]:
    """The files that a motion is written to.

    AT2 holds one component, so a pair goes to NAME_X.AT2 and NAME_Y.AT2, and a `vertical` one to NAME_UD.AT2.
    """
    path = Path(path)
    if motion_kind(path) != ".at2":
        return [path]
    x, y, upward = (path.with_stem(f"{path.stem}_{axis}") for axis in ("X", "Y", "UD"))
    return ([path] if components == 1 else [x, y]) + ([upward] if vertical else [])


def write_at2(motion: Motion, path: FilePath, *, vertical: bool = False) -> list[Path]:
    components = _components(motion, vertical)
    paths = paths_for(motion.components, path, vertical="UD" in components)
    title = re.sub(r"\s+", " ", motion.name) or "Untitled"
    for target, (axis, acceleration) in zip(paths, components.items(), strict=True):
        values = acceleration / GRAVITY
        fields = [f"{value:15.7E}" for value in values * (abs(values) > 1e-90)]
        header = [
            " ".join(["Written by Yure", *_purpose(motion)]),
            f"{title}, {axis}",
            "ACCELERATION TIME SERIES IN UNITS OF G",
            f"NPTS={motion.samples:7}, DT= {motion.dt:.10g} SEC",
        ]
        write_text(
            target, ".at2", "\n".join([*header, *("".join(fields[i : i + 5]) for i in range(0, len(fields), 5)), ""])
        )
    return paths


def write_workbook(motion: Motion, path: FilePath, *, vertical: bool = False) -> None:
    columns = [Column(axis, values, Unit("m/s2")) for axis, values in _components(motion, vertical).items()]
    columns += [Column(text, []) for text in _purpose(motion)]
    if motion.samples > export.SHEET_ROWS:
        raise InputError(
            "motion.sheet", "a sheet holds at most {limit:,} samples; write CSV", limit=export.SHEET_ROWS
        ).at(file=path)
    export.write_workbook(
        [Table(motion.name, [Column("time", motion.time.round(12), SECOND), *columns])], path, "motion"
    )


def motion_kind(path: FilePath) -> str:
    ending = Path(path).suffix.lower()
    return ending if ending in (".at2", ".xlsx") else ".csv"


def write_motion(motion: Motion, path: FilePath, *, vertical: bool = False) -> list[Path]:
    if motion_kind(path) == ".at2":
        return write_at2(motion, path, vertical=vertical)
    (write_workbook if motion_kind(path) == ".xlsx" else write_csv)(motion, path, vertical=vertical)
    return [Path(path)]


def save_motion(motion: Motion, path: FilePath, *, vertical: bool = False) -> list[Path]:
    """Write a motion to a file.

    The ending of `path` chooses the format. `.csv` and `.xlsx` hold time in s and acceleration in m/s². `.AT2` is
    PEER's format, in g. If `motion` is a fitted wave, the file notes its target, and `read_motion` reads that back.

    Only the horizontal components are written, unless `vertical` is true. A motion's vertical component then goes to a
    column `UD (m/s2)`, or to NAME_UD.AT2.

    Returns the paths written. An AT2 file holds one component, so a pair goes to NAME_X.AT2 and NAME_Y.AT2.

    Example:
        yure.save_motion(yure.example_motion("pulse"), "pulse.csv")
    """
    expect_motion(motion)
    if Path(path).suffix.lower() != motion_kind(path):
        raise InputError("motion.ending", "must end in .csv, .xlsx or .AT2").at(file=path)
    for each in paths_for(motion.components, path, vertical=vertical and motion.vertical is not None):
        check_written_by_yure(each, "motion")
    return write_motion(motion, path, vertical=vertical)
