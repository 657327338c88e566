"""Every export explains its fields, and has an example that runs.

An example is the indented block after a line “Example:”. It may use `yure`, `np`, and the files of `sample_files`.
"""

import inspect
import re
import textwrap
import warnings

import numpy as np
import pytest

import yure
from support.made import example, pulse

EXPORTS = [name for name in yure.__all__ if name != "__version__"]


def docstring(name):
    return inspect.cleandoc(getattr(yure, name).__doc__ or "")


def example_in(name):
    found = re.search(r"^Example:\n\n?((?: {4}.*\n|\n)+)", docstring(name) + "\n", re.MULTILINE)
    return textwrap.dedent(found[1]) if found else ""


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_names_its_fields_and_has_an_example(name):
    export = getattr(yure, name)
    if inspect.isclass(export):
        fields = getattr(export, "model_fields", {}).keys() - {"kind"}
    else:
        parameters = inspect.signature(export).parameters.values()
        fields = {each.name for each in parameters if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)}
    assert not {field for field in fields if not re.search(rf"\b{field}\b", docstring(name))}
    assert f"yure.{name}" in example_in(name)


@pytest.fixture
def sample_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yure.save_motion(pulse(6.0), "record.csv")
    yure.save_model(example("shear-5-standard"), "office.toml")
    yure.save_project(yure.Project.of(yure.time_history(example("shear-5-standard"), pulse(2.0))), "job.yure")
    tables = {
        "storeys.csv": "Storey,Height (m),Mass (t),K (kN/m),Qy (kN),K2/K\n2,3,500,4e5,3e3,0.02\n1,4,500,5e5,4e3,0.02\n",
        "bearings.csv": "Name,Kind,Count,K (kN/m),Qy (kN),K2/K\nB1,bilinear,8,13000,130,0.08\n",
    }
    for name, text in tables.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    yield
    yure.set_display_units("mm", "m/s2", "t")


@pytest.mark.slow
@pytest.mark.parametrize("name", EXPORTS)
def test_an_exports_example_runs(name, sample_files, qapp):
    assert example_in(name)
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        exec(example_in(name), {"yure": yure, "np": np})
