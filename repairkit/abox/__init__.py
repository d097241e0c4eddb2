"""The data side: one `engine` for entailment over data, and the five commands that use it.

Start with `query`, the simplest. Each other command is a package with a module `job`.
"""
