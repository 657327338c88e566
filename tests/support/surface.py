"""What a program written against Yure can use. Run on a release, this prints that release's record."""

import contextlib
import inspect
import io
import json
import tempfile
from pathlib import Path

import numpy as np
import typer
from pydantic import BaseModel

import yure
from support import every_kind
from support.files.office import STOREY_TABLE
from yure.motion.examples import example_motion
from yure_app.cli.commands import app, run

TARGET = "kokuji:very-rare:2"
RECORD = "wave.csv --unit m/s2 --dt 0.01 --skip-lines 1 --columns 2,3"
LINES = [
    f"generate --target {TARGET} --out wave.csv --envelope 1,4,8 --components 2 --range 0.2,2 --seed 2 --separately",
    f"info {RECORD}",
    f"spectrum {RECORD} --periods 0.5,1 --damping 0.02",
    f"energy {RECORD} --periods 1 --damping 0.02 --complex-damping 0.05",
    f"match {RECORD} --target jra:1:I --out fit.csv --range 0.2,2 --damping 0.05",
    "modes example:eccentric-c-w1",
    f"history example:eccentric-c-w1 {RECORD} --scale 0.5 --step 0.01 --angle -30 --free-vibration 1",
    "history example:pier-10 wave.csv --scale 0.05 --step 0.02 --p-delta",
    "pushover example:shear-5-standard --pattern OWN --loads 1,2,3,4,5 --until-drift 1/50 --steps 50 --p-delta",
    "pushover example:eccentric-c-w1 --first-mode --pattern map2 --until-displacement 0.1",
    "pushover example:mss-1.0 --angle 20 --until-base-shear 100",
    f"estimate example:eccentric-c-w1 --target {TARGET} --level 0.5 --gamma 0.3",
    "estimate example:pier-10 --target jra:1:I",
    f"energy-estimate example:oscillator-h09 {RECORD} --ductility 1.5 --scale 2 --component X --check",
    f"ida example:mss-1.0 {RECORD} --scales 1,0.5 --step 0.01 --angle 10",
    "run {project} --out ran.yure",
    "check example:isolated-3 wave.csv --pgv 0.25,0.5 --angles 0",
    "check example:shear-5-oil --very-rare-wave wave.csv --drift-limit 1/100 --angles 0",
    "history example:isolated-3 wave.csv",
    "modes example:isolated-3 --bearing-displacement 0.2",
    "history frame.toml wave.csv --scale 0.05",
    "pushover frame.toml --until-drift 1/200 --steps 10",
    "condense frame.toml --out condensed.toml",
    f"capacity example:shear-5-standard --target {TARGET}",
    "cyclic example:oscillator-h09 --amplitudes 0.01 --cycles 1",
    f"orbits example:mss-0.4 wave.csv --target {TARGET} --count 2",
    "sweep example:eccentric-c-w1 wave.csv --count 4",
    "inelastic wave.csv --ductilities 2 --count 3",
    "storeys storeys.tsv --out storeys.toml",
    "report small.yure --out small.pdf",
]


def _keys(value, path=""):
    if isinstance(value, list):
        return {key for each in value for key in _keys(each, path)}
    pairs = value.items() if isinstance(value, dict) else ()
    return {key for name, each in pairs for key in (f"{path}{name}", *_keys(each, f"{path}{name}."))}


def _members(value, path, depth=2):
    """Fields, properties and methods, and those of the values in its fields."""
    value = value[0] if type(value) in (tuple, list) and value else value
    if hasattr(value, "_fields"):
        # A named tuple can be unpacked, so its length counts too.
        return {f"{path}[{place} of {len(value)}].{name}" for place, name in enumerate(value._fields)}
    if not isinstance(value, BaseModel):
        return set()
    fields = type(value).model_fields
    names = {name for name in {*dir(type(value)), *fields} - set(dir(BaseModel)) if not name.startswith("_")}
    inner = (_members(getattr(value, name), f"{path}.{name}", depth - 1) for name in fields if depth > 1)
    return {f"{path}.{name}" for name in names}.union(*inner)


