"""The one account of what is at risk: gaps, conditions and warnings.

Start with `account`, which is the entry. It has three sources of loss:

- an omission of the rewriter, which `reach` follows to the terms;
- axioms that are not Horn, which `between_bounds` measures for the package `bounds`;
- a reasoner's `behaviour`, above all the `lost_rules` that it does not apply.

What an equality adds to each is in `equality` and `own_equalities`. `readings` has what is not OWL 2 DL.
"""
