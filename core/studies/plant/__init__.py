"""What could stop the ship: one model of the plant, and four studies of it."""
