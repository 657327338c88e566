"""Text above a table that Yure does not apply, although it could change what the numbers mean.

Nobody can list all the ways to say “multiply by 0.8”. So a line is quoted if it holds a number that is not known to be
harmless, and a heading if it holds arithmetic or an unknown unit. Every other line with words is quoted in a lighter
notice.
"""

import re
from collections.abc import Callable, Iterable, Sequence

from yure.base.messages import Message, message
from yure.motion.formats.headings import Heading, is_direction, is_unit
from yure.motion.formats.marks import multiplier_notices

_VALUE = r"[-+]?\d*\.?\d+(?:e[-+]?\d+)?"
# Labels of what describes the earthquake, the site or the file, or is compared with the values elsewhere.
_DESCRIBING = (
    r"lat\w*|lon\w*|coord\w*|epicent\w*|hypocent\w*|mag\w*|m[wjsl]?|mjma|depth|elev\w*|alt\w*|dist\w*|r(?:rup|jb|epi)"
    r"|a?vs ?(?:30)?|azim\w*|station|site|sta|record|rsn|event|id|no|code|ver\w*|v|rev|page|table|fig\w*|section|year"
    r"|date|ch\w*|col\w*|comp\w*|level|case|seed|format|a?max\w*|min\w*|peak|pg[avd]|duration|length|intensity|damping"
    r"|h|heq|freq\w*|filter\w*|band\w*|(?:high|low)[- ]?(?:pass|cut)|periods?|stor(?:e?ys?|ies)|n|class"
    r"|asce|en|ec|aci|agr?|s[dm]?[s1]"
)
_DESCRIBING_IN_JAPANESE = (
    r"[緯経震深]度|北緯|東経|深さ|標高|距離|マグニチュード|規模|最[大小]|継続時間|記録長|減衰|周期|周波数|フィルタ|観測|番号|"
    r"日[時付]|時刻|成分|レベル|ケース|[表図版]|階数|[ξζ]"
)
_HARMLESS = re.compile(
    rf"(?:(?<![a-z])(?:{_DESCRIBING})(?![a-z])|{_DESCRIBING_IN_JAPANESE})[^\d\n]{{0,24}}?{_VALUE}"
    rf"(?:[^\w\n]{{1,4}}(?:to )?{_VALUE})*"
    # Dates, times and numbered sections, then names that hold digits, and Fortran formats.
    r"|\d+(?:[-/.:]\d+){2,}|\d\d?:\d\d|(?<![\d.])(?:19|20)\d\d(?:[-/.]\d\d?)?(?![\d.])"
    r"|[a-z]-?\d[\w.]*|\(\d*[fedgi]\d[^)]*\)"
    rf"|{_VALUE} ?(?:%|km|°|deg\w*|[年月日号種階層波]|kine|カイン|cm/s(?![\w/^]))"
    # A zero or a one changes nothing.
    r"|(?<![\d./])[01](?:\.0*)?(?![\d./e^*])",
    re.IGNORECASE,
)
# A whole number in running text is usually part of a name, unless it follows a label or is a factor by its wording.
_NUMBER = re.compile(
    r"\d[.,]\d|\d ?/ ?\d|\d(?:e[-+]?|\^-?|\*\*-?)\d|(?:[=:→]|\bby|\bper|\bto|^[^\W\d][^\d,;\t]*[,;\t]) ?[-+]?\d+(?!\w)"
    r"|\d ?(?:で[割除]|を[乗掛か]|分の)",
    re.IGNORECASE,
)
_WORDS = re.compile(
    r"(?:tenth|hundred|thousand|million)(?:th)?s|normali[sz]ed|cumulative|multipl(?:y|ied)|divided? by"
    r"|per (?:frame|wall|side|bay|count)|正規化|無次元|累[積計加]|乗じ|(?:構面|架構|フレーム|片側)(?:あ|当)た?り"
    r"|[一二三四五六七八九十百千半]倍|半分|分の[一二三]|(?<![a-z])(?:twice|doubled?|half|halved?)(?![- ]?space|[a-z])",
    re.IGNORECASE,
)
_PEAKS = re.compile(r"(?i)pga|peak|max|最大")
_ARITHMETIC = re.compile(r"(?<![a-z])(?:log(?:10)?|ln|sqrt)(?![a-z])|/ ?[\w.]+|倍率", re.IGNORECASE)
_LIKE_A_UNIT = re.compile(r"(?<!rad)/s|(?:g|gal)$|^(?:min\w*|hr?|hours?|[uμn]s(?:ec)?|分)$", re.IGNORECASE)
# A remark has a mark or a label before it, a bracket within it, or the length of a sentence.
_LIKE_A_REMARK = re.compile(r"(?i)[※*注(\[:;、。]|^note|(?:\S+ ){5}|[ぁ-ん].*[ぁ-ん]")
# A number with a Japanese counter, as in 4基.
_COUNTED = re.compile(r"\d[^\W\x00-\x7f]")
# A fraction or a decimal that is no part of a name, a date or a unit.
_LOOSE_FACTOR = re.compile(r"(?<![A-Za-z\d/.^=-])(?:\d+ ?/ ?\d+|\d*\.\d+)(?![\d/.])")
_MOST_LINES, _LONGEST = 12, 160


