"""How different people write the same task, part and interval. No hand changes a task's kind."""

import re
from dataclasses import dataclass

# Each voice recasts "Verb the thing" in its own way.
VOICES = {
    "manual": {},
    "filipino": {
        "Overhaul": ["Carry out overhauling of {}", "Pull-out and overhaul {}"],
        "Renew": ["Replace new {}", "Renewed {}"],
        "Replace": ["Replace {} with new one", "Install new {}"],
        "Inspect": ["Conduct inspection of {}", "Check-up {}"],
        "Clean": ["Make cleaning of {}", "Clean-up {}"],
        "Test": ["Conduct testing of {}"],
    },
    "indian": {
        "Overhaul": ["{} to be overhauled", "Complete o'hauling of {} to be done"],
        "Renew": ["{} to be renewed"],
        "Replace": ["{} to be replaced with new spare"],
        "Inspect": ["{} to be inspected and findings recorded"],
        "Check": ["{} to be checked", "Check {} and rectify the same if reqd"],
        "Clean": ["{} to be cleaned thoroughly"],
        "Test": ["{} to be tried out"],
    },
    "greek": {
        "Overhaul": ["General overhauling of {}", "Dismantling - overhauling {}"],
        "Renew": ["Renewal of {}"],
        "Replace": ["Replacement of {} by new"],
        "Inspect": ["Inspection of {}"],
        "Measure": ["Measurements of {}"],
        "Change": ["Replacement of {}"],
    },
    "polish": {
        "Overhaul": ["Make overhaul of {}", "General repair of {}"],
        "Renew": ["Exchange {} for new"],
        "Replace": ["Exchange of {}"],
        "Inspect": ["Revision of {}", "Visual control of {}"],
        "Check": ["Control of {}"],
        "Clean": ["Cleaning of {}"],
    },
}
ABBREVIATIONS = {
    "overhaul": "o/h", "overhauling": "o/hlg", "inspect": "insp.", "inspection": "insp.",
    "check": "chk", "replace": "repl.", "renew": "rnw", "clean": "cln", "measure": "meas.",
    "bearing": "brg", "bearings": "brgs", "valve": "v/v", "valves": "v/vs", "pump": "p/p",
    "pressure": "press.", "clearance": "clrnc", "cylinder": "cyl.", "and": "&", "with": "w/",
    "necessary": "nec.", "condition": "cond.", "mechanical": "mech.", "turbocharger": "T/C",
}  # fmt: skip
MISSPELLINGS = {
    "overhaul": ["overhual", "overhoul", "over haul", "ovehaul"], "renew": ["renue", "re-new"],
    "overhauling": ["overhawling", "overhaulling"], "replace": ["replase", "repalce"],
    "replacement": ["replacment"], "renewal": ["renewel"], "inspect": ["inpect", "inspekt"],
    "inspection": ["inspction", "inspecion"], "check": ["chek", "chech"], "clean": ["claen"],
    "measure": ["mesure", "meassure"], "clearance": ["clearence"], "bearings": ["bearrings"],
    "necessary": ["neccesary"], "grease": ["greese"], "pressure": ["presure"],
    "nozzle": ["nozle"], "piston": ["pistion"], "cylinder": ["cilinder"], "gauge": ["guage"],
}  # fmt: skip
POSITIONS = ["{part} No.{n}", "No.{n} {part}", "{part} #{n}", "{part} {n}", "{part} (No. {n})"]
HOURS = [None, None, None, "{} hrs", "{}H", "{:,} Hours", "{} R/H", "Every {} running hours"]
UNITS = {
    "d": ["{} day", "{} D"],
    "w": ["{} week(s)", "{}W", "{} wks"],
    "m": ["{} Months", "{}M", "{} mths", "{} monthly", "Every {} mos."],
    "y": ["{} Years", "{}Y", "{} yrs", "{} yearly"],
}
NAMED = {
    (1, "d"): ["Daily", "Every day"],
    (1, "w"): ["Weekly", "7 days", "Once a week"],
    (2, "w"): ["Fortnightly", "14 days", "Every two weeks"],
    (1, "m"): ["Monthly", "Montly", "Every month"],
    (3, "m"): ["Quarterly", "3-Monthly", "Three months"],
    (6, "m"): ["Half-yearly", "Semi-annual", "1/2 year", "Twice a year"],
    (30, "m"): ["2.5 Years", "2,5 yrs", "2 1/2 years"],
    (1, "y"): ["Annually", "Yearly", "12 months", "Annual"],
    (2, "y"): ["24 months", "Biennial", "Every 2nd year"],
    (5, "y"): ["60 months", "Five years", "5-Yearly"],
    (10, "y"): ["Ten years", "120 M"],
}
WHICHEVER = ["{} hrs or {}", "{}H / {}", "{} hrs or {} whichever comes first", "{} h (max. {})"]
DOCKING = ["Dry dock", "Each docking", "D/D", "Every drydocking"]
NO_INTERVAL = [None, "As required", "When necessary", "-", "On condition"]


@dataclass(frozen=True)
class Hand:
    voice: str
    capitals: bool
    abbreviates: bool
    misspells: float
    position_format: str
    hours_format: str | None

    @classmethod
    def pick(cls, rng):
        return cls(
            voice=rng.choice(list(VOICES)),
            capitals=rng.random() < 0.3,
            abbreviates=rng.random() < 0.25,
            misspells=rng.choice([0.02, 0.05, 0.25]),
            position_format=rng.choice(POSITIONS),
            hours_format=rng.choice(HOURS),
        )

    def wording(self, job, rng):
        if self.voice == "manual":
            text = job.manual
        else:
            text = job.crew if rng.random() < 0.5 else self._recast(job.manual, rng)
        text = re.sub(r"[A-Za-z]+", lambda match: self._word(match[0], rng), text)
        return text.upper() if self.capitals else text[0].upper() + text[1:]

    def label(self, part, position):
        text = self.position_format.format(part=part, n=position) if position else part
        return text.upper() if self.capitals else text

    def interval(self, interval, rng):
        if interval.hours and interval.unit:
            time = UNITS[interval.unit][0].format(interval.count).lower()
            return rng.choice(WHICHEVER).format(interval.hours, time)
        if interval.hours:
            return self.hours_format.format(interval.hours) if self.hours_format else interval.hours
        if interval.unit:
            plain = [form.format(interval.count) for form in UNITS[interval.unit]]
            return rng.choice(plain + NAMED.get((interval.count, interval.unit), []))
        return rng.choice(DOCKING if interval.docking else NO_INTERVAL)

    def _recast(self, text, rng):
        match = re.fullmatch(r"(\w+) the ([^,]+)", text)
        if match and match[1] in VOICES[self.voice] and " the " not in match[2]:
            return rng.choice(VOICES[self.voice][match[1]]).format(match[2])
        return text.replace(" the ", " ")

    def _word(self, word, rng):
        key = word.lower()
        if self.abbreviates and key in ABBREVIATIONS:
            return ABBREVIATIONS[key]
        if key in MISSPELLINGS and rng.random() < self.misspells:
            return rng.choice(MISSPELLINGS[key])
        return word
