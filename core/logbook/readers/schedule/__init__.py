"""Reads a ship's own schedule, in any layout, into machines, parts and tasks.

sheet -> `blocks` -> `columns` -> `lines` -> `machines` -> `tasks` -> `merge` -> `parts`
"""
