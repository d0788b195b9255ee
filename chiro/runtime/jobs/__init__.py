"""Work that is cut into units, and run on threads, on processes or on a cluster.

Start with `runs`. Its `Run` is the only way in: it picks the `workers`, and adds progress and checkpoints.
"""
