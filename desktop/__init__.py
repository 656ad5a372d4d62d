"""The window and the command line: thin layers over `core`."""
