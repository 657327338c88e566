import errno
import json
import os
import shutil
import subprocess
import sys
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import yure
from support.made import codes, example, noise
from support.records import DATA
from yure.base import limits
from yure.base.progress import run_to_end
from yure.project import Project, open_project, save_project
from yure.project.entries import SavedResult, TitleBlock
from yure.project.file import FORMAT, read_project
from yure.project.library import Library

SAMPLE = DATA / "format-1" / "project.yure"


def stored(path):
    with zipfile.ZipFile(path) as archive:
        index = json.loads(archive.read("index.json"))
        return index["project"] | {
            shelf: {key: json.loads(archive.read(f"{shelf}/{key}.json")) for key in names}
            for shelf, names in index.get("entries", {}).items()
        }


@pytest.mark.parametrize(
    ("sample", "kinds"),
    [
        *((f"format-{version}/project.yure", 9) for version in range(1, FORMAT + 1)),
        ("format-2/every-kind.yure", 11),
        ("format-3/members.yure", 4),
    ],
)
def test_a_project_of_each_format_opens_whole(tmp_path, sample, kinds):
    """Saved again it holds all that the sample holds, array for array."""
    sample = DATA / sample
    save_project(open_project(sample), tmp_path / "again.yure")
    old, new = stored(sample), stored(tmp_path / "again.yure")

    def within(part, whole):
        if isinstance(part, dict):
            return all(key in whole and within(value, whole[key]) for key, value in part.items())
        if isinstance(part, list):
            return len(part) == len(whole) and all(map(within, part, whole, strict=True))
        return part == whole

    assert within(old, new)
    assert len({saved["result"]["kind"] for saved in old["results"].values()}) == kinds


def test_every_result_that_release_0_2_0_saved_gives_its_tables_and_figures():
    project = open_project(DATA / "format-2" / "every-kind.yure")
    models = project.models.values()
    assert len({model.kind for model in models}) == 6
    assert len({device.kind for model in models for _, device in (*model.all_bearings, *model.all_dampers)}) == 10
    for analysis in project.analyses.values():
        result = project.result(analysis.name)
        assert result.tables() and result.figures(), analysis.name


def test_saved_results_are_current_and_run_again_to_the_same_numbers():
    project = open_project(SAMPLE)
    assert not any(map(project.needs_running, project.analyses))
    key = min(project.results)
    assert run_to_end(project.start(key)).peak_displacement == pytest.approx(
        project.results[key].result.peak_displacement
    )


def test_results_saved_before_a_correction_say_so_until_they_are_run_again(tmp_path):
    project = open_project(SAMPLE)
    key = min(project.results)
    project = project.put(
        "results", key, SavedResult(inputs=project.inputs(key), result=run_to_end(project.start(key)))
    )
    save_project(project, tmp_path / "a.yure")
    results = open_project(tmp_path / "a.yure").results
    assert {each for each, saved in results.items() if "result.superseded" not in codes(saved)} == {key}


def test_an_edit_outdates_a_result_and_a_new_name_does_not():
    project = open_project(SAMPLE)
    key = min(project.results)
    (used,) = project.analyses[key].models
    assert not project.put("models", used, project.models[used].replace(name="other")).is_out_of_date(key)
    assert project.put("models", used, project.models[used].replace(mass=1.0)).is_out_of_date(key)
    assert project.without(used).is_out_of_date(key)


@given(
    st.text(),
    st.floats(1e-4, 1),
    arrays(float, st.tuples(st.integers(1, 2), st.integers(2, 30)), elements=st.floats(-1e6, 1e6)),
)
def test_any_text_and_numbers_come_back_exactly(tmp_path, name, dt, values):
    project, _ = Project(title_block=TitleBlock(title=name)).added(
        "motions", yure.Motion(name=name, dt=dt, acceleration=values)
    )
    save_project(project, tmp_path / "案件.yure")
    assert open_project(tmp_path / "案件.yure") == project


@given(st.integers(0, 10**7), st.binary(min_size=1, max_size=4), st.booleans())
def test_damage_is_refused_or_harmless(tmp_path, place, bytes_, cut):
    project, _ = Project().added("motions", noise(samples=40))
    save_project(project, path := tmp_path / "a.yure")
    data = path.read_bytes()
    place %= len(data)
    path.write_bytes(data[:place] + (b"" if cut else bytes_ + data[place + len(bytes_) :]))
    try:
        opened = read_project(path)
        assert opened == project or ("lost.motion" in codes(opened) and not opened.motions)
    except yure.InputError as error:
        assert error.code in ("project.damaged", "project.large", "file.unreadable")


def test_newer_and_oversized_projects_are_refused_with_the_cause(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "new.yure", "w") as archive:
        archive.writestr("index.json", json.dumps({"format": 99, "written_by": "9.0"}))
    with pytest.raises(yure.InputError, match=r"newer Yure \(9.0"):
        open_project(tmp_path / "new.yure")
    monkeypatch.setattr(limits, "PROJECT_BYTES", 1000)
    with pytest.raises(yure.InputError, match="unpacks to"):
        open_project(SAMPLE)


