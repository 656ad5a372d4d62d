"""The decision: which parts to renew at this lay-up, and what follows from it."""
