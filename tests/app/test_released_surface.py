"""Programs written against a release keep working."""

import json

from support.records import DATA
from support.surface import surface

RELEASED = json.loads((DATA / "surface-0.1.0.json").read_text(encoding="utf-8"))


def test_nothing_that_was_released_is_gone():
    present = surface(DATA / "format-1" / "project.yure")
    # An argument that was required may have gained a default.
    present["arguments"] |= {each.partition("=")[0] + ")" for each in present["arguments"]}
    assert {part: sorted(set(names) - present[part]) for part, names in RELEASED.items()} == {
        part: [] for part in present
    }
