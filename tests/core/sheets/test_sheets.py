"""An office's storey table becomes the building that it describes, or is refused with the cause."""

import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import yure
from support.checks import printed_json
from support.files.layouts import write
from support.files.office import STOREY_TABLE, STOREYS

G = 9.80665
# From the ground up, in m, t and kN.
HEIGHTS, MASSES = np.array([4.5, 3.5, 3.0]), np.array([600.0, 500.0, 420.0])
K, QC, QY, DY = np.array([[9e5, 8e5, 5e5], [1500, 1200, 800], [4500, 3900, 2000], [0.02, 0.018, 0.012]])
K2 = (QY - QC) / (DY - QC / K)
WAYS = {
    "height": [
        ("階高(cm)", 100 * HEIGHTS),
        ("Storey height [m]", HEIGHTS),
        ("h mm", 1000 * HEIGHTS),
        ("階高（ｍ）", HEIGHTS),
    ],
    "mass": [
        ("重量(kN)", G * MASSES),
        ("質量 (t)", MASSES),
        ("Weight (tf)", MASSES),
        ("Wi [×10³ kN]", G * MASSES / 1000),
    ],
    "stiffness": [
        ("K1(kN/cm)", K / 100),
        ("X方向 初期剛性(kN/mm)", K / 1000),
        ("δ1 (cm)", 100 * QC / K),
        ("Stiffness (MN/m)", K / 1000),
    ],
    "crack": [("Qc(kN)", QC), ("第1折点荷重 Q1 (kN)", QC), ("Cracking shear (tf)", QC / G)],
    "yield": [("Qy (kN)", QY), ("降伏耐力(MN)", QY / 1000), ("Q2[kN]", QY)],
    "reach": [("δy(mm)", 1000 * DY), ("K2/K1", K2 / K), ("K2 (kN/cm)", K2 / 100), ("αy", QY / DY / K)],
    "last": [("K3/K1", [0.02] * 3), ("K3 (kN/m)", 0.02 * K), ("K3/K (%)", [2] * 3)],
}


def read(folder, lines, **options):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        return yure.read_storeys(write(folder / "t.csv", lines), **options), " ".join(
            str(each.message) for each in said
        )


def numbers(model):
    return [
        [s.height, s.mass, *(getattr(s.spring, key) for key in list(type(s.spring).model_fields)[:5])]
        for s in model.storeys
    ]


@given(st.data(), st.sampled_from("\t,;"), st.booleans(), st.booleans())
def test_a_table_in_any_mix_of_habits(tmp_path, data, separator, from_top, units_apart):
    columns = data.draw(st.permutations([data.draw(st.sampled_from(ways)) for ways in WAYS.values()]))
    names = data.draw(st.sampled_from([("1F", "2F", "RF"), ("B1", "1", "2"), ("1層", "2層", "3層")]))
    headings = [["階", *(heading for heading, _ in columns)]]
    if units_apart:
        headings = [[cell.partition("(")[part] for cell in headings[0]] for part in (0, 2)]
        headings[1] = [f"({cell}" * bool(cell) for cell in headings[1]]
    rows = [[name, *(f"{values[i]:.10g}" for _, values in columns)] for i, name in enumerate(names)]
    lines = [
        separator.join(row) for row in (["Job 12", "2024"], *headings, *rows[:: -1 if from_top else 1], ["合計", "11"])
    ]
    model, said = read(tmp_path, [line.replace(".", ",") if separator == ";" else line for line in lines])
    assert numbers(model) == pytest.approx(np.transpose([HEIGHTS, MASSES, K, QC, QY, DY, [0.02] * 3]), rel=1e-7)
    assert model.storey_names == list(names) and f"left out: {len(lines)}" in said and "γ = 0.4" in said


def test_a_table_by_floors_gives_each_storey_the_weight_above_it(tmp_path):
    model, said = read(tmp_path, ["階,階高(m),質量(t),K(kN/m)", "RF,-,300,-", "2F,3.5,400,2e5", "1F,4,900,3e5"])
    assert [(each.height, each.mass, each.spring) for each in model.storeys] == [
        (4, 400, yure.Elastic(stiffness=3e5)),
        (3.5, 300, yure.Elastic(stiffness=2e5)),
    ]
    assert "rests on the ground" in said


def test_one_corner_is_a_bilinear(tmp_path):
    model, _ = read(tmp_path, ["Storey,Height (m),Mass (t),K1 (kN/m),Q1 (kN),K2/K1", "1,4,300,2e5,900,0.1"])
    assert model.storeys[0].spring == yure.Bilinear(stiffness=2e5, yield_force=900, post_yield_ratio=0.1)


