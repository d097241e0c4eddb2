"""Any SPARQL store with inference. docs/external-reasoners.md describes the settings."""

from repairkit_adapters.endpoint.adapter import Endpoint

__all__ = ["Endpoint"]
