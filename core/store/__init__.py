"""The ship file: one SQLite database, its migrations and its backups."""
