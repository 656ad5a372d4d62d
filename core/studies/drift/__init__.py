"""Which readings are drifting, and when will they reach their limit?"""
