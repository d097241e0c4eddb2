"""Any program that reads a graph and writes its closure. docs/external-reasoners.md describes the settings."""

from repairkit_adapters.command.adapter import Command

__all__ = ["Command"]
