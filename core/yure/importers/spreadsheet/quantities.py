"""What a spreadsheet's column can be, and the Japanese and English headings by which it is known."""

import functools
import re
from collections.abc import Sequence
from typing import NamedTuple

from yure.base.number_parsing import normalise
from yure.importers.spreadsheet import directions, units
from yure.importers.spreadsheet.units import Sizes
from yure.model.display.sheet_column import SheetColumn
from yure.show.language import tr

FORCE_WORD = r"(?:荷重|耐力|層?せん断力|強度|力|force|shear|strength|load|q|p)"
DEFORMATION_WORD = r"(?:層間)?(?:変位|変形)量?|deformation|displacement|disp|drift|δ"
_DELTA = r"(?:δ|d|delta)"
_CRACK, _YIELD = r"(?:ひび割れ点?|第[1一]折れ?点|crack(?:ing)?)", r"(?:降伏点?|第[2二]折れ?点|yield)"
_LAST = r"(?:第[3三]折?れ?点|終局点?|ultimate)"
_STOREY = r"(?:設置|配置|取り?付け?|適用)?[階層]名?称?|level|floors?|stor(?:e?y|eys|ies)|fl"
# In a heading of two rows, these words stand above symbols such as Q1 and K2/K1.
_GROUP = re.compile(rf"{_CRACK}|{_YIELD}|{_LAST}|剛性(?:低下率|比)?|stiffness|{FORCE_WORD}|{DEFORMATION_WORD}")
_CORNERS = {"crack_": _CRACK, "yield_": _YIELD, "last_": _LAST}
_BETWEEN_WORDS = r"[\s()]+|(?<=[\u3040-\u9fff])(?=[A-Za-zα-ω])"
GRID_WORD = r"(?:通り?|軸|grid(?:lines?)?)"
"""The word that makes a heading or a number that of grid lines."""
END_I, END_J = r"(?:[左始ia]端部?|left)", r"(?:[右終jb]端部?|right)"
"""The words for a beam's two ends."""
HEADINGS = {
    "storey": _STOREY,
    "name": rf"{_STOREY}|名称?|符号|通り名?|no|#|name|label|mark",
    "height": r"[構造]*[階層]高さ?|高さ|(?:store?y|floor)?height|hi?",
    "mass": r"(?:各?[階層]|地震[用時]|質点)?(?:重量|質量)|(?:store?y|floor|seismic)?(?:weight|mass)|[wm]i?",
    "inertia": r"回転慣性(?:重量|質量)?|慣性モーメント|(?:rotational)?inertia|i",
    "concrete_strength": r"コンクリート(?:強度)?|fc",
    "centre0": r"重心(?:位置)?x|[gx][gx]|cent(?:re|er)x",
    "centre1": r"重心(?:位置)?y|gy|yg|cent(?:re|er)y",
    "direction": r"方向|dir(?:ection)?",
    "position": r"位置|座標",
    "x": rf"x{GRID_WORD}|{GRID_WORD}x",
    "y": rf"y{GRID_WORD}|{GRID_WORD}y",
    "width": r"[柱梁]?幅b?|dx|bx",
    "depth": r"[柱梁]?(?:せい|成)d?|dy|by",
    "bars_x": r"主筋x(?:方向)?|x(?:方向)?主筋",
    "bars_y": r"主筋y(?:方向)?|y(?:方向)?主筋",
    "hoops": r"帯筋|あばら筋|肋筋|せん断補強筋|フープ|スターラップ|hoop|ties|stirrups?|stp?",
    "steel": r"(?:主筋|鉄筋)(?:種別|材種|材質)|材[種質]|鋼種|grade",
    "hoop_steel": r"(?:帯筋|あばら筋|せん断補強筋)(?:種別|材種|材質)",
    "steel_ratio": r"(?:壁筋|せん断補強筋|壁?横筋|水平筋)比|p[sw]?h"
    r"|(?:horizontal|shear)(?:steel|bar|rebar|reinforcement)?ratio",
    "vertical_ratio": r"(?:壁?縦筋|鉛直筋)比|p[sw]?v|vertical(?:steel|bar|rebar|reinforcement)?ratio",
    "end_bars": r"壁?端部(?:曲げ)?(?:補強|縦|主)?筋|(?:end|edge|boundary)(?:bars?|rebars?|reinforcement)",
    "opening_width": r"開口部?の?(?:幅|巾|長さ?)|(?:開口|opening)?[lℓ][0o]|opening(?:width|length|w)|widthofopening",
    "opening_height": r"開口部?の?(?:高さ?|せい)|(?:開口|opening)?h[0o]|opening(?:height|h)|heightofopening",
    "stiffness_factor": r"剛[性度]増[大加]率",
    "diameter": r"(?:積層)?ゴム(?:外|直)?径|外径|直径|(?:outer|rubber)diameter|do",
    "hole": r"(?:ゴム)?内径|中心?孔径|innerdiameter|di",
    "lead_diameter": r"鉛(?:プラグ)?(?:直|外)?径|プラグ径|(?:lead)?plugdiameter",
    "rubber_thickness": r"ゴム層?総厚さ?|総?ゴム厚さ?|totalrubber(?:thickness)?|(?:n[·・×x*]?)?tr",
    "shear_modulus": r"(?:ゴムの?)?せん断弾性(?:率|係数)",
    "load": r"(?:長期|常時|支持)(?:軸力|荷重)|軸力|鉛直荷重|(?:axial|vertical)(?:load|force)",
    "friction": r"[動]?摩擦係数|frictioncoefficient",
    "radius": r"(?:曲率|球面)?半径",
    "coefficient": r"(?:[1一]次|第[1一]|初期)?減衰係数|dampingcoefficient",
    "second_coefficient": r"(?:[2二]次|第[2二]|リリーフ後)減衰係数|c2",
    "post_relief_ratio": r"(?:[2二]次|リリーフ後)?減衰(?:係数)?比",
    "relief_force": r"リリーフ(?:荷重|減衰力|力)|reliefload",
    "relief_velocity": r"リリーフ速度|reliefvelocity|vr",
    "exponent": r"(?:速度)?指数|velocityexponent",
    "slip_force": r"(?:すべり|滑り|摩擦)(?:荷重|耐力|力)|slipload",
    "characteristic_strength": r"切片荷重|降伏荷重特性値|(?:降伏(?:荷重|耐力|強度))?(?:qd|\(qd\))",
    "thickness": r"壁?厚さ?",
    "top": rf"{END_I}?上端筋?{END_I}?|{END_I}top|top{END_I}",
    "bottom": rf"{END_I}?下端筋?{END_I}?|{END_I}bottom|bottom{END_I}",
    "top_j": rf"{END_J}(?:上端筋?|top)|(?:上端筋?|top){END_J}",
    "bottom_j": rf"{END_J}(?:下端筋?|bottom)|(?:下端筋?|bottom){END_J}",
    "kind": r"履歴(?:則|特性|モデル|ルール|タイプ)?|復元力(?:特性)?|rule|hysteresis"
    r"|(?:装置|ダンパー?|支承)?(?:種類|種別|形式)|type",
    "stiffness": r"(?:初期|弾性|層?せん断|水平|層|第[1一]|[1一]次)?剛性"
    r"|(?:initial|elastic|shear|store?y)?stiff(?:ness)?|k[01i]?",
    "crack_force": rf"{_CRACK}{FORCE_WORD}|[qp](?:1|cr?)|vcr?",
    "yield_force": rf"{_YIELD}{FORCE_WORD}|[qp][2y]|vy|strength",
    "crack_deformation": rf"{_CRACK}(?:{DEFORMATION_WORD})角?|{_DELTA}(?:1|cr?)",
    "yield_deformation": rf"{_YIELD}(?:{DEFORMATION_WORD})角?|{_DELTA}[2y]",
    "last_force": rf"{_LAST}{FORCE_WORD}|[qp]3",
    "last_deformation": rf"{_LAST}(?:{DEFORMATION_WORD})角?|{_DELTA}[3u]",
    "second_stiffness": r"(?:第[2二]|[2二]次)剛性|k2|kd",
    "third_stiffness": r"(?:第[3三]|[3三]次|降伏後)剛性|k3|postyieldstiffness",
    "second_ratio": r"(?:第[2二]|[2二]次)剛性比|k2/k[01]?",
    "post_yield_ratio": r"(?:第[3三]|[3三]次|降伏後)剛性比|k3/k[01]?|postyield(?:stiffness)?ratio",
    "bending_stiffness": r"曲げ剛性|ei",
    "count": r"[個本基台員]数|数量|qty|quantity|number",
    "position0": r"x(?:座標)?",
    "position1": r"y(?:座標)?",
    "secant_ratio": r"降伏点?剛性低下率|αy",
    "unloading_exponent": r"除荷(?:時剛性低下)?指数|γ",
}
# The symbols that may follow a quantity's name and add nothing to it. Any other may, as in 剛性 Kv or 重量 LL.
_SYMBOLS = {
    "height": "hs?",
    "mass": "[wm]",
    "inertia": "[ij][zθ]?",
    "diameter": "[dφ]o?|d0",
    "hole": "[dφ][is]?",
    "lead_diameter": "[dφ][pli]?",
    "rubber_thickness": "[ht]r?",
    "shear_modulus": "gr?",
    "load": "[npw]l?",
    "friction": "μ",
    "radius": "r",
    "count": "n",
    "coefficient": "c[1d]?",
    "relief_force": "[fqp][r1]?",
    "exponent": "[αn]",
    "slip_force": "[fqp]s?",
    "stiffness": "k[0hs]?",
    "crack_force": "[fqpv][c1]?",
    "yield_force": "[fqpvn][y12]?",
    "second_ratio": "[αβγr][12]?",
    "post_yield_ratio": "[αβγr][23]?",
    "post_relief_ratio": "[αβp]|c2/c1",
    "second_stiffness": "kp",
    "third_stiffness": "k[2p]",
    "stiffness_factor": "φ",
    "top": "端部|両端|ends?",
    "bottom": "端部|両端|ends?",
    "hoops": "端部|両端|ends?",
    "thickness": "tw?",
    "steel_ratio": "p[sw]",
    "opening_width": "[lwb][0o]?",
    "opening_height": "h[0o]?",
}
# Words in brackets that say how a count or a text is written, and no more.
_COUNTING_WORDS = r"[-–本基台個]|ea\.?|each|nos?\.?|pcs|mm|f|階|層"


