"""A sentence as a row of words and marks, with its turns of phrase put plainly."""

import re
from functools import cache

from core.logbook.language import vocabulary
from core.logbook.language.denials import with_plain_denials
from core.logbook.language.number_words import with_digits
from core.logbook.language.vocabulary import Words

_MEASURE = re.compile(
    r"\d{1,3}(?:,\d{3})+(?!\d)|\d+(?:\.\d+)+|\b0,\d+|\d+:\d\d|\d+/\d+/\d{2,}"
    r"|\d\d?-\d\d-\d{2,}|\b0\d-\d\d\b|(?<= )\.\d+|\d{3,}"
    r"|(?<![\d/])(?:(?:[23]\d|0\d)/\d\d?|\d\d?/0\d)(?![\d/])"
    r"|(?<!for )(?<!by )\b\d\d?(?:-\d\d?)? "
    r"(?:jan|feb|mar(?!k)|apr|may(?! be| ha)|jun|jul|aug|sep(?!a)|oct|nov|dec(?!a))[a-z]*"
    r"|\d+(?:,\d+)?\s*°|\b(?:day|box|voy|voyage|wk|anchorage|dock|berth|page|deck|grade|week|hold|tank|pier)\s+(?:no\W*)?\d+"
    r"|\b(?:order|job|part|report|req|po|wo|spare)"
    r"\W*(?:no|nr|number)?\W*\d+(?![\d,]|\.\d)(?= *[,;.)]|$)"
)
_BEFORE_A_POINT = re.compile(r"(/?)\b([A-Za-z]+)\.(?!\s+[A-Z][a-z]+ed\b)")
_BEGINS_SENTENCE = re.compile(r"\s+(?!(?i:wear|limit|allow|perm))[A-Z]")
# What a form prints before a job's title and before its report.
_LABEL = re.compile(
    r"(?:^|(?<=[.;/|] )|(?<= - ))(?:(?:job|work|closing|yard|action|actually) )*"
    r"(?:job|title|task|subject|name|description|text|report|remarks?|comments?|notes?|history"
    r"|symptoms?|problem|fault|cause|remedy|solution|observation|instruction|action"
    r"|findings?|outcome|result|taken|details?|resolution|feedback|(?<!^)(?:done|performed)) ?:"
)
_NAMED = re.compile(
    r"(?<=[a-z\d] )(at|in|off|by|from) ([A-Z][a-z]{2,}(?: [A-Z][a-z]+)?)\b(?! *(?:[Nn]o\b|#|\d))"
)
_PAST_WORK = ("replaced", "renewed", "changed", "overhauled", "checked", "inspected", "tested")
_IN_A_YEAR = re.compile(r"\bin (?:19|20)\d\d(?= *(?:[,;.)]|$))")
_SERIAL = re.compile(r"\b(?:s/?n|serial(?: no| number)?)\b[.:# ]*[a-z]*-?\d[\w-]*")
_COUNTED = re.compile(
    r"(?<![#\d])(?<!no )(?<!no\.)(?<!cyl )(?<!unit )\d+[\s-]*"
    r"(?:k|h|hrs?|hours?|mm|cm|bar|deg|rpm|pcs?|pieces|times|sets?|ea|kg|nm|"
    r"y|yrs?|years?|yearly|months?|weeks?|days?|mins?|minutes|sec|men|"
    r"man-?hours|man hours|mh|pairs?|fitters|oilers|wipers|hands|persons|people|engineers)\b"
)
_PIECES = re.compile(
    r"((?<![a-z/])[ablr]-?\d\d?\b|\d+(?:[ablr]\b)?|[,;:!?()\n]|\.(?![a-z]\b)|\s[-–—/|=>]+\s|(?<=\d)[-–/~])"
)


@cache
def _rewrites() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), new) for _, pattern, new in vocabulary.data("phrasing")["rules"]]


@cache
def _abbreviations() -> frozenset[str]:
    data = vocabulary.data("words")
    shorts = {item for text in data["short"].values() for item in vocabulary.items(text)}
    return frozenset({*shorts, *vocabulary.items(data["abbreviations"])})


def _ends_a_report(match: re.Match[str]) -> bool:
    """As the second point does in "Valve 6 stuck. Repld. Injector 6 tested"."""
    before, after = match.string[: match.start()], match.string[match.end() :]
    is_past = match[2].lower() == "d" and before.endswith(("'", "’"))
    is_past = is_past or (len(match[2]) > 2 and vocabulary.plain(match[2])[-1] in _PAST_WORK)
    return is_past and any(map(str.isalpha, before[:-5])) and after.lstrip()[:1].isupper()


def _ends_a_figure(match: re.Match[str]) -> bool:
    """As in "due at 6000 h. Done"."""
    is_unit = (
        match[2].lower() in ("h", "hr", "hrs")
        and match.string[: match.start()].rstrip()[-1:].isdigit()
    )
    return is_unit and bool(re.match(r"\s+[A-Z][a-z]", match.string[match.end() :]))


def _without_point(match: re.Match[str]) -> str:
    """A point after an abbreviation ends no sentence, unless a capital and a verb follow."""
    word = match[2]
    if word.lower() in ("max", "min") and _BEGINS_SENTENCE.match(match.string, match.end()):
        return match[0]
    if _ends_a_report(match) or _ends_a_figure(match):
        return match[0]
    is_short = word.lower() in _abbreviations() or (len(word) == 1 and not match[1])
    return f"{match[1]}{word} " if is_short else match[0]


def _without_name(match: re.Match[str]) -> str:
    """A port's or a firm's name says nothing, even if it looks like a word that does."""
    is_a_word = vocabulary.plain(match[2].split()[0])[0] in vocabulary.known_words()
    return match[0] if is_a_word else f"{match[1]} yard"


def lexed(text: str) -> Words:
    """Words and marks. Any number that cannot be a position becomes 000."""
    text = re.sub(r"(?i)\b(spare|one)['’]s\b(?= (?:on|in)\b)", r"\1 is", text)
    text = _NAMED.sub(_without_name, text)
    text = re.sub(r"(?i)\bn\. ?(?=\d)", "no ", text)
    text = re.sub(r"(?i)\b(no|cyl|unit)\.(?=\d)", r"\1 ", text)
    text = with_plain_denials(_BEFORE_A_POINT.sub(_without_point, text).lower())
    text = _LABEL.sub(". ", text) if ":" in text else text
    text = text if "last" in text else _IN_A_YEAR.sub("years ago", text)
    text = _SERIAL.sub(" spare ", text)  # "S/N 17 fitted" is another part fitted
    text = _COUNTED.sub(" 000 ", _MEASURE.sub(" 000 ", with_digits(text)))
    for pattern, new in _rewrites():
        text = pattern.sub(new, text)
    row: list[str] = []
    for n, piece in enumerate(_PIECES.split(text)):
        if n % 2:
            row.append(piece.strip()[:1] or "." if piece[0].isspace() else piece)
        elif any(map(str.isalpha, piece)):
            row += vocabulary.words(piece)
    return tuple(row)
