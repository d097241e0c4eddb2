"""What several adapters share: N-Triples, checks of their settings, and the spelling of literals."""
