"""Lives as mathematics: distributions, fits, bounds and tests. It knows nothing of ships."""
