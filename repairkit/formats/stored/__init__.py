"""The files that users keep, each with a format version that every later release must open.

`documents` has repair files, `baselines` those of `gate`, `project` its settings, and `answers` those of `plan`.
"""
