"""owlrl's OWL 2 RL closure: https://owl-rl.readthedocs.io/"""

from repairkit_adapters.owlrl.adapter import OwlRl

__all__ = ["OwlRl"]
