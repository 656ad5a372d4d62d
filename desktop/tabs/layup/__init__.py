"""The tab that makes and prints the list."""
