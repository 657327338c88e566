"""Programs written against a release keep working."""

import json
import re

from support.records import DATA
from support.surface import surface


def released(version):
    return json.loads((DATA / f"surface-{version}.json").read_text(encoding="utf-8"))


def test_nothing_that_was_released_is_gone(qapp):
    present = surface(DATA / "format-1" / "project.yure")
    # An argument or a field that was required may have gained a default.
    for part in ("arguments", "fields", "methods"):
        present[part] |= {each.partition("=")[0] + ")" for each in present[part]}
    # The help always said that omitted angles are 0° and 90°. That they were 0° alone was an error.
    present["arguments"].add("design_check(*: angles=(0.0,))")
    # A level has gained limits. They are not set by default, so the default levels mean what they did.
    added = r", (brace|(oil|viscous)_(force|stroke)|steel_damper|friction_stroke)_limit=None"
    present["arguments"] |= {re.sub(added, "", each) for each in present["arguments"]}
    for version in ("0.1.0", "0.2.0"):
        gone = {part: sorted(set(names) - present[part]) for part, names in released(version).items()}
        assert gone == {part: [] for part in gone}, version


def test_the_record_of_the_last_release_holds_all_its_exports():
    assert len(released("0.2.0")["exports"]) == 98
