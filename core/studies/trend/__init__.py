"""Is a machine failing more often as it ages?"""
