"""Results kept on disk, under a digest of all that they depend on, repairkit's own code included.

Start with `cache`.
"""
