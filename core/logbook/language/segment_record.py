"""What one stretch of a sentence says, and of which thing."""

from dataclasses import dataclass, field

from core.logbook.language.nouns import Thing
from core.logbook.language.senses import WORK, Sense, Term

VERBS = (*WORK, Sense.INSPECTED, Sense.TENDED, Sense.KEPT, Sense.UNDONE, Sense.UNSURE)


@dataclass(eq=False)
class Segment:
    link: str  # the mark or word that joins it to the one before
    is_action: bool  # it stands in the column for what was done
    terms: list[Term] = field(default_factory=list)
    thing: Thing | None = None
    owner: Thing | None = None  # the part that a piece or an attachment is on
    beside: list[Thing] = field(default_factory=list)  # parts named after "with", "from", "near"
    along: list[Thing] = field(default_factory=list)  # "with new rings"
    positions: str = ""
    of_cylinder: bool = False
    excepted: str = ""
    is_exception: bool = False
    says_all: bool = False
    says_both: bool = False
    says_same: bool = False
    refers_back: bool = False  # "its injector": in the cylinder last named
    is_spare: bool = False
    is_old: bool = False
    on_bench: bool = False
    is_shelved: bool = False
    is_elsewhere: bool = False
    is_condition: bool = False  # "if it drips again"
    is_ours: bool = False  # "we", "our"
    verb_first: bool = False
    is_told_only: bool = False  # "reported", "overdue": that may be all there is to it
    has_company: bool = False  # "head with valve": a later verb may be said of both
    has_strange_verb: bool = False
    has_unknown: bool = False  # words that may tell of a fault
    is_unsure: bool = False  # words that may make it another thing, or not done
    is_vague: bool = False  # the same, but a plain report in another stretch settles the matter
    is_title: bool = False  # its work is only named: "renew liner", "piston overhaul"
    hedges: bool = False  # it denies, puts off or narrows something
    describes: bool = False  # it says something of the part, in words that tell us nothing
    picks_some: bool = False  # "the former", "one of them"
    has_past: bool = False  # a verb of no account: "piston lifted"
    names_overhaul: bool = False  # whatever became of it
    gives_reading: bool = False  # "exhaust temperature 380"
    is_measure: bool = False  # "clearance 0.42 mm"
    says_whole: bool = False
    says_spare: bool = False  # anywhere in it, and not only of its thing

    def has(self, *kinds: Sense) -> bool:
        return bool(self.terms) and any(term.kind in kinds for term in self.terms)

    @property
    def reports_work(self) -> bool:
        return self.has(*WORK) and not self.is_title

    @property
    def has_verb(self) -> bool:
        return self.has(*VERBS)
