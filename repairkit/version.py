"""The installed version of repairkit."""

from importlib.metadata import version

VERSION = __version__ = version("repairkit")
TOOL = f"repairkit {VERSION}"
"""As the files that it writes name it."""
