"""A sentence as a row of words and marks, with its turns of phrase put plainly."""

import re
from functools import cache

from core.logbook.language import vocabulary
from core.logbook.language.denials import with_plain_denials
from core.logbook.language.number_words import with_digits
from core.logbook.language.vocabulary import Words

_MEASURE = re.compile(
    r"\d{1,3}(?:,\d{3})+(?!\d)|\d+(?:\.\d+)+|\b0,\d+|\d+:\d\d|\d+/\d+/\d{2,}|\d{3,}"
    r"|(?<![\d/])(?:(?:[23]\d|0\d)/\d\d?|\d\d?/0\d)(?![\d/])"
    r"|(?<!for )(?<!by )\b\d\d?(?:-\d\d?)? (?:jan|feb|mar(?!k)|apr|may(?! be| ha)|jun|jul|aug|sep(?!a)|oct|nov|dec(?!a))[a-z]*"
    r"|\d+(?:,\d+)?\s*°|\b(?:day|box|berth|page|deck|grade|week|hold|tank|pier)\s+(?:no\W*)?\d+"
    r"|\b(?:order|job|part|report|req|po|wo|spare)"
    r"\W*(?:no|nr|number)?\W*\d+(?![\d,]|\.\d)(?= *[,;.)]|$)"
)
_BEFORE_A_POINT = re.compile(r"(/?)\b([A-Za-z]+)\.(?!\s+[A-Z][a-z]+ed\b)")
_BEGINS_SENTENCE = re.compile(r"\s+(?!(?i:wear|limit|allow|perm))[A-Z]")
# What a form prints before a job's title and before its report.
_LABEL = re.compile(
    r"(?:^|(?<=[.;/|] )|(?<= - ))(?:(?:job|work|closing|yard|action|actually) )*"
    r"(?:job|title|task|subject|name|description|text|report|remarks?|comments?|notes?|history"
    r"|findings?|outcome|result|taken|details?|resolution|feedback|(?<!^)(?:done|performed)) ?:"
)
_PAST_WORK = ("replaced", "renewed", "changed", "overhauled", "checked", "inspected", "tested")
_IN_A_YEAR = re.compile(r"\bin (?:19|20)\d\d(?= *(?:[,;.)]|$))")
_SERIAL = re.compile(r"\b(?:s/n|serial(?: no| number)?)\b[.:# ]*[a-z]*-?\d[\w-]*")
_COUNTED = re.compile(
    r"(?<![#\d])(?<!no )(?<!no\.)(?<!cyl )(?<!unit )\d+[\s-]*"
    r"(?:k|h|hrs?|hours?|mm|cm|bar|deg|rpm|pcs?|pieces|times|sets?|ea|kg|nm|"
    r"y|yrs?|years?|yearly|months?|weeks?|days?|mins?|minutes|sec|men|"
    r"fitters|oilers|wipers|hands|persons|people|engineers)\b"
)
_REWRITES = [
    (re.compile(pattern), new)
    for pattern, new in (
        (r"\b(?:[1-5](?:/e|(?:st|nd|rd|th) eng\w*)|(?:third|fourth) engineer)\b", "engineer"),
        (r"\bu[.#-]?(\d\d?)\b", r"unit \1"),
        (r"(?<=\d) i (?=\d)", " and "),
        (r"(?<=\d) (?:until|up to) (?=\d\d?\b)", " to "),
        (r"\bvice\b|\bin lieu of\b", "instead of"),
        (r"\ba/c\b(?= [a-z])(?! (?:comp|plant|unit|motor|fan|filter))|\bcause of\b", "because of"),
        (r"(?<=[a-z\d]) c/out\b", " carried out"),
        (r"\bc/out\b", "changed"),
        (r"(?<=\d) (?=#\d)", ", "),
        (r"\b(\d)-(\d)-(\d)\b", r"\1, \2, \3"),
        (r"\bo/b\b", "on board"),
        (r"\bchanged nothing\b", "not changed"),
        (r"\bneeded (?=changing|renew|replac)", "maybe "),
        (r"\bnothing (?:else )?done\b[^.;]*?\b(?:other than|except|but)\b", "had to"),
        (
            r"\bspare(?: (?:valve|cover|head|pump|one))? (?:is |was )?(?:now )?(?:on|in)(?: now)?"
            r"(?= *(?:[.,;]|$|by |at 000|engine|and ))",
            "spare fitted",
        ),
        (r"(?<!^)\b(we|he|i|they) (renew|chang|replac|exchang)e?\b", r"\1 \2ed"),
        (
            r"\b(overhaul|o/h|exchange|renewal|replacement) compl(?:ete)?\b(?= *(?:[.,;-]|$|000))",
            r"\1 completed",
        ),
        (r"\s*[-=]?>+\s*(?=[a-z])|(?<=[a-z]{3}ed)-(?=[a-z]{4})(?!out)|\s--+\s", " - "),
        # Telegraphic: "changed due scoring".
        (
            r"(?<!is )(?<!as )(?<!re )(?<!not )(?<!the )(?<!fell )(?<!came )\bdue (?=[a-z])"
            r"(?!(?:to|for|by|on|in|at|as|per|and|so|but|now|soon|this|next|na)\b|acc|date|ho?u?rs"
            r"|r/?h|run|pms|plan|sched|time|age|overh|o/h|maint|chang|renew|repl|exch|serv|job)",
            "due to ",
        ),
        # Many crews leave the ending off: "was replace", "already change", "have been overhaul".
        (
            r"\b(was|were|is|are|been|already|ha[sv]e?(?= re| ch| ex)) (been |already )?"
            r"(replac|renew|chang|exchang)e?\b(?! of)",
            r"\1 \3ed",
        ),
        (r"\b(been|already) overhaul\b", r"\1 overhauled"),
        (r"\b(replac|renew|chang|exchang)e?((?: it| out| new)? already)", r"\1ed\2"),
        (r"\b(?:is|was) (fit|install)\b(?! for)", "fitted"),
        (r"\bplan (?=c/o|to c/o)", "intend "),
        (r"\b(\d\d?)\s*#(?!\s*\d)|\b(\d\d?) no\.?(?=\s+(?:unit|cyl))", r"#\1\2"),
        (r"\b(\d\d?)(?:st|nd|rd|th|-th)(?=(?:\W+(?:and )?\d\d?\w\w)*\W+(?:cyl|unit))", r"#\1"),
        (r"\b(\d\d?)(?:st|nd|rd|th)\b", "000"),
        (r"\bw/(?!o\b|shop|metal)", "with "),
        (r"\br ?& ?r\b", "replaced"),
        (r"\d+\s*%", " percent "),
        (r"\bre-?ringed(?= (?:the |all )?(?:piston|no\b|#|unit|cyl))", "new rings fitted on"),
        (r"\b(?:(?:was|were|ha[sve]+ been) )?re-?ringed\b", "rings renewed"),
        (r"\bre-?ringing of\b", "renewal of rings of"),
        (
            r"\b(?:moved|shifted|transferred|slipped) (?:to|on) +(?=the next|next|000)",
            "postponed to ",
        ),
        (
            r"\b(?:had|got|received|given|underwent|undergone|passed) (?:its |their |an? |the )?"
            r"((?:[\w-]+ ){0,2}?)(?:overhaul|o/h)\b(?! kit| due)",
            r"\1 overhauled",
        ),
        (
            r"\b(?:other than|except(?: for)?|apart from) (?=renewing|replacing|changing|overh)",
            "maybe ",
        ),
        (r"\bfresh\b(?! ?water| air)", "new"),
        (
            r"(?:(?<=\d)|(?<=unit)|(?<=cylinder)) received(?= (?:an? |its )?(?:new|reco|overh))",
            " got",
        ),
        (r"\b(?:got|(?:was|were) given) new rings\b", "rings renewed"),
        (r"\b(?:in connection with|by reason of|on account of|as a result of)\b", "because of"),
        (
            r"\bstopped(?: +(?:the|main|engine|m/e|me|for|at|sea|000))*\s+to(?= (?:ch|re|ex))",
            "had to",
        ),
        (r"\bhalf (?:of )?the\b", "some"),
        (r"\b(?:was necessary|managed|forced|obliged) to\b|\bended up\b", "had to"),
        (r"\b(?:started|began|kept)(?: to)? (?=leak|knock|drip|stick|smok|blow|dribbl)", ""),
        (r"\bsame (?:with|for|to) (?=\d)", "same on "),
        (r"\bmains(?= (?:no\b|#|\d))|^main(?= no \d\d? (?:got|was|has))", "main bearing"),
        (r"(?<=\d) main(?= *(?:[,.;]|$|(?:ha[sd]|was|renewed|replaced|wiped)\b))", " main bearing"),
        (
            r"\b(leak(?:ing|s|ed)|drip(?:ping|s)?|weep(?:ing|s)|sweat(?:ing|s)) (?:lube )?oil(?! \w*(?:pipe|line|seal|hose))\b",
            r"\1",
        ),
        (r"^had (?=the\b)", "maybe "),
        (r"\bwe've\b", "we have"),
        (r"(?<=[\d,] )(\d\d?) - (?=\d\d?\b)|(?<=\d) - (?=\d - \d)", r"\1, "),
        (r"\bbar (?=no\b|#|unit|cyl)", "except "),
        (r"^(?:have|get) (?!\w+ed\b|been|to\b)", "maybe "),  # an order, or a report
        (r"\b(?:as|and so) w(?:as|ere)(?= the| its| no\b| #)", ", also"),
        (r"\bwhile waiting (?:for|on)\b|\bover(?= the (?:week|winter|night|holiday))", "during"),
        (r"\.\?", "?"),
        (r"[#№]|\bn[°º]", " no "),
        (r"[&+]", " and "),
        (r"\.{2,}(?=\d)", "-"),
    )
]
_PIECES = re.compile(
    r"((?<![a-z/])[ablr]-?\d\d?\b|\d+(?:[ablr]\b)?|[,;:!?()\n]|\.(?![a-z]\b)|\s[-–—/|=>]+\s|(?<=\d)[-–/~])"
)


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