def quoted(lines: Iterable[str]) -> str:
    """Lines as a notice quotes them: on one line, each once, and without their empty cells."""
    bare = (re.sub(r"[\s,;]*[\t,;][\s,;]*(?=[\t,;]|$)", "", line[:1000]).strip(' \t#,;"') for line in lines)
    texts = [" ".join(each.split()) for each in dict.fromkeys(bare) if each]
    shown = [each[:_LONGEST] + "…" * (len(each) > _LONGEST) for each in texts[:_MOST_LINES]]
    return " | ".join(shown + ["…"] * (len(texts) > _MOST_LINES))


def notices(
    header: Iterable[str], used: Sequence[Heading], without_known: Callable[[str], str], columns: Sequence[Heading]
) -> list[Message]:
    """Notices for a table's header, and for the headings that are `used` among those of all its `columns`."""
    lines = [
        line
        for line in header
        if not any(each.text and each.text in line for each in used) or _has_own_words(line[:300], columns)
    ]
    # A list of peaks names each column before its number, and is compared with the values elsewhere.
    peaks = [
        line for line in lines if _PEAKS.search(line[:300]) and any(each.name in line for each in used if each.name)
    ]
    remarks = [line for line in lines if line not in peaks and _may_change_values(line, without_known)]
    titles = (
        line
        for line in lines
        if line not in remarks and not multiplier_notices([line]) and _has_own_words(without_known(line[:300]), columns)
    )
    return [*_remark_notice(remarks), *_title_notice(titles), *_heading_notices(used, without_known)]


def _has_own_words(line: str, columns: Sequence[Heading]) -> bool:
    """Whether a line has a word that is neither a unit nor part of a column's heading."""
    words = re.findall(r"[^\s,;|:=\"#()\[\]]+", re.sub(r"(?i)\bunits?\b|単位", " ", line))
    return any(
        _has_letters(word) and not is_unit(word) and not any(word in each.text for each in columns) for word in words
    )


def _has_letters(text: str) -> bool:
    return re.search(r"[^\W\deEdD]", text) is not None


def _may_change_values(line: str, without_known: Callable[[str], str]) -> bool:
    return (
        _has_letters(line)
        and not multiplier_notices([line])
        and bool(_WORDS.search(line[:300]) or _NUMBER.search(_HARMLESS.sub(" ", without_known(line[:300]))))
    )


def title_notices(lines: Iterable[str]) -> list[Message]:
    """Quote every line above the headings of a model's table. Only a plain title is quoted lightly."""
    worded = [line for line in lines if re.search(r"\w", line)]
    remarks = [line for line in worded if _LIKE_A_REMARK.search(line[:300]) or _may_change_values(line, str)]
    return [*_remark_notice(remarks), *_title_notice(line for line in worded if line not in remarks)]


def has_factor(text: str) -> bool:
    """Whether a side note or a sheet's name has a number, or a word, that could change the values."""
    is_counted = _COUNTED.search(_HARMLESS.sub(" ", text[:300]))
    return bool(is_counted or multiplier_notices([text[:300]])) or _may_change_values(text, str)


def beside_notices(texts: Sequence[str]) -> list[Message]:
    """Quote the text beside a table's values. What could change them gets a caution, and the rest a note."""
    factors = dict.fromkeys(filter(has_factor, texts))
    groups = {"table.factor-beside": quoted(factors), "table.beside": quoted(t for t in texts if t not in factors)}
    return [
        message(code, "Text beside the values was not applied: “{words}”", words=words)
        for code, words in groups.items()
        if words
    ]


def _title_notice(lines: Iterable[str]) -> list[Message]:
    words = quoted(lines)
    return [message("table.title", "Text above the table: “{words}”", words=words)] if words else []


def line_notices(lines: Iterable[str], without_known: Callable[[str], str] = str) -> list[Message]:
    """A notice that quotes the lines which could change the values.

    `without_known` takes out of a line what the caller has understood. A line without words is left to the caller,
    and a plain multiplier has a notice of its own.
    """
    return _remark_notice(line for line in lines if _may_change_values(line, without_known))


def _remark_notice(lines: Iterable[str]) -> list[Message]:
    if not (words := quoted(lines)):
        return []
    return [
        message(
            "table.unread",
            "This text above the table was not applied, and the values were read as they stand: “{words}”",
            words=words,
        )
    ]


def heading_notice(heading: Heading, word: str) -> Message:
    return message(
        "table.unread-heading",
        "In the heading “{heading}”, “{word}” was not applied. Check the unit, and what the values are.",
        heading=heading.text,
        word=word,
    )


def _heading_notices(used: Iterable[Heading], without_known: Callable[[str], str]) -> list[Message]:
    """A notice for each heading that has arithmetic, as in `Sa/R (g)`, a factor, or a unit that is not known."""
    return [
        heading_notice(heading, word)
        for heading in used
        if not multiplier_notices([heading.text])
        and (word := _unread_in(heading) or _factor_in(without_known(heading.text)))
    ]


def _factor_in(heading: str) -> str:
    found = _LOOSE_FACTOR.search(_HARMLESS.sub(" ", heading))
    return found[0] if found else ""


def _unread_in(heading: Heading) -> str:
    for word in re.findall(r"[(\[]([^)\]]*)[)\]]", heading.text):
        if _LIKE_A_UNIT.search(word) and not any(
            is_unit(each) or is_direction(each) for each in re.split("[,:=]", word)
        ):
            return str(word)
    # A slash within a unit or a date, or before a unit as in `t/s`, is no division.
    words = (word for word in re.split(r"[\s_:]+(?!/)", heading.name) if not is_unit(word) and not word[:1].isdigit())
    found = (each[0] for word in words for each in _ARITHMETIC.finditer(word))
    return next((each for each in found if not is_unit(each.lstrip("/ "))), "")
