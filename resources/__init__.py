"""Data only: example ships, reference lives, logbook vocabulary and icons."""
