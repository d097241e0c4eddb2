"""JUnit, Markdown and HTML. A JSON report becomes a `Page`, and each format renders that.

Start with `page`, which each `of_…` module fills and each format renders.
"""
