"""Members and storeys of a result, found by their names."""

import numpy as np
import pytest

import yure
from support.frames import regular_frame
from support.made import example, pulse, trap
from support.records import DATA


def test_a_storeys_columns_carry_its_shear():
    model = regular_frame(1, 1, 2).replace(rigid_zones=False, column_hinges="interacting")
    for result in (yure.time_history(model, pulse(3.0)), yure.pushover(model, until_drift=0.01)):
        columns = [result.member(name, storey=2) for name in ("X1/Y1", "X1/Y2", "X2/Y1", "X2/Y2")]
        assert columns[0].responses == tuple(f"X1/Y1 {each}" for each in ("X i", "X j", "Y i", "Y j", "N"))
        shear = result.storey(2).shear[:, 0] if hasattr(result, "storey") else result.storey_shears[:, 1]
        assert sum(each.forces[:, :2].sum(axis=1) for each in columns) / 3.5 == pytest.approx(shear, abs=1e-3)
        assert columns[0].peak_forces == pytest.approx(np.abs(columns[0].forces).max(axis=0))
        assert columns[0].ductilities[0] > 0 == columns[0].ductilities[4]


def test_a_columns_axial_forces_carry_the_weight_above(tmp_path):
    model = regular_frame(2, 1, 2).replace(column_hinges="interacting")
    model = model.replace(storeys=[each.replace(name=f"{index + 1}F") for index, each in enumerate(model.storeys)])
    history = yure.time_history(model, pulse(3.0))
    yure.save_project(yure.Project.of(yure.pushover(model, until_drift=0.01), title="A"), tmp_path / "a.yure")
    (saved,) = yure.open_project(tmp_path / "a.yure").results.values()
    for result in (history, saved.result):
        columns = [result.member(f"X{x}/Y{y}", "1F") for x in (1, 2, 3) for y in (1, 2)]
        # In a time history the columns' dashpots carry a little too.
        weight, share = 2 * 9.80665 * model.storeys[0].mass, 0.02 if result is history else 1e-6
        assert sum(each.forces[:, 4] for each in columns) == pytest.approx(weight, rel=share)
        assert [each.peak_forces[4] for each in columns] == pytest.approx([each.forces[:, 4].max() for each in columns])


def test_a_dampers_ductility_and_a_wall_apart_from_its_beam():
    model = example("shear-5-bilinear")
    steel = yure.SteelDamper(name="S", count=2, stiffness=1e5, yield_force=100.0, post_yield_ratio=0.02)
    oil = yure.OilDamper(name="O", stiffness=1e5, coefficient=1e3)
    model = model.replace(storeys=[model.storeys[0].replace(dampers=[oil, steel]), *model.storeys[1:]])
    for result in (yure.time_history(model, pulse(4.0)), yure.pushover(model, until_drift=0.01)):
        assert result.member("S").ductilities == pytest.approx(result.member("X", 1).peak_deformations / 0.001)
        assert np.isnan(result.member("O").ductilities)
    push = yure.pushover(trap("walled-3"), until_drift=0.001, steps=5)
    wall = push.springs.names[push.springs.walls.argmax()]
    assert push.member(f"{wall} wall", 1).responses == (wall,)


def test_the_end_of_a_wall_that_is_pushed_on_gains_compression():
    model = regular_frame(1, 1, 1)
    wall = yure.Wall(direction="y", thickness=0.2, steel_ratio=0.005)
    push = yure.pushover(
        model.replace(storeys=[model.storeys[0].replace(walls=[wall])]), direction=np.pi / 2, until_drift=0.002
    )
    pulled, pressed = (push.member(name).forces[:, -1] for name in ("X1/Y1", "X1/Y2"))
    # An edge is its column and a sixth of the web. The strip in the middle has two thirds, and carries the rest.
    column, web = model.storeys[0].columns[0], 0.2 * model.grid_y[1]
    share = (column.width * column.depth + web / 6) / (column.width * column.depth + web / 2)
    assert pulled[0] == pressed[0] == pytest.approx(share * 9.80665 * model.storeys[0].mass / 4)
    assert pulled[-1] < 0 < pressed[0] < pressed[-1] == pytest.approx(push.member("X1/Y2").peak_forces[-1])


