"""Edits, changes of view, deletions and cancels in a random order, while jobs run."""

from support.gui.walk import Walk


def test_a_short_walk_raises_nothing_and_loses_nothing(user, tmp_path):
    walk = Walk(user, 1, tmp_path)
    walk.take(2)
    assert walk.during_jobs and set(walk.trail) >= {"edit_cell", "change_view", "remove", "cancel"}
