"""Entries to lives and ages."""
