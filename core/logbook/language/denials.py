"""Rewrites the ways of denying that span clauses, so that each clause can be read by itself."""

import re

from core.logbook.language import vocabulary
from core.logbook.language.senses import HARM, Sense, known_terms

_LIST_MARK = re.compile(r"(,|\s/\s)")
_DENIAL = re.compile(r"\b(?:no|not|nil|without|free)\b")
_DENIED_AFTER = re.compile(
    r"\s*[-–:=?]\s*(?:no|nil|none|negative|nothing)\s*(?=[,;)/]|\.(?!\s*\d)|$)"
)
_CARRIED_OUT = re.compile(
    r"((?:tion|check|survey|test|overhaul|o/h|ment|ing)\s+)c/o\b"
    r"|\bc/o(?=\s+(?:\w+\s+)?(?:insp|check|survey|test|overhaul|o/h|measur|clean))"
)
_NOT_YET = re.compile(r"\bnot yet (?=(?:been )?[a-z]+ed\b)")
_NOT = re.compile(r"(?:\b(wo|ca)|(?<=[a-z]))n['’`]t\b")


def with_plain_denials(text: str) -> str:
    """Puts "cracks - no" and "no cracks, leaks or burning" so that each is one clause."""
    if "c/o" in text:
        text = _CARRIED_OUT.sub(r"\1 carried out", text)
    text = _NOT.sub(lambda match: "does not" if match[1] else " not", text)
    text = _NOT_YET.sub("not ", text)
    text = _DENIED_AFTER.sub(" none", text)
    pieces = _LIST_MARK.split(text) if _DENIAL.search(text) else [text]
    is_denying = False
    for n in range(0, len(pieces) - 2, 2):
        last = re.split(r"[;.]\s", pieces[n])[-1]
        is_denying = (is_denying and last == pieces[n]) or _denies_harm(last)
        is_denying = is_denying and _goes_on_with_list(pieces[n + 1], pieces[n + 2 :: 2])
        pieces[n + 1] = " or " if is_denying else pieces[n + 1]
    return "".join(pieces)


def _denies_harm(text: str) -> bool:
    denial = _DENIAL.search(re.sub(r"\bno\W*\d", "", text))
    found = known_terms().find(vocabulary.words(text)) if denial else []
    return (
        bool(found)
        and found[-1].value.kind in HARM
        and any(m.value.kind == Sense.NOT_BEFORE for m in found)
    )


def _goes_on_with_list(mark: str, following: list[str]) -> bool:
    row = vocabulary.words(re.split(r"[;.]", following[0])[0])
    harm = [m for m in known_terms().find(row) if m.start == 0 and m.value.kind in HARM]
    is_noun = len(row) <= 2 and bool(row) and not row[0].endswith(("ed", "ing", "en", "nt", "ck"))
    has_or = any(re.search(r"\bn?or\b", piece) for piece in following[:3])
    return bool(harm) and (mark != "," or has_or or is_noun or row == ("crack",))
