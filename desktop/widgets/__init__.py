"""The pieces that tabs and dialogs are made of."""