@pytest.fixture
def saved(tmp_path):
    project, _ = Project().added("models", example("mss-1.0"))
    save_project(project, tmp_path / "a.yure")
    return project, tmp_path / "a.yure"


def test_a_full_disk_leaves_the_old_file_whole(saved, monkeypatch):
    def full(*_arguments, **_options):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    project, path = saved
    monkeypatch.setattr(np, "save", full)
    with pytest.raises(yure.InputError, match="cannot be written: No space"):
        save_project(project.added("motions", noise())[0], path)
    assert open_project(path) == project
    assert list(path.parent.iterdir()) == [path]


def test_a_folder_that_cannot_be_written_is_named(saved):
    project, path = saved
    with pytest.raises(yure.InputError, match=r"b\.yure: cannot be written"):
        save_project(project, path / "b.yure")


@pytest.mark.slow
def test_being_killed_in_mid_save_leaves_the_old_file_whole(saved):
    project, path = saved
    script = f"""
import time, numpy
from yure.project import open_project, save_project
def stall(stream, array, **_):
    stream.write(bytes(100_000))
    print("writing", flush=True)
    time.sleep(60)
numpy.save = stall
save_project(open_project({str(SAMPLE)!r}), {str(path)!r})
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as child:
        assert child.stdout.readline().strip() == b"writing"
        child.kill()
        child.wait()
    assert len(list(path.parent.iterdir())) == 2
    assert open_project(path) == project
    if sys.platform != "win32":
        assert list(path.parent.iterdir()) == [path]


def test_the_library_is_shared_and_survives_a_bad_file(tmp_path):
    for _ in range(2):
        Library(tmp_path).add(noise())
    (tmp_path / "bad.yure-motion").write_text("x")
    motions, errors = Library(tmp_path).contents()
    assert (list(motions.values()), len(errors)) == ([noise()], 1)


def flip(path, member):
    """One bit in the middle of it."""
    with zipfile.ZipFile(path) as archive:
        entry = archive.getinfo(member)
    data = bytearray(path.read_bytes())
    data[entry.header_offset + 50 + len(member) + entry.compress_size // 2] ^= 4
    path.write_bytes(data)


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_a_flipped_bit_costs_one_result_and_the_file_is_left_alone(tmp_path, version):
    path = shutil.copy(DATA / f"format-{version}" / "project.yure", tmp_path / "a.yure")
    whole = open_project(path)
    key = next(key for key, saved in whole.results.items() if saved.result.kind == "sweep")
    flip(path, stored(path)["results"][str(key)]["result"]["runs"]["peaks"])
    damaged = path.read_bytes()
    with pytest.warns(UserWarning, match="The result of “sweep"):
        opened = open_project(path)
    assert opened == whole.model_copy(update={"results": {k: v for k, v in whole.results.items() if k != key}})
    with pytest.raises(yure.InputError, match="is left as it is"):
        save_project(opened, path)
    assert path.read_bytes() == damaged


@pytest.mark.parametrize(("member", "lost"), [("index.json", []), ("analyses/9.json", ["lost.analysis"])])
def test_a_damaged_index_or_analysis_is_made_good(tmp_path, member, lost):
    path = shutil.copy(DATA / "format-2" / "project.yure", tmp_path / "a.yure")
    whole = open_project(path)
    flip(path, member)
    assert (read_project(path), codes(read_project(path))) == (whole, lost)


def test_the_last_writer_does_not_win_unasked(saved):
    _, path = saved
    first, second = (open_project(path).adding(noise(), name) for name in ("first", "second"))
    os.utime(path, (0, 0))
    for _ in range(2):
        save_project(first, path)
    with pytest.raises(yure.InputError, match="has been changed"):
        save_project(second, path)
    assert open_project(path) == first
    save_project(second, path, overwrite=True)
    assert open_project(path) == second


def test_a_study_says_that_it_has_lost_a_motion():
    motions = [noise().replace(name=name) for name in "ab"]
    project = Project.of(yure.ida(example("mss-1.0"), motions, [1.0]))
    gone = min(project.motions)
    assert project.users_of(gone) == list(project.analyses.values())
    (notice,) = project.without(gone).run().result("Incremental dynamic analysis").notices
    assert "no longer has 1 of the 2 motions" in str(notice)


def test_a_project_whose_directory_is_cut_off_is_recovered_whole(tmp_path):
    sample = DATA / "format-2" / "project.yure"
    (tmp_path / "a.yure").write_bytes(sample.read_bytes()[:-100])
    opened = read_project(tmp_path / "a.yure")
    assert (opened, codes(opened)) == (open_project(sample), ["lost.directory"])
