"""One reader for each layout of sheet."""