def test_two_parts_with_one_name_are_not_merged():
    model, damper = example("shear-5-bilinear"), yure.OilDamper(name="X", stiffness=1e5, coefficient=1e3)
    model = model.replace(storeys=[model.storeys[0].replace(dampers=[damper]), *model.storeys[1:]])
    with pytest.raises(yure.InputError, match="give each its own name"):
        yure.pushover(model, until_drift=0.001, steps=5).member("X", 1)


def test_a_pattern_is_chosen_and_a_hyphen_stands_for_the_dash():
    result = yure.pushover(regular_frame(1, 1, 2), ["ai", "uniform"], until_drift=0.002, steps=5)
    beam = result.member("X1/Y1-X2/Y1", 1, pattern="uniform")
    assert beam.forces == pytest.approx(result.paths[1].member("X1/Y1–X2/Y1", 1).forces)
    with pytest.raises(yure.InputError, match="pattern: must be one of 'ai', 'uniform'"):
        result.member("X1/Y1", 1)


def test_shortened_tables_keep_the_first_column_to_yield_and_the_columns_in_tension():
    result = yure.pushover(regular_frame(3, 2, 3).replace(column_hinges="interacting"), until_drift=1 / 30)
    order = result.table("Order of cracking and yielding")
    for table in (order, order.head(12)):
        names, events = (table.columns[place].values for place in (3, 4))
        assert any(event == "yields" and "–" not in name for name, event in zip(names, events, strict=True))
    axial = result.table("Columns' axial forces, compression positive")
    least = axial.columns[4].values.min()
    assert least < 0 and least in axial.head(4).columns[4].values


def test_names_outlive_a_project_file(tmp_path):
    result = yure.time_history(example("isolated-3"), pulse(6.0))
    yure.save_project(yure.Project.of(result), tmp_path / "a.yure")
    (kept,) = (each.result for each in yure.open_project(tmp_path / "a.yure").results.values())
    name = result.model.device_names[1][0]
    assert kept.member(name).responses == (f"{name} X", f"{name} Y")
    assert kept.member(name).forces == pytest.approx(
        result.member(f"{name} X").forces * [1, 0] + result.member(f"{name} Y").forces * [0, 1]
    )


def test_a_storey_by_name_or_number():
    model = example("shear-5-bilinear")
    model = model.replace(storeys=[each.replace(name=f"{index + 1}F") for index, each in enumerate(model.storeys)])
    result = yure.time_history(model, pulse(4.0))
    third, second = result.storey("3F"), result.storey(2)
    assert third.drift == pytest.approx(third.displacement - second.displacement)
    assert result.member("X", "3F").forces == pytest.approx(third.shear)
    assert result.member("X", 3).peak_deformations == pytest.approx(np.abs(third.drift).max())
    for wrong in (0, 6, "6F", True):
        with pytest.raises(yure.InputError, match=r"storey: must be one of 1 … 5, '1F'"):
            result.storey(wrong)
    with pytest.raises(yure.InputError, match="say which storey: “X” is in the storeys 1, 2, 3, 4, 5"):
        result.member("X")
    with pytest.raises(yure.InputError, match=r"no member “Y”\. The nearest names are: “X”"):
        result.member("Y", 1)


def test_a_result_of_the_last_release_is_found_by_the_names_in_its_tables():
    results = (each.result for each in yure.open_project(DATA / "format-2" / "every-kind.yure").results.values())
    result = next(each for each in results if each.kind == "history")
    name, storey = result.springs.names[-1], int(result.springs.storeys[-1]) + 1
    assert result.member(name, storey).peak_forces[-1] == result.peak_forces[-1]
