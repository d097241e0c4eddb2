"""Where a reasoner runs: in a pool of processes, on a cluster, or in this process.

Start with `registry`, which finds an adapter by its name, then `adapter_process`.
"""
