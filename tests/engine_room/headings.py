"""Sets of headings and orders of columns. The seed picks one of each."""

FIELDS = [
    "code",
    "machine",
    "part",
    "task",
    "interval",
    "delivered",
    "done",
    "done_hours",
    "meter",
    "due",
    "left",
    "status",
    "instruction",
    "remark",
    "by",
]
HEADINGS = [
    (
        "Code No.|Machinery|Component|Description of Work|Interval|Commissioning Date|"
        "Last Done Date|"
        "Last Done Running Hours|Present Running Hours|Next Due Date|Remaining Days / Hours|Status|"
        "Instructions|Remarks|Done By"
    ),
    (
        "S/N|EQUIPMENT NAME|PARTS|MAINTENANCE REQUIRED|PERIODICITY|DATE INSTALLED|LAST CARRIED OUT|"
        "R/H AT LAST MAINT.|TOTAL R/H|DUE ON|BALANCE|CONDITION|PROCEDURE|COMMENTS|PIC"
    ),
    (
        "PMS ID|System|Sub-assembly|Activity|Maint. cycle|Date of delivery|Performed\n(date)|"
        "Performed\n(run. hrs)|Hour meter now|Next\n(date)|Left\n(hrs or days)|Flag|Reference|"
        "Findings|Resp."
    ),
    (
        "Card|Plant|Object|Job to be done|To be done every|Start-up date|Date of last job|"
        "Working hours at last job|Actual working hours|Date of next job|Rest|Alert|How to do|"
        "Observations|Rank"
    ),
    (
        "Task #|Asset|Part name|Scope of maintenance|Freq.|Comm. date|Prev. completion|Prev. RH|"
        "Curr. RH|Sched. date|Rem.|Job status|Work instruction|Completion note|Assigned to"
    ),
]
ORDERS = [
    (
        "code machine part task interval delivered done done_hours meter due left status "
        "instruction remark by"
    ),
    "code machine part task by interval done_hours done meter left due status remark",
    "machine part code interval task instruction meter due left done done_hours remark by",
    "code status machine meter part task done done_hours interval due remark instruction",
]
# The labels of a title block: ship, machine, meter, date.
TITLES = [
    ("Name of Vessel:", "Name of Machinery:", "Running Hours:", "Date Updated:"),
    ("M/V", "MACHINERY", "TOTAL R/H", "REPORT DATE"),
    ("Ship", "System", "Hour meter", "Last update"),
    ("Ship's name :", "Plant :", "Actual working hours :", "Date :"),
]
WIDTHS = {"machine": 32, "part": 30, "task": 52, "interval": 20, "instruction": 34, "remark": 40}


def columns(seed, without=()):
    """Each field's heading, in order. Any twenty seeds in a row give every pairing."""
    words = dict(zip(FIELDS, HEADINGS[seed % len(HEADINGS)].split("|"), strict=True))
    order = ORDERS[seed % len(ORDERS)].split()
    return {field: words[field] for field in order if field not in without}


def titles(seed):
    return TITLES[seed // 2 % len(TITLES)]


def widths(fields):
    return [WIDTHS.get(field, 15) for field in fields]