def _without_point(match: re.Match[str]) -> str:
    """A point after an abbreviation ends no sentence, unless a capital and a verb follow."""
    word = match[2]
    if word.lower() in ("max", "min") and _BEGINS_SENTENCE.match(match.string, match.end()):
        return match[0]
    if _ends_a_report(match):
        return match[0]
    is_short = word.lower() in _abbreviations() or (len(word) == 1 and not match[1])
    return f"{match[1]}{word} " if is_short else match[0]


def lexed(text: str) -> Words:
    """Words and marks. Any number that cannot be a position becomes 000."""
    text = re.sub(r"(?i)\b(spare|one)['’]s\b(?= (?:on|in)\b)", r"\1 is", text)
    text = re.sub(r"(?i)\bn\. ?(?=\d)", "no ", text)
    text = re.sub(r"(?i)\b(no|cyl|unit)\.(?=\d)", r"\1 ", text)
    text = with_plain_denials(_BEFORE_A_POINT.sub(_without_point, text).lower())
    text = _LABEL.sub(". ", text) if ":" in text else text
    text = text if "last" in text else _IN_A_YEAR.sub("years ago", text)
    text = _SERIAL.sub(" spare ", text)  # "S/N 17 fitted" is another part fitted
    text = _COUNTED.sub(" 000 ", _MEASURE.sub(" 000 ", with_digits(text)))
    for pattern, new in _REWRITES:
        text = pattern.sub(new, text)
    row: list[str] = []
    for n, piece in enumerate(_PIECES.split(text)):
        if n % 2:
            row.append(piece.strip()[:1] or "." if piece[0].isspace() else piece)
        elif any(map(str.isalpha, piece)):
            row += vocabulary.words(piece)
    return tuple(row)
