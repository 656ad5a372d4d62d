import datetime

import pytest

from core.logbook.language.intervals import MONTH, YEAR
from core.schedule.calendar import after


@pytest.mark.parametrize("days", [24_000 * YEAR, 10**6 * MONTH, 10**12 + 0.5])
def test_an_interval_past_the_calendar_ends_in_a_far_date(days):
    assert after(datetime.date(2025, 1, 31), days).year > 9000
