"""The four pages about the plant, and the editor that they share."""