class Quantity(NamedTuple):
    """Something that a column can hold, such as a storey's height or a spring's yield force."""

    key: str
    label: str
    sizes: Sizes
    """The units that it may be given in, each with its size in core units. Empty for text and whole numbers."""
    column: SheetColumn | None = None
    """Its column in the model's editor. None if it only serves to derive other values of a spring or device."""
    also: str = ""
    """The key of another quantity whose headings name this one in this table."""

    @property
    def is_text(self) -> bool:
        return not self.sizes and not (self.column and self.column.whole)

    def is_named(self, name: str) -> bool:
        # A device has two slopes, so its post-yield ratio is the second's.
        key = "second_ratio" if self.label == "K2/K" else self.key
        return plain(name) in (plain(self.label), plain(self.key)) or any(
            re.fullmatch(HEADINGS.get(each, "(?!)"), plain(name)) for each in {self.key, key, self.also}
        )


@functools.lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """A heading in the form in which headings are compared: in lower case, without blanks or joining marks."""
    return re.sub(r"[\s_.·・*^-]", "", normalise(text)).casefold()


def quantities(columns: Sequence[SheetColumn], by_storey: bool = False) -> list[Quantity]:
    """The quantities that a table with these editor `columns` may hold. `by_storey` adds a column of storeys."""
    found = [Quantity("storey", tr("Storey"), {})] if by_storey else []
    for column in columns:
        key = "".join(map(str, column.place[column.place[0] == "spring" :]))
        if any(each.key == key for each in found):
            key += "+"
        sizes = units.like(column.unit.label) or {column.unit.label: 1 / column.unit.per_core_unit}
        label, sizes = (tr("Mass or weight"), units.MASS) if key == "mass" else (column.label, sizes)
        found.append(Quantity(key, label, {} if column.text or column.options or column.whole else sizes, column))
    if any(column.place[0] == "spring" for column in columns):
        found += _other_ways_to_a_spring()
        return [*map(_also_per_angle, found)] if any(each.key == "height" for each in found) else found
    keys = {each.key for each in found}
    return found + [each for needs, each in _other_ways_to_a_device() if needs in keys]


