"""The sizes past which the program refuses. The manual lists them."""

FILE_BYTES = 100_000_000
UNPACKED_BYTES = 1_000_000_000
ROWS = 1_000_000
CELLS = 20_000_000
MACHINES = 1_000
ENGINES = 8  # for propulsion
TASKS = 50_000
POSITIONS = 50_000
PRICED_POSITIONS = 5_000
SEASONS = 50
STOPS = 1_000
