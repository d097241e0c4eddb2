"""Asking a reasoner, as a black box, whether it applies a rule."""