def _also_per_angle(quantity: Quantity) -> Quantity:
    """A storey's deformations may be given as drift angles, and its stiffness against the drift angle."""
    if quantity.key.endswith("_deformation"):
        return quantity._replace(sizes=quantity.sizes | units.DRIFT_ANGLE)
    return quantity._replace(sizes=quantity.sizes | units.PER_ANGLE) if "kN/m" in quantity.sizes else quantity


def _other_ways_to_a_device() -> list[tuple[str, Quantity]]:
    """Makers' quantities from which a device's values are derived.

    Each comes with a key, and is offered only for a table that has a quantity with that key.
    """
    return [
        ("lowerstiffness", Quantity("second_stiffness", "K2", units.STIFFNESS, also="third_stiffness")),
        ("friction", Quantity("characteristic_strength", "Qd", units.FORCE)),
        ("relief_force", Quantity("second_coefficient", "C2", units.like("kN·s/m"))),
        ("relief_force", Quantity("relief_velocity", "Vr", units.VELOCITY)),
    ]


def _other_ways_to_a_spring() -> list[Quantity]:
    return [
        Quantity("crack_deformation", "δc", units.LENGTH),
        Quantity("secant_ratio", "αy", units.RATIO),
        Quantity("second_ratio", "K2/K", units.RATIO),
        Quantity("third_to_second", "K3/K2", units.RATIO),
        Quantity("second_stiffness", "K2", units.STIFFNESS),
        Quantity("third_stiffness", "K3", units.STIFFNESS),
        Quantity("last_force", "Q3", units.FORCE),
        Quantity("last_deformation", "δ3", units.LENGTH),
    ]


