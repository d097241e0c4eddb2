"""owlrl, after HermiT has added every inclusion between named classes."""

from repairkit_adapters.classify.adapter import Classify

__all__ = ["Classify"]
