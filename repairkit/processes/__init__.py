"""The one way to hold a child process: start it, ask it, wait no longer than a time limit, and kill it.

Reasoners, HermiT and clingo all run in a `child.Child`.
"""