def named(heading: str, offered: Sequence[Quantity]) -> Quantity | None:
    """The quantity that a heading stands for, or None. The unit tells an oil damper's C from a viscous damper's."""
    name, unit = units.split(heading)
    # The formula says which slopes a ratio compares, whatever it is called.
    if re.fullmatch(r"(?:.*(?:比|率|ratio))?[(\[]?k3/k2[)\]]?(?:[(\[].[)\]])?", plain(heading)):
        name = "K3/K2"
    if re.fullmatch(r"(?i)主筋[xy](?:方向)?", plain(name + unit)):
        name += unit
    found = _named(name, offered) if name and "=" not in name else None
    found = _side_along_axis(heading, found, offered)
    twins = [each for each in offered if found and each.key.rstrip("+") == found.key.rstrip("+") == "coefficient"]
    return next((each for each in twins if units.stated(unit, each.sizes)), found)


def _side_along_axis(heading: str, found: Quantity | None, offered: Sequence[Quantity]) -> Quantity | None:
    """A column's width lies along X and its depth along Y. So a side headed with an axis is the side along that axis.

    Offices call either side b or D, as in `X方向 せい`.
    """
    by_key, axes = {each.key: each for each in offered}, directions.axes_of(heading)
    if found and found.key in ("width", "depth") and "bars_x" in by_key and len(axes) == 1:
        return by_key["width" if axes == {"X"} else "depth"]
    return found


def is_symbol_of(text: str, quantity: Quantity) -> bool:
    """Whether the text in a heading's brackets is the quantity's symbol and no unit, as in 第2剛性比(K2/K1)."""
    symbols = _SYMBOLS.get(quantity.key, "(?!)")
    return (
        "%" in quantity.sizes and bool(text) and (quantity.is_named(text) or bool(re.fullmatch(symbols, plain(text))))
    )


