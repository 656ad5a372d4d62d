"""What makes every window and dialog work by keyboard, with no code of its own."""
