"""Results as text for people and as JSON for programs.

Each command has a module: `terminal` and `json_report` are those of `repair`. `pages` are made from the JSON alone.
"""