def unread_word(heading: str, quantity: Quantity) -> str:
    """The last word of a heading, if `quantity` was found without it and it may change the meaning.

    In `剛性 Keq` and `降伏荷重 4基分` it does. A direction does not, and nor does the quantity's usual symbol.
    """
    name, bracketed = units.split(heading)
    # A count or a text has no unit, so words in brackets are a remark, as in 基数(片側).
    if quantity.is_named(name + bracketed):
        return ""
    if bracketed and not quantity.sizes and not re.fullmatch(_COUNTING_WORDS, bracketed, re.IGNORECASE):
        return "" if plain(heading) == plain(quantity.label) or quantity.is_named(bracketed) else bracketed
    *before, last = re.split(_BETWEEN_WORDS, name.strip(" ()"))
    # In 降伏点 Q1 the symbol makes it the first of two corners, and the word makes it the second.
    corner = next((key for key, word in _CORNERS.items() if re.fullmatch(word, " ".join(before), re.IGNORECASE)), "")
    if quantity.key.startswith((*_CORNERS,)) and not quantity.key.startswith(corner):
        return " ".join(before)
    symbols = _SYMBOLS.get(quantity.key.rstrip("+"), "(?!)")
    is_usual = re.fullmatch(rf"(?i)(?:{symbols})[ixy]?|[xy](?:方向|[- ]?dir\w*)?", last)
    is_plain = is_usual or quantity.is_named(re.sub("(?i)[ixy]$", "", last))
    is_read = plain(name) == plain(quantity.label) or quantity.is_named(name) or quantity.is_named(last)
    return "" if is_read or is_plain or not before else last


def _named(name: str, offered: Sequence[Quantity]) -> Quantity | None:
    """Match a heading's whole name, or else its words if the known ones agree, as in `X方向 初期剛性 K1`."""
    # The table's own labels are tried first, with their case. In a schedule D is a depth, and a bearing's d is not its
    # D.
    labelled = [each for each in offered if plain(name) == plain(each.label)]
    if (
        found := [each for each in labelled if each.label == name]
        or labelled
        or [each for each in offered if each.is_named(name)]
    ):
        return found[0]
    if re.search(r"[Σ∑]|累[積計加]|合計|総(?!厚|ゴム)|total(?! rubber)|sum|cumul|above|支える", name, re.IGNORECASE):
        return None
    bare = re.sub(r"(?i)(?<![a-z])[xy](?:方向|[- ]?dir(?:ection)?)", " ", name)
    # A sense of loading is set aside too, so that the columns for two senses both claim the quantity.
    bare = re.sub(
        r"(?i)[正負](?:加力|側)時?|\(?\+\)?$|^(?:端部|両端|end)\s*(?=[上下]端|top|bottom|あばら|stirrup)", " ", bare
    ).strip()
    bare = re.sub(r"(?i)^[xy]\s|[\s_][xy]$|(?<=^k)x(?=\d?$)|(?<=[a-zδ][\dcy])[xy]$", " ", bare)
    if found := [each for each in offered if each.is_named(bare)]:
        return found[0]
    # In 縦筋比 ps the words decide, as ps is the symbol of both ratios.
    if (upright := re.fullmatch(r"(?i)(.*縦筋比) ?\(?p[sw]\)?", bare)) is not None:
        return _named(upright[1], offered)
    # In English a word takes its meaning from its neighbours, as in “damper stiffness”.
    words = re.split(_BETWEEN_WORDS, bare.strip())
    before = " ".join(words[:-1])
    keys = {each.key: each for part in (before, words[-1]) for each in offered if part and each.is_named(part)}
    # A word that is merged over several symbols, as 剛性 over K1, K2 and K3, leaves the choice to the symbol.
    if len(keys) > 1 and _GROUP.fullmatch(before.casefold()):
        keys = {key: each for key, each in keys.items() if each.is_named(words[-1])}
    is_symbol = len(words[-1]) <= 5 and (_GROUP.fullmatch(before) or any(each.is_named(before) for each in offered))
    return next(iter(keys.values())) if len(keys) == 1 and is_symbol else None
