"""How far the words that we do not know put a stretch of a sentence in doubt."""

from itertools import pairwise

from core.logbook.language import vocabulary
from core.logbook.language.nouns import PREPOSITIONS, Run
from core.logbook.language.segment_record import Segment
from core.logbook.language.senses import HARM, WORK, Form, Sense, known_terms
from core.logbook.language.tokens import COMMON, THINGS, Role, Token

_TAKEN_APART = (
    ("lifted",),
    ("dismantled",),
    ("dismantle",),
    ("disassembled",),
    ("stripped",),
    ("lowered",),
)
_READ_OFF = (("temperature",), ("temp",), ("speed",), ("pressure",), ("pmax",), ("clearance",))
_BECAUSE = (("because",), ("due", "to"), ("owing",), ("cause",), ("reason",))


def weigh_unknown(segment: Segment, stretch: list[Token], runs: list[Run]) -> None:
    """The name of a port or a yard is harmless. Any other unknown word may change the sense."""
    strange = [run for run in runs if not run.things]
    places = [
        run
        for run in strange
        if run.preposition in ("at", "in", "by", "off", "near", "from", "per", "during")
    ]
    unknown = sum(token.role == Role.UNKNOWN or token.value == COMMON for token in stretch)
    is_denied = any(token.words[0] in ("no", "not") and len(token.words) == 1 for token in stretch)
    is_open_denial = is_denied and not segment.has(Sense.GOOD, Sense.UNHARMED, Sense.UNDONE)
    segment.has_unknown = unknown > sum(len(run.tokens) for run in places) or is_open_denial
    segment.has_unknown = segment.has_unknown or _hints_at_a_fault(segment, stretch)
    may_put_in = segment.positions and not segment.has(*WORK, Sense.KEPT, Sense.UNDONE)
    segment.has_strange_verb = any(
        is_strange_verb(stretch, n) or (may_put_in and token.words == ("put",))
        for n, token in enumerate(stretch)
    )
    work = [term for term in segment.terms if term.kind in WORK]
    is_bare = all(term.detail == Form.BARE for term in work) and not segment.has(Sense.DONE)
    may_be_object = any(run.preposition in ("", "of", "on") for run in strange)
    is_choice = any(token.words == ("or",) for token in stretch) and not is_denied
    is_new = any(token.words[0] == "new" for token in stretch)
    was_forced = any(token.words == ("had", "to") for token in stretch)
    segment.is_title = (
        bool(work) and is_bare and not (was_forced or (is_new and _only_new(stretch)))
    )
    # "Renewal moved to the yard list", and "defective part replaced".
    is_shifted = (
        segment.has(Sense.MOVED, Sense.REMOVED)
        and not is_new
        and any(
            t.detail == Form.BARE and t.kind in (Sense.REPLACED, Sense.OVERHAULED) for t in work
        )
    )
    is_unnamed = not segment.thing and any(
        a.words == ("part",) and b.role == Role.VERB for a, b in pairwise(stretch)
    )
    if work and (may_be_object or is_choice or is_shifted or is_unnamed):
        segment.is_unsure = True
    elif work and is_bare and _says_more(stretch, places):
        segment.is_vague = True
    segment.has_past = stretch[-1].words in _TAKEN_APART
    segment.is_measure = (
        not segment.terms and stretch[0].words == ("clearance",) and stretch[-1].words == ("000",)
    )
    segment.gives_reading = not segment.terms and any(
        token.words in _READ_OFF
        and any(t.words in (("000",), ("0",)) and t.role == Role.KNOWN for t in stretch[n:])
        for n, token in enumerate(stretch)
    )
    words = sum(token.role == Role.KNOWN and token.words[0].isalpha() for token in stretch)
    segment.describes = (
        bool(segment.thing)
        and not segment.terms
        and ((words > 2 and bool(segment.owner)) or _has_predicate(stretch))
    )


def _only_new(stretch: list[Token]) -> bool:
    bare = vocabulary.listed("wording", "bare").values
    return all(token.words[0] == "new" for token in stretch if token.words in bare)


def _has_predicate(stretch: list[Token]) -> bool:
    """Whether words go on after the part's name, other than to say where it is."""
    last = max(n for n, t in enumerate(stretch) if t.role in (*THINGS, Role.POSITION))
    rest = tuple(word for token in stretch[last + 1 :] for word in token.words)
    return rest[-1:] not in _TAKEN_APART and any(
        map(str.isalpha, vocabulary.less(rest, "sentences", "beside_a_title"))
    )


def name_goes_on(head: Run, stretch: list[Token]) -> bool:
    """As in "piston cooling system overhauled", where the verb is not the piston's."""
    after = stretch[stretch.index(head.tokens[-1], head.start) + 1 :]
    verb = next((n for n, token in enumerate(after) if token.role == Role.VERB), 0)
    between = [token for token in after[:verb] if token.role != Role.POSITION]
    nouns = vocabulary.listed("sentences", "other_nouns").values
    if any(token.words[0] in PREPOSITIONS for token in between):
        return False
    if between and between[-1].role == Role.ATTACHMENT:  # "injector leaking pipe renewed"
        return True
    is_one_name = all(token.role != Role.TERM for token in between)
    return is_one_name and any(token.words[-1:] in nouns for token in between[:2])


def is_strange_verb(stretch: list[Token], n: int) -> bool:
    """Whether an unknown word stands where one for work that was done could."""
    word = stretch[n].words[0]
    is_past = len(word) > 4 and word.endswith("ed") and not word.endswith("eed")
    is_undone = any(t.words[-1] in ("be", "not") for t in stretch[max(n - 2, 0) : n])
    return stretch[n].role == Role.UNKNOWN and is_past and not is_undone


def _hints_at_a_fault(segment: Segment, stretch: list[Token]) -> bool:
    """Whether it gives a reason or a finding, and none that we know."""
    if not segment.terms:
        row = tuple(word for token in stretch for word in token.words)
        is_ominous = vocabulary.listed("sentences", "ominous").find(row)
        if is_ominous or (segment.thing and "stopped" in row):
            return True
    gives_one = segment.has(Sense.FOUND) or any(t.words in _BECAUSE for t in stretch)
    return gives_one and not segment.has(*HARM, Sense.PLANNED, Sense.GOOD, Sense.UNHARMED)


def _says_more(stretch: list[Token], places: list[Run]) -> bool:
    """Whether a title such as "renewal of No. 3 liner" has words that may change its sense."""
    harmless = [token for run in places for token in run.tokens]
    words = tuple(
        w
        for t in stretch
        if t.role in (Role.KNOWN, Role.UNKNOWN) and t not in harmless
        for w in t.words
    )
    row = tuple(word for token in stretch for word in token.words)
    is_idle = any(
        match.value.kind == Sense.IDLE and "changed" in row[match.start : match.end]
        for match in known_terms().find(row)
    )
    rest = vocabulary.less(words, "sentences", "beside_a_title")
    was_meant = any(
        a in ("was", "were") and b in ("planned", "scheduled") for a, b in pairwise(row)
    )
    return is_idle or was_meant or any(word.isalpha() and word != "except" for word in rest)
