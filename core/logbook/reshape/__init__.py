"""Bringing a table to one row for each thing that it tells of."""
