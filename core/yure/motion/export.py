"""Motions written for other programs."""

import re
from pathlib import Path

from yure.files import FilePath, write_text
from yure.messages import InputError
from yure.motion.motion import Motion, expect_motion
from yure.units import GRAVITY


def write_csv(motion: Motion, path: FilePath) -> None:
    """One heading row, then time and one column a component in m/s²."""
    heading = ",".join(["time (s)", *(f"{axis} (m/s2)" for axis in "XY"[: motion.components])])
    row = "{:.12g}" + ",{:.10g}" * motion.components
    rows = (
        row.format(time, *values)
        for time, values in zip(motion.time.tolist(), motion.acceleration.T.tolist(), strict=True)
    )
    write_text(path, "\n".join([heading, *rows, ""]))


def at2_paths(motion: Motion, path: FilePath) -> list[Path]:
    """AT2 holds one component, so a pair goes to NAME_X.AT2 and NAME_Y.AT2."""
    path = Path(path)
    return [path] if motion.components == 1 else [path.with_stem(f"{path.stem}_{axis}") for axis in "XY"]


def write_at2(motion: Motion, path: FilePath) -> list[Path]:
    paths = at2_paths(motion, path)
    title = re.sub(r"\s+", " ", motion.name) or "Untitled"
    for target, axis, values in zip(paths, "XY", motion.acceleration / GRAVITY, strict=False):
        fields = [f"{value:15.7E}" for value in values * (abs(values) > 1e-90)]
        header = [
            "Written by Yure",
            f"{title}, {axis}",
            "ACCELERATION TIME SERIES IN UNITS OF G",
            f"NPTS={motion.samples:7}, DT= {motion.dt:.10g} SEC",
        ]
        write_text(target, "\n".join([*header, *("".join(fields[i : i + 5]) for i in range(0, len(fields), 5)), ""]))
    return paths


def save_motion(motion: Motion, path: FilePath) -> list[Path]:
    """As CSV or as PEER AT2, by the name's ending. Returns the files written: a pair takes two AT2 files."""
    expect_motion(motion)
    ending = Path(path).suffix.lower()
    if ending == ".at2":
        return write_at2(motion, path)
    if ending != ".csv":
        raise InputError("motion.ending", "must end in .csv or .AT2").at(file=path)
    write_csv(motion, path)
    return [Path(path)]
