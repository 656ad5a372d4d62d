"""The frozen records that the rest of the program speaks in."""
