"""Real records, which are not part of the repository, and the reference numbers that are."""

import functools
import json
import os
from pathlib import Path

import pytest

import yure

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
RECORDS = Path(os.environ.get("YURE_RECORDS") or ROOT.parent / "shared" / "records")
EL_CENTRO = "at2/RSN6_IMPVALL.I_I-ELC270-hor2.AT2", "at2/RSN6_IMPVALL.I_I-ELC180-hor1.AT2"

needs_records = pytest.mark.skipif(
    not (RECORDS / "expected.json").exists(), reason="needs real records: set YURE_RECORDS to their folder"
)


def reference(name):
    return json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))


@functools.cache
def record(*names):
    """The text records among them are in gal at 0.01 s."""
    return yure.read_motion(*(RECORDS / name for name in names), unit="gal", dt=0.01)


def el_centro():
    return record(*EL_CENTRO)


def takatori():
    return record("text/TAK-090", "text/TAK-000")


def fukiai():
    return record("text/G_FUKIAI")


PAIRS = {"El Centro": el_centro, "Takatori": takatori, "Fukiai": fukiai}


FAULTS = Path(os.environ.get("YURE_FAULTS") or RECORDS.parent / "faults")


@functools.cache
def short_record(name):
    """The first seconds of El Centro or Takatori, with which some right answers are known."""
    if not (path := FAULTS / "numbers" / "inputs" / f"{name}.csv").exists():
        pytest.skip("needs real records: set YURE_FAULTS to the folder that holds numbers/inputs")
    return yure.read_motion(path)
