"""Work that is cut into units, and run on threads, on processes or on a cluster.

Start with `runs`, which adds progress and checkpoints to these.
"""
