"""Jena's OWL rule reasoners: https://jena.apache.org/documentation/inference/#owl"""

from repairkit_adapters.jena.adapter import Jena, JenaMicro, JenaMini

__all__ = ["Jena", "JenaMicro", "JenaMini"]
