"""What a column can hold. The values are stored in answers, and name the lists of headings.toml."""

from enum import StrEnum


class Meaning(StrEnum):
    UNKNOWN = ""  # only until the cells have been looked at
    UNUSED = "unused"
    DATE = "date"
    ENGINE = "engine"  # a machine of any type
    VESSEL = "vessel"
    POSITION = "position"
    BANK = "bank"
    PART = "part"
    METER = "meter"
    PART_HOURS = "part_hours"
    HOURS = "hours"  # the meter or the part's own, still to be settled
    ACTION = "action"
    REASON = "reason"
    STATUS = "status"
    DONE = "done"  # whether the job was carried out
    PLANNED = "planned"
    TICK = "tick"
    MODE = "mode"
    REMARKS = "remarks"
    SERIAL = "serial"
    SERIAL_OUT = "serial_out"
    FITTED_DATE = "fitted_date"
    FITTED_METER = "fitted_meter"
    DOWNTIME = "downtime"
    LAST_DONE = "last_done"
    LAST_DATE = "last_date"
    INTERVAL = "interval"
    HOURS_NOW = "hours_now"
    GRID = "grid"
    OTHER_LIFE = "other_life"
    COUNT = "count"
    WATCHED_FROM = "watched_from"
    LAST_GOOD = "last_good"
    # Unpivoting adds these two. Their cells hold an Action, or a blank.
    LIKELY_ACTION = "likely action"  # for rows whose words name none
    SURE_ACTION = "sure action"  # whatever the words say
