"""Columns and wording -> entries -> lives and ages."""