def _results():
    model, motion, target = (
        yure.load_model("example:eccentric-c-w1"),
        example_motion("pulse"),
        yure.design_spectrum(TARGET),
    )
    motion = yure.Motion(dt=motion.dt, acceleration=np.array(motion.acceleration[:, :800]))
    every, pier = every_kind.results(), yure.load_model("example:pier-confined")
    check = every["design_check devices"]
    return {
        **{name: result for name, result in every.items() if not name.startswith(("time_history", "design_check"))},
        **{name: every[name] for name in ("time_history devices", "time_history frame")},
        "design_check": check,
        "design_check.verdicts": check.verdicts,
        "design_check.table": check.tables(),
        "moment_curvature": yure.moment_curvature(pier, steps=10),
        "measures": yure.measures(motion),
        "project": yure.Project.of(model),
        "motion": motion,
        "target": target,
        **{
            name: yure.load_model(f"example:{name}")
            for name in ("eccentric-c-w1", "pier-10", "frame-15", "shear-5-standard", "mss-1.0", "oscillator-h09")
        },
        "modes": yure.modes(model),
        "response_spectrum": yure.response_spectrum(motion, [1.0]),
        "energy_spectrum": yure.energy_spectrum(motion, [1.0]),
        "match_spectrum": yure.match_spectrum(motion, target),
        "time_history": yure.time_history(model, motion),
        "pushover": yure.pushover(model, until_drift=0.01),
        "estimate": yure.estimate(model, target),
        "ida": yure.ida(model, [motion], [0.5]),
    }


def _arguments(name, function):
    """Those that can be given by position keep their place too."""
    parameters = inspect.signature(function).parameters.values()
    return {
        f"{name}({'*' if each.kind == each.KEYWORD_ONLY else place}: {each.name}"
        f"{'' if each.default is each.empty else f'={each.default!r}'})"
        for place, each in enumerate(parameters)
    }


def _fields(name):
    """What a class is made with, and the defaults."""
    return {
        f"{name}({key}{'' if each.is_required() else f'={each.default!r}'})"
        for key, each in getattr(getattr(yure, name), "model_fields", {}).items()
    }


def _methods(name):
    """A class's properties, and its methods with their arguments."""
    kind = getattr(yure, name)
    inherited = dir(BaseModel if issubclass(kind, BaseModel) else Exception)
    own = [each for each in dir(kind) if each not in inherited and not each.startswith("_")]
    functions = [each for each in own if inspect.isroutine(member := getattr(kind, each)) and callable(member)]
    return {f"{name}.{each}" for each in own}.union(
        *(_arguments(f"{name}.{each}", getattr(kind, each)) for each in functions)
    )


def _write_inputs():
    Path("storeys.tsv").write_text(STOREY_TABLE, encoding="utf-8")
    yure.save_model(every_kind.models()["frame"], "frame.toml")
    yure.save_project(yure.Project.of(yure.cyclic(yure.load_model("example:mss-1.0"))), "small.yure")


def _printed(line):
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.redirect_stderr(io.StringIO()):
        assert run([*line, "--json"]) == 0, line
    return json.loads(printed.getvalue())


def surface(project):
    """`project` is the saved sample of format 1."""
    functions = [name for name in yure.__all__ if inspect.isfunction(getattr(yure, name))]
    classes = [name for name in yure.__all__ if inspect.isclass(getattr(yure, name))]
    commands = typer.main.get_command(app).commands
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        _write_inputs()
        lines = [[word.format(project=project) for word in line.split()] for line in LINES]
        keys = {f"{line[0]}: {key}" for line in lines for key in _keys(_printed(line))}
    return {
        "exports": set(yure.__all__),
        "arguments": {argument for name in functions for argument in _arguments(name, getattr(yure, name))},
        "fields": {field for name in classes for field in _fields(name)},
        "methods": {method for name in classes for method in _methods(name)},
        "members": {member for name, value in _results().items() for member in _members(value, name)},
        "flags": {
            f"{name} {flag}"
            for name, command in commands.items()
            for each in command.params
            for flag in each.opts
            if flag[0] == "-"
        },
        "keys": keys,
    }


if __name__ == "__main__":
    import sys

    print(
        json.dumps({part: sorted(names) for part, names in surface(sys.argv[1]).items()}, indent=0, ensure_ascii=False)
    )
