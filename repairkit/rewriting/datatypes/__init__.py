"""What rules about data values need before they can be probed and written.

`samples` chooses the literals for probes, and `subranges` the parts of a facet that OWL 2 RL can name.
"""
