"""Running-hours meters: checked, joined across changes, and read between dates."""
