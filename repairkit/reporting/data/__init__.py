"""The results of the commands on data, as JSON and as plain lines.

Each command has a module, and `common` has what they share.
"""