@pytest.mark.parametrize(
    ("lines", "told"),
    [
        (["階,階高,質量(t),K(kN/m)", "1,4,3,2"], "columns: “階高” needs its unit"),
        (["階,階高(尺),質量(t),K(kN/m)", "1,4,3,2"], "needs its unit"),
        (["No.,階高(m),質量(t),K(kN/m)", "1,4,3,2", "2,4,3,2"], "from_top: nothing shows"),
        (
            ["階,階高(m),質量(t),K(kN/m)", "2F,4,12O0,2", "1F,4,3,2"],
            r"Storey 2 \(2F\), Mass: must be a finite number, not '12O0'",
        ),
        (["階,階高(m),質量(t),K(kN/m),Qc(kN),Qy(kN)", "1,4,3,2000,1,3"], r"Storey 1 \(1\), δy: is missing"),
        (["階,階高(m),ΣW(kN),K(kN/m)", "1,4,3,2"], "Mass: is missing"),
    ],
    ids=range(6),
)
def test_nothing_is_guessed(tmp_path, lines, told):
    with pytest.raises(yure.InputError, match=told):
        read(tmp_path, lines)


def test_the_command_takes_what_headings_leave_open(tmp_path):
    table = write(tmp_path / "a.csv", ["H,W,S", "300,980.665,4", "400,1961.33,9"])
    told = "--column", "H=height:cm", "--column", "W=mass:kN", "--column", "3=stiffness:kN/mm"
    printed_json("storeys", table, "--out", tmp_path / "m.toml", *told, "--from-top")
    assert numbers_of(yure.load_model(tmp_path / "m.toml")) == pytest.approx(np.array([[4, 200, 9000], [3, 100, 4000]]))


def numbers_of(model):
    return [[each.height, each.mass, each.spring.stiffness] for each in model.storeys]


def test_a_spreadsheets_own_block(tmp_path):
    model, said = read(tmp_path, [STOREY_TABLE])
    assert numbers_of(model) == pytest.approx(np.array([[h, w / G, k] for _, h, w, k, *_ in STOREYS])) and "ΣW" in said


def curve(storey, reach=0.05):
    drifts = np.linspace(0, reach, 101)[1:]
    corners = (
        [0, QC[storey] / K[storey], DY[storey], 1],
        [0, QC[storey], QY[storey], QY[storey] + 0.02 * K[storey] * (1 - DY[storey])],
    )
    return drifts, np.interp(drifts, *corners)


@pytest.mark.parametrize("layout", ["side by side", "stacked"])
def test_curves_give_their_own_trilinears_back(tmp_path, layout):
    if layout == "stacked":
        rows = [f"{s + 1}F,{q / G:.9g},{d / HEIGHTS[s]:.9g}" for s in (2, 1, 0) for d, q in zip(*curve(s), strict=True)]
        lines = ["層,層せん断力(tf),層間変形角(rad)", *rows]
    else:
        values = np.column_stack([range(100), *(part for s in (2, 1, 0) for part in (100 * curve(s)[0], curve(s)[1]))])
        lines = [
            ",3F,,2F,,1F,",
            "STEP" + ",δ(cm),Q(kN)" * 3,
            *(",".join(f"{each:.9g}" for each in row) for row in values),
        ]
    table = ["階,階高(m),質量(t)", *(f"{s + 1},{HEIGHTS[s]},{MASSES[s]}" for s in range(3))]
    model, said = read(tmp_path, table, curves=write(tmp_path / "q.csv", lines))
    assert numbers(model) == pytest.approx(np.transpose([HEIGHTS, MASSES, K, QC, QY, DY, [0.02] * 3]), rel=0.01)
    assert "uncertain" not in said


def test_a_curve_that_stops_short_of_yield_is_doubted(tmp_path):
    lines = ["δ(m),Q(kN)", *(f"{d},{q}" for d, q in zip(*curve(0, 0.015), strict=True))]
    assert (
        "uncertain: 1" in read(tmp_path, ["階,階高(m),質量(t)", "1,4,500"], curves=write(tmp_path / "q.csv", lines))[1]
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("階,階高(m),重量(kN),Kx(kN/m),Ky(kN/m)\n2F,3,900,1e5,2e5\n1F,4,900,1e5,2e5", "say which of these is K"),
        ("階,階高(m),重量(kN),K(kN/m)\n2F,3,900,1e5\n1F,4,900,1e5\n2F,3,900,2e5\n1F,4,900,2e5", "has several rows"),
        ("階,階高(m),重量(kN),K(kN/m)\n2-4F,3,900,1e5\n1F,4,900,1e5", "stands for several storeys"),
        ("No.,階高(m),重量(kN),K(kN/m)\n1,3,900,1e5\n2,4,900,1e5", "the top or the lowest storey"),
    ],
)
def test_a_table_that_could_be_read_two_ways_is_refused(text, cause, tmp_path):
    (tmp_path / "storeys.csv").write_text(text, encoding="utf-8")
    with pytest.raises(yure.InputError, match=cause):
        yure.read_storeys(tmp_path / "storeys.csv")


@pytest.mark.filterwarnings("ignore")
def test_a_sum_of_weights_is_no_weight_and_rules_are_known_in_japanese(tmp_path):
    text = "階,階高(m),ΣW(kN),W(kN),K(kN/m),Qy(kN),履歴則\n"
    text += "2F,3,980.665,980.665,1e5,500,バイリニア\n1F,4,2941.995,1961.33,2e5,900,バイリニア"
    (tmp_path / "storeys.csv").write_text(text, encoding="utf-8")
    storeys = yure.read_storeys(tmp_path / "storeys.csv").storeys
    assert [(each.mass, each.spring.kind) for each in storeys] == [(200, "bilinear"), (100, "bilinear")]
