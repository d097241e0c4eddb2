"""The installed version of repairkit."""

from importlib.metadata import version

VERSION = version("repairkit")
