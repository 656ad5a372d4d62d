"""Engineers' words: what a text says of machines, parts, places and work."""
