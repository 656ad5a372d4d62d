"""Parts a row's words into the thing worked on, its position, and the work."""

import re
from functools import lru_cache

from core.logbook.language.task_words import clauses, has_verb, word_set
from core.logbook.language.vocabulary import plain

_LIST = r"\d\d?(?:\s*(?:[-–,&~]|to|and)\s*(?:no\.?\s*|#\s*)?\d\d?)*(?![\d.,]*\d)"
_NUMBER = r"(?:(?:nos?|nr)\b\.?\s*|(?:nos?|nr)(?=\d)|[#№]\s*)"
_PLACE = r"(?:cyl(?:inder)?s?|units?|pos(?:ition)?)\b\.?\s*"
_NOT_A_PLACE = r"(?!\s*(?:st|nd|rd|th|h|hrs?|hours?|mm|bar|ppm|way|stage|years?|months?|%)\b)"
_POSITIONS = (
    re.compile(rf"(?i)(?<!stage )(?<!part )\b(?=\w){_NUMBER}({_LIST}){_NOT_A_PLACE}"),
    re.compile(rf"(?i)(?<!stage )(?<!part )[#№]\s*({_LIST}){_NOT_A_PLACE}"),
    re.compile(rf"(?i)(?<=cyl)\.?\s*({_LIST}){_NOT_A_PLACE}"),
    re.compile(
        rf"(?i)(?:(?<=cylinder)|(?<=cylinders)|(?<=unit)|(?<=units))\s*({_LIST}){_NOT_A_PLACE}"
    ),
)
_BARE = re.compile(rf"(?i)(?<!stage)(?<!type)(?<!size)(?<=[a-z.)])[\s(-]+({_LIST})\)?$")
_LEFT_OVER = re.compile(rf"(?i)^{_PLACE}[-–:,]\s*|[\s,(-]+(?:of |for )?{_PLACE}\)?$|\(\s*\)")
_HOURS_SINCE = re.compile(
    r"(?i)^(?:running )?(?:hours|hrs?|r/?h)\.? (?:run )?(?:since|after) (?:the )?(?:last )?"
)
_MOST = 40


def _numbers(text: str) -> tuple[int, ...]:
    found: list[int] = []
    for link, digits in re.findall(r"([-–~]|to)?[^\d,&\-–~]*?(\d+)", text):
        number = int(digits)
        found += range(found[-1] + 1, number + 1) if link and found else [number]
    return tuple(dict.fromkeys(found)) if found and min(found) > 0 and max(found) <= _MOST else ()


@lru_cache(20_000)
def positions_in(cell: str) -> tuple[int, ...]:
    """Those of a column of positions, where a bare number will do."""
    match = re.search(_LIST, cell)
    return _numbers(match[0]) if match else ()


@lru_cache(20_000)
def without_position(text: str, bare: bool = True) -> tuple[str, tuple[int, ...]]:
    """ "No. 3 main bearing" is ("Main bearing", (3,)). With `bare`, so is "Main bearing 3"."""
    for pattern in (*_POSITIONS, _BARE) if bare else _POSITIONS:
        if (match := pattern.search(text)) and (numbers := _numbers(match[1])):
            before, after = text[: match.start()].strip(), text[match.end() :].strip()
            rest = re.sub(r"\(\s*\)", "", f"{before} {after}").strip(" -–,:")
            # "Piston, unit 3" is a piston; "Cylinder 3" and "No. 3 cylinder unit" stay whole.
            is_place_word = re.search(rf"(?i){_PLACE}$", before) is not None
            shorter = _LEFT_OVER.sub("", rest).strip(" -–,:") if is_place_word else rest
            rest = " ".join((shorter or rest).split())
            return rest[:1].upper() + rest[1:], numbers
    return text, ()


@lru_cache(20_000)
def item_and_work(text: str) -> tuple[str, str]:
    """For a sheet that says both in one cell, as "Piston: overhaul" or "Overhaul piston"."""
    text = _HOURS_SINCE.sub("", text) or text
    pieces = re.split(
        r":\s+|\s+[-–]\s+|,\s+(?=[A-Z](?:[a-z]|/H|[A-Z]+ [a-z]))(?!Cyl|Unit \d|No\b)",
        text,
        maxsplit=1,
    )
    # "Gauge glass: clean", "Drain valve - overhaul".
    is_named = re.fullmatch(
        r"(?i)(gauge|sight|check|drain|vent) (glass|valve|pipe|cock)\w*", pieces[0]
    )
    if len(pieces) == 2 and (is_named or not has_verb(pieces[0])):
        return (
            (text, "")
            if not has_verb(text) and without_position(pieces[1])[1]
            else (pieces[0], pieces[1])
        )
    if not has_verb(text):
        return text, ""
    verbs = {
        c.words[n] for c in clauses(text) for verb in c.verbs for n in range(verb.start, verb.end)
    }
    kept: list[str] = []
    for word in text.split():
        row = plain(word)
        mended = [each for clause in clauses(word) for each in clause.words]
        is_idle = word_set("stop").issuperset(row) or row in (("of",), ("the",), ("and",), ("all",))
        if verbs.intersection(mended) or is_idle:
            if kept and row != ("of",) and row != ("the",):
                break
        else:
            kept.append(word)
    item = " ".join(kept).strip(" ,;.")
    return item[:1].upper() + item[1:], text


@lru_cache(20_000)
def is_of_a_spare(item: str, work: str) -> bool:
    """ "Spare valve: overhaul" and "Overhaul the spare" are, but not "Exchange with a spare"."""
    named = re.sub(
        r"(?i)\b(with|by|for|from|incl\w*|and|fit|install)\W+(\w+ ){0,2}spares?\b", "", item
    )
    is_worked_on = re.match(r"(?i)(overhaul|recondition|o/h)\w* (of |the |all )*spares?\b", work)
    return bool(re.search(r"(?i)\bspares?\b", named) or is_worked_on)
