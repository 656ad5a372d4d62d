"""The list, and the pages that stand behind it."""
